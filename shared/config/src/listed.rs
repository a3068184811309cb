//! The paths that a table lists.

use std::path::{Path, PathBuf};

use toml::Spanned;
use unitcheck_report::{Span, paths};

use crate::file::invalid;
use crate::{ConfigFile, Error};

/// A path or pattern under `sources`, `fmus` or `systems`.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub path: PathBuf,
    pub span: Span,
}

impl ConfigFile {
    pub(crate) fn listed(&self, path: &Spanned<String>) -> Listed {
        Listed {
            path: paths::shorten(&self.root.join(path.get_ref().replace('\\', "/"))),
            span: self.source.span(path.span()),
        }
    }
}

impl Listed {
    /// The path itself, or what it matches as a glob. Naming nothing is an error.
    pub fn expand(&self) -> Result<Vec<PathBuf>, Error> {
        if self.path.exists() {
            return Ok(vec![self.path.clone()]);
        }
        let fault = |message: String| Box::new(invalid(self.span.clone(), message));
        let is_plain = |path: &&Path| !path.to_string_lossy().contains(['*', '?', '{']);
        let base = self.path.ancestors().find(is_plain).unwrap_or(&self.path);
        let pattern = self.path.strip_prefix(base).unwrap_or(&self.path);
        let text = pattern.to_string_lossy().replace('\\', "/");
        if text.is_empty() {
            return Err(fault(format!("`{}` does not exist", self.path.display())));
        }
        let glob = globset::GlobBuilder::new(&text)
            .literal_separator(true)
            .case_insensitive(true)
            .build();
        let glob = glob.map_err(|e| fault(e.to_string()))?.compile_matcher();
        let base = paths::absolute(base);
        let walk = ignore::WalkBuilder::new(&base)
            .standard_filters(false)
            .max_depth((!text.contains("**")).then(|| pattern.components().count()))
            .sort_by_file_name(Ord::cmp)
            .build();
        let found: Vec<_> = (walk.flatten().skip(1))
            .filter(|entry| glob.is_match(entry.path().strip_prefix(&base).unwrap_or(&base)))
            .map(|entry| paths::shorten(entry.path()))
            .collect();
        if found.is_empty() {
            return Err(fault(format!("`{}` matches nothing", self.path.display())));
        }
        Ok(found)
    }
}
