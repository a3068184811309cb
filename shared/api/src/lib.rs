//! Check units in Modelica source, FMUs and SSP systems.
