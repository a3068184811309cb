//! The findings, each with its source lines.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::Text;
use crate::excerpt::{Excerpt, Mark, clusters};
use crate::output::by_urgency;
use crate::{Diagnostic, Rule, Severity, Triage};

pub(super) fn section(diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<section id="findings"><h2>Findings</h2>"#)?;
    if diagnostics.is_empty() {
        return writeln!(out, "<p>None.</p></section>");
    }
    filters(diagnostics, out)?;
    for diagnostic in by_urgency(diagnostics) {
        finding(diagnostic, out)?;
    }
    writeln!(out, "</section>")
}

fn filters(diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<div class="filters">"#)?;
    for severity in [Severity::Error, Severity::Warning, Severity::Note] {
        let name = severity.name();
        let found = diagnostics.iter().filter(|d| d.severity == severity);
        if let count @ 1.. = found.count() {
            writeln!(
                out,
                r#"<label class="{name}"><input type="checkbox" value="{name}" checked> {name}s <b>{count}</b></label>"#
            )?;
        }
    }
    for triage in Triage::ALL {
        let (name, meaning) = (triage.name(), triage.meaning());
        let found = diagnostics.iter().filter(|d| d.triage == Some(triage));
        if let count @ 1.. = found.count() {
            writeln!(
                out,
                r#"<label title="{meaning}"><input type="checkbox" value="{name}" checked> <span class="triage {name}">{name}</span> <b>{count}</b></label>"#
            )?;
        }
    }
    let mut rules = BTreeMap::<Rule, usize>::new();
    for diagnostic in diagnostics {
        *rules.entry(diagnostic.rule).or_default() += 1;
    }
    write!(out, r#"<select id="rule" aria-label="Rule">"#)?;
    write!(out, r#"<option value="">all rules</option>"#)?;
    for (rule, count) in rules {
        write!(out, r#"<option value="{rule}">{rule} ({count})</option>"#)?;
    }
    writeln!(out, r#"</select><output id="shown"></output></div>"#)
}

fn finding(diagnostic: &Diagnostic, out: &mut dyn Write) -> io::Result<()> {
    let (rule, severity) = (diagnostic.rule, diagnostic.severity.name());
    let kind = diagnostic.triage.map_or("", Triage::name);
    let badge = diagnostic.triage.map(|triage| {
        let meaning = triage.meaning();
        format!(r#"<span class="triage {kind}" title="{meaning}">{kind}</span> "#)
    });
    let badge = badge.unwrap_or_default();
    writeln!(
        out,
        r#"<article class="{severity}" data-rule="{rule}" data-triage="{kind}"><h3>{badge}<span class="tag" title="{}">{severity}: {rule}</span> {}</h3>"#,
        Text(rule.summary()),
        prose(&diagnostic.message),
    )?;
    if let Some(class) = diagnostic.class() {
        writeln!(out, r#"<p class="place">in {}</p>"#, Text(class))?;
    }
    for cluster in clusters(diagnostic) {
        source(&cluster, out)?;
    }
    for note in &diagnostic.notes {
        writeln!(out, r#"<p class="remark"><b>note</b> {}</p>"#, prose(note))?;
    }
    if let Some(help) = &diagnostic.help {
        writeln!(out, r#"<p class="remark"><b>help</b> {}</p>"#, prose(help))?;
    }
    if let Some(fix) = &diagnostic.fix {
        let replacement = fix.replacement().replace('\r', "");
        writeln!(out, r#"<pre class="fix">{}</pre>"#, Text(&replacement))?;
    }
    writeln!(out, "</article>")
}

/// A message, with what stands between backticks as code.
fn prose(message: &str) -> String {
    if message.matches('`').count() % 2 == 1 {
        return Text(message).to_string();
    }
    let pieces = message.split('`').enumerate();
    let pieces = pieces.map(|(at, piece)| match at % 2 {
        0 => Text(piece).to_string(),
        _ => format!("<code>{}</code>", Text(piece)),
    });
    pieces.collect()
}

/// The marked lines of one excerpt and their neighbours, with each label under its line.
fn source(cluster: &[Mark<'_>], out: &mut dyn Write) -> io::Result<()> {
    let place = cluster[0].span.to_string();
    writeln!(out, r#"<p class="place">{}</p>"#, Text(&place))?;
    let spans: Vec<_> = cluster.iter().map(|mark| mark.span).collect();
    let Some(excerpt) = Excerpt::new(&spans, 1) else {
        let mut labels = cluster.iter().filter_map(|mark| mark.label);
        return labels.try_for_each(|label| writeln!(out, "<p>{}</p>", prose(label)));
    };
    let own = spans[0].start().line;
    write!(out, r#"<div class="source">"#)?;
    let (mut start, mut skipped) = (0, false);
    for (text, number) in excerpt.text.split('\n').zip(excerpt.first_line..) {
        let line = start..start + text.len();
        start = line.end + 1;
        let marks = cluster.iter().zip(&excerpt.marks);
        let marks: Vec<_> = marks
            .filter(|(_, range)| range.start <= line.end && line.start <= range.end)
            .collect();
        if marks.is_empty() && !(cluster[0].is_primary && number.abs_diff(own) <= 1) {
            skipped = true;
            continue;
        }
        let gap = std::mem::take(&mut skipped).then_some(r#" class="gap""#);
        let gap = gap.unwrap_or_default();
        write!(out, r#"<pre{gap} data-line="{number}">"#)?;
        let indented = line.end - text.trim_start().len();
        let class_at = |at: usize| {
            let mut covering = marks
                .iter()
                .filter(|(_, range)| at >= indented && range.contains(&at));
            covering.next_back().map(|(mark, _)| class(mark))
        };
        let chars: Vec<_> = text.char_indices().collect();
        for run in chars.chunk_by(|a, b| class_at(line.start + a.0) == class_at(line.start + b.0)) {
            let piece: String = run.iter().map(|(_, c)| c).collect();
            match class_at(line.start + run[0].0) {
                Some(class) => write!(out, r#"<mark class="{class}">{}</mark>"#, Text(&piece))?,
                None => write!(out, "{}", Text(&piece))?,
            }
        }
        writeln!(out, "</pre>")?;
        for (mark, range) in marks.iter().filter(|(_, range)| range.end <= line.end) {
            if let Some(label) = mark.label {
                let before = &text[..range.start.max(indented) - line.start];
                let indent = before.replace('\t', "    ").chars().count().min(80);
                let (class, label) = (class(mark), prose(label));
                writeln!(
                    out,
                    r#"<p class="{class}" style="--at:{indent}ch">{label}</p>"#
                )?;
            }
        }
    }
    writeln!(out, "</div>")
}

fn class(mark: &Mark<'_>) -> &'static str {
    if mark.is_primary { "own" } else { "other" }
}
