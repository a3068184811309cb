//! The paths that a table lists.

use std::path::{Path, PathBuf};

use toml::Spanned;
use unitcheck_files::Files;
use unitcheck_report::Span;
use unitcheck_report::paths::with_slashes;

use crate::file::{BACKSLASHES, invalid};
use crate::{ConfigFile, Error};

/// A path or pattern under `sources`, `fmus` or `systems`.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub path: PathBuf,
    pub span: Span,
    files: Files,
}

impl ConfigFile {
    pub(crate) fn listed(&self, path: &Spanned<String>) -> Listed {
        Listed {
            files: self.files.clone(),
            path: self
                .files
                .shorten(&self.root.join(path.get_ref().replace('\\', "/"))),
            span: self.source.span(path.span()),
        }
    }
}

impl Listed {
    /// The path itself, or what it matches as a glob. Naming nothing is an error.
    pub fn expand(&self) -> Result<Vec<PathBuf>, Error> {
        if self.files.exists(&self.path) {
            return Ok(vec![self.path.clone()]);
        }
        let fault = |message: String| Box::new(invalid(self.span.clone(), message));
        // As in "C:\temp\new".
        if self.path.to_string_lossy().contains(char::is_control) {
            let message = format!("`{}` does not exist", self.span.text().trim_matches('"'));
            return Err(Box::new(fault(message).help(BACKSLASHES)));
        }
        let is_plain = |path: &&Path| !path.to_string_lossy().contains(['*', '?', '{']);
        let base = self.path.ancestors().find(is_plain).unwrap_or(&self.path);
        let pattern = self.path.strip_prefix(base).unwrap_or(&self.path);
        let text = pattern.to_string_lossy().replace('\\', "/");
        if text.is_empty() {
            return Err(fault(format!(
                "`{}` does not exist",
                with_slashes(&self.path)
            )));
        }
        let glob = globset::GlobBuilder::new(&text)
            .literal_separator(true)
            .case_insensitive(true)
            .build();
        let glob = glob.map_err(|e| fault(e.to_string()))?.compile_matcher();
        let base = self.files.absolute(base);
        let depth = match text.contains("**") {
            true => usize::MAX,
            false => pattern.components().count(),
        };
        let found: Vec<_> = (self.files.all_below(&base, depth).iter())
            .filter(|path| glob.is_match(path.strip_prefix(&base).unwrap_or(path)))
            .map(|path| self.files.shorten(path))
            .collect();
        if found.is_empty() {
            return Err(fault(format!(
                "`{}` matches nothing",
                with_slashes(&self.path)
            )));
        }
        Ok(found)
    }
}
