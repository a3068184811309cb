//! Finds the place of a fault, and puts it into words.

mod describe;
mod found;
mod locate;
mod scale_help;
mod spellings;

pub(crate) use describe::{Describer, describe_step, quote};
pub(crate) use found::{Found, explain};
pub(crate) use locate::{Location, locate};
pub(crate) use scale_help::converted_already;
pub(crate) use spellings::Spellings;
