//! The tables of the human format.

use std::io::{self, Write};

use super::text::{conversion, count, escape_controls, grouped};
use super::{Tool, View};
use crate::{Connection, Inference, Origin, Report, SourceEdit, Variable};

/// One very long name must not push every other row aside.
const WIDEST_COLUMN: usize = 60;

/// What stands between the findings and the summary.
pub(super) fn listings(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    if view.tool == Tool::Infer {
        variables(&report.variables, &report.inferences, out)?;
        edits(&report.edits, out)?;
    }
    report
        .listings
        .iter()
        .try_for_each(|listing| super::listing::write(listing, out))?;
    if view.stats {
        stats(&report.all_stats(), out)?;
    }
    Ok(())
}

/// What `--fix` did.
pub(super) fn changes(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let of_copy = report.repaired.iter().flat_map(|copy| &copy.changes);
    for change in report.fixed.iter().chain(of_copy) {
        let line = format!("{}: {}", change.span, change.message);
        writeln!(out, "{}", escape_controls(&line))?;
    }
    if !report.fixed.is_empty() {
        writeln!(
            out,
            "made {}\n",
            count(report.fixed.len(), ("fix", "fixes"))
        )?;
    }
    let Some(repaired) = &report.repaired else {
        return Ok(());
    };
    let done = match repaired.changes.len() {
        0 => "no changes".to_owned(),
        1 => "1 change, taking the unit's name as the truth".to_owned(),
        count => format!(
            "{} changes, taking each unit's name as the truth",
            grouped(count)
        ),
    };
    if let Some(backup) = &repaired.backup {
        writeln!(
            out,
            "kept the old file as `{}`",
            escape_controls(&backup.to_string_lossy())
        )?;
    }
    let output = crate::paths::with_slashes(&repaired.output);
    writeln!(out, "wrote `{}` with {done}\n", escape_controls(&output))
}

pub(super) fn connections(connections: &[Connection], out: &mut dyn Write) -> io::Result<()> {
    let mut sorted: Vec<&Connection> = connections.iter().collect();
    sorted.sort_by_key(|c| (c.span.source().path(), c.span.source().entry(), &c.system));
    for system in sorted.chunk_by(|a, b| a.span.same_source(&b.span) && a.system == b.system) {
        let (name, file) = (&system[0].system, system[0].span.source().name());
        let rows = system.iter().map(|connection| {
            [
                connection.status.name().to_owned(),
                connection.from.with_unit(),
                format!("-> {}", connection.to.with_unit()),
                conversion(connection).unwrap_or_default(),
            ]
        });
        table(&format!("connections of `{name}` in {file}"), rows, out)?;
    }
    Ok(())
}

fn variables(
    variables: &[Variable],
    inferences: &[Inference],
    out: &mut dyn Write,
) -> io::Result<()> {
    for class in variables.chunk_by(|a, b| a.class == b.class) {
        let rows = class.iter().map(|variable| {
            let origin = match variable.origin {
                Origin::Declared => "declared",
                Origin::Propagated => "propagated",
                Origin::Solved => "solved",
                Origin::Free => "free",
            };
            let unit = variable.unit.as_deref().unwrap_or("?");
            [variable.name.as_str(), unit, origin].map(str::to_owned)
        });
        table(&class[0].class, rows, out)?;
        if let Ok(at) =
            inferences.binary_search_by(|inference| inference.class.cmp(&class[0].class))
        {
            remarks(&inferences[at], out)?;
        }
    }
    Ok(())
}

fn remarks(inference: &Inference, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = Vec::new();
    lines.extend(
        inference
            .signature
            .iter()
            .map(|signature| format!("signature: {signature}")),
    );
    if !inference.needed.is_empty() {
        lines.push(format!(
            "units for these would settle all the rest: {}",
            inference.needed.join(", ")
        ));
    }
    for (span, step) in &inference.why {
        let text: Vec<_> = span.text().split_whitespace().collect();
        let is_declaration = text.len() == 1;
        lines.push(format!("{span}: {step}"));
        lines.extend((!is_declaration).then(|| format!("    {}", text.join(" "))));
    }
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "  {}", escape_controls(line)))?;
    if lines.is_empty() {
        Ok(())
    } else {
        writeln!(out)
    }
}

fn edits(edits: &[SourceEdit], out: &mut dyn Write) -> io::Result<()> {
    for edit in edits {
        let line = match &edit.text {
            Ok(text) => format!(
                "{}: `{}` gets {}",
                edit.span,
                edit.variable,
                text.trim_matches(['(', ',', ' ']).trim_end_matches(')')
            ),
            Err(reason) => format!("{}: `{}` is left out: {reason}", edit.span, edit.variable),
        };
        writeln!(out, "{}", escape_controls(&line))?;
    }
    Ok(())
}

fn stats(stats: &[(String, usize)], out: &mut dyn Write) -> io::Result<()> {
    let rows = stats.iter();
    let rows = rows.map(|(name, count)| [name.clone(), format!("{:>9}", grouped(*count))]);
    table("statistics", rows, out)
}

pub(super) fn table<const N: usize>(
    title: &str,
    rows: impl Iterator<Item = [String; N]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows: Vec<[String; N]> = rows
        .map(|row| row.map(|cell| escape_controls(&cell).into_owned()))
        .collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| row[column].chars().count());
        lengths.max().unwrap_or(0).min(WIDEST_COLUMN)
    });
    writeln!(out, "{}", escape_controls(title))?;
    for row in &rows {
        let cells = row.iter().zip(widths);
        let line: String = cells.map(|(cell, w)| format!("  {cell:w$}")).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    writeln!(out)
}
