<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="plant" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="s"><BaseUnit s="1"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>
    <Unit name="N.m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
    <Unit name="J"><BaseUnit kg="1" m="2" s="-2"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="time" valueReference="3" causality="independent" unit="s"/>
    <Float64 name="x" valueReference="100" causality="output" unit="m"><Alias name="position"/></Float64>
    <Float64 name="v" valueReference="101" causality="output" unit="m"><Dimension start="3"/></Float64>
    <Float64 name="y" valueReference="6" causality="output" unit="m"/>
    <Float64 name="z" valueReference="7" causality="output" unit="m"/>
    <Float64 name="dT" valueReference="8" causality="output" unit="degC" relativeQuantity="true"/>
    <Float64 name="dT_in" valueReference="9" causality="input" unit="K" relativeQuantity="true"/>
    <Float64 name="T_in" valueReference="10" causality="input" unit="K"/>
    <Float64 name="tau" valueReference="11" causality="output" unit="N.m" quantity="Torque"/>
    <Float64 name="E" valueReference="12" causality="input" unit="J" quantity="Energy"/>
    <Float64 name="u[1]" valueReference="13" causality="input" unit="m"/>
    <Float64 name="u[2]" valueReference="14" causality="input" unit="m"/>
  </ModelVariables>
</fmiModelDescription>
