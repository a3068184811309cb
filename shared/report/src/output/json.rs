//! The JSON document. Scripts rely on it: add keys, and never change one.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::{Tool, View};
use crate::{
    Applicability, Class, Connection, ConnectionStatus, Diagnostic, Report, Severity, Span, Tally,
    Triage, Variable, Verdict, paths,
};

#[derive(Serialize)]
struct Document<'a, Findings> {
    version: u32,
    diagnostics: Findings,
    #[serde(skip_serializing_if = "Option::is_none")]
    connections: Option<Vec<Link<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<&'a [Class]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Variables<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inferences: Vec<Inferred<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    edits: Vec<Insertion<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<BTreeMap<String, usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<Repaired<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixed: Vec<Change<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Variables<'a> {
    OfClasses(&'a [Variable]),
    OfFmus(Vec<Exported<'a>>),
}

#[derive(Serialize)]
struct Exported<'a> {
    file: String,
    #[serde(flatten)]
    variable: &'a crate::FmuVariable,
}

impl<'a> Variables<'a> {
    fn new(report: &'a Report, view: &View) -> Option<Self> {
        if view.tool == Tool::Infer {
            return Some(Self::OfClasses(&report.variables));
        }
        let variables = report.listings.iter().flat_map(|listing| {
            let file = paths::with_slashes(listing.span.source().path());
            listing.variables.iter().map(move |variable| Exported {
                file: file.clone(),
                variable,
            })
        });
        (!report.listings.is_empty()).then(|| Self::OfFmus(variables.collect()))
    }
}

#[derive(Serialize)]
struct Inferred<'a> {
    class: &'a str,
    signature: Option<&'a str>,
    needed: &'a [String],
    why: Vec<Remark<'a>>,
}

impl<'a> Inferred<'a> {
    fn new(inference: &'a crate::Inference) -> Self {
        let why = inference.why.iter().map(|(span, message)| Remark {
            place: Location::new(span),
            message,
        });
        Self {
            class: &inference.class,
            signature: inference.signature.as_deref(),
            needed: &inference.needed,
            why: why.collect(),
        }
    }
}

#[derive(Serialize)]
struct Insertion<'a> {
    class: &'a str,
    variable: &'a str,
    #[serde(flatten)]
    place: Location<'a>,
    insert: Option<&'a String>,
    left_out: Option<&'a String>,
}

impl<'a> Insertion<'a> {
    fn new(edit: &'a crate::SourceEdit) -> Self {
        let text = edit.text.as_ref();
        Self {
            class: &edit.class,
            variable: &edit.variable,
            place: Location::new(&edit.span),
            insert: text.ok(),
            left_out: text.err(),
        }
    }
}

#[derive(Serialize)]
struct Repaired<'a> {
    output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    backup: Option<String>,
    note: &'static str,
    changes: Vec<Change<'a>>,
}

#[derive(Serialize)]
struct Change<'a> {
    subject: &'a str,
    message: &'a str,
    #[serde(flatten)]
    place: Location<'a>,
}

impl<'a> Change<'a> {
    fn new(change: &'a crate::Repair) -> Self {
        Self {
            subject: &change.subject,
            message: &change.message,
            place: Location::new(&change.span),
        }
    }
}

impl<'a> Repaired<'a> {
    fn new(repaired: &'a crate::Repaired) -> Self {
        Self {
            output: paths::with_slashes(&repaired.output),
            backup: repaired.backup.as_deref().map(paths::with_slashes),
            note: "a repair takes the unit's name as the truth",
            changes: repaired.changes.iter().map(Change::new).collect(),
        }
    }
}

