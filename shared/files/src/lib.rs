//! Files on disk, in archives and in memory, read alike. Internal to unitcheck, with no stable API.

mod archive;
mod blob;
mod copy;
mod diff;
mod encoding;
mod error;
mod files;
pub mod limits;
mod place;
mod reference;
mod rewrite;
mod search;
mod unpack;

pub use copy::Contents;
pub use encoding::{Decoded, Encoding, Offsets, decode, decode_xml};
pub use error::{Cause, Error};
pub use files::{Child, Files, Stamp};
pub use place::{Place, PlaceId};
pub use reference::Refusal;
pub use rewrite::{Rewrite, compatible};
pub use search::{Found, Obstacle};
