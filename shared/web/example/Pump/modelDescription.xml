<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Pump" instantiationToken="pump-1">
  <CoSimulation modelIdentifier="Pump"/>
  <UnitDefinitions>
    <Unit name="rpm"><BaseUnit rad="1" s="-1" factor="0.10471975511965977"/></Unit>
    <Unit name="L/min"><BaseUnit m="3" s="-1" factor="0.001"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="speed" valueReference="1" causality="input" unit="rpm" start="0"/>
    <Float64 name="flow" valueReference="2" causality="output" unit="L/min"/>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="2"/>
  </ModelStructure>
</fmiModelDescription>
