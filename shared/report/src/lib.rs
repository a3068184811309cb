//! Diagnostics and their output formats. Internal to unitcheck, with no stable API.

mod baseline;
mod diagnostic;
mod excerpt;
mod fix;
mod gaps;
mod guard;
mod inference;
pub mod output;
pub mod paths;
mod progress;
mod repaired;
mod report;
mod rule;
mod source;
mod tables;

pub use baseline::{Baseline, Scope};
pub use diagnostic::{Conflict, Diagnostic, Label, Severity, Triage};
pub use fix::{Applicability, Edit, Fix, apply_edits};
pub use guard::{Abort, Overseer, guarded, oversee};
pub use inference::{Inference, SourceEdit};
pub use progress::Progress;
pub use repaired::{Repair, Repaired};
pub use report::{Item, Report, Tally, Verdict};
pub use rule::Rule;
pub use source::{Position, Source, Span};
pub use tables::{
    Class, Component, Connection, ConnectionStatus, Endpoint, FmuVariable, Listing, Origin,
    Provenance, System, Variable,
};
