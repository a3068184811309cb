<?xml version="1.0" encoding="UTF-8"?>
<OspModelDescription xmlns="https://open-simulation-platform.com/OspModelDescription/1.0.1" version="1.0">
  <UnitDefinitions>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    <Unit name="s"><BaseUnit s="1"/></Unit>
  </UnitDefinitions>
  <VariableGroups>
    <LinearMechanicalPort name="port">
      <Force name="force">
        <Variable ref="fx" unit="N"/>
      </Force>
      <LinearVelocity name="velocity">
        <Variable ref="v" unit="m/s"/>
      </LinearVelocity>
    </LinearMechanicalPort>
    <Generic name="sensors">
      <Variable ref="depth" unit="s"/> <!--~ error connector-mismatch -->
      <Variable ref="gone"/> <!--~ warning unknown-connector -->
    </Generic>
  </VariableGroups>
</OspModelDescription>
