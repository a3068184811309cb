//! What Modelica source means, apart from units. Internal to unitcheck, with no stable API.
//!
//! `library` finds and parses files, `tree` looks names up and makes instances, and `evaluate`
//! gives parameters their values.

pub mod evaluate;
pub mod library;
pub mod tree;
