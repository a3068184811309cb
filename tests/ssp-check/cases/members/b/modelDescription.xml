<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="B" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="J/kg"><BaseUnit m="2" s="-2"/></Unit>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="Pa"><BaseUnit kg="1" m="-1" s="-2"/></Unit>
    <Unit name="kJ/kg"><BaseUnit m="2" s="-2" factor="1000"/></Unit>
    <Unit name="kPa"><BaseUnit kg="1" m="-1" s="-2" factor="1000"/></Unit>
    <Unit name="kg"><BaseUnit kg="1"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="x[1]" valueReference="0" causality="input" unit="m"/>
    <Float64 name="x[2]" valueReference="1" causality="input" unit="kg"/>
    <Float64 name="f" valueReference="2" causality="input" unit="N"/>
    <Float64 name="ho" valueReference="3" causality="output" unit="J/kg"/>
    <Float64 name="hi" valueReference="4" causality="input" unit="kJ/kg"/>
    <Float64 name="p" valueReference="5" causality="input" unit="Pa"/>
    <Float64 name="kp" valueReference="6" causality="input" unit="kPa"/>
  </ModelVariables>
</fmiModelDescription>
