//! Patterns of overrides that match nothing, and so are likely misspelt.

use std::cell::LazyCell;
use std::slice::from_ref;

use toml::Spanned;
use unitcheck_report::{Diagnostic, Severity};

use crate::scope::{PathPatterns, class_patterns};
use crate::{ConfigFile, Project, did_you_mean};

impl Project {
    /// Judges only the tables whose whole folder this run covers.
    ///
    /// `classes` gives the names of the inputs' classes. Those of a library are not known.
    pub fn unmatched_overrides(
        &self,
        classes: impl FnOnce() -> Vec<String>,
        is_library: impl Fn(&str) -> bool,
    ) -> Vec<Diagnostic> {
        let (classes, mut findings) = (LazyCell::new(classes), Vec::new());
        for file in self.config.tables.iter().filter(|file| self.covers(file)) {
            // Not a search: an override may be for the FMUs in Cargo's target folder.
            let paths = LazyCell::new(|| file.files.all_below(&file.root, usize::MAX));
            for entry in file.table.overrides.iter().map(Spanned::get_ref) {
                for pattern in &entry.classes {
                    let name = pattern.get_ref();
                    let set = class_patterns(file, from_ref(pattern)).ok().flatten();
                    if set.is_some_and(|set| !classes.iter().any(|class| set.is_match(class)))
                        && !is_library(name.split('.').next().unwrap_or_default())
                    {
                        let mut finding = unmatched(file, pattern, "class");
                        finding.help = Some(advice(name, &classes));
                        findings.push(finding);
                    }
                }
                for pattern in entry.paths.iter().filter(|p| !p.get_ref().starts_with('!')) {
                    let set = PathPatterns::new(file, from_ref(pattern)).ok().flatten();
                    if set.is_some_and(|set| !paths.iter().any(|path| set.matches(path, false))) {
                        let help = "a pattern is read as in `.gitignore`, from this file's folder";
                        findings.push(unmatched(file, pattern, "file").help(help));
                    }
                }
            }
        }
        findings
    }

    fn covers(&self, file: &ConfigFile) -> bool {
        (self.covered.iter()).any(|folder| file.home.starts_with(folder))
    }
}

fn unmatched(file: &ConfigFile, pattern: &Spanned<String>, noun: &str) -> Diagnostic {
    let message = format!("the override for `{}` matches no {noun}", pattern.get_ref());
    let mut finding = *file.error(pattern.span(), message);
    finding.fatal = false;
    finding
        .severity(Severity::Warning)
        .subject(pattern.get_ref())
}

fn advice(name: &str, classes: &[String]) -> String {
    let (names, end) = (classes.iter().map(String::as_str), format!(".{name}"));
    let meant = names.clone().find(|class| class.ends_with(&end));
    match meant.or_else(|| did_you_mean(name, names)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "a class is given by its full name, such as `Library.Package.Class`".into(),
    }
}
