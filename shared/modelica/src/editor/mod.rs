//! What an editor asks about one file. Each path is absolute.

mod definition;
mod meaning;

use std::path::Path;

use unitcheck_frontend::library::Target;
use unitcheck_frontend::tree::Class;
use unitcheck_report::{Applicability, Diagnostic, Fix, Progress, Report, Rule, Severity, Span};
use unitcheck_syntax::Cursor;

pub use self::meaning::{Inferred, Meaning};
use crate::checker::{Checker, with_checker};
use crate::explain::Spellings;
use crate::workers::{for_each, with_deep_stacks};
use crate::{Modelica, check, infer};

impl Modelica<'_> {
    /// Whether the file is a part of an input or of a library.
    pub fn holds(&self, path: &Path) -> bool {
        self.with_targets(path, |targets, _| !targets.is_empty())
    }

    /// What a check finds in the classes of one input file.
    pub fn check_file(&self, path: &Path) -> Report {
        let is_input = self.library.is_checked(Span::file(path, None).source());
        if !is_input || self.config.is_excluded(path, false) {
            return Report::new();
        }
        self.with_targets(path, |targets, report| {
            let (spellings, progress) = (self.spellings(&targets), Progress::default());
            check::check_targets(
                &self.library,
                self.config,
                (&targets, &spellings),
                report,
                &progress,
            )
        })
    }

    /// The unit of the variable or expression at a byte.
    pub fn meaning_at(&self, path: &Path, offset: usize) -> Option<Meaning> {
        self.with_targets(path, |targets, _| {
            self.at(&targets, offset, |checker, class, cursor| {
                meaning::at(checker, class, cursor, &self.spellings(&targets))
            })
        })
    }

    /// The name in the declaration of what is named at a byte.
    pub fn definition_at(&self, path: &Path, offset: usize) -> Option<Span> {
        self.with_targets(path, |targets, _| {
            self.at(&targets, offset, |checker, class, cursor| {
                let text = targets.first()?.file.source.text();
                definition::at(checker.tree, class, &cursor, text, offset)
            })
        })
    }

    /// The file's variables that declare no unit, and get one from their class.
    pub fn inferred_in(&self, path: &Path) -> Vec<Inferred> {
        self.with_targets(path, |targets, _| {
            let spellings = self.spellings(&targets);
            let all = for_each(&self.library, self.config, &targets, |checker, target| {
                let class = checker.tree.class_below(target.root, &target.names);
                let class =
                    class.filter(|class| std::ptr::eq(class.definition, target.definition))?;
                meaning::inferred(checker, class, &spellings)
            });
            all.into_iter().flatten().flatten().flatten().collect()
        })
    }

    /// The edit that declares one of those, unless `infer --write` would doubt it.
    pub fn declaration(&self, path: &Path, inferred: &Inferred) -> Option<Fix> {
        self.with_targets(path, |targets, _| {
            let is_own = |class: &str| class == inferred.class;
            let spellings = self.spellings(&targets);
            let (edits, _) = infer::plan(&self.library, self.config, &targets, &spellings, is_own);
            let edit = edits
                .into_iter()
                .find(|edit| edit.variable == inferred.name.text())?;
            Some(Fix::replace(
                edit.span,
                edit.text.ok()?,
                Applicability::Unsafe,
            ))
        })
    }

    fn with_targets<T: Send>(
        &self,
        path: &Path,
        work: impl FnOnce(Vec<Target<'_>>, Report) -> T + Send,
    ) -> T {
        with_deep_stacks(|| {
            let mut report = Report::new();
            let targets = self.library.targets_in(path, &mut report);
            work(targets, report)
        })
    }

    fn spellings<'l>(&self, targets: &'l [Target<'l>]) -> Spellings<'l> {
        Spellings::of_file(targets, &self.library, self.config)
    }

    /// Gives `work` what stands at a byte, and the class in which its names are looked up.
    fn at<'l, T>(
        &'l self,
        targets: &'l [Target<'l>],
        offset: usize,
        work: impl for<'a> FnOnce(&'a Checker<'a>, &'a Class<'a>, Cursor<'a>) -> Option<T>,
    ) -> Option<T> {
        let mut around = targets.iter();
        let target = around.rfind(|target| target.definition.range.bytes().contains(&offset))?;
        let cursor = Cursor::new(target.definition, offset)?;
        with_checker(&self.library, self.config, |checker, _| {
            let below = |names| checker.tree.class_below(target.root, names);
            let class = below(&target.names)?;
            // A class that merely renames another has no scope but the one around it.
            match (
                std::ptr::eq(class.definition, target.definition),
                target.names.split_last(),
            ) {
                (false, Some((_, around))) => work(checker, below(around)?, cursor),
                _ => work(checker, class, cursor),
            }
        })
    }
}

/// The annotation that hides a finding in Modelica source, if one can.
pub fn allowance(finding: &Diagnostic) -> Option<Fix> {
    let source = finding.span.source();
    let is_hideable =
        !finding.fatal && !matches!(finding.rule, Rule::SyntaxError | Rule::UnusedAllowance);
    if !source.is_modelica() || !is_hideable || finding.severity == Severity::Note {
        return None;
    }
    let start = finding.span.range().start;
    let (at, text) = unitcheck_syntax::allowance(source.text(), start, finding.rule.code())?;
    Some(Fix::replace(
        source.span(at..at),
        text,
        Applicability::Unsafe,
    ))
}
