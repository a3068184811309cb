<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Panel" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="1/min"><BaseUnit s="-1" factor="0.016666666666666666"/></Unit>
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="T" valueReference="0" causality="input" unit="degC"/>
    <Float64 name="x" valueReference="1" causality="input" unit="m"/>
    <Float64 name="n" valueReference="2" causality="input" unit="1/min"/>
  </ModelVariables>
</fmiModelDescription>
