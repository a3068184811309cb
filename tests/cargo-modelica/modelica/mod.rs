//! The Modelica checker.

mod cases;
mod files;
mod infer;
mod libraries;
mod limits;
mod properties;
mod published;
