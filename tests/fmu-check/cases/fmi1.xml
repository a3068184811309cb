<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="1.0" modelName="One" modelIdentifier="One" guid="1" variableNamingConvention="structured">
  <UnitDefinitions>
    <BaseUnit unit="K">
      <DisplayUnitDefinition displayUnit="degC" offset="-273.15"/>
    </BaseUnit>
    <BaseUnit unit="Pa">
      <DisplayUnitDefinition displayUnit="bar" gain="1e5"/> <!--~ error display-unit-mismatch -->
    </BaseUnit>
  </UnitDefinitions>
  <TypeDefinitions>
    <Type name="Temperature"><RealType unit="K" displayUnit="degC"/></Type>
  </TypeDefinitions>
  <ModelVariables>
    <ScalarVariable name="a.T" valueReference="1"><Real declaredType="Temperature" start="-1"/></ScalarVariable> <!--~ warning implausible-value -->
    <ScalarVariable name="a.der(T)" valueReference="2"><Real unit="K/s"/></ScalarVariable>
    <ScalarVariable name="x" valueReference="3"><Real unit="m" displayUnit="mm"/></ScalarVariable> <!--~ warning undefined-display-unit -->
    <ScalarVariable name="der(x)" valueReference="4"><Real unit="m"/></ScalarVariable> <!--~ warning derivative-unit-mismatch -->
  </ModelVariables>
</fmiModelDescription>
