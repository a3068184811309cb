<?xml version="1.0" encoding="UTF-8"?>
<OspModelDescription xmlns="https://open-simulation-platform.com/OspModelDescription/1.0.1" version="1.0">
  <VariableGroups>
    <Force name="load">
      <Variable ref="mass"/> <!--~ warning quantity-mismatch -->
    </Force>
    <ShaftSpeed name="fan"><Variable ref="n"/></ShaftSpeed>
    <Generic name="all"><Variable ref="mass"/></Generic>
  </VariableGroups>
</OspModelDescription>
