//! `fmu-check --list` for people.

use std::io::{self, Write};

use super::tables::table;
use super::text::escape_controls;
use crate::paths::with_slashes;
use crate::{FmuVariable, Listing, Provenance};

pub(super) fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let rows = listing.variables.iter().map(|own| {
        let (unit, origin) = match own.origin {
            Provenance::NotApplicable => ("", ""),
            origin => (own.unit.as_deref().unwrap_or("?"), origin.into()),
        };
        [&own.name, own.causality, unit, origin].map(str::to_owned)
    });
    let file = with_slashes(listing.span.source().path());
    table(
        &format!("variables of `{}` in {file}", listing.model),
        rows,
        out,
    )?;
    to_fill_in(listing, out)
}

/// A table for the inputs and outputs without a unit, which is valid as it stands.
fn to_fill_in(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let is_open = |own: &&FmuVariable| {
        own.origin == Provenance::Missing && matches!(own.causality, "input" | "output")
    };
    let mut open = listing.variables.iter().filter(is_open).peekable();
    if open.peek().is_none() {
        return Ok(());
    }
    writeln!(out, "# Add this to unitcheck.toml, and fill in the units.")?;
    writeln!(
        out,
        "[[fmu-units]]\nmodel = {}\n[fmu-units.variables]",
        quoted(&listing.model)
    )?;
    for own in open {
        let hint = own
            .hint
            .as_ref()
            .map(|unit| format!(", perhaps {}", quoted(unit)));
        writeln!(
            out,
            "{} = \"\"  # {}{}",
            quoted(&own.name),
            own.causality,
            hint.unwrap_or_default()
        )?;
    }
    writeln!(out)
}

/// A string of TOML.
fn quoted(text: &str) -> String {
    let characters = text.chars().map(|c| match c.to_string() {
        plain if matches!(c, '"' | '\\') => format!("\\{plain}"),
        plain if escape_controls(&plain) == plain => plain,
        _ => format!("\\u{:04x}", u32::from(c)),
    });
    format!("\"{}\"", characters.collect::<String>())
}
