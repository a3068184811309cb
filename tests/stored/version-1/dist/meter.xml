<fmiModelDescription fmiVersion="3.0" modelName="Meter" instantiationToken="1">
  <UnitDefinitions>
    <Unit name="V"/>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="u" valueReference="1" unit="V"/>
    <Float64 name="i" valueReference="2" unit="A"/>
  </ModelVariables>
</fmiModelDescription>
