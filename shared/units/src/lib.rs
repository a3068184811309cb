//! What a unit is: algebra, grammars, catalogue, conversion and presentation.
//!
//! Internal to unitcheck, with no stable API. Nothing here does I/O or knows a file format.

mod catalogue;
mod conversion;
mod define;
mod dimension;
mod lenient;
mod number;
mod quantity;
mod scale;
mod show;
mod spell;
mod strict;
mod system;
mod unit;

pub use conversion::{Accuracy, Conversion, ConversionCheck};
pub use define::{Definition, DefinitionProblem, ProblemKind};
pub use dimension::{Dimension, Exponent, MAX_EXPONENT, Overflow, SI_BASES};
pub use lenient::is_logarithmic;
pub use number::format_number;
pub use quantity::{quantities_conflict, quantity_dimensions, quantity_mismatch};
pub use scale::Scale;
pub use show::Context;
pub use strict::{MAX_NESTING, Parsed, SyntaxError};
pub use system::UnitSystem;
pub use unit::Unit;
