//! The Modelica checker.

mod cases;
mod files;
mod infer;
mod libraries;
mod limits;
mod manual;
mod properties;
mod published;
mod unchecked;
mod values;
