//! Findings as rustc prints them.

use std::collections::HashSet;
use std::io::{self, Write};

use annotate_snippets::renderer::{DEFAULT_ERROR_STYLE, DEFAULT_NOTE_STYLE, DEFAULT_WARNING_STYLE};
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Patch, Renderer, Snippet};
use rayon::prelude::*;

use super::fold::{Folded, Kind, Message, Plan};
use super::text::{account, count, escape_controls, grouped, triage};
use super::{Tool, View, short, tables};
use crate::excerpt::{Excerpt, Mark, clusters};
use crate::{Diagnostic, Fix, Report, Severity, Span, Verdict};

/// How many of the findings that fold into one message are named in it.
const NAMED: usize = 8;
/// How many findings are rendered side by side before they are written.
const BATCH: usize = 512;
/// The renderer adds the column within the excerpt to a path, which is wrong for a cut line.
/// This character, which no shown text keeps, marks where the true place ends.
const END_OF_PLACE: char = '\u{2028}';

/// The findings, the tool's tables and the summary.
pub fn human(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    tables::changes(report, out)?;
    if view.tool == Tool::SspCheck && !view.quiet {
        tables::connections(&report.connections, out)?;
    }
    let plan = Plan::new(&report.diagnostics, view);
    for folded in &plan.listed {
        writeln!(out, "{}", heading(folded))?;
        for Message { first, others } in &folded.messages {
            write!(out, "  {}", short::line(first))?;
            match others.len() {
                0 => writeln!(out)?,
                more => writeln!(out, ", and {} more with the same cause", grouped(more))?,
            }
        }
        writeln!(out)?;
    }
    for batch in plan.full.chunks(BATCH) {
        let messages = batch.par_iter().with_min_len(16);
        let texts = messages.map(|message| in_full(message, view.color));
        for text in texts.collect::<Vec<_>>() {
            writeln!(out, "{text}\n")?;
        }
    }
    for folded in &plan.counted {
        writeln!(out, "{}", heading(folded))?;
    }
    if !plan.counted.is_empty() {
        writeln!(out)?;
    }
    tables::listings(report, view, out)?;
    if view.quiet {
        return Ok(());
    }
    if view.tool == Tool::Check {
        fixable(&report.diagnostics, out)?;
    }
    let style = match report.verdict() {
        _ if !view.color => Default::default(),
        Verdict::Complete => DEFAULT_NOTE_STYLE,
        Verdict::Incomplete => DEFAULT_WARNING_STYLE,
        Verdict::Inconsistent => DEFAULT_ERROR_STYLE,
    };
    let verdict = report.verdict().name();
    writeln!(out, "{style}{verdict}{style:#}: {}", account(report))
}

/// Says how many findings `check --fix` would mend.
fn fixable(findings: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    let fixes = findings.iter().filter_map(|finding| finding.fix.as_ref());
    let (safe, guessed): (Vec<_>, Vec<_>) = fixes
        .filter(|fix| fix.span().source().is_modelica() && fix.span().source().entry().is_none())
        .partition(|fix| fix.is_safe());
    let offers = [
        (safe.len(), ("safe fix", "safe fixes"), "--fix"),
        (guessed.len(), ("guess", "guesses"), "--fix --unsafe-fixes"),
    ];
    let offers = offers.iter().filter(|(number, ..)| *number > 0);
    let offers = offers.map(|(n, nouns, flags)| format!("`{flags}` writes {}", count(*n, *nouns)));
    match offers.collect::<Vec<_>>().join("; ") {
        offers if offers.is_empty() => Ok(()),
        offers => writeln!(out, "{offers}; with `--diff` it only shows the change"),
    }
}

fn in_full(Message { first, others }: &Message<'_>, color: bool) -> String {
    match others[..] {
        [] => render(first, color),
        _ => render(&(*first).clone().note(same_cause(first, others)), color),
    }
}

fn findings<'f>(folded: &'f Folded<'_>) -> impl Iterator<Item = &'f Diagnostic> {
    let messages = folded.messages.iter();
    messages.flat_map(|message| message.others.iter().copied().chain([message.first]))
}

/// How many of a kind are folded, and the flag that shows them.
fn heading(folded: &Folded<'_>) -> String {
    let number = findings(folded).count();
    let files = findings(folded).map(|finding| finding.span.source().path());
    let files = count(files.collect::<HashSet<_>>().len(), ("file", "files"));
    let (name, meaning) = match folded.kind {
        Kind::Triaged(triage) => (triage.name(), format!(": {}", triage.meaning())),
        Kind::Untriaged(rule, _) => (rule.code(), String::new()),
    };
    let more = if folded.is_rest { "more " } else { "" };
    let noun = if number == 1 { "finding" } else { "findings" };
    let number = grouped(number);
    format!("{number} {more}`{name}` {noun} in {files}{meaning} (in full with `--unfold {name}`)")
}

