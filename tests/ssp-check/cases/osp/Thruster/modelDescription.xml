<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Thruster" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="mm"><BaseUnit m="1" factor="0.001"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="fx" valueReference="3" causality="output"/>
    <Float64 name="v" valueReference="4" causality="input"/>
    <Float64 name="gap" valueReference="5" causality="input" unit="mm"/>
  </ModelVariables>
</fmiModelDescription>
