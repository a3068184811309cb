//! What FMUs and SSP systems are made of: archives, encodings, XML with positions, and `<Unit>`
//! definitions. Internal to unitcheck, with no stable API.

mod archive;
mod blob;
mod copy;
mod definitions;
mod edit;
mod encoding;
mod error;
pub mod limits;
mod number;
mod place;
mod sized;
mod unpack;
pub mod xml;

pub use copy::{fix, write_copy};
pub use definitions::{
    BaseUnit, Definition, Dialect, DisplayUnit, Home, Meaning, UnitTable, Wanted,
};
pub use edit::{Change, Findings, Repairs};
pub use encoding::{Decoded, Encoding, decode, decode_xml};
pub use error::{Cause, Error};
pub use number::{ValueError, parse_boolean, parse_integer, parse_number};
pub use place::{Place, PlaceId, Refusal};
pub use unitcheck_report::{Edit, apply_edits};
pub use xml::{Document, Element, Tag};
