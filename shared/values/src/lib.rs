//! What a number, a name or a description says about a variable's unit.
//!
//! Internal to unitcheck, with no stable API. Nothing here proves a fault, so all of it gives
//! warnings only. It knows no file format: a checker describes its variable as a [`Variable`].

mod hint;
mod judge;
mod variable;
mod words;

pub use hint::{Contradiction, Origin, UnitHint};
pub use judge::Doubt;
pub use variable::Variable;

use unitcheck_units::{Unit, UnitSystem};

/// A unit from one of this crate's tables.
fn known(spelling: &str) -> Unit {
    let unit = UnitSystem::si().readings(spelling).into_iter().next();
    unit.unwrap_or_else(|| panic!("the built-in unit `{spelling}` is malformed"))
}
