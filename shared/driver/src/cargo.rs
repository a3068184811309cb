//! Asking Cargo about a workspace.

use std::path::Path;
use std::process::Command;

use cargo_metadata::{Metadata, MetadataCommand};
use unitcheck_report::{Diagnostic, Rule, Span, paths};

/// The members alone, which needs neither the network nor a lock file.
pub(crate) fn members(manifest: &Path, flags: &[String]) -> Result<Metadata, Box<Diagnostic>> {
    let answer = command(manifest, flags.to_vec()).no_deps().exec();
    answer.map_err(|error| {
        let manifest = paths::shorten(manifest);
        let message = format!("Cargo cannot read `{}`", manifest.display());
        let span = Span::file(manifest, None);
        let diagnostic = Diagnostic::new(Rule::UnreadableInput, span, message)
            .note(cause(error))
            .help("to check without Cargo, name the files or folders");
        Box::new(diagnostic)
    })
}

/// The members and all that they depend on.
pub(crate) fn dependencies(manifest: &Path, flags: &[String]) -> Result<Metadata, Box<Diagnostic>> {
    // Without the filter, Cargo would download the dependencies of every other platform.
    let filter = host().map(|host| format!("--filter-platform={host}"));
    let answer = command(manifest, flags.iter().cloned().chain(filter).collect()).exec();
    answer.map_err(|error| {
        let message = "Cargo cannot resolve the dependencies, so their libraries are left out";
        let span = Span::file(paths::shorten(manifest), None);
        Box::new(Diagnostic::new(Rule::MissingSource, span, message).note(cause(error)))
    })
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
