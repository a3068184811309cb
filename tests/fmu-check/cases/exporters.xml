<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="Habits" guid="1" variableNamingConvention="structured">
  <UnitDefinitions>
    <Unit name="N/A"><BaseUnit/></Unit>
    <Unit name="mps2"><BaseUnit m="1" s="-2"/></Unit>
    <Unit name="fps2"><BaseUnit m="1" s="-2" factor="0.3048"/></Unit>
    <Unit name="Grad"><BaseUnit rad="1" factor="0.017453292519943295"/></Unit>
    <Unit name="N m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="s"/> <!--~ warning missing-base-unit -->
    <Unit name="-"/>
    <Unit name="dB"/>
    <Unit name="dB(A)"/>
    <Unit name="dBm"/>
    <Unit name="Np/m"/>
    <Unit name="dbar"/> <!--~ warning missing-base-unit -->
    <Unit name="ID12345"><BaseUnit/></Unit>
    <Unit name="m^10001"><BaseUnit/></Unit> <!--~ error limit-exceeded -->
    <Unit name="((((((((((((((((((((((((((((((((((m))))))))))))))))))))))))))))))))))"><BaseUnit/></Unit> <!--~ error limit-exceeded -->
  </UnitDefinitions>
  <ModelVariables>
    <ScalarVariable name="x" valueReference="0"><Real unit="m"/></ScalarVariable>
    <ScalarVariable name="der(x)" valueReference="1"><Real unit="m"/></ScalarVariable> <!--~ warning derivative-unit-mismatch -->
    <ScalarVariable name="der(x,2)" valueReference="2"><Real unit="mps2"/></ScalarVariable>
    <ScalarVariable name="z" valueReference="3"><Real unit="-"/></ScalarVariable>
    <ScalarVariable name="dz" valueReference="4"><Real unit="-" derivative="4"/></ScalarVariable>
    <ScalarVariable name="delay" valueReference="5" variability="constant"><Real unit="s" start="0"/></ScalarVariable>
    <ScalarVariable name="gap" valueReference="5" variability="constant"><Real unit="m" start="0"/></ScalarVariable>
    <ScalarVariable name="alias" valueReference="0"><Real unit="s"/></ScalarVariable> <!--~ warning unit-mismatch -->
    <ScalarVariable name="torque" valueReference="6"><Real unit="N
m"/></ScalarVariable>
  </ModelVariables>
</fmiModelDescription>
