<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Three" instantiationToken="1">
  <ModelExchange modelIdentifier="Three"/>
  <UnitDefinitions>
    <Unit name="ms"><BaseUnit s="1" factor="1e-3"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    <Unit name="km/s"><BaseUnit m="1" s="-1" factor="1000"/></Unit>
    <Unit name="m/ms2"><BaseUnit m="1" s="-2" factor="1e6"/></Unit>
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>
    <Unit name="K/ms"><BaseUnit K="1" s="-1" factor="1000"/></Unit>
  </UnitDefinitions>
  <TypeDefinitions>
    <Float64Type name="Position" unit="m" quantity="Length" min="0"/>
    <Float32Type name="Rise" unit="degC" relativeQuantity="true"/>
    <Float64Type name="Unused" unit="lm"/> <!--~ error undefined-unit -->
  </TypeDefinitions>
  <ModelVariables>
    <Float64 name="t" valueReference="0" causality="independent" unit="ms"/>
    <Float64 name="x" valueReference="30" declaredType="Position" displayUnit="m">
      <Alias name="x_ft" displayUnit="ft"/> <!--~ error undefined-display-unit -->
    </Float64>
    <Float64 name="right" valueReference="1" derivative="30" unit="km/s"/>
    <Float64 name="per_second" valueReference="2" derivative="30" unit="m/s"/> <!--~ error derivative-unit-mismatch -->
    <Float64 name="bare" valueReference="3" derivative="30"/>
    <Float64 name="second" valueReference="4" derivative="3" unit="m/ms2"/>
    <Float64 name="second_wrong" valueReference="5" derivative="3" unit="km/s"/> <!--~ error derivative-unit-mismatch -->
    <Float64 name="circle" valueReference="6" derivative="6"/>
    <Float64 name="after_circle" valueReference="7" derivative="6" unit="m"/>
    <Float64 name="orphan" valueReference="8" derivative="99" unit="m"/> <!--~ warning unresolved-name -->
    <Float64 name="T" valueReference="9" unit="degC" start="-40"/>
    <Float64 name="der(T)" valueReference="10" derivative="9" unit="K/ms"/>
    <Float64 name="too_cold" valueReference="11" unit="degC" start="-300"/> <!--~ warning implausible-value -->
    <Float32 name="drop" valueReference="12" declaredType="Rise" start="-300"/>
    <Float64 name="xs" valueReference="13" declaredType="Position" start="1 -2 3"> <!--~ warning implausible-value -->
      <Dimension start="3"/>
    </Float64>
    <Float64 name="speed" valueReference="14" declaredType="Position" unit="m/s"/> <!--~ warning quantity-mismatch -->
    <Float64 name="typeless" valueReference="15" declaredType="Absent"/> <!--~ warning unresolved-name -->
    <Float64 name="p1" valueReference="16" unit="Pa"/> <!--~ error undefined-unit -->
    <Float64 name="p2" valueReference="17" unit="Pa"/>
    <Float32 name="suffixed" valueReference="19" start="1.5F"/> <!--~ warning syntax-error -->
    <Int32 name="count" valueReference="18" start="7" max="5"/> <!--~ warning implausible-value -->
  </ModelVariables>
  <ModelStructure/>
</fmiModelDescription>
