//! One line for each finding, as compilers print it for editors and `grep`.

use std::io::{self, Write};

use super::text::{escape_controls, summary};
use super::{View, tables};
use crate::{Diagnostic, Report};

pub fn short(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    tables::changes(report, out)?;
    for diagnostic in &report.diagnostics {
        writeln!(out, "{}", line(diagnostic))?;
    }
    tables::listings(report, view, out)?;
    if view.quiet {
        return Ok(());
    }
    writeln!(out, "{}", summary(report))
}

/// `file:line:column: error[code]: message (triage)`.
pub fn line(diagnostic: &Diagnostic) -> String {
    let Diagnostic {
        span,
        rule,
        message,
        ..
    } = diagnostic;
    let severity = diagnostic.severity.name();
    let triage = diagnostic.triage.map(|kind| format!(" ({})", kind.name()));
    let triage = triage.unwrap_or_default();
    let line = format!("{span}: {severity}[{rule}]: {message}{triage}");
    escape_controls(&line).into_owned()
}
