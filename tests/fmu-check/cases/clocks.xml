<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Sampled" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="mm"><BaseUnit m="1" factor="0.001"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
    <Unit name="s"/> <!--~ warning missing-base-unit -->
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="before" valueReference="1" unit="m"/>
    <Float64 name="warmth" valueReference="2" unit="K"/>
    <Float64 name="a" valueReference="3" previous="1" unit="m"/>
    <Float64 name="b" valueReference="4" previous="1" unit="K"/> <!--~ error unit-mismatch -->
    <Float64 name="c" valueReference="5" previous="1" unit="mm"/> <!--~ error scale-mismatch -->
    <Float64 name="d" valueReference="6" previous="2" unit="degC"/> <!--~ error offset-mismatch -->
    <Float64 name="e" valueReference="7" previous="99" unit="m"/> <!--~ warning unresolved-name -->
  </ModelVariables>
</fmiModelDescription>
