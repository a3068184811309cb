//! SARIF 2.1.0.

use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::{Value, json};

use super::View;
use super::json::{Streamed, write_json};
use super::text::{details, summary};
use crate::{Diagnostic, Report, Rule, Source, Span, paths};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

/// What the paths of files inside the current folder start from.
const ROOT: &str = "%SRCROOT%";

#[derive(Serialize)]
struct Log<Results> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run<Results>; 1],
}

#[derive(Serialize)]
struct Run<Results> {
    #[serde(flatten)]
    about: Value,
    results: Results,
}

pub fn sarif(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    let mut rules: Vec<Rule> = report.diagnostics.iter().map(|d| d.rule).collect();
    rules.sort();
    rules.dedup();
    let root = uri(&view.current);
    let about = json!({
        "tool": {"driver": {
            "name": view.tool.name(),
            "version": env!("CARGO_PKG_VERSION"),
            "rules": rules.iter().map(|&rule| descriptor(rule)).collect::<Value>(),
        }},
        "invocations": [{"executionSuccessful": report.exit_status() < 2}],
        "originalUriBaseIds": {ROOT: {"uri": root.strip_suffix('/').unwrap_or(&root).to_owned() + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "properties": {"verdict": report.verdict(), "summary": summary(report)},
    });
    let results = Streamed(report.diagnostics.iter().map(|d| result(d, &rules, view)));
    let log = Log {
        schema: SCHEMA,
        version: "2.1.0",
        runs: [Run { about, results }],
    };
    write_json(&log, out)
}

fn descriptor(rule: Rule) -> Value {
    let help = with_plain_braces(&rule.explanation());
    json!({
        "id": rule.code(),
        "shortDescription": {"text": with_plain_braces(rule.summary())},
        "help": {"text": help, "markdown": help},
        "defaultConfiguration": {"level": rule.default_severity()},
    })
}

fn result(diagnostic: &Diagnostic, rules: &[Rule], view: &View) -> Value {
    let mut lines = vec![diagnostic.message.clone()];
    if diagnostic.span.source().entry().is_some() {
        lines.push(format!("at {}", diagnostic.span));
    }
    lines.extend(details(diagnostic));
    let mut place = location(&diagnostic.span, view);
    if let Some(subject) = &diagnostic.subject {
        place["logicalLocations"] = json!([{"fullyQualifiedName": subject}]);
    }
    let related = diagnostic.labels.iter().enumerate().map(|(id, label)| {
        let mut place = location(&label.span, view);
        place["id"] = id.into();
        place["message"] = message(&label.message);
        place
    });
    let mut result = json!({
        "ruleId": diagnostic.rule.code(),
        "ruleIndex": rules.partition_point(|&rule| rule < diagnostic.rule),
        "level": diagnostic.severity,
        "message": message(&lines.join("\n")),
        "locations": [place],
        "relatedLocations": related.collect::<Value>(),
    });
    if let Some(triage) = diagnostic.triage {
        result["properties"] = json!({"triage": triage, "tags": [triage]});
    }
    let fix = diagnostic.fix.as_ref();
    if let Some(fix) = fix.filter(|fix| fix.span().source().entry().is_none()) {
        result["fixes"] = json!([{"artifactChanges": [{
            "artifactLocation": artifact(fix.span().source(), view),
            "replacements": [{
                "deletedRegion": region(fix.span()),
                "insertedContent": {"text": fix.replacement()},
            }],
        }], "properties": {"applicability": fix.applicability}}]);
    }
    result
}

/// A single brace starts a placeholder.
fn with_plain_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// A viewer would show `[text](target)` as a link.
fn message(text: &str) -> Value {
    let text = with_plain_braces(text);
    if !text.contains("](") {
        return json!({"text": text});
    }
    let text = text.replace('\\', "\\\\");
    json!({"text": text.replace('[', "\\[").replace(']', "\\]")})
}

/// Inside an archive, viewers can open only the archive, so the entry's place is a property.
fn location(span: &Span, view: &View) -> Value {
    let mut place = json!({"artifactLocation": artifact(span.source(), view)});
    match span.source().entry() {
        Some(entry) => {
            place["region"] = json!({"startLine": 1});
            place["properties"] = json!({"entry": entry, "region": region(span)});
        }
        None => place["region"] = region(span),
    }
    json!({"physicalLocation": place})
}

fn region(span: &Span) -> Value {
    let (start, end) = (span.start(), span.end());
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

fn artifact(source: &Source, view: &View) -> Value {
    let path = paths::shorten(source.path(), &view.current);
    match path.is_absolute() {
        true => json!({"uri": uri(&path)}),
        false => json!({"uri": uri(&path), "uriBaseId": ROOT}),
    }
}

fn uri(path: &Path) -> String {
    let text = paths::with_slashes(path);
    match path.is_absolute() {
        true => file_uri(&text),
        false => utf8_percent_encode(&text, ESCAPED).to_string(),
    }
}

/// Of an absolute path with slashes. A drive keeps its colon, and a share's server is the host.
fn file_uri(path: &str) -> String {
    let (start, rest) = match path.strip_prefix("//?/") {
        Some(long) => (long.strip_prefix("UNC/")).map_or(("///", long), |share| ("//", share)),
        None if path.starts_with("//") && !path.starts_with("///") => ("//", &path[2..]),
        None => ("///", path.trim_start_matches('/')),
    };
    let has_drive = rest.get(1..3).is_some_and(|after| after == ":/");
    let (drive, rest) = rest.split_at(if has_drive { 2 } else { 0 });
    format!("file:{start}{drive}{}", utf8_percent_encode(rest, ESCAPED))
}

#[cfg(test)]
mod tests {
    #[test]
    fn paths_of_windows_are_file_uris() {
        for (path, uri) in [
            ("/home/a b", "file:///home/a%20b"),
            ("C:/My Models/a:b", "file:///C:/My%20Models/a%3Ab"),
            ("//server/share/A.mo", "file://server/share/A.mo"),
            ("//?/C:/A.mo", "file:///C:/A.mo"),
            ("//?/UNC/server/share/A.mo", "file://server/share/A.mo"),
        ] {
            assert_eq!(super::file_uri(path), uri);
        }
    }
}
