<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Names" instantiationToken="1">
  <CoSimulation modelIdentifier="Names"/>
  <UnitDefinitions>
    <Unit name="1"/>
    <Unit name="N*m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
    <Unit name="kgm²"><BaseUnit kg="+1" m=" 2 " factor="1."/></Unit>
    <Unit name="[mm]"><BaseUnit m="1" factor="1E-03"/></Unit>
    <Unit name="C"><BaseUnit K="1" offset="273.15"/></Unit>
    <Unit name="g"><BaseUnit m="1" s="-2" factor="9.80665"/></Unit>
    <Unit name="Hz"><BaseUnit s="-1" rad="1" factor="6.283185307179586"/></Unit>
    <Unit name="RPM"><BaseUnit s="-1" factor="0.016666666667"/></Unit>
    <Unit name="rpm"><BaseUnit s="-1" rad="1" factor="0.016666666667"/></Unit> <!--~ error unit-definition-mismatch -->
    <Unit name="rad/s">
      <BaseUnit s="-1" rad="1"/>
      <DisplayUnit name="1/min" factor="9.549296586"/>
      <DisplayUnit name="rpm" factor="60"/> <!--~ error display-unit-mismatch -->
    </Unit>
    <Unit name="oz"><BaseUnit s="1"/></Unit> <!--~ error unit-definition-mismatch -->
    <Unit name="kPa"><BaseUnit kg="1" m="-1" s="-2" factor="1e5"/></Unit> <!--~ error unit-definition-mismatch -->
    <Unit name="mm"><BaseUnit m="1" factor="0"/></Unit> <!--~ error invalid-factor -->
    <Unit name="gizmo"><BaseUnit m="1" offset="NaN"/></Unit> <!--~ error invalid-factor -->
    <Unit name="cm"><BaseUnit m="1" factor="0,01"/></Unit> <!--~ error syntax-error -->
    <Unit name="huge"><BaseUnit m="99999999999"/></Unit> <!--~ error limit-exceeded -->
    <Unit name="s"><BaseUnit s="1"/></Unit>
    <Unit name="s"><BaseUnit s="1" factor="1.0"/></Unit> <!--~ warning duplicate-unit -->
    <Unit name="rod5"><BaseUnit m="1" factor="5"/></Unit>
    <Unit name="rod5"><BaseUnit m="1" factor="6"/></Unit> <!--~ error duplicate-unit -->
    <Unit name="widget">
      <BaseUnit m="1" factor="2"/>
      <DisplayUnit name="m" factor="2"/>
      <DisplayUnit name="mm" factor="1000"/> <!--~ error display-unit-mismatch -->
      <DisplayUnit name="gadget" factor="17"/>
      <DisplayUnit name="gadget" factor="18"/> <!--~ error duplicate-unit -->
    </Unit>
    <Unit name="m">
      <BaseUnit m="1"/>
      <DisplayUnit name="m" factor="2"/> <!--~ error display-unit-mismatch -->
      <DisplayUnit name="ft" factor="3.28"/> <!--~ warning imprecise-factor -->
      <DisplayUnit name="km" factor="1000" offset="10" inverse="true"/> <!--~ error invalid-factor -->
      <DisplayUnit name="bar" factor="1e-5"/> <!--~ error display-unit-mismatch -->
      <DisplayUnit name="h" factor="0.37"/> <!--~ warning display-unit-mismatch -->
    </Unit>
    <Unit name="Ohm">
      <BaseUnit kg="1" m="2" s="-3" A="-2"/>
      <DisplayUnit name="mS" factor="1000"/> <!--~ error display-unit-mismatch -->
    </Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent" unit=""/>
  </ModelVariables>
  <ModelStructure/>
</fmiModelDescription>
