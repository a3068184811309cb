//! What a unit is: algebra, grammars, catalogue, conversion and presentation.
//!
//! Internal to unitcheck, with no stable API. Nothing here does I/O or knows a file format.

mod catalogue;
mod conversion;
mod dimension;
mod number;
mod scale;
mod spell;
mod strict;
mod system;
mod unit;

pub use conversion::{Conversion, ConversionCheck, Finding};
pub use dimension::{Dimension, Exponent, MAX_EXPONENT, Overflow, SI_BASES};
pub use number::format_number;
pub use scale::Scale;
pub use strict::{MAX_NESTING, Parsed, SyntaxError};
pub use system::UnitSystem;
pub use unit::Unit;
