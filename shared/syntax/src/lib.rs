//! Modelica 3.6 lexer and parser. Internal to unitcheck, with no stable API.
//!
//! Parsing never fails: it gives a tree and a list of errors. The tree keeps what bears on
//! units, and drops comments and all but a few annotations.

mod annotate;
pub mod ast;
mod cursor;
mod lexer;
mod parser;
mod token;

pub use annotate::allowance;
pub use cursor::Cursor;
pub use parser::{MAX_NESTING, parse};
