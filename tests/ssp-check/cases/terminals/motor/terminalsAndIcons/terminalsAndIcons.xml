<?xml version="1.0" encoding="UTF-8"?>
<fmiTerminalsAndIcons fmiVersion="3.0">
  <Terminals>
    <Terminal name="shaft" matchingRule="plug">
      <TerminalMemberVariable variableKind="signal" variableName="w" memberName="speed"/>
      <TerminalMemberVariable variableKind="signal" variableName="tau" memberName="load"/>
    </Terminal>
    <Terminal name="status" matchingRule="bus">
      <TerminalMemberVariable variableKind="signal" variableName="w" memberName="speed"/>
      <Terminal name="thermal" matchingRule="sequence">
        <TerminalMemberVariable variableKind="signal" variableName="T" memberName="winding"/>
      </Terminal>
    </Terminal>
  </Terminals>
</fmiTerminalsAndIcons>
