//! Words that several formats share.

use std::borrow::Cow;

use crate::{Connection, Diagnostic, Report, Severity, Tally, Triage};

/// Writes control characters, and those that reorder text, as escapes such as `\u{1b}`.
pub fn escape_controls(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    Cow::Owned(escaped)
}

/// A count with its noun, such as `4,096 classes`.
pub(crate) fn count(number: usize, (one, many): (&str, &str)) -> String {
    format!(
        "{} {}",
        grouped(number),
        if number == 1 { one } else { many }
    )
}

pub(crate) fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

fn list(tally: &Tally) -> String {
    let counts = tally.iter().map(|(item, n)| count(n, item.nouns()));
    counts.collect::<Vec<_>>().join(", ")
}

/// One line: the verdict, the findings, and how much was and was not checked.
pub fn summary(report: &Report) -> String {
    format!("{}: {}", report.verdict().name(), account(report))
}

/// The summary without its verdict.
pub(crate) fn account(report: &Report) -> String {
    let mut parts = vec![format!(
        "{}, {}",
        count(report.count(Severity::Error), ("error", "errors")),
        count(report.count(Severity::Warning), ("warning", "warnings")),
    )];
    if let bugs @ 1.. = report.count_triaged(Triage::Bug) {
        parts.push(count(bugs, ("probable bug", "probable bugs")));
    }
    if report.baselined > 0 {
        parts.push(format!("{} in the baseline", grouped(report.baselined)));
    }
    if report.dependency_faults > 0 {
        let faults = count(report.dependency_faults, ("fault", "faults"));
        parts.push(format!("{faults} inside dependencies"));
    }
    let checked = report.all_checked();
    if checked.is_empty() {
        parts.push("checked nothing".to_owned());
    }
    for (verb, tally) in [
        ("checked", &checked),
        ("could not check", &report.all_not_checked()),
        ("switched off", &report.switched_off),
    ] {
        if !tally.is_empty() {
            parts.push(format!("{verb} {}", list(tally)));
        }
    }
    if report.inactive_equations > 0 {
        let equations = count(report.inactive_equations, ("equation", "equations"));
        parts.push(format!("{equations} left out by parameters"));
    }
    let open = report.classes.iter();
    let open = open.filter(|class| class.verdict == crate::Verdict::Incomplete);
    if let open @ 1.. = open.count() {
        parts.push(format!("{} incomplete", count(open, ("class", "classes"))));
    }
    parts.join("; ")
}

/// A number to ten significant digits, as short as it can be.
pub(crate) fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// What a connection does to a value, such as `x * 1.8 + 32`; `None` if nothing, or not known.
pub(crate) fn conversion(connection: &Connection) -> Option<String> {
    let (factor, offset) = (connection.factor?, connection.offset.unwrap_or(0.0));
    let mut formula = "x".to_owned();
    if number(factor) != "1" {
        formula += &format!(" * {}", number(factor));
    }
    if offset != 0.0 {
        let sign = if offset < 0.0 { '-' } else { '+' };
        formula += &format!(" {sign} {}", number(offset.abs()));
    }
    (formula.len() > 1).then_some(formula)
}

/// A triage with its meaning.
pub(crate) fn triage(kind: Triage) -> String {
    format!("{} ({})", kind.name(), kind.meaning())
}

/// The lines that follow the message in a format that shows no source.
pub(crate) fn details(diagnostic: &Diagnostic) -> Vec<String> {
    let mut lines: Vec<String> = diagnostic.span_label.iter().cloned().collect();
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.triage.map(|t| format!("triage: {}", triage(t))));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let fix = diagnostic.fix.iter();
    lines.extend(fix.map(|fix| format!("write: {}", fix.replacement())));
    lines
}
