//! Finding the Modelica sources, FMUs and systems under a path.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};
use unitcheck_report::{Diagnostic, Item, Report, Rule, Severity, Span, paths};

use crate::kind::{is_named, is_translation};
use crate::{Config, Error, Kind};

/// What to look for in a folder.
#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub kinds: &'a [Kind],
    /// Whether to pass over what `.gitignore` names.
    pub gitignore: bool,
    /// Absolute folders to stay out of.
    pub skip: &'a [PathBuf],
}

impl<'a> Search<'a> {
    /// A search for these kinds, wherever they are.
    pub fn of(kinds: &'a [Kind]) -> Self {
        Self {
            kinds,
            gitignore: false,
            skip: &[],
        }
    }

    /// A search that passes over what `.gitignore` names.
    pub fn tracked(kinds: &'a [Kind]) -> Self {
        Self {
            gitignore: true,
            ..Self::of(kinds)
        }
    }
}

/// The inputs of a run, each once.
#[derive(Debug, Default)]
pub struct Inputs {
    /// Single `.mo` files, and folders with a `package.mo`.
    pub modelica: Vec<PathBuf>,
    /// Archives, model descriptions, and unpacked FMUs as their folder.
    pub fmus: Vec<PathBuf>,
    /// Archives, system descriptions and parameter sets, all as files.
    pub systems: Vec<PathBuf>,
    /// What went wrong in the search, and what is switched off.
    pub report: Report,
    /// The folders that were searched.
    pub searched: Vec<PathBuf>,
}

impl Inputs {
    pub fn is_empty(&self) -> bool {
        self.all().next().is_none()
    }

    pub fn all(&self) -> impl Iterator<Item = &PathBuf> {
        self.modelica.iter().chain(&self.fmus).chain(&self.systems)
    }

    pub fn to_vec(&self) -> Vec<PathBuf> {
        self.all().cloned().collect()
    }

    pub fn merge(&mut self, other: Inputs) {
        self.modelica.extend(other.modelica);
        self.fmus.extend(other.fmus);
        self.systems.extend(other.systems);
        self.report.merge(other.report);
        self.searched.extend(other.searched);
    }

    /// Adds what the tables in the absolute folder `root` list, and searches it for the other kinds.
    pub fn add_configured(
        &mut self,
        root: &Path,
        search: Search<'_>,
        config: &Config,
    ) -> Result<(), Error> {
        let mut unlisted = Vec::new();
        for &kind in search.kinds {
            let Some(listed) = config.listed(root, kind) else {
                unlisted.push(kind);
                continue;
            };
            for entry in listed {
                for path in entry.expand()? {
                    if !config.is_excluded(&path, path.is_dir()) {
                        self.add(&path, Search::of(&[kind]), config);
                    }
                }
            }
        }
        if !unlisted.is_empty() {
            // Libraries are used, not checked, even when they lie inside the project.
            let libraries = config
                .libraries
                .iter()
                .map(|folder| paths::absolute(folder));
            let skip: Vec<_> = libraries.chain(search.skip.iter().cloned()).collect();
            let search = Search {
                kinds: &unlisted,
                skip: &skip,
                ..search
            };
            self.add(&paths::shorten(root), search, config);
        }
        Ok(())
    }

    /// Adds a file, or searches a folder.
    pub fn add(&mut self, path: &Path, search: Search<'_>, config: &Config) {
        match fs::metadata(path) {
            Err(error) => self.report.unreadable(path, error),
            Ok(metadata) if metadata.is_dir() => self.search(path, search, config),
            // A validator reads whatever it is given, and says best what is wrong with it.
            Ok(_) => match (search.kinds, Kind::of_file(path)) {
                (&[kind], _) | (_, Some(kind)) => self.list(kind).push(path.to_owned()),
                _ => (self.report).unreadable(path, "not a Modelica file, an FMU or a system"),
            },
        }
    }

    /// Sorts the inputs, and drops those that are there twice or are switched off.
    pub(crate) fn finish(&mut self, config: &Config) {
        self.searched.sort();
        for &kind in Kind::ALL {
            let list = self.list(kind);
            list.sort();
            let real = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
            let folders: HashSet<_> = list.iter().filter(|p| p.is_dir()).map(real).collect();
            let mut seen = HashSet::new();
            list.retain(|path| {
                let path = real(path);
                !is_part_of(&path, &folders, kind) && seen.insert(path)
            });
        }
        for (list, item) in [
            (&mut self.fmus, Item::Fmu),
            (&mut self.systems, Item::System),
        ] {
            let off = list.extract_if(.., |path| config.is_switched_off(path));
            self.report.switched_off.add(item, off.count());
        }
    }

