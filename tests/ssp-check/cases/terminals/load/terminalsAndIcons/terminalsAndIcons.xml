<?xml version="1.0" encoding="UTF-8"?>
<fmiTerminalsAndIcons fmiVersion="3.0">
  <Terminals>
    <Terminal name="shaft" matchingRule="plug">
      <TerminalMemberVariable variableKind="signal" variableName="F" memberName="load"/>
      <TerminalMemberVariable variableKind="signal" variableName="n" memberName="speed"/>
    </Terminal>
    <Terminal name="monitor" matchingRule="plug">
      <TerminalMemberVariable variableKind="signal" variableName="n" memberName="other"/>
      <Terminal name="thermal" matchingRule="sequence">
        <TerminalMemberVariable variableKind="signal" variableName="T" memberName="any"/>
      </Terminal>
    </Terminal>
  </Terminals>
</fmiTerminalsAndIcons>
