<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="Two" guid="1">
  <ModelExchange modelIdentifier="Two"/>
  <UnitDefinitions>
    <Unit name="rad">
      <BaseUnit rad="1"/>
      <DisplayUnit name="deg" factor="0.017453292519943295"/> <!--~ error display-unit-mismatch -->
    </Unit>
    <Unit name="1/s"><BaseUnit s="-1"/></Unit>
    <Unit name="deg/s"/> <!--~ warning missing-base-unit -->
  </UnitDefinitions>
  <TypeDefinitions>
    <SimpleType name="Angle"><Real unit="rad" displayUnit="deg"/></SimpleType>
  </TypeDefinitions>
  <ModelVariables>
    <ScalarVariable name="on" valueReference="2"><Boolean/></ScalarVariable>
    <ScalarVariable name="phi" valueReference="7"><Real declaredType="Angle"/></ScalarVariable>
    <ScalarVariable name="w" valueReference="2"><Real derivative="2" unit="1/s"/></ScalarVariable>
    <ScalarVariable name="w_deg" valueReference="3"><Real derivative="2" unit="deg/s"/></ScalarVariable> <!--~ error derivative-unit-mismatch -->
    <ScalarVariable name="alias" valueReference="7"><Real unit="1/s"/></ScalarVariable> <!--~ warning unit-mismatch -->
    <ScalarVariable name="n" valueReference="4"><Real unit="deg/s" displayUnit="rpm"/></ScalarVariable> <!--~ error undefined-display-unit -->
    <ScalarVariable name="none" valueReference="5"><Real declaredType="Angle" unit=""/></ScalarVariable>
    <ScalarVariable name="shown" valueReference="6"><Real displayUnit="bar"/></ScalarVariable> <!--~ error undefined-display-unit -->
  </ModelVariables>
  <ModelStructure/>
</fmiModelDescription>
