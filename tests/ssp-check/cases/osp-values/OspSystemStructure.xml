<?xml version="1.0" encoding="UTF-8"?>
<OspSystemStructure xmlns="http://opensimulationplatform.com/MSMI/OSPSystemStructure" version="0.1">
  <Simulators>
    <Simulator name="room" source="Room"><InitialValues>
      <InitialValue variable="T0"><Real value="-20"/></InitialValue> <!--~ warning implausible-value -->
      <InitialValue variable="p0"><Real value="2"/></InitialValue> <!--~ warning implausible-value -->
      <InitialValue variable="p1"><Real value="2"/></InitialValue> <!--~ warning unresolved-name -->
    </InitialValues></Simulator>
    <Simulator name="panel" source="Panel"/>
  </Simulators>
  <Functions>
    <LinearTransformation name="same" factor="1" offset="0"/> <!--~ warning connection-mismatch -->
    <Sum name="add" inputCount="2"/>
    <Product name="times"/> <!--~ warning unsupported -->
  </Functions>
  <Connections>
    <SignalConnection><Variable simulator="room" name="mass"/><Signal function="same" name="in"/></SignalConnection>
    <SignalConnection><Variable simulator="panel" name="x"/><Signal function="same" name="out"/></SignalConnection>
    <SignalConnection><Variable simulator="room" name="dT"/><Signal function="add" name="in[0]"/></SignalConnection> <!--~ same 1 0 -->
    <SignalConnection><Variable simulator="room" name="T"/><Signal function="add" name="in[1]"/></SignalConnection> <!--~ same 1 0 -->
    <SignalConnection><Variable simulator="panel" name="T"/><Signal function="add" name="out"/></SignalConnection> <!--~ same 1 0 -->
    <VariableConnection><Variable simulator="room" name="n"/><Variable simulator="panel" name="n"/></VariableConnection> <!--~ same 1 0 -->
    <VariableConnection><Variable simulator="room" name="n"/></VariableConnection> <!--~ error syntax-error -->
  </Connections>
</OspSystemStructure>