fn same_cause(first: &Diagnostic, others: &[&Diagnostic]) -> String {
    let name = |other: &&Diagnostic| {
        let line = other.span.start().line;
        match &other.subject {
            Some(subject) => format!("`{}` (line {line})", escape_controls(subject)),
            None => format!("line {line}"),
        }
    };
    let names: Vec<String> = others.iter().take(NAMED).map(name).collect();
    let rows: Vec<String> = names.chunks(4).map(|row| row.join(", ")).collect();
    let rest = match others.len() - names.len() {
        0 => String::new(),
        rest => format!("\nand {}; `--format json` lists all", grouped(rest)),
    };
    format!(
        "{} more with the same cause ({}):\n{}{rest}",
        grouped(others.len()),
        escape_controls(first.group.as_deref().unwrap_or_default()),
        rows.join(",\n"),
    )
}

/// One finding with its source lines, without a final newline.
pub fn render(diagnostic: &Diagnostic, color: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(escape_controls(&diagnostic.message));
    let mut main = Group::with_title(title.id(diagnostic.rule.code()));
    for cluster in clusters(diagnostic) {
        main = main.elements(show(&cluster));
    }
    for note in &diagnostic.notes {
        let lines: Vec<_> = note.split('\n').map(escape_controls).collect();
        // A CI runner would take a line that starts with `::` for a command.
        let note = lines.iter().enumerate().map(|(at, line)| match at {
            0 => line.to_string(),
            _ if line.trim_start().starts_with("::") => format!("\\n{line}"),
            _ => format!("\n{line}"),
        });
        main = main.element(Level::NOTE.message(note.collect::<String>()));
    }
    let kind = Level::NOTE.with_name("triage");
    let main = main.elements(diagnostic.triage.map(|t| kind.message(triage(t))));
    let help = diagnostic.help.as_deref().map(escape_controls);
    let groups = match diagnostic.fix.as_ref().and_then(patch) {
        Some(patch) => {
            let title = Level::HELP.secondary_title(help.unwrap_or("write".into()));
            vec![main, title.element(patch)]
        }
        None => {
            let fix = diagnostic.fix.as_ref();
            let fix =
                fix.map(|fix| format!("write {}", escape_controls(&fix.replacement())).into());
            let lines = help.into_iter().chain(fix);
            vec![main.elements(lines.map(|line| Level::HELP.message(line)))]
        }
    };
    let renderer = if color {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let text = renderer.render(&groups);
    let lines = text.split('\n');
    let lines = lines.flat_map(|line| line.split(END_OF_PLACE).next());
    lines.collect::<Vec<_>>().join("\n")
}

fn show<'a>(cluster: &[Mark<'a>]) -> Vec<Element<'a>> {
    let spans: Vec<&Span> = cluster.iter().map(|mark| mark.span).collect();
    let name = escape_controls(&spans[0].source().name()).into_owned();
    let Some(excerpt) = Excerpt::new(&spans, 0) else {
        let labels = cluster.iter().filter_map(|mark| mark.label);
        let notes = labels.map(|label| Level::NOTE.message(escape_controls(label)).into());
        return [Origin::path(name).into()]
            .into_iter()
            .chain(notes)
            .collect();
    };
    let annotations = cluster.iter().zip(excerpt.marks).map(|(mark, range)| {
        let label = mark.label.map(|label| escape_controls(label).into_owned());
        let kind = if mark.is_primary {
            AnnotationKind::Primary
        } else {
            AnnotationKind::Context
        };
        kind.span(range).label(label)
    });
    let snippet = Snippet::source(excerpt.text)
        .line_start(excerpt.first_line)
        .annotations(annotations);
    let place = if excerpt.is_cut {
        format!("{}{END_OF_PLACE}", escape_controls(&spans[0].to_string()))
    } else {
        name
    };
    vec![snippet.path(place).into()]
}

/// The fix as a change to its lines, if all that it replaces can be shown.
fn patch(fix: &Fix) -> Option<Snippet<'static, Patch<'static>>> {
    let excerpt = Excerpt::new(&[fix.span()], 0)?;
    let range = excerpt.marks[0].clone();
    let (old, new) = (fix.span().text(), fix.replacement());
    if range.len() != old.len() - old.matches("\r\n").count() || old == new {
        return None;
    }
    let new = new.replace("\r\n", "\n");
    let lines = new.split(['\n', '\r']).map(|line| {
        let cells: Vec<_> = line.split('\t').map(escape_controls).collect();
        cells.join("\t")
    });
    let patch = Patch::new(range, lines.collect::<Vec<_>>().join("\n"));
    let snippet = Snippet::source(excerpt.text).line_start(excerpt.first_line);
    Some(snippet.patch(patch))
}
