//! Makes the edits of `infer --write`, or shows them as a patch.

use std::error::Error;
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use unitcheck_report::output::escape_controls;
use unitcheck_report::{Diagnostic, Report, Rule, Source, SourceEdit, Span, paths};

/// Each file that has an edit, with its new text. The edits are in order.
fn edited(edits: &[SourceEdit]) -> Vec<(Arc<Source>, String)> {
    let insertions: Vec<_> = edits
        .iter()
        .filter_map(|edit| Some((&edit.span, edit.text.as_ref().ok()?)))
        .collect();
    let files = insertions
        .chunk_by(|(a, _), (b, _)| a.same_source(b))
        .map(|insertions| {
            let source = insertions[0].0.source();
            let (mut text, mut copied) = (String::new(), 0);
            for (span, insertion) in insertions {
                text.extend([&source.text()[copied..span.range().start], insertion]);
                copied = span.range().start;
            }
            (source.clone(), text + &source.text()[copied..])
        });
    files.collect()
}

pub(super) fn diff(edits: &[SourceEdit], out: &mut dyn Write) -> io::Result<()> {
    for (source, text) in edited(edits) {
        let name = paths::with_slashes(source.path());
        let patch = similar::TextDiff::from_lines(source.text(), &text)
            .unified_diff()
            .context_radius(2)
            .header(&name, &name)
            .to_string();
        if io::stdout().is_terminal() {
            patch.lines().try_for_each(|line| {
                writeln!(out, "{}", escape_controls(&line.replace('\t', "    ")))
            })?;
        } else {
            out.write_all(patch.as_bytes())?;
        }
    }
    Ok(())
}

/// A file that cannot be written is reported, and its edits are taken off the list.
pub(super) fn apply(report: &mut Report) {
    for (source, text) in edited(&report.edits) {
        if let Err(cause) = replace(&source, &text) {
            let message = format!(
                "cannot write `{}`, which is unchanged: {cause}",
                source.path().display()
            );
            report.push(Diagnostic::new(
                Rule::UnreadableInput,
                Span::file(source.path(), None),
                message,
            ));
            report
                .edits
                .retain(|edit| edit.span.source().path() != source.path());
        }
    }
}

/// Keeps the encoding and the permissions, and never leaves a file half written.
fn replace(source: &Source, text: &str) -> Result<(), Box<dyn Error>> {
    let path = source.path().canonicalize()?;
    let (bytes, permissions) = (fs::read(&path)?, fs::metadata(&path)?.permissions());
    let present = unitcheck_files::decode(bytes.clone())?;
    if permissions.readonly() {
        return Err("it is read-only".into());
    } else if present.text != source.text() {
        return Err("it changed while it was being read".into());
    } else if present.encoding.encode(&present.text) != bytes {
        return Err("it mixes encodings, so writing it would alter other bytes".into());
    }
    let mut draft = tempfile::Builder::new()
        .prefix(".unitcheck-")
        .tempfile_in(path.parent().unwrap_or(&path))?;
    draft.write_all(&present.encoding.encode(text))?;
    draft.as_file().set_permissions(permissions)?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
