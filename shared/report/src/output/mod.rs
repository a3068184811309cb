//! The output formats. Names from input files stay text in every one.

mod cargo;
mod github;
mod html;
mod human;
mod json;
mod sarif;
mod tables;
#[cfg(test)]
mod tests;
mod text;

pub use cargo::{CargoPackage, cargo_messages};
pub use github::github;
pub use html::html;
pub use human::{human, render};
pub use json::json;
pub use sarif::sarif;
pub use text::{escape_controls, summary};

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

/// How much of a report is shown.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub tool: Tool,
    /// Findings only.
    pub quiet: bool,
    /// With the rows of `--stats`.
    pub stats: bool,
    /// With colours, in the human format.
    pub color: bool,
}

impl View {
    pub fn new(tool: Tool) -> Self {
        Self {
            tool,
            quiet: false,
            stats: false,
            color: false,
        }
    }
}
