//! Model descriptions of FMI 1, 2 and 3, and their unit rules. Internal to unitcheck, with no
//! stable API.

mod fmu;
mod model;
mod read;
mod repair;
mod rules;

pub use fmu::{Fmu, check, check_with};
pub use model::{Alias, Attributes, Causality, Extent, Kind, Model, Text, Type, Variable, Version};