#[derive(Serialize)]
struct Location<'a> {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<&'a str>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl<'a> Location<'a> {
    fn new(span: &'a Span) -> Self {
        let (start, end) = (span.start(), span.end());
        Self {
            file: paths::with_slashes(span.source().path()),
            entry: span.source().entry(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

#[derive(Serialize)]
struct Listed<'a> {
    code: &'static str,
    severity: Severity,
    #[serde(skip_serializing_if = "Option::is_none")]
    triage: Option<Triage>,
    message: &'a str,
    help: Option<&'a str>,
    subject: Option<&'a str>,
    #[serde(flatten)]
    place: Location<'a>,
    labels: Vec<Remark<'a>>,
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    suggestion: Option<Suggestion<'a>>,
}

#[derive(Serialize)]
struct Remark<'a> {
    #[serde(flatten)]
    place: Location<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct Suggestion<'a> {
    #[serde(flatten)]
    place: Location<'a>,
    replacement: String,
    applicability: Applicability,
}

impl<'a> Listed<'a> {
    fn new(diagnostic: &'a Diagnostic) -> Self {
        let own = (diagnostic.span_label.iter()).map(|message| (&diagnostic.span, message));
        let others = (diagnostic.labels.iter()).map(|label| (&label.span, &label.message));
        let labels = others.chain(own).map(|(span, message)| Remark {
            place: Location::new(span),
            message,
        });
        Self {
            code: diagnostic.rule.code(),
            severity: diagnostic.severity,
            triage: diagnostic.triage,
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
            subject: diagnostic.subject.as_deref(),
            place: Location::new(&diagnostic.span),
            labels: labels.collect(),
            notes: &diagnostic.notes,
            suggestion: diagnostic.fix.as_ref().map(|fix| Suggestion {
                place: Location::new(fix.span()),
                replacement: fix.replacement(),
                applicability: fix.applicability,
            }),
        }
    }
}

#[derive(Serialize)]
struct Link<'a> {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<&'a str>,
    line: usize,
    system: &'a str,
    from: String,
    to: String,
    from_unit: Option<&'a str>,
    to_unit: Option<&'a str>,
    status: ConnectionStatus,
    factor: Option<f64>,
    offset: Option<f64>,
}

impl<'a> Link<'a> {
    fn new(connection: &'a Connection) -> Self {
        let source = connection.span.source();
        Self {
            file: paths::with_slashes(source.path()),
            entry: source.entry(),
            line: connection.span.start().line,
            system: &connection.system,
            from: connection.from.name(),
            to: connection.to.name(),
            from_unit: connection.from.unit.as_deref(),
            to_unit: connection.to.unit.as_deref(),
            status: connection.status,
            factor: connection.factor,
            offset: connection.offset,
        }
    }
}

#[derive(Serialize)]
struct Summary {
    errors: usize,
    warnings: usize,
    verdict: Verdict,
    checked: BTreeMap<String, usize>,
    not_checked: BTreeMap<String, usize>,
    switched_off: BTreeMap<String, usize>,
    dependency_faults: usize,
    inactive_equations: usize,
    baselined: usize,
}

fn counts(tally: &Tally) -> BTreeMap<String, usize> {
    let key = |noun: &str| noun.to_lowercase().replace(' ', "_");
    let counts = tally.iter().map(|(item, n)| (key(item.nouns().1), n));
    counts.collect()
}

pub fn json(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    let has_connections = view.tool == Tool::SspCheck || !report.connections.is_empty();
    let document = Document {
        version: 1,
        diagnostics: Streamed(report.diagnostics.iter().map(Listed::new)),
        connections: has_connections.then(|| report.connections.iter().map(Link::new).collect()),
        classes: matches!(view.tool, Tool::Check | Tool::Infer).then_some(&report.classes),
        variables: Variables::new(report, view),
        inferences: report.inferences.iter().map(Inferred::new).collect(),
        edits: report.edits.iter().map(Insertion::new).collect(),
        stats: view.stats.then(|| report.all_stats().into_iter().collect()),
        fix: report.repaired.as_ref().map(Repaired::new),
        fixed: report.fixed.iter().map(Change::new).collect(),
        summary: Summary {
            errors: report.count(Severity::Error),
            warnings: report.count(Severity::Warning),
            verdict: report.verdict(),
            checked: counts(&report.all_checked()),
            not_checked: counts(&report.all_not_checked()),
            switched_off: counts(&report.switched_off),
            dependency_faults: report.dependency_faults,
            inactive_equations: report.inactive_equations,
            baselined: report.baselined,
        },
    };
    write_json(&document, out)
}

/// An array whose items are made one at a time, as it is written.
pub(super) struct Streamed<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Streamed<I> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// Indented JSON and a newline.
pub(crate) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}
