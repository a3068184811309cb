//! The formats, on reports made by hand.

use std::io::{self, Write};

use super::*;
use crate::{
    Class, Component, Connection, ConnectionStatus, Diagnostic, Endpoint, Item, Report, Rule,
    Source, Span, System, Triage, Verdict, guarded,
};

type Format = fn(&Report, &View, &mut dyn Write) -> io::Result<()>;

fn show(format: Format, report: &Report) -> String {
    let mut text = Vec::new();
    format(report, &View::new(Tool::SspCheck), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn find(source: &std::sync::Arc<Source>, text: &str) -> Span {
    let start = source.text().find(text).unwrap();
    source.span(start..start + text.len())
}

fn sample() -> Report {
    let model = Source::new(
        "my models/A.mo",
        "model A\n\tReal x(unit=\"m\");\n\tReal é = x;\n",
    );
    let entry = Some("resources/b.fmu!modelDescription.xml".to_owned());
    let xml = Source::with_entry(
        "b.ssp",
        entry,
        "<a>\r\n  <BaseUnit factor=\"3.6\"/>\r\n</a>",
    );
    let mut report = Report::new();
    report.push(
        Diagnostic::new(
            Rule::ScaleMismatch,
            find(&model, "é = x"),
            "`mm` is not `m`",
        )
        .subject("A")
        .triage(Triage::Bug)
        .span_label("in `mm`")
        .label(find(&model, "unit=\"m\""), "declared here")
        .note("100% sure")
        .help("multiply by 1000")
        .suggest(find(&model, "x;"), "1000*x;"),
    );
    report.push(
        Diagnostic::new(
            Rule::ImpreciseFactor,
            find(&xml, "factor=\"3.6\""),
            "rounded",
        )
        .label(find(&model, "model A"), "exported from here"),
    );
    report.unreadable("gone.fmu", "no such file");
    report.checked.add(Item::Variable, 12_345);
    report.not_checked.add(Item::Unit, 1);
    report
}

#[test]
fn the_formats_keep_their_shape() {
    insta::assert_snapshot!("human", show(human, &sample()));
    insta::assert_snapshot!("short", show(short, &sample()));
    insta::assert_snapshot!("json", show(json, &sample()));
    insta::assert_snapshot!("github", show(github, &sample()));
    let log: serde_json::Value = serde_json::from_str(&show(sarif, &sample())).unwrap();
    insta::assert_snapshot!("sarif-results", format!("{:#}", log["runs"][0]["results"]));
}

#[test]
fn findings_of_one_cause_fold_for_people_only() {
    let source = Source::new("a.xml", "<u/>\n".repeat(70));
    let mut report = Report::new();
    report.extend((0..70).map(|n| {
        Diagnostic::new(
            Rule::DisplayUnitMismatch,
            source.span(5 * n..5 * n + 4),
            "wrong",
        )
        .subject(format!("u{n}"))
        .group("inverted factor")
    }));
    let text = show(human, &report);
    assert_eq!(text.matches("error[").count(), 1);
    assert!(text.contains("69 more with the same cause (inverted factor)"));
    assert!(text.contains("`u1` (line 2)") && text.contains("70 errors"));
    assert_eq!(show(github, &report).matches("::error").count(), 70);
}

/// One bug in the first file, then `each` findings of two other triages and of a rule without one.
fn crowd(each: usize) -> Report {
    let finding = |rule, name: &str, n: usize| {
        let source = Source::new(format!("{name}{n}.mo"), "x = {t};");
        Diagnostic::new(rule, source.span(0..7), "`{t}` is wrong")
    };
    let mut report = Report::from(finding(Rule::UnitMismatch, "a", 0).triage(Triage::Bug));
    for n in 0..each {
        report.push(finding(Rule::UnresolvedName, "b", n));
        report.push(finding(Rule::UnitMismatch, "c", n).triage(Triage::Idiom));
        report.push(finding(Rule::UnitMismatch, "d", n).triage(Triage::Literal));
    }
    report
}

#[test]
fn bugs_stand_last_and_in_full_while_the_rest_folds() {
    let few = show(human, &crowd(2));
    assert_eq!(few.matches("-->").count(), 7);
    assert!(few.rsplit("-->").next().unwrap().starts_with(" a0.mo"));

    let listed = show(human, &crowd(10));
    assert_eq!(listed.matches("-->").count(), 4);
    assert!(listed.contains("  d9.mo:1:1: error[unit-mismatch]: `{t}` is wrong (literal)\n"));

    let counted = show(human, &crowd(1000));
    assert!(counted.lines().count() < 50, "{counted}");
    assert!(counted.contains("997 more `unresolved-name` findings in 997 files"));
    assert!(counted.contains("1,000 `idiom` findings") && counted.contains("`--unfold idiom`"));
    assert!(counted.contains("2,001 errors, 1,000 warnings; 1 probable bug"));
}

#[test]
fn a_kind_can_be_unfolded_and_all_are_counted() {
    let view = View {
        unfold: vec![Unfold::Triage(Triage::Idiom)],
        stats: true,
        ..View::new(Tool::Check)
    };
    let [text, document] = [human, json].map(|format| {
        let mut text = Vec::new();
        format(&crowd(40), &view, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    });
    assert_eq!(text.matches("-->").count(), 44);
    assert!(document.contains(r#""triage literal": 40"#));
    assert!(document.contains(r#""rule unit-mismatch": 81"#));
}

#[test]
fn bugs_and_then_errors_come_first_on_the_page_and_in_annotations() {
    let mut report = crowd(1);
    report.diagnostics.reverse();
    for format in [html, github] {
        let text = show(format, &report);
        assert!(["a0.mo", "d0.mo", "c0.mo", "b0.mo"].is_sorted_by_key(|name| text.find(name)));
    }
}

#[test]
fn sarif_doubles_braces_and_names_the_base_of_its_paths() {
    let log: serde_json::Value = serde_json::from_str(&show(sarif, &crowd(0))).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert!(
        result["message"]["text"]
            .as_str()
            .unwrap()
            .starts_with("`{{t}}`")
    );
    let base = &result["locations"][0]["physicalLocation"]["artifactLocation"]["uriBaseId"];
    let root = run["originalUriBaseIds"][base.as_str().unwrap()]["uri"]
        .as_str()
        .unwrap();
    assert!(root.starts_with("file:///") && root.ends_with('/'));
}

#[test]
fn a_huge_line_is_shown_as_a_window_with_its_true_column() {
    let padding = "<é/>".repeat(250_000);
    let source = Source::new("a.xml", format!("<first/>{padding}<here/>{padding}"));
    let finding = Diagnostic::new(Rule::InvalidFactor, find(&source, "<here/>"), "zero")
        .label(find(&source, "<first/>"), "far away")
        .suggest(find(&source, "<here/>"), "<there/>");
    let text = render(&finding, false);
    assert!(
        text.contains("a.xml:1:1000009\n") && text.contains("far away"),
        "{text}"
    );
    assert!(text.len() < 3000, "{text}");
    assert!(show(html, &finding.into()).len() < 20_000);
}

#[test]
fn a_span_may_be_empty_tall_or_at_the_very_end() {
    let source = Source::new("a.mo", "ab\r\n\n°\r".repeat(3));
    for start in 0..=source.text().len() {
        for end in start..=source.text().len() {
            let span = source.span(start..end);
            let finding = Diagnostic::new(Rule::SyntaxError, span.clone(), "here")
                .label(source.span(end..end), "there")
                .suggest(span.clone(), "x\ny");
            assert!(render(&finding, false).contains("a.mo:"), "{start}..{end}");
            assert!(show(html, &finding.into()).contains(&span.to_string()));
        }
    }
}

const HOSTILE: &str = "<img src=x>\"\x1b[2J\u{9b}\u{202e}\r\n::error file=a,b::[x](y)%0A";

/// A report with [`HOSTILE`] in every place that input can reach.
fn hostile() -> Report {
    let name = || HOSTILE.to_owned();
    let span = Source::new(HOSTILE, HOSTILE).span(0..HOSTILE.len());
    let inside = Source::with_entry(HOSTILE, Some(name()), HOSTILE).span(0..3);
    let mut report = Report::new();
    for span in [&span, &span, &inside, &Span::file(HOSTILE, None)] {
        let finding = Diagnostic::new(Rule::UndefinedUnit, span.clone(), HOSTILE)
            .subject(HOSTILE)
            .span_label(HOSTILE)
            .label(inside.clone(), HOSTILE);
        let finding = finding.note(HOSTILE).help(HOSTILE).group(HOSTILE);
        report.push(finding.suggest(span.clone(), HOSTILE.repeat(2)));
    }
    let end = Endpoint {
        component: Some(name()),
        connector: name(),
        unit: Some(name()),
    };
    report.connections.push(Connection {
        span: span.clone(),
        system: name(),
        from: end.clone(),
        to: end,
        status: ConnectionStatus::Converted,
        factor: Some(f64::INFINITY),
        offset: Some(f64::NAN),
    });
    let components = vec![Component {
        name: name(),
        source: Some(name()),
    }];
    report.systems.push(System {
        span,
        name: name(),
        components,
    });
    report.classes.push(Class {
        name: format!("{HOSTILE}.{HOSTILE}"),
        verdict: Verdict::Complete,
        variables: 0,
        with_unit: 0,
        span: Span::file("a.mo", None),
    });
    report
}

#[test]
fn names_from_input_stay_text() {
    for format in [human, short, github, html] {
        let text = show(format, &hostile());
        assert!(
            !text.contains(['\x1b', '\u{9b}', '\u{202e}', '\r']),
            "{text}"
        );
    }
    let is_command = |line: &&str| line.trim_start().starts_with("::error");
    assert_eq!(
        show(human, &hostile()).lines().filter(is_command).count(),
        0
    );
    assert!(!show(html, &hostile()).contains("<img"));
    assert!(show(sarif, &hostile()).contains(r"\\[x\\](y)"));

    let annotations = show(github, &hostile());
    assert_eq!(annotations.lines().count(), 5);
    for line in annotations.lines().take(4) {
        let (properties, message) = line[2..].split_once("::").unwrap();
        assert!(properties.contains("%0D%0A%3A%3Aerror file=a%2Cb%3A%3A"));
        assert!(message.contains("%250A"));
    }
}

#[test]
fn a_panic_becomes_an_internal_error_with_status_2() {
    let outcome = guarded("A.B", || Span::file("A.mo", None), || panic!("bug {}", 7));
    let report = Report::from(*outcome.unwrap_err());
    assert_eq!(
        report.diagnostics[0].message,
        "the checker failed on `A.B`: bug 7"
    );
    assert_eq!(
        (report.exit_status(), report.verdict()),
        (2, Verdict::Incomplete)
    );
}
