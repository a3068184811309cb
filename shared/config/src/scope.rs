//! The files and classes that a setting holds for.

use std::path::{Path, PathBuf};

use globset::{Glob, GlobSet, GlobSetBuilder};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::Spanned;

use crate::{ConfigFile, Error};

/// Patterns as in `.gitignore`, below the folder of the file that holds them.
#[derive(Clone, Debug)]
pub(crate) struct PathPatterns(Gitignore);

impl PathPatterns {
    pub fn new(file: &ConfigFile, patterns: &[Spanned<String>]) -> Result<Option<Self>, Error> {
        let Some(first) = patterns.first() else {
            return Ok(None);
        };
        let mut builder = GitignoreBuilder::new(&file.root);
        for pattern in patterns {
            let line = pattern.get_ref().replace('\\', "/");
            if line.starts_with("../") {
                let message = "a pattern cannot reach above the folder of this file";
                return Err(file.error(pattern.span(), message));
            }
            let anchored = line.strip_prefix('.').filter(|rest| rest.starts_with('/'));
            builder
                .add_line(None, anchored.unwrap_or(&line))
                .map_err(|error| file.error(pattern.span(), error.to_string()))?;
        }
        match builder.build() {
            Ok(patterns) => Ok(Some(Self(patterns))),
            Err(error) => Err(file.error(first.span(), error.to_string())),
        }
    }

    /// Whether the absolute `path`, or a folder above it, matches.
    pub fn matches(&self, path: &Path, is_dir: bool) -> bool {
        path.strip_prefix(self.0.path()).is_ok_and(|inside| {
            let found = self.0.matched_path_or_any_parents(inside, is_dir);
            found.is_ignore()
        })
    }
}

/// Class names, each with all that it contains. `*` stands for any text.
pub(crate) fn class_patterns(
    file: &ConfigFile,
    names: &[Spanned<String>],
) -> Result<Option<GlobSet>, Error> {
    let Some(first) = names.first() else {
        return Ok(None);
    };
    let mut builder = GlobSetBuilder::new();
    for name in names {
        let parts: Vec<_> = name.get_ref().split('*').map(globset::escape).collect();
        for inside in ["", ".*"] {
            let glob = Glob::new(&(parts.join("*") + inside));
            builder.add(glob.map_err(|error| file.error(name.span(), error.to_string()))?);
        }
    }
    let set = builder.build().map(Some);
    set.map_err(|error| file.error(first.span(), error.to_string()))
}

/// Every condition that is there must hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    package: Option<PathBuf>,
    paths: Option<PathPatterns>,
    classes: Option<GlobSet>,
}

impl Scope {
    pub fn new(
        file: &ConfigFile,
        paths: &[Spanned<String>],
        classes: &[Spanned<String>],
    ) -> Result<Self, Error> {
        Ok(Self {
            package: file.is_package.then(|| file.root.clone()),
            paths: PathPatterns::new(file, paths)?,
            classes: class_patterns(file, classes)?,
        })
    }

    pub fn covers(&self, path: &Path, class: Option<&str>) -> bool {
        let has_class = |set: &GlobSet| class.is_some_and(|class| set.is_match(class));
        (self.package.as_ref()).is_none_or(|root| path.starts_with(root))
            && (self.paths.as_ref()).is_none_or(|paths| paths.matches(path, false))
            && self.classes.as_ref().is_none_or(has_class)
    }
}
