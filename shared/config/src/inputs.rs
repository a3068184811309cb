//! Finding the Modelica sources, FMUs and systems under a path.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use unitcheck_files::{Files, Found, Obstacle};
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Item, Report, Rule, Severity, Span};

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
#[derive(Clone, Debug, Default)]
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
    /// The named files that seem to be of another kind than they are read as.
    misfits: Vec<(PathBuf, Kind)>,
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
        self.misfits.extend(other.misfits);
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
                    if !config.is_excluded(&path, config.files.is_folder(&path)) {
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
                .map(|folder| config.files.absolute(folder));
            let skip: Vec<_> = libraries.chain(search.skip.iter().cloned()).collect();
            let search = Search {
                kinds: &unlisted,
                skip: &skip,
                ..search
            };
            self.add(&config.files.shorten(root), search, config);
        }
        Ok(())
    }

    /// Adds a file, or searches a folder.
    pub fn add(&mut self, path: &Path, search: Search<'_>, config: &Config) {
        let files = &config.files;
        match files.find(path) {
            Err(error) => self.report.unreadable(path, error),
            Ok(()) if files.is_folder(path) => self.search(path, search, config),
            // A validator reads whatever it is given, and says best what is wrong with it.
            Ok(()) => match (search.kinds, Kind::of_file(&files.place(path))) {
                (&[kind], Some(other)) if other != kind => {
                    self.misfits.push((path.to_owned(), other));
                    self.list(kind).push(path.to_owned());
                }
                (&[kind], _) | (_, Some(kind)) => self.list(kind).push(path.to_owned()),
                _ => (self.report).unreadable(path, "not a Modelica file, an FMU or a system"),
            },
        }
    }

    /// Sorts the inputs, and drops those that are there twice or are switched off.
    pub(crate) fn finish(&mut self, config: &Config) {
        let files = &config.files;
        self.searched.sort();
        for &kind in Kind::ALL {
            let list = self.list(kind);
            list.sort();
            let real = |path: &PathBuf| files.real(path);
            let folders: HashSet<_> = list
                .iter()
                .filter(|p| files.is_folder(p))
                .map(real)
                .collect();
            let mut seen = HashSet::new();
            list.retain(|path| {
                let path = real(path);
                !is_part_of(files, &path, &folders, kind) && seen.insert(path)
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

    /// Names the right tool where an input of another kind could not be read.
    pub fn advise_other_tools(&self, report: &mut Report) {
        for finding in &mut report.diagnostics {
            let path = finding.span.source().path();
            if matches!(finding.rule, Rule::UnreadableInput | Rule::SyntaxError)
                && let Some((_, kind)) = self.misfits.iter().find(|(misfit, _)| misfit == path)
            {
                finding.help = Some(kind.advice(path));
            }
        }
    }

    pub(crate) fn list(&mut self, kind: Kind) -> &mut Vec<PathBuf> {
        match kind {
            Kind::Modelica => &mut self.modelica,
            Kind::Fmu => &mut self.fmus,
            Kind::System => &mut self.systems,
        }
    }

    fn search(&mut self, root: &Path, search: Search<'_>, config: &Config) {
        self.searched.push(root.to_owned());
        let files = &config.files;
        let (config, skip) = (config.clone(), search.skip.to_vec());
        let (found, obstacles) = files.search(root, search.gitignore, move |path, is_folder| {
            let is_skipped = || skip.contains(&config.files.absolute(path));
            !(config.is_excluded(path, is_folder) || is_folder && is_skipped())
        });
        for (path, obstacle) in obstacles {
            let is_wanted = Kind::of_file(&files.place(&path));
            let is_wanted = is_wanted.is_some_and(|kind| search.kinds.contains(&kind));
            self.report_obstacle(tidy(&path), obstacle, is_wanted);
        }
        let mut package: Option<&Path> = None;
        for Found { path, is_folder } in &found {
            let in_package = package.is_some_and(|package| path.starts_with(package));
            let found = if *is_folder {
                let is_package = !in_package && holds_package(files, path);
                package = is_package.then_some(path.as_path()).or(package);
                is_package.then_some((Kind::Modelica, path.as_path()))
            } else if is_named(path, "modelDescription.xml") {
                Some((Kind::Fmu, path.parent().unwrap_or(root)))
            } else {
                let file = files.place(path);
                let kind = Kind::of_file(&file).filter(|&kind| match kind {
                    Kind::Modelica => !in_package && file.is_file() && !is_translation(&file),
                    _ => file.is_file(),
                });
                kind.map(|kind| (kind, path.as_path()))
            };
            if let Some((kind, path)) = found.filter(|(kind, _)| search.kinds.contains(kind)) {
                self.list(kind).push(tidy(path).to_owned());
            }
        }
    }

    fn report_obstacle(&mut self, path: &Path, obstacle: Obstacle, is_wanted: bool) {
        match obstacle {
            Obstacle::Loop(above) => {
                let message = format!(
                    "the symbolic link `{}` leads back to `{}`, and was not followed",
                    with_slashes(path),
                    with_slashes(tidy(&above))
                );
                let cycle = Diagnostic::new(Rule::LimitExceeded, Span::file(path, None), message);
                self.report.push(cycle.severity(Severity::Warning));
            }
            Obstacle::Dangling if is_wanted => {
                let cause = "the symbolic link leads nowhere, or in a circle";
                self.report.unreadable(path, cause);
            }
            Obstacle::Dangling => {}
            Obstacle::Unreadable(cause) => self.report.unreadable(path, cause),
        }
    }
}

/// Whether checking one of `folders` checks `path` too.
fn is_part_of(files: &Files, path: &Path, folders: &HashSet<PathBuf>, kind: Kind) -> bool {
    let mut above = path.ancestors().skip(1);
    match kind {
        Kind::Modelica => above
            .take_while(|folder| !folders.is_empty() && holds_package(files, folder))
            .any(|folder| folders.contains(folder)),
        Kind::Fmu => {
            is_named(path, "modelDescription.xml")
                && above.next().is_some_and(|folder| folders.contains(folder))
        }
        Kind::System => false,
    }
}

fn holds_package(files: &Files, folder: &Path) -> bool {
    let names = ["package.mo", "package.MO", "PACKAGE.MO"];
    names.iter().any(|name| files.is_file(&folder.join(name)))
}

/// `a` for `./a`.
fn tidy(path: &Path) -> &Path {
    let inside = path.strip_prefix(".").ok();
    let inside = inside.filter(|inside| !inside.as_os_str().is_empty());
    inside.unwrap_or(path)
}
