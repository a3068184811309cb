<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="load" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="rpm"><BaseUnit s="-1" rad="1" factor="0.10471975511966"/></Unit>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="n" valueReference="3" causality="input" unit="rpm"/>
    <Float64 name="F" valueReference="4" causality="output" unit="N"/>
    <Float64 name="T" valueReference="5" causality="input" unit="K"/>
  </ModelVariables>
</fmiModelDescription>
