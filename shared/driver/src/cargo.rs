//! Asking Cargo about a workspace.

use std::path::Path;
use std::process::Command;

use cargo_metadata::{Metadata, MetadataCommand};
use unitcheck_report::{Diagnostic, Rule, Span, paths};

/// The members alone, which needs neither the network nor a lock file.
pub(crate) fn members(manifest: &Path, flags: &[String]) -> Result<Metadata, Box<Diagnostic>> {
    let answer = command(manifest, flags.to_vec()).no_deps().exec();
    answer.map_err(|error| failure(manifest, error).into())
}

/// The members and all that they depend on. A failure is only a warning.
pub(crate) fn dependencies(manifest: &Path, flags: &[String]) -> Result<Metadata, Box<Diagnostic>> {
    // Without the filter, Cargo would download the dependencies of every other platform.
    let filter = host().map(|host| format!("--filter-platform={host}"));
    let answer = command(manifest, flags.iter().cloned().chain(filter).collect()).exec();
    answer.map_err(|error| left_out(failure(manifest, error)).into())
}

fn failure(manifest: &Path, error: cargo_metadata::Error) -> Diagnostic {
    let manifest = paths::shorten(manifest);
    let message = format!("Cargo cannot read `{}`", manifest.display());
    Diagnostic::new(Rule::UnreadableInput, Span::file(manifest, None), message)
        .note(cause(error))
        .help("to check without Cargo, name the files or folders")
}

/// A failure of Cargo as a warning, for a check that can go on without it.
pub(crate) fn left_out(failure: Diagnostic) -> Diagnostic {
    let message = "Cargo cannot resolve the dependencies, so their libraries are left out";
    Diagnostic {
        notes: failure.notes,
        ..Diagnostic::new(Rule::MissingSource, failure.span, message)
    }
}

fn command(manifest: &Path, flags: Vec<String>) -> MetadataCommand {
    let mut command = MetadataCommand::new();
    command.manifest_path(manifest).other_options(flags);
    command.env("CARGO_TERM_COLOR", "never");
    command
}

fn host() -> Option<String> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let version = String::from_utf8(Command::new(cargo).arg("-vV").output().ok()?.stdout).ok()?;
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    host.map(str::to_owned)
}

fn cause(error: cargo_metadata::Error) -> String {
    match error {
        cargo_metadata::Error::CargoMetadata { stderr } => {
            stderr.trim().trim_start_matches("error: ").to_owned()
        }
        other => other.to_string(),
    }
}
