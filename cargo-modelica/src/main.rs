//! Infer and check units across Modelica source, FMUs and SSP systems.

fn main() {}
