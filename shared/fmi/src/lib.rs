//! Model descriptions of FMI 1, 2 and 3, and their unit rules. Internal to unitcheck, with no
//! stable API.

mod attributes;
mod described;
mod fmu;
mod listing;
mod model;
mod read;
mod repair;
mod rules;
mod source;

pub use attributes::{Attributes, Text};
pub use fmu::{Fmu, check};
pub use model::{Alias, Causality, Extent, Kind, Model, Type, Variable, Version};
pub use source::{Declaration, Elsewhere, Known, KnownVariable, Supply};
