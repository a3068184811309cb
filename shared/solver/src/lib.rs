//! Solver for unit equations. Internal to unitcheck, with no stable API.
//!
//! This is the combined algorithm of Olsson (2025). [`Solver::add`] propagates known units, which
//! keeps their spellings and derivations; [`Solver::finish`] eliminates over what remains.
//! The type parameter `S` is the caller's record of where a fact or an equation stands.

mod comparison;
mod constraint;
mod derivation;
mod factors;
mod solver;
mod substitution;
mod term;
mod trace;

pub use comparison::Problem;
use constraint::Relation;
pub use constraint::{Conflict, Constraint};
pub use derivation::{Derivation, Step};
pub use factors::Factors;
pub use solver::Solver;
pub use term::{Term, Var};
pub use trace::Trace;
