//! The Modelica checker.

mod cases;
