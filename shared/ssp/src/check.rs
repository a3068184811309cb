//! From the user's paths to a report: finds the root systems, and applies the rules to each.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use unitcheck_files::{Place, PlaceId};
use unitcheck_report::{Diagnostic, Item, Progress, Report, Rule, Severity, Span, guarded};

use crate::explicit::Conversions;
use crate::files::{Failure, Files};
use crate::model::Format;
use crate::read::File;
use crate::sources::{DEFAULT_VARIANT, Located, is_package, locate};
use crate::{limits, network, rules};

/// Folders of a package that hold nothing of the system.
const ASIDE: [&str; 3] = ["extra", "documentation", "__MACOSX"];

/// A report, and the files that went into it.
pub struct Checked {
    pub report: Report,
    seen: FxHashSet<PlaceId>,
}

impl Checked {
    /// Whether this file or unpacked FMU was checked as a part of a system.
    pub fn covers(&self, place: &Place) -> bool {
        self.seen.contains(&place.id())
    }
}

pub struct Checker<'a> {
    pub files: Files<'a>,
    /// Gathered only for `--explicit-conversions`.
    pub conversions: Option<Conversions>,
    /// The descriptions that were checked, on their own or as a part of another.
    instantiated: FxHashSet<PlaceId>,
    /// The packages met so far in the current input.
    packages: usize,
}

impl<'a> Checker<'a> {
    pub fn new(files: Files<'a>) -> Self {
        Self {
            files,
            conversions: None,
            instantiated: FxHashSet::default(),
            packages: 0,
        }
    }

    pub fn finish(self) -> Checked {
        Checked {
            report: self.files.report,
            seen: self.files.seen,
        }
    }

    pub fn inputs(&mut self, paths: &[PathBuf], progress: &Progress) {
        progress.expect(paths.len());
        let mut paths: Vec<_> = paths.iter().collect();
        paths.sort();
        let files = &self.files.context.config.files;
        let places = paths.into_iter().map(|path| files.place(path));
        let (packages, loose): (Vec<_>, Vec<_>) = places.partition(is_package);
        for place in self.wholes_first(loose) {
            self.guard(&place, Self::file);
            progress.advance();
        }
        for place in packages {
            self.packages = 0;
            self.guard(&place, Self::package);
            self.files.release();
            progress.advance();
        }
    }

    fn guard(&mut self, place: &Place, work: fn(&mut Self, &Place) -> Result<(), Failure>) {
        let outcome = guarded(&place.to_string(), || place.span(), || work(self, place));
        if let Err(failure) = outcome.unwrap_or_else(|bug| Err(bug.into())) {
            self.files.report.push((*failure).clone());
            self.files.report.not_checked.add(Item::System, 1);
        }
    }

    /// Puts last the descriptions that are a part of another, so that they are checked in context.
    fn wholes_first(&mut self, mut places: Vec<Place>) -> Vec<Place> {
        let mut parts = FxHashSet::default();
        for place in &places {
            let read = guarded("", || place.span(), || self.files.document(place));
            if let Ok(Ok(File::Description(description))) = read {
                let systems = description
                    .references
                    .iter()
                    .filter(|r| r.format == Format::System);
                let sources = systems.filter_map(|reference| locate(place, reference).ok());
                parts.extend(sources.map(|source| source.id()));
            }
        }
        places.sort_by_cached_key(|place| parts.contains(&place.id()));
        places
    }

    fn file(&mut self, place: &Place) -> Result<(), Failure> {
        let network = match self.files.document(place)? {
            File::Description(description) if !self.instantiated.contains(&place.id()) => {
                let root = Located {
                    description,
                    place: place.clone(),
                };
                network::of_description(&root, &mut self.files, &mut self.instantiated)
            }
            File::OspSystem(structure) => network::of_osp(&structure, place, &mut self.files),
            _ => return Ok(()),
        };
        self.files.report.checked.add(Item::System, 1);
        let Files { units, report, .. } = &mut self.files;
        rules::check(network, units, report, self.conversions.as_mut());
        Ok(())
    }

    /// Every variant, and whatever else in the package has units, used or not.
    fn package(&mut self, place: &Place) -> Result<(), Failure> {
        self.packages += 1;
        if self.packages > limits::PACKAGES {
            let message = format!(
                "this holds more than the limit of {} packages",
                limits::PACKAGES
            );
            let outermost = Span::file(place.path(), None);
            return Err(Diagnostic::new(Rule::LimitExceeded, outermost, message)
                .fatal()
                .into());
        }
        let root = self.files.package(place)?;
        if !root.join(DEFAULT_VARIANT).is_file() {
            let message =
                format!("the package has no {DEFAULT_VARIANT}, which importers start from");
            self.files
                .report
                .push(Diagnostic::new(Rule::ArchiveLayout, place.span(), message));
        }
        let contents = contents(&root, &mut self.files.report);
        let named = |extensions: &[&str]| -> Vec<Place> {
            let has = |place: &&Place| extensions.iter().any(|end| place.has_extension(end));
            contents.iter().filter(has).cloned().collect()
        };
        self.files.prefetch(named(&["fmu"]));
        for description in self.wholes_first(named(&["ssd"])) {
            self.guard(&description, Self::file);
        }
        for other in named(&["ssv", "ssb", "ssm", "fmu"]) {
            let failure = match other.has_extension("fmu") {
                true => self.files.fmu(&other).err(),
                false => self.files.document(&other).err(),
            };
            self.unused_part(&other, failure);
        }
        for inner in named(&["ssp"]) {
            if self.packages <= limits::PACKAGES {
                let failure = self.package(&inner).err();
                self.unused_part(&inner, failure);
            }
        }
        Ok(())
    }

    /// Reports a part of a package that cannot be read, unless a reference to it has.
    fn unused_part(&mut self, place: &Place, failure: Option<Failure>) {
        let Some(failure) = failure else { return };
        let mut finding = (*failure).clone();
        if finding.rule == Rule::UnreadableInput {
            if self.files.reported.contains(&finding.span) {
                return;
            }
            finding = Diagnostic::new(Rule::MissingSource, finding.span, finding.message)
                .subject(place.name());
        }
        self.files.report.push(finding);
    }
}

/// The files of a package. Those at its root come first.
fn contents(root: &Place, report: &mut Report) -> Vec<Place> {
    let mut files = Vec::new();
    let mut folders = std::collections::VecDeque::from([(root.clone(), 0)]);
    while let Some((folder, depth)) = folders.pop_front() {
        for child in folder.children() {
            let name = child.name();
            if child.is_file() && !name.starts_with("._") {
                files.push(child);
            } else if !child.is_folder() || depth == 0 && ASIDE.contains(&&*name) {
                continue;
            } else if depth < limits::FOLDER_DEPTH {
                folders.push_back((child, depth + 1));
            } else {
                let message = format!(
                    "folders are nested deeper than the limit of {}; files below that no system \
                     uses were not checked",
                    limits::FOLDER_DEPTH
                );
                let gap = Diagnostic::new(Rule::LimitExceeded, child.span(), message);
                report.push(gap.severity(Severity::Warning));
            }
        }
    }
    files
}
