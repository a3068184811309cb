<fmiTerminalsAndIcons fmiVersion="3.0">
  <Terminals>
    <Terminal name="named" matchingRule="plug">
      <TerminalMemberVariable variableName="x[1]" memberName="x[1]" variableKind="signal"/>
      <TerminalMemberVariable variableName="x[2]" memberName="x[2]" variableKind="signal"/>
      <TerminalMemberVariable variableName="f" memberName="f" variableKind="signal"/>
    </Terminal>
    <Terminal name="ordered" matchingRule="sequence">
      <TerminalMemberVariable variableName="x[1]" memberName="x[1]" variableKind="signal"/>
      <TerminalMemberVariable variableName="x[2]" memberName="x[2]" variableKind="signal"/>
      <TerminalMemberVariable variableName="f" memberName="f" variableKind="signal"/>
    </Terminal>
    <Terminal name="fluid" matchingRule="plug">
      <TerminalStreamMemberVariable inStreamMemberName="h_in" outStreamMemberName="h" inStreamVariableName="hi" outStreamVariableName="ho"/>
    </Terminal>
  </Terminals>
</fmiTerminalsAndIcons>
