<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Hull" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="m"><BaseUnit m="1"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="fx" valueReference="3" causality="input"/>
    <Float64 name="v" valueReference="4" causality="output"/>
    <Float64 name="x" valueReference="5" causality="output" unit="m"/>
    <Float64 name="depth" valueReference="6" causality="output" unit="m"/>
  </ModelVariables>
</fmiModelDescription>
