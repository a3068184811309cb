//! Modelica lexer and parser. Internal to unitcheck, with no stable API.
