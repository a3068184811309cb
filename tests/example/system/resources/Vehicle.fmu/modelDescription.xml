<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Car.Vehicle" instantiationToken="vehicle-1">
  <CoSimulation modelIdentifier="Vehicle"/>
  <UnitDefinitions>
    <Unit name="kg"><BaseUnit kg="1"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="s"><BaseUnit s="1"/></Unit>
    <Unit name="m/s">
      <BaseUnit m="1" s="-1"/>
      <DisplayUnit name="km/h" factor="3.6"/>
    </Unit>
    <Unit name="m/s2"><BaseUnit m="1" s="-2"/></Unit>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent" unit="s"/>
    <Float64 name="m" valueReference="1" causality="parameter" variability="fixed" unit="kg" start="1400"/>
    <Float64 name="drive" valueReference="2" causality="input" unit="N" start="0"/>
    <Float64 name="v" valueReference="3" causality="output" initial="exact" unit="m/s" start="0"/>
    <Float64 name="der(v)" valueReference="4" derivative="3" unit="m/s2"/>
    <Float64 name="x" valueReference="5" initial="exact" unit="m" start="0"/>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="3"/>
  </ModelStructure>
</fmiModelDescription>
