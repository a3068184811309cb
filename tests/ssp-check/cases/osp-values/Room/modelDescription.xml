<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Room" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="K"><BaseUnit K="1"/></Unit>
    <Unit name="Pa"><BaseUnit kg="1" m="-1" s="-2"/></Unit>
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>
    <Unit name="kg"><BaseUnit kg="1"/></Unit>
    <Unit name="rpm"><BaseUnit rad="1" s="-1" factor="0.10471975511965977"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="dT" valueReference="0" causality="output" unit="K" relativeQuantity="true"/>
    <Float64 name="T" valueReference="1" causality="output" unit="degC"/>
    <Float64 name="mass" valueReference="2" causality="output" unit="kg"/>
    <Float64 name="n" valueReference="3" causality="output" unit="rpm"/>
    <Float64 name="T0" valueReference="4" causality="parameter" unit="K" start="300"/>
    <Float64 name="p0" valueReference="5" causality="parameter" unit="Pa" start="1e5" min="1000"/>
  </ModelVariables>
</fmiModelDescription>
