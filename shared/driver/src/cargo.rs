//! Asking Cargo about a workspace.

use std::path::Path;
use std::process::Command;

use cargo_metadata::{Metadata, MetadataCommand};
use unitcheck_files::Files;
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Rule, Span};

use crate::Environment;

/// Cargo, at one manifest.
pub(crate) struct Cargo<'a> {
    pub environment: &'a Environment,
    pub manifest: &'a Path,
    pub flags: &'a [String],
}

impl Cargo<'_> {
    /// The members alone, which needs neither the network nor a lock file.
    pub fn members(&self) -> Result<Metadata, Box<Diagnostic>> {
        self.ask(Some("--no-deps".into()))
    }

    /// The members and all that they depend on. A failure is only a warning.
    pub fn dependencies(&self) -> Result<Metadata, Box<Diagnostic>> {
        // Without the filter, Cargo would download the dependencies of every other platform.
        let filter = self.host().map(|host| format!("--filter-platform={host}"));
        self.ask(filter).map_err(|fault| left_out(*fault).into())
    }

    fn ask(&self, flag: Option<String>) -> Result<Metadata, Box<Diagnostic>> {
        let Environment { files, cargo, .. } = self.environment;
        let answer = cargo
            .as_ref()
            .ok_or("there is no Cargo here".into())
            .and_then(|cargo| {
                MetadataCommand::new()
                    .cargo_path(cargo)
                    .current_dir(files.current())
                    .manifest_path(self.manifest)
                    .other_options(self.flags.iter().cloned().chain(flag).collect::<Vec<_>>())
                    .env("CARGO_TERM_COLOR", "never")
                    .exec()
                    .map_err(cause)
            });
        answer.map_err(|cause| {
            let manifest = files.shorten(self.manifest);
            let message = format!("Cargo cannot read `{}`", with_slashes(&manifest));
            Diagnostic::new(Rule::UnreadableInput, Span::file(manifest, None), message)
                .note(cause)
                .help("to check without Cargo, name the files or folders")
                .into()
        })
    }

    fn host(&self) -> Option<String> {
        let mut cargo = Command::new(self.environment.cargo.as_ref()?);
        let version = String::from_utf8(cargo.arg("-vV").output().ok()?.stdout).ok()?;
        let host = version.lines().find_map(|line| line.strip_prefix("host: "));
        host.map(str::to_owned)
    }
}

/// Whether a manifest states the key at the end of these tables. Cargo's answer fills in defaults.
pub(crate) fn has_key(files: &Files, manifest: &Path, keys: &[&str]) -> bool {
    let source = files.place(manifest).read_text().ok();
    let table = source.and_then(|source| toml::from_str::<toml::Value>(source.text()).ok());
    table.is_some_and(|table| keys.iter().try_fold(&table, toml::Value::get).is_some())
}

/// A failure of Cargo as a warning, for a check that can go on without it.
pub(crate) fn left_out(failure: Diagnostic) -> Diagnostic {
    let message = "Cargo cannot resolve the dependencies, so their libraries are left out";
    Diagnostic {
        notes: failure.notes,
        ..Diagnostic::new(Rule::MissingSource, failure.span, message)
    }
}

fn cause(error: cargo_metadata::Error) -> String {
    match error {
        cargo_metadata::Error::CargoMetadata { stderr } => {
            stderr.trim().trim_start_matches("error: ").to_owned()
        }
        other => other.to_string(),
    }
}
