//! SSP and OSP systems, and their unit rules. Internal to unitcheck, with no stable API.
//!
//! `read` turns each file into a plain model, once. `network` follows the references of a root
//! system, instantiates it and deduces the units that connectors leave out. `rules` judges that.

mod check;
mod classes;
mod coupling;
mod explicit;
mod files;
mod group;
mod implementation;
mod limits;
mod model;
mod network;
mod read;
mod rules;
mod sources;

use std::path::{Path, PathBuf};

pub use check::Checked;
use check::Checker;
pub use coupling::{Coupling, convert, couple};
use files::{Files, Repairing};
use unitcheck_artifact::Repairs;
use unitcheck_config::Config;
use unitcheck_fmi::Elsewhere;
use unitcheck_report::Progress;

/// What systems are checked with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub config: &'a Config,
    /// Where the classes of FMUs and of components are looked for.
    pub elsewhere: &'a dyn Elsewhere,
}

/// Checks packages, descriptions, parameter sets and OSP systems, with all that they refer to.
pub fn check(paths: &[PathBuf], context: Context, progress: &Progress) -> Checked {
    let mut checker = Checker::new(Files::new(context, Repairing::No));
    checker.inputs(paths, progress);
    checker.finish()
}

/// Like [`check`], and gives the repairs of the unit definitions in every file.
///
/// New definitions let a master convert. That is suppressed where the value is right already.
pub fn repair(paths: &[PathBuf], context: Context, progress: &Progress) -> (Checked, Repairs) {
    let mut repairs = Repairs::default();
    let mut checker = Checker::new(Files::new(context, Repairing::Collect(&mut repairs)));
    checker.conversions = Some(explicit::Conversions::guards());
    checker.inputs(paths, progress);
    let guards = checker.conversions.take().unwrap_or_default();
    let checked = checker.finish();
    guards.add_to(&mut repairs);
    (checked, repairs)
}

/// Writes out the conversions that are needed once `repairs` are made in a copy of `input`.
pub fn add_conversions(paths: &[PathBuf], input: &Path, context: Context, repairs: &mut Repairs) {
    let mut made = repairs.clone();
    made.take_outside(input);
    let mut checker = Checker::new(Files::new(context, Repairing::Preview(&made)));
    checker.conversions = Some(explicit::Conversions::default());
    checker.inputs(paths, &Progress::default());
    let mut later = Repairs::default();
    checker.conversions.unwrap_or_default().add_to(&mut later);
    repairs.then(later);
}
