<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="pump" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="Pa"><BaseUnit kg="1" m="-1" s="-2"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="bore" valueReference="100" causality="parameter" unit="m"><Alias name="d"/></Float64>
    <Float64 name="stroke" valueReference="4" causality="parameter" unit="m" max="0.5"/>
    <Float64 name="valve.p" valueReference="5" causality="parameter" unit="Pa"/>
    <Float64 name="T" valueReference="6" causality="parameter" unit="K"/>
    <Float64 name="dT" valueReference="7" causality="parameter" unit="K" relativeQuantity="true"/>
  </ModelVariables>
</fmiModelDescription>
