//! Configuration, and the search for inputs. Internal to unitcheck, with no stable API.

mod config;
mod file;
mod fmu_units;
mod inputs;
mod kind;
mod levels;
mod listed;
mod project;
mod schema;
mod scope;
mod suggest;
mod units;
mod unmatched;

pub use config::{Config, Settings};
pub use file::{ConfigFile, FILE_NAME};
pub use fmu_units::{FmuUnits, VariableUnit};
pub use inputs::{Inputs, Search};
pub use kind::Kind;
pub use levels::{Level, Levels, Target};
pub use project::Project;
pub use schema::{Literals, NaturalUnits};
pub use suggest::did_you_mean;

/// A fault in the configuration, with its place.
pub type Error = Box<unitcheck_report::Diagnostic>;
