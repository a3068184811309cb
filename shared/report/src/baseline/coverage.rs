//! Tells a finding that is gone from one that a run did not look for.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::places::Texts;
use super::{Folder, Key};
use crate::{Report, Rule, Span, paths};

/// What a run was given.
pub struct Scope<'a> {
    pub inputs: &'a [PathBuf],
    /// The absolute folder that relative paths start from.
    pub current: &'a Path,
    pub exists: &'a dyn Fn(&Path) -> bool,
    /// Whether the configuration excludes a file, or switches it off.
    pub is_switched_off: &'a dyn Fn(&Path) -> bool,
}

/// What a run has the last word on.
pub(super) struct Coverage<'a> {
    folder: &'a Folder<'a>,
    scope: &'a Scope<'a>,
    /// The findings are those of a repaired copy, and say nothing about the inputs.
    is_of_copy: bool,
    ran: HashSet<(Rule, PathBuf)>,
    checked: HashSet<PathBuf>,
    /// Files of which any part may have gone unread.
    unread: HashSet<PathBuf>,
    /// FMUs and systems that refer to something that is not there.
    partial: HashSet<PathBuf>,
    /// By the name of the class.
    skipped: HashMap<&'a str, Vec<&'a Span>>,
}

impl<'a> Coverage<'a> {
    pub fn new(folder: &'a Folder<'a>, report: &'a Report, scope: &'a Scope<'a>) -> Self {
        let absolute = |path: &Path| paths::absolute(path, scope.current);
        let mut coverage = Self {
            folder,
            scope,
            is_of_copy: report.repaired.is_some(),
            ran: (report.ran.iter())
                .map(|(rule, path)| (*rule, absolute(path)))
                .collect(),
            checked: scope.inputs.iter().map(|at| absolute(at)).collect(),
            unread: HashSet::new(),
            partial: HashSet::new(),
            skipped: HashMap::new(),
        };
        for finding in report.diagnostics.iter().chain(&report.allowed) {
            let source = finding.span.source();
            let path = absolute(source.path());
            let is_cut_short = matches!(finding.rule, Rule::SyntaxError | Rule::LimitExceeded);
            if finding.fatal || is_cut_short {
                coverage.unread.insert(path.clone());
            } else if finding.rule.leaves_unchecked() && !source.is_modelica() {
                coverage.partial.insert(path.clone());
            }
            // A system's FMUs are checked with it; a model's libraries are not.
            if !source.is_modelica() {
                coverage.checked.insert(path);
            }
        }
        for (class, span) in &report.skipped {
            coverage.skipped.entry(class).or_default().push(span);
        }
        coverage
    }

    /// Whether the run would have found what `key` stands for, if it were still there.
    pub fn proves_absent(&self, key: &Key, texts: &mut Texts) -> bool {
        let path = paths::absolute(Path::new(&key.file), &self.folder.path);
        if !(self.scope.exists)(&path) {
            return true;
        }
        let rule = Rule::from_code(&key.code);
        let is_checked = path.ancestors().any(|above| self.checked.contains(above));
        let was_run =
            rule.is_none_or(|rule| !rule.is_optional() || self.ran.contains(&(rule, path.clone())));
        let is_gap = rule.is_some_and(Rule::leaves_unchecked);
        let mut skipped = (key.subject.as_deref())
            .and_then(|class| self.skipped.get(class))
            .into_iter()
            .flatten();
        let holds_it = |span: &&Span| {
            (key.text.as_deref()).is_some_and(|text| !texts.find(text, span).is_empty())
        };
        is_checked
            && was_run
            && !self.is_of_copy
            && !(self.scope.is_switched_off)(&path)
            && !self.unread.contains(&path)
            && (is_gap || !self.partial.contains(&path))
            && !skipped.any(holds_it)
    }
}
