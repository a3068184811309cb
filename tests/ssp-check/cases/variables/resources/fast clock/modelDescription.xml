<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="fast clock" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="ms"><BaseUnit s="1" factor="0.001"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="time" valueReference="3" causality="independent" unit="ms"/>
  </ModelVariables>
</fmiModelDescription>
