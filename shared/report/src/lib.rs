//! Diagnostics and their output formats. Internal to unitcheck, with no stable API.

mod diagnostic;
mod report;
mod rule;
mod source;
mod tables;

pub use diagnostic::{Diagnostic, Label, Severity, Suggestion};
pub use report::{Item, Report, Tally, Verdict};
pub use rule::Rule;
pub use source::{Position, Source, Span};
pub use tables::{
    Class, Component, Connection, ConnectionStatus, Endpoint, Origin, System, Variable,
};
