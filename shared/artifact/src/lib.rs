//! What FMUs and SSP systems are made of: XML with positions, and `<Unit>`
//! definitions. Internal to unitcheck, with no stable API.

mod copy;
mod definitions;
mod edit;
mod number;
pub mod xml;

pub use copy::{Copying, fix};
pub use definitions::{
    BaseUnit, Definition, Dialect, DisplayUnit, Home, Meaning, UnitTable, Wanted,
};
pub use edit::{Change, Findings, Repairs};
pub use number::{ValueError, parse_boolean, parse_integer, parse_number};
pub use unitcheck_files::{Cause, Error, limits};
pub use unitcheck_report::{Edit, apply_edits};
pub use xml::{Document, Element, Tag};
