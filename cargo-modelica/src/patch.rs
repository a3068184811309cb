//! The output of `--diff`.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use unitcheck_cli::{Format, Options, View, print, status_report};
use unitcheck_files::Rewrite;
use unitcheck_report::Report;
use unitcheck_report::output::escape_controls;

/// Standard output holds the patch alone, so that it can be piped to `patch` or `git apply`.
/// A format for programs lists the edits itself.
pub fn show<'r>(
    mut rewrites: impl Iterator<Item = &'r Rewrite>,
    report: &Report,
    options: &Options,
    view: &View,
) -> ExitCode {
    if !matches!(options.format, Format::Human | Format::Short) {
        return options.print(report, view);
    }
    status_report(report, options.format, view);
    print(report.exit_status(), |out| {
        rewrites.try_for_each(|rewrite| match io::stdout().is_terminal() {
            true => rewrite.readable_patch().lines().try_for_each(|line| {
                writeln!(out, "{}", escape_controls(&line.replace('\t', "    ")))
            }),
            false => out.write_all(&rewrite.patch()),
        })
    })
}
