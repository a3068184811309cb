//! What an entry stands for, on findings made by hand.

use serde_json::json;

use super::*;
use crate::Conflict;

const TEXT: &str = "Real r; a = r; b = 2*r; c = log(r) + g;";

fn at(text: &str) -> Span {
    let start = TEXT.find(text).unwrap();
    Source::new("M.mo", TEXT).span(start..start + text.len())
}

fn finding(rule: Rule, text: &str) -> Diagnostic {
    Diagnostic::new(rule, at(text), text).subject("M")
}

/// A finding on the declaration, for conflicts that are echoes or not.
fn merged(conflicts: [(&str, bool); 2]) -> Diagnostic {
    let conflicts = conflicts.map(|(text, is_echo)| Conflict {
        span: at(text),
        rule: Rule::UnitMismatch,
        subject: Some("M".to_owned()),
        related: Vec::new(),
        is_echo,
    });
    Diagnostic {
        conflicts: conflicts.into(),
        ..finding(Rule::UnitMismatch, "Real r")
    }
}

/// The codes that are left under a baseline of `unit-mismatch` entries with these texts.
fn left(texts: &[&str], exact: bool, findings: &[Diagnostic]) -> Vec<&'static str> {
    let entry = |text| json!({"file": "M.mo", "subject": "M", "code": "unit-mismatch", "text": text, "exact": exact, "count": 1});
    let document = json!({"version": 1, "findings": texts.iter().map(entry).collect::<Vec<_>>()});
    let baseline = Baseline::read(&Source::new("known.json", document.to_string())).unwrap();
    let mut report = Report::new();
    report.extend(findings.iter().cloned());
    let scope = Scope {
        inputs: &[PathBuf::from("M.mo")],
        current: Path::new("/"),
        exists: &|_| true,
        is_switched_off: &|_| false,
    };
    baseline.apply(&mut report, &scope);
    report.diagnostics.iter().map(|d| d.rule.code()).collect()
}

#[test]
fn a_merged_finding_is_known_if_each_conflict_is() {
    let findings = [merged([("a = r", false), ("b = 2*r", false)])];
    for exact in [false, true] {
        assert!(left(&["a=r", "b=2*r"], exact, &findings).is_empty());
        assert_eq!(left(&["a=r"], exact, &findings), ["unit-mismatch"]);
    }
}

#[test]
fn only_an_old_entry_stands_for_its_echoes() {
    let findings = [merged([("a = r", false), ("b = 2*r", true)])];
    assert!(left(&["a=r"], false, &findings).is_empty());
    assert_eq!(left(&["a=r"], true, &findings), ["unit-mismatch"]);
}

#[test]
fn an_old_entry_follows_its_fault() {
    let split = ["log(r)", "c = log(r) + g"].map(|text| finding(Rule::UnitMismatch, text));
    let recoded = [finding(Rule::InferredSignature, "c = log(r) + g")];
    let moved = [finding(Rule::UnitMismatch, "a = r").label(at("c = log(r) + g"), "from here")];
    for findings in [&split[..], &split[..1], &recoded, &moved] {
        assert!(left(&["c=log(r)+g"], false, findings).is_empty());
        assert!(!left(&["c=log(r)+g"], true, findings).is_empty());
    }
}

#[test]
fn an_old_entry_hides_no_other_fault() {
    let own = finding(Rule::UnitMismatch, "a = r");
    let beside = finding(Rule::UnitMismatch, "b = 2*r").label(at("a = r"), "from here");
    let unrelated = finding(Rule::ImplausibleValue, "a = r");
    assert_eq!(
        left(&["a=r"], false, &[own, beside, unrelated]),
        ["unit-mismatch", "implausible-value"]
    );
    let edited = [finding(Rule::UnitMismatch, "b = 2*r")];
    assert_eq!(
        left(&["b=2"], false, &edited),
        ["unit-mismatch", "stale-baseline"]
    );
}

#[test]
fn an_echo_leaves_an_old_entry_to_its_twin() {
    let twin = Source::new("M.mo", format!("{TEXT} b = 2*r;"));
    let twin = twin.span(TEXT.len() + 1..TEXT.len() + 8);
    let findings = [
        merged([("a = r", false), ("b = 2*r", true)]),
        Diagnostic::new(Rule::UnitMismatch, twin, "twin").subject("M"),
    ];
    assert!(left(&["a=r", "b=2*r"], false, &findings).is_empty());
}
