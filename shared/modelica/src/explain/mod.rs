//! Finds the place of a fault, and puts it into words.

mod describe;
mod locate;
mod spellings;

pub(crate) use describe::{Describer, describe_step};
pub(crate) use locate::{Location, locate};
pub(crate) use spellings::Spellings;
