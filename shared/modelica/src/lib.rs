//! Unit inference for Modelica. Internal to unitcheck, with no stable API.
