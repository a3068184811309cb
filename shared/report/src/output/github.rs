//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::text::{details, escape_controls, summary};
use super::{View, by_urgency};
use crate::{Diagnostic, Report, Severity, paths};

pub fn github(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    // GitHub shows only the first ten annotations of a level.
    for diagnostic in by_urgency(&report.diagnostics) {
        writeln!(out, "{}", annotation(diagnostic, view))?;
    }
    if view.quiet {
        return Ok(());
    }
    writeln!(out, "{}", summary(report))
}

fn annotation(diagnostic: &Diagnostic, view: &View) -> String {
    let (span, source) = (&diagnostic.span, diagnostic.span.source());
    let (start, end) = (span.start(), span.end());
    let file = paths::with_slashes(&paths::shorten(source.path(), &view.current));
    let mut properties = format!("file={}", property(&file));
    let mut lines = vec![diagnostic.message.clone()];
    if source.entry().is_some() {
        // A line of an entry is no line of the archive.
        lines.push(format!("at {span}"));
    } else {
        properties += &format!(",line={},endLine={}", start.line, end.line);
        // GitHub takes columns only within one line.
        if start.line == end.line {
            properties += &format!(",col={},endColumn={}", start.column, end.column);
        }
    }
    lines.extend(details(diagnostic));
    let labels = diagnostic.labels.iter();
    lines.extend(labels.map(|label| format!("{}: {}", label.span, label.message)));
    let lines: Vec<String> = lines.iter().map(|line| data(line)).collect();
    let command = match diagnostic.severity {
        Severity::Note => "notice",
        other => other.name(),
    };
    let (code, text) = (diagnostic.rule, lines.join("%0A"));
    format!("::{command} {properties},title={code}::{text}")
}

fn data(text: &str) -> String {
    let text = text.replace('%', "%25").replace('\r', "%0D");
    escape_controls(&text.replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
