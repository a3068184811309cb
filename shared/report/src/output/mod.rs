//! The output formats. Names from input files stay text in every one.

mod cargo;
mod fold;
mod github;
mod html;
mod human;
mod json;
mod listing;
mod sarif;
mod short;
mod tables;
#[cfg(test)]
mod tests;
mod text;

pub use cargo::{Cargo, CargoPackage, cargo_messages};
pub use github::github;
pub use html::html;
pub use human::{human, render};
pub use json::json;
pub use sarif::sarif;
pub use short::{line as short_line, short};
pub use text::{escape_controls, summary};

use std::path::PathBuf;

use crate::{Diagnostic, Rule, Triage};

/// The command that a report comes from, which decides what is listed beside the findings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    FmuCheck,
    SspCheck,
    Check,
    Infer,
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Self::FmuCheck => "fmu-check",
            Self::SspCheck => "ssp-check",
            Self::Check | Self::Infer => "cargo-modelica",
        }
    }
}

/// Findings that the human format shows in full, however many there are.
#[derive(Clone, Copy, Debug)]
pub enum Unfold {
    All,
    Rule(Rule),
    Triage(Triage),
}

/// How much of a report is shown.
#[derive(Clone, Debug)]
pub struct View {
    pub tool: Tool,
    /// Findings only.
    pub quiet: bool,
    /// With the rows of `--stats`.
    pub stats: bool,
    /// With colours, in the human format.
    pub color: bool,
    pub unfold: Vec<Unfold>,
    /// The absolute folder that relative paths start from.
    pub current: PathBuf,
}

impl View {
    pub fn new(tool: Tool) -> Self {
        Self {
            tool,
            quiet: false,
            stats: false,
            color: false,
            unfold: Vec::new(),
            current: PathBuf::from("/"),
        }
    }
}

/// Bugs first, then by level, triage and place.
fn by_urgency(diagnostics: &[Diagnostic]) -> Vec<&Diagnostic> {
    let mut sorted: Vec<_> = diagnostics.iter().collect();
    sorted.sort_by_key(|d| (d.triage != Some(Triage::Bug), d.severity, d.triage));
    sorted
}
