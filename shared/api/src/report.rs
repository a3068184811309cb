//! The outcome of a check, as callers see it.

use std::fmt;
use std::path::PathBuf;

use unitcheck_report as inner;
use unitcheck_report::output::{self, Tool, View};

/// What a check found. It displays as the command's own report, without colours.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    inner: inner::Report,
    findings: Vec<Finding>,
    inputs: Vec<PathBuf>,
}

/// What is known about the units of all that was checked. Rule levels do not change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Everything was checked, and agrees.
    Complete,
    /// No fault was found, but something could not be checked.
    Incomplete,
    /// Units contradict each other.
    Inconsistent,
}

/// How much a finding matters, after the configured rule levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Fails the check.
    Error,
    /// Does not fail the check.
    Warning,
    /// For information.
    Note,
}

/// What a Modelica finding about units most likely is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Triage {
    /// The simulated numbers are probably wrong.
    Bug,
    /// A declared unit is wrong; the numbers are not.
    Declaration,
    /// A number stands for a quantity.
    Literal,
    /// Deliberate, and right.
    Idiom,
}

/// One finding. It displays on one line, as `file:line:column: message [code]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule, such as `unit-mismatch`.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// What it most likely is, if it is about the units of Modelica source.
    pub triage: Option<Triage>,
    /// What is wrong. The wording may change between releases.
    pub message: String,
    /// The unit, variable, connection or Modelica class in question.
    pub subject: Option<String>,
    /// The file on disk.
    pub file: PathBuf,
    /// The entry, if the file is an archive.
    pub entry: Option<String>,
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
}

impl Report {
    pub(crate) fn new(inner: inner::Report, inputs: Vec<PathBuf>) -> Self {
        Self {
            findings: inner.diagnostics.iter().map(Finding::new).collect(),
            inner,
            inputs,
        }
    }

    /// Whether there is no error, so that the command would exit with status 0.
    pub fn is_ok(&self) -> bool {
        self.inner.exit_status() == 0
    }

    /// The verdict on all that was checked.
    pub fn verdict(&self) -> Verdict {
        match self.inner.verdict() {
            inner::Verdict::Complete => Verdict::Complete,
            inner::Verdict::Incomplete => Verdict::Incomplete,
            inner::Verdict::Inconsistent => Verdict::Inconsistent,
        }
    }

    /// The findings, by file and line.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The inputs, libraries and configuration files, for `cargo::rerun-if-changed`.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        output::human(&self.inner, &View::new(Tool::Check), &mut text).map_err(|_| fmt::Error)?;
        f.write_str(String::from_utf8_lossy(&text).trim_end())
    }
}

impl Finding {
    fn new(diagnostic: &inner::Diagnostic) -> Self {
        let (source, start) = (diagnostic.span.source(), diagnostic.span.start());
        Self {
            code: diagnostic.rule.code(),
            severity: match diagnostic.severity {
                inner::Severity::Error => Severity::Error,
                inner::Severity::Warning => Severity::Warning,
                inner::Severity::Note => Severity::Note,
            },
            triage: diagnostic.triage.map(|triage| match triage {
                inner::Triage::Bug => Triage::Bug,
                inner::Triage::Declaration => Triage::Declaration,
                inner::Triage::Literal => Triage::Literal,
                inner::Triage::Idiom => Triage::Idiom,
            }),
            message: diagnostic.message.clone(),
            subject: diagnostic.subject.clone(),
            file: source.path().to_owned(),
            entry: source.entry().map(str::to_owned),
            line: start.line,
            column: start.column,
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            line,
            column,
            message,
            code,
            ..
        } = self;
        let file = self.file.display();
        let entry: String = self.entry.iter().map(|entry| format!("!{entry}")).collect();
        let text = format!("{file}{entry}:{line}:{column}: {message} [{code}]");
        f.write_str(&output::escape_controls(&text))
    }
}
