//! Cargo's JSON messages, which editors read from `cargo check`.

use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::text::triage;
use super::{View, render};
use crate::excerpt::Excerpt;
use crate::{Diagnostic, Report, Span, paths};

/// The package that findings in its folder are credited to.
#[derive(Clone, Debug)]
pub struct CargoPackage {
    pub id: String,
    pub manifest_path: PathBuf,
    /// Its first target, as `cargo metadata` gives it.
    pub target: Value,
}

/// What Cargo's messages need beside the report.
pub struct Cargo<'a> {
    pub packages: &'a [CargoPackage],
    /// Where a span stands among the bytes of its file, whatever the encoding.
    pub bytes: &'a dyn Fn(&Span) -> Range<usize>,
}

/// One `compiler-message` a line, then `build-finished`.
pub fn cargo_messages(
    report: &Report,
    view: &View,
    cargo: &Cargo<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let packages = cargo.packages;
    for diagnostic in &report.diagnostics {
        let path = paths::absolute(diagnostic.span.source().path(), &view.current);
        let holds = |package: &&CargoPackage| {
            (package.manifest_path.parent()).is_some_and(|root| path.starts_with(root))
        };
        let owners = packages.iter().filter(holds);
        let owner = owners.max_by_key(|package| package.manifest_path.as_os_str().len());
        let stand_in = CargoPackage::without_manifest(&path);
        let package = owner.or(packages.first()).unwrap_or(&stand_in);
        let line = json!({
            "reason": "compiler-message",
            "package_id": package.id,
            "manifest_path": package.manifest_path.to_string_lossy(),
            "target": package.target,
            "message": message(diagnostic, view, cargo),
        });
        writeln!(out, "{line}")?;
    }
    let success = report.exit_status() == 0;
    let finished = json!({"reason": "build-finished", "success": success});
    writeln!(out, "{finished}")
}

impl CargoPackage {
    /// Readers demand a package and a target, even of a file outside any workspace.
    fn without_manifest(file: &std::path::Path) -> Self {
        Self {
            id: "modelica".to_owned(),
            manifest_path: file.with_file_name("Cargo.toml"),
            target: json!({
                "name": "modelica",
                "kind": ["lib"],
                "crate_types": ["lib"],
                "src_path": file.to_string_lossy(),
                "edition": "2021",
            }),
        }
    }
}

fn message(diagnostic: &Diagnostic, view: &View, cargo: &Cargo<'_>) -> Value {
    let span =
        |at: &Span, is_primary, label: Option<&str>| span(at, is_primary, label, view, cargo);
    let own = span(&diagnostic.span, true, diagnostic.span_label.as_deref());
    let labels = diagnostic.labels.iter();
    let labels = labels.map(|label| span(&label.span, false, Some(&label.message)));
    let notes = diagnostic.notes.iter();
    let mut children: Vec<Value> = notes.map(|note| child("note", note, None)).collect();
    if diagnostic.span.source().entry().is_some() {
        children.push(child("note", &format!("at {}", diagnostic.span), None));
    }
    let kind = diagnostic.triage.map(|t| format!("triage: {}", triage(t)));
    children.extend(kind.map(|kind| child("note", &kind, None)));
    let fix = diagnostic.fix.as_ref();
    let fix = fix.filter(|fix| fix.span().source().entry().is_none());
    let fix = fix.map(|fix| {
        let mut place = span(fix.span(), true, None);
        place["suggested_replacement"] = fix.replacement().into();
        place["suggestion_applicability"] = match fix.is_safe() {
            true => "MachineApplicable".into(),
            false => "MaybeIncorrect".into(),
        };
        place
    });
    if diagnostic.help.is_some() || fix.is_some() {
        let help = diagnostic.help.as_deref().unwrap_or("write");
        children.push(child("help", help, fix));
    }
    json!({
        "$message_type": "diagnostic",
        "message": diagnostic.message,
        "code": {"code": diagnostic.rule.code(), "explanation": null},
        "level": diagnostic.severity,
        "spans": std::iter::once(own).chain(labels).collect::<Value>(),
        "children": children,
        "rendered": render(diagnostic, view.color) + "\n\n",
    })
}

fn child(level: &str, message: &str, span: Option<Value>) -> Value {
    json!({
        "message": message,
        "code": null,
        "level": level,
        "spans": span.into_iter().collect::<Value>(),
        "children": [],
        "rendered": null,
    })
}

fn span(
    span: &Span,
    is_primary: bool,
    label: Option<&str>,
    view: &View,
    cargo: &Cargo<'_>,
) -> Value {
    // An editor cannot open an entry, so the finding stands at the start of the archive.
    let archive = Span::file(span.source().path(), None);
    let span = span.source().entry().map_or(span, |_| &archive);
    let (start, end) = (span.start(), span.end());
    let bytes = (cargo.bytes)(span);
    json!({
        "file_name": paths::absolute(span.source().path(), &view.current).to_string_lossy(),
        "byte_start": bytes.start,
        "byte_end": bytes.end,
        "line_start": start.line,
        "line_end": end.line,
        "column_start": start.column,
        "column_end": end.column,
        "is_primary": is_primary,
        "text": lines(span),
        "label": label,
        "suggested_replacement": null,
        "suggestion_applicability": null,
        "expansion": null,
    })
}

fn lines(span: &Span) -> Vec<Value> {
    let Some(excerpt) = Excerpt::new(&[span], 0).filter(|excerpt| !excerpt.is_cut) else {
        return Vec::new();
    };
    let (start, end) = (span.start(), span.end());
    let lines = excerpt.text.split('\n').zip(start.line..);
    let line = |(text, number): (&str, usize)| {
        let width = text.chars().count() + 1;
        json!({
            "text": text,
            "highlight_start": if number == start.line { start.column } else { 1 },
            "highlight_end": if number == end.line { end.column.min(width) } else { width },
        })
    };
    lines.map(line).collect()
}
