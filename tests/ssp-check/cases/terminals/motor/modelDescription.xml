<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="motor" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="rad/s"><BaseUnit s="-1" rad="1"/></Unit>
    <Unit name="N.m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="w" valueReference="3" causality="output" unit="rad/s"/>
    <Float64 name="tau" valueReference="4" causality="input" unit="N.m"/>
    <Float64 name="T" valueReference="5" causality="output" unit="K"/>
  </ModelVariables>
</fmiModelDescription>
