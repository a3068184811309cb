<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="A" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="Pa"><BaseUnit kg="1" m="-1" s="-2"/></Unit>
    <Unit name="kJ/kg"><BaseUnit m="2" s="-2" factor="1000"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="mm"><BaseUnit m="1" factor="0.001"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="x" valueReference="0" causality="output" unit="m"><Dimension start="2"/></Float64>
    <Float64 name="f" valueReference="1" causality="output" unit="N"/>
    <Float64 name="ho" valueReference="2" causality="output" unit="kJ/kg"/>
    <Float64 name="hi" valueReference="3" causality="input" unit="kJ/kg"/>
    <Float64 name="dp" valueReference="4" causality="output" unit="Pa" relativeQuantity="true"/>
    <Float64 name="len" valueReference="5" causality="parameter" unit="mm" start="1" min="0" max="500"/>
  </ModelVariables>
</fmiModelDescription>
