//! Writes the repaired copy of a file, an archive or a folder.

use std::collections::BTreeSet;
use std::path::Path;

use unitcheck_files::Files;
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Repair, Repaired, Report, Rule, Span};

use crate::{Cause, Error, Repairs};

/// What `--fix` copies, and where to.
#[derive(Clone, Copy, Debug)]
pub struct Copying<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    /// The user may not have meant `output` as such, so a file that is there is kept beside it.
    pub is_doubtful: bool,
}

/// All of `--fix`: writes the copy, and gives what `check` finds in it, with the list of changes.
///
/// If `original`, the report on the input, shows that it could not be read, nothing is written.
pub fn fix(
    files: &Files,
    Copying {
        input,
        output,
        is_doubtful,
    }: Copying,
    mut original: Report,
    mut repairs: Repairs,
    check: impl FnOnce(&Path) -> Report,
) -> Report {
    let outside = repairs.take_outside(input);
    let is_broken = |fault: &Diagnostic| fault.rule == Rule::SyntaxError;
    let was_read = original.exit_status() < 2
        && !(original.checked.is_empty() && original.diagnostics.iter().any(is_broken));
    let written = match was_read {
        true => (repairs.render())
            .and_then(|contents| files.copy((input, output), &contents, is_doubtful)),
        false => Err(Error::file(
            output,
            Cause::Other("the input could not be read".into()),
        )),
    };
    if let Err(error) = &written {
        let message = format!("no repaired copy was written: {error}");
        original.push(Diagnostic::new(
            Rule::UnreadableInput,
            Span::file(output, None),
            message,
        ));
        return original;
    }
    let mut report = check(output);
    let left: BTreeSet<_> = outside
        .iter()
        .map(|change| change.span.source().path())
        .collect();
    report.extend(left.into_iter().map(|path| {
        let message = format!(
            "`{}` needs repairs too, but is no part of the copy",
            with_slashes(path)
        );
        Diagnostic::new(Rule::Unsupported, Span::file(path, None), message)
            .help("repair it on its own, or repair the folder that holds both")
    }));
    let mut changes: Vec<_> = repairs
        .changes()
        .map(|change| Repair {
            span: change.span.clone(),
            subject: change.subject.clone(),
            message: change.description.clone(),
        })
        .collect();
    changes.sort();
    report.repaired = Some(Repaired {
        output: output.to_owned(),
        backup: written.ok().flatten(),
        changes,
    });
    report
}