    fn list(&mut self, kind: Kind) -> &mut Vec<PathBuf> {
        match kind {
            Kind::Modelica => &mut self.modelica,
            Kind::Fmu => &mut self.fmus,
            Kind::System => &mut self.systems,
        }
    }

    fn search(&mut self, root: &Path, search: Search<'_>, config: &Config) {
        self.searched.push(root.to_owned());
        let mut packages: Vec<PathBuf> = Vec::new();
        for entry in walk(root, search, config) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.walk_error(root, &error, search);
                    continue;
                }
            };
            let path = tidy(entry.path());
            let in_package = packages.last().is_some_and(|p| entry.path().starts_with(p));
            let found = if is_dir(&entry) {
                let is_package = !in_package && holds_package(path);
                packages.extend(is_package.then(|| entry.path().to_owned()));
                is_package.then_some((Kind::Modelica, path))
            } else if is_named(path, "modelDescription.xml") {
                Some((Kind::Fmu, tidy(entry.path().parent().unwrap_or(root))))
            } else {
                let kind =
                    Kind::of_file(path).filter(|&kind| kind != Kind::Modelica || !in_package);
                kind.filter(|&kind| {
                    path.is_file() && (kind != Kind::Modelica || !is_translation(path))
                })
                .map(|kind| (kind, path))
            };
            if let Some((kind, path)) = found.filter(|(kind, _)| search.kinds.contains(kind)) {
                self.list(kind).push(path.to_owned());
            }
        }
    }

    fn walk_error(&mut self, path: &Path, error: &ignore::Error, search: Search<'_>) {
        match error {
            ignore::Error::WithDepth { err, .. } => self.walk_error(path, err, search),
            ignore::Error::WithPath { path, err } => self.walk_error(tidy(path), err, search),
            ignore::Error::Loop { ancestor, child } => {
                let message = format!(
                    "the symbolic link `{}` leads back to `{}`, and was not followed",
                    tidy(child).display(),
                    tidy(ancestor).display()
                );
                let span = Span::file(tidy(child), None);
                let cycle = Diagnostic::new(Rule::LimitExceeded, span, message);
                self.report.push(cycle.severity(Severity::Warning));
            }
            _ if path.is_symlink() && !path.exists() => {
                if Kind::of_file(path).is_some_and(|kind| search.kinds.contains(&kind)) {
                    let cause = "the symbolic link leads nowhere, or in a circle";
                    self.report.unreadable(path, cause);
                }
            }
            _ => self.report.unreadable(path, error),
        }
    }
}

/// Whether checking one of `folders` checks `path` too.
fn is_part_of(path: &Path, folders: &HashSet<PathBuf>, kind: Kind) -> bool {
    let mut above = path.ancestors().skip(1);
    match kind {
        Kind::Modelica => above
            .take_while(|folder| !folders.is_empty() && holds_package(folder))
            .any(|folder| folders.contains(folder)),
        Kind::Fmu => {
            is_named(path, "modelDescription.xml")
                && above.next().is_some_and(|folder| folders.contains(folder))
        }
        Kind::System => false,
    }
}

fn holds_package(folder: &Path) -> bool {
    let names = ["package.mo", "package.MO", "PACKAGE.MO"];
    names.iter().any(|name| folder.join(name).is_file())
}

fn is_dir(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

/// `a` for `./a`.
fn tidy(path: &Path) -> &Path {
    let inside = path.strip_prefix(".").ok();
    let inside = inside.filter(|inside| !inside.as_os_str().is_empty());
    inside.unwrap_or(path)
}

fn walk(root: &Path, search: Search<'_>, config: &Config) -> ignore::Walk {
    let in_repository = paths::absolute(root)
        .ancestors()
        .any(|folder| folder.join(".git").exists());
    let (config, skip) = (config.clone(), search.skip.to_vec());
    WalkBuilder::new(root)
        .standard_filters(false)
        .hidden(true)
        .git_ignore(search.gitignore)
        .git_exclude(search.gitignore)
        .parents(search.gitignore && in_repository)
        .require_git(in_repository)
        .follow_links(true)
        .sort_by_file_name(Ord::cmp)
        .filter_entry(move |entry| {
            let (path, is_dir) = (entry.path(), is_dir(entry));
            // Cargo's target folder and other caches carry this tag.
            let is_skipped =
                || path.join("CACHEDIR.TAG").exists() || skip.contains(&paths::absolute(path));
            !(config.is_excluded(path, is_dir) || is_dir && is_skipped())
        })
        .build()
}
