//! Reading `unitcheck.toml` and the tables of `Cargo.toml`.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::de::DeserializeOwned;
use unitcheck_files::{Files, decode};
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Rule, Source, Span};

use crate::schema::{Manifest, Table, VERSION, Versioned};
use crate::{Error, did_you_mean};

/// The name of the standalone configuration file.
pub const FILE_NAME: &str = "unitcheck.toml";

pub(crate) const BACKSLASHES: &str =
    r"in double quotes, a backslash starts an escape: write 'C:\models' or use `/`";

/// One table of settings, and where it stands.
#[derive(Clone, Debug)]
pub struct ConfigFile {
    pub(crate) files: Files,
    pub(crate) source: Arc<Source>,
    /// The absolute folder that its paths are relative to.
    pub(crate) root: PathBuf,
    /// The absolute folder whose inputs it lists: `root`, unless the user named the file.
    pub(crate) home: PathBuf,
    /// A package's settings hold only inside its folder.
    pub(crate) is_package: bool,
    pub(crate) table: Table,
}

impl ConfigFile {
    /// The tables of a file: a manifest's workspace and package tables, or a standalone file's one.
    pub fn read(files: &Files, path: &Path) -> Result<Vec<Self>, Error> {
        Ok(Self::read_source(files, &read(files, path)?)?.0)
    }

    /// The tables of a file that the user named as the configuration of the folder `home`.
    pub fn read_for(files: &Files, path: &Path, home: &Path) -> Result<Vec<Self>, Error> {
        let mut tables = Self::read(files, path)?;
        for table in &mut tables {
            table.home = files.absolute(home);
        }
        Ok(tables)
    }

    /// The tables that hold in `folder`, outermost first.
    ///
    /// The search goes up, and ends with a standalone file, a workspace root or a repository root.
    pub fn find(files: &Files, folder: &Path) -> Result<Vec<Self>, Error> {
        let mut found = Vec::new();
        for folder in files.absolute(folder).ancestors() {
            let (mut here, mut is_root) = (Vec::new(), files.exists(&folder.join(".git")));
            for name in ["Cargo.toml", FILE_NAME] {
                if files.is_file(&folder.join(name)) {
                    let (tables, ends_search) = Self::read_found(files, &folder.join(name))?;
                    here.extend(tables);
                    is_root |= ends_search;
                }
            }
            found.splice(0..0, here);
            if is_root {
                break;
            }
        }
        Ok(found)
    }

    /// Whether this is a `[package.metadata.modelica]`.
    pub fn is_package(&self) -> bool {
        self.is_package
    }

    /// Makes the settings hold only inside the file's folder, or everywhere.
    pub fn of_package(self, is_package: bool) -> Self {
        Self { is_package, ..self }
    }

    /// A manifest that does not speak of this tool is Cargo's to complain about.
    fn read_found(files: &Files, path: &Path) -> Result<(Vec<Self>, bool), Error> {
        let source = read(files, &files.shorten(path))?;
        match Self::read_source(files, &source) {
            Err(_) if is_manifest(path) && !source.text().contains("metadata.modelica") => {
                Ok((Vec::new(), false))
            }
            result => result,
        }
    }

    /// The tables, and whether the file marks the root of a project.
    fn read_source(files: &Files, source: &Arc<Source>) -> Result<(Vec<Self>, bool), Error> {
        let versions = tables::<Versioned>(source)?.0.into_iter();
        let mut versions = versions.filter_map(|(table, _)| table.version);
        if let Some(version) = versions.find(|v| !(1..=VERSION).contains(v.get_ref())) {
            let message =
                format!("this release reads version {VERSION} of the configuration, not {version}");
            return Err(invalid(source.span(version.span()), message).into());
        }
        let mut root = files.absolute(source.path());
        root.pop();
        let (tables, is_root) = tables(source)?;
        let tables = tables.into_iter().map(|(table, is_package)| Self {
            files: files.clone(),
            source: Arc::clone(source),
            root: root.clone(),
            home: root.clone(),
            is_package,
            table,
        });
        Ok((tables.collect(), is_root))
    }

    pub(crate) fn error(&self, range: Range<usize>, message: impl Into<String>) -> Error {
        invalid(self.source.span(range), message).into()
    }
}

pub(crate) fn invalid(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Rule::InvalidConfiguration, span, message)
}

fn is_manifest(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name == "Cargo.toml")
}

pub(crate) fn read(files: &Files, path: &Path) -> Result<Arc<Source>, Error> {
    let refuse = |cause: &dyn std::fmt::Display| {
        let message = format!("cannot read `{}`: {cause}", with_slashes(path));
        invalid(Span::file(path, None), message)
    };
    let bytes = files.read(path).map_err(|error| refuse(&error))?;
    let decoded = decode(bytes).map_err(|cause| refuse(&cause))?;
    Ok(Source::new(path, decoded.text))
}

/// Each table with whether it is a package's, and whether the file marks the root of a project.
fn tables<T: DeserializeOwned>(source: &Arc<Source>) -> Result<(Vec<(T, bool)>, bool), Error> {
    if !is_manifest(source.path()) {
        return Ok((vec![(parse(source)?, false)], true));
    }
    let Manifest { workspace, package } = parse(source)?;
    let is_root = workspace.is_some();
    let sections = [(workspace, false), (package, true)].into_iter();
    let tables = sections.filter_map(|(part, own)| Some((part?.metadata?.modelica?, own)));
    Ok((tables.collect(), is_root))
}

fn parse<T: DeserializeOwned>(source: &Arc<Source>) -> Result<T, Error> {
    // TOML has no lone CR. An LF in its place keeps every position.
    let text = match source.text() {
        text if text.contains('\n') => text.to_owned(),
        text => text.replace('\r', "\n"),
    };
    toml::from_str(&text).map_err(|error| {
        let span = source.span(error.span().unwrap_or(0..0));
        let diagnostic = match unknown_name(error.message()) {
            Some((message, help)) => invalid(span, message).help(help),
            None if error.message().contains("escape") || error.message().contains("unicode") => {
                invalid(span, error.message()).help(BACKSLASHES)
            }
            None => invalid(span, error.message()),
        };
        diagnostic.into()
    })
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`" as a message and a suggestion.
fn unknown_name(message: &str) -> Option<(String, String)> {
    let (kind, rest) = match message.strip_prefix("unknown field `") {
        Some(rest) => ("key", rest),
        None => ("value", message.strip_prefix("unknown variant `")?),
    };
    let (word, expected) = rest.rsplit_once("`, expected ")?;
    let help = match did_you_mean(word, expected.split('`').skip(1).step_by(2)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("expected {expected}"),
    };
    Some((format!("unknown {kind} `{word}`"), help))
}
