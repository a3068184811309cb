<?xml version="1.0" encoding="UTF-8"?>
<OspSystemStructure xmlns="http://opensimulationplatform.com/MSMI/OSPSystemStructure" version="0.1">
  <Simulators>
    <Simulator name="hull" source="proxyfmu://localhost?file=Hull"/>
    <Simulator name="left" source="Thruster"/>
    <Simulator name="right" source="Thruster"/>
  </Simulators>
  <Functions>
    <LinearTransformation name="good" factor="1000" offset="0"/> <!--~ converted 1000 0 -->
    <LinearTransformation name="bad" factor="0.001" offset="0"/> <!--~ error conversion-factor -->
    <Sum name="sum" inputCount="2"/> <!--~ error ambiguous-unit -->
    <VectorSum name="forces" inputCount="2" dimension="1"/>
  </Functions>
  <Connections>
    <VariableGroupConnection><VariableGroup simulator="hull" name="port"/><VariableGroup simulator="left" name="port"/></VariableGroupConnection> <!--~ error conversion-required --> <!--~ mismatch 1000 0 --> <!--~ same 1 0 -->
    <VariableGroupConnection><VariableGroup simulator="hull" name="velocity"/><VariableGroup simulator="right" name="velocity"/></VariableGroupConnection> <!--~ same 1 0 -->
    <VariableGroupConnection><VariableGroup simulator="hull" name="prot"/><VariableGroup simulator="right" name="port"/></VariableGroupConnection> <!--~ error unknown-connector -->
    <VariableConnection><Variable simulator="left" name="gap"/><Variable simulator="hull" name="v"/></VariableConnection> <!--~ error connection-mismatch -->
    <SignalConnection><Variable simulator="hull" name="x"/><Signal function="good" name="in"/></SignalConnection>
    <SignalConnection><Signal function="good" name="out"/><Variable simulator="left" name="gap"/></SignalConnection>
    <SignalConnection><Variable simulator="hull" name="x"/><Signal function="bad" name="in"/></SignalConnection>
    <SignalConnection><Signal function="bad" name="out"/><Variable simulator="right" name="gap"/></SignalConnection>
    <SignalConnection><Variable simulator="hull" name="x"/><Signal function="sum" name="in[0]"/></SignalConnection>
    <SignalConnection><Variable simulator="hull" name="v"/><Signal function="sum" name="in[1]"/></SignalConnection>
    <SignalGroupConnection><VariableGroup simulator="left" name="force"/><SignalGroup function="forces" name="in[0]"/></SignalGroupConnection> <!--~ same 1 0 -->
    <SignalGroupConnection><VariableGroup simulator="right" name="force"/><SignalGroup function="forces" name="in[1]"/></SignalGroupConnection> <!--~ same 1 0 -->
    <SignalGroupConnection><SignalGroup function="forces" name="out"/><VariableGroup simulator="hull" name="force"/></SignalGroupConnection> <!--~ error conversion-required --> <!--~ mismatch 1000 0 -->
  </Connections>
</OspSystemStructure>
