//! Checks every class of the inputs, and reports each fault once.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Target};
use unitcheck_frontend::tree::{ById, Class};
use unitcheck_report::{self as report, Diagnostic, Item, Progress, Report, Severity, Verdict};

use crate::checker::Checker;
use crate::explain::{Location, Spellings, locate};
use crate::fault::{Content, Key};
use crate::stats::Stats;
use crate::summary::{Equations, Summary};
use crate::{dormant, rules, workers};

/// What one class adds to the report.
#[derive(Default)]
struct Outcome {
    /// `None` if it is switched off.
    class: Option<report::Class>,
    findings: Vec<Diagnostic>,
    /// The faults in text that its default parameters leave out.
    dormant: Vec<Diagnostic>,
    /// With the name of the library.
    missing: Vec<(String, Diagnostic)>,
    /// The faults inside dependencies that are not listed.
    unlisted: Vec<Key>,
    equations: Equations,
    stats: Stats,
}

pub(crate) fn check(
    library: &Library,
    config: &Config,
    only: Option<&str>,
    progress: &Progress,
) -> Report {
    let mut report = Report::new();
    let targets = library.targets(config, &mut report);
    let spellings = Spellings::new(&targets);
    let chosen = only
        .map(|only| {
            targets
                .iter()
                .find(|target| target.name() == only)
                .map_or(&[][..], std::slice::from_ref)
        })
        .unwrap_or(&targets);
    check_targets(library, config, (chosen, &spellings), report, progress)
}

/// Adds to `report` what these classes give.
pub(crate) fn check_targets(
    library: &Library,
    config: &Config,
    (chosen, spellings): (&[Target<'_>], &Spellings<'_>),
    mut report: Report,
    progress: &Progress,
) -> Report {
    progress.expect(chosen.len());
    let outcomes = workers::for_each(library, config, chosen, |checker, target| {
        let outcome = check_class(checker, target, spellings);
        progress.advance();
        outcome
    });
    let mut merged = Merged::default();
    for outcome in outcomes {
        match outcome {
            Ok(outcome) => merged.add(outcome, &mut report),
            Err(internal_error) => {
                report.push(*internal_error);
                report.not_checked.add(Item::Class, 1);
            }
        }
    }
    merged.finish(&mut report);
    add_read_errors(library, config, &mut report);
    report
}

fn check_class<'a>(
    checker: &'a Checker<'a>,
    target: &Target<'a>,
    spellings: &Spellings<'_>,
) -> Outcome {
    let mut outcome = Outcome::default();
    let class = checker.tree.class_below(target.root, &target.names);
    let entry = |verdict, variables, with_unit| {
        Some(report::Class {
            name: target.name(),
            verdict,
            variables,
            with_unit,
            span: target.span(),
        })
    };
    let Some((class, summary)) = class.and_then(|class| Some((class, checker.solve_class(class)?)))
    else {
        outcome.findings.push(crate::fault::unusable(target));
        return Outcome {
            class: entry(Verdict::Incomplete, 0, 0),
            ..outcome
        };
    };
    // A short class that merely renames another shares that one's result.
    let is_alias = !std::ptr::eq(class.definition, target.definition);
    if !is_alias {
        outcome.equations = summary.equations;
        if !checker.settings(class).check {
            return outcome;
        }
    }
    let verdict = add_faults(checker, class, summary, spellings, &mut outcome);
    if !is_alias {
        outcome.dormant = dormant_findings(checker, class, summary, spellings);
        let judged = rules::judge_class(&mut checker.frame(class, summary), summary);
        let with_subject =
            |(class, finding): (&Class<'_>, Diagnostic)| finding.subject(class.full_name());
        outcome
            .findings
            .extend(judged.into_iter().map(with_subject));
    }
    outcome.stats = Stats::of(checker, class, summary, verdict);
    let is_known = |(path, _): &&(_, _)| {
        summary.mixed.contains(path) || summary.solved.get(path).is_some_and(|term| term.is_known())
    };
    let with_unit =
        summary.own_variables.declared() + summary.undeclared.iter().filter(is_known).count();
    Outcome {
        class: entry(verdict, summary.own_variables.all(), with_unit),
        ..outcome
    }
}

/// These are warnings: it is not proved that any parameter values select the text.
fn dormant_findings<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    summary: &'a Summary<'a>,
    spellings: &Spellings<'_>,
) -> Vec<Diagnostic> {
    let faults = dormant::faults(checker, class, summary);
    let paths = checker.paths.borrow();
    let describer = LazyCell::new(|| spellings.describer(checker, class, &paths));
    let describe = |fault| {
        let finding = describer.diagnostic(&Location::in_place(fault));
        finding
            .severity(Severity::Warning)
            .subject(class.full_name())
            .note("the default parameters leave this out; it is an error where others select it")
    };
    faults.into_iter().map(describe).collect()
}

/// A fault in a dependency leaves its users incomplete: the equation there was dropped.
fn add_faults<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    summary: &'a Summary<'a>,
    spellings: &Spellings<'_>,
    outcome: &mut Outcome,
) -> Verdict {
    let mut verdict = summary.completeness();
    let mut shown = Vec::new();
    for &(fault, _) in &summary.faults {
        let location = locate(checker, class, fault);
        let span = location.cause.as_ref().unwrap_or(location.fault.span());
        let is_own = checker.tree.library.is_checked(span.source());
        if fault.is_inconsistency() {
            verdict = verdict.max(if is_own {
                Verdict::Inconsistent
            } else {
                Verdict::Incomplete
            });
        }

        if let Content::MissingLibrary(diagnostic, library) = &location.fault.content {
            outcome.missing.push((
                library.clone(),
                (**diagnostic).clone().subject(location.class.full_name()),
            ));
        } else if !is_own && !checker.config.list_dependency_faults {
            outcome.unlisted.extend(
                fault
                    .is_inconsistency()
                    .then(|| Key::new(span, fault.key.rule)),
            );
        } else if checker
            .shown
            .borrow_mut()
            .insert((ById(location.fault), Key::new(span, fault.key.rule)))
        {
            shown.push(location);
        }
    }
    let paths = checker.paths.borrow();
    for together in shown.chunk_by(|a, b| std::ptr::eq(a.class, b.class)) {
        let describer = spellings.describer(checker, together[0].class, &paths);
        let describe = |location| {
            describer
                .diagnostic(location)
                .subject(together[0].class.full_name())
        };
        outcome.findings.extend(together.iter().map(describe));
    }
    verdict
}

#[derive(Default)]
struct Merged {
    /// Classes that find one fault may word it differently. The least wording is kept.
    findings: FxHashMap<Key, Diagnostic>,
    dormant: Vec<Diagnostic>,
    missing: BTreeMap<String, Vec<Diagnostic>>,
    unlisted: FxHashSet<Key>,
    stats: Stats,
}

impl Merged {
    fn add(&mut self, outcome: Outcome, report: &mut Report) {
        report
            .switched_off
            .add(Item::Class, usize::from(outcome.class.is_none()));
        report.classes.extend(outcome.class);
        report
            .checked
            .add(Item::Equation, outcome.equations.checked);
        report
            .not_checked
            .add(Item::Equation, outcome.equations.unresolved);
        report
            .switched_off
            .add(Item::Equation, outcome.equations.switched_off);
        report.inactive_equations += outcome.equations.inactive;
        for finding in outcome.findings {
            let kept = self
                .findings
                .entry(Key::new(&finding.span, finding.rule))
                .or_insert_with(|| finding.clone());
            if finding < *kept {
                *kept = finding;
            }
        }
        outcome
            .missing
            .into_iter()
            .for_each(|(library, finding)| self.missing.entry(library).or_default().push(finding));
        self.dormant.extend(outcome.dormant);
        self.unlisted.extend(outcome.unlisted);
        self.stats += outcome.stats;
    }

    fn finish(self, report: &mut Report) {
        let errors = self.findings.values().filter(|finding| {
            finding.severity == Severity::Error && !finding.rule.leaves_unchecked()
        });
        let faulty: FxHashSet<_> = errors
            .filter_map(|finding| finding.subject.as_deref())
            .collect();
        report
            .classes
            .iter_mut()
            .filter(|class| faulty.contains(class.name.as_str()))
            .for_each(|class| class.verdict = Verdict::Inconsistent);
        report.stats = self.stats.rows(faulty.len());
        report.dependency_faults += self.unlisted.len();
        let is_selected = |finding: &Diagnostic| {
            self.findings
                .contains_key(&Key::new(&finding.span, finding.rule))
        };
        report.extend(
            self.dormant
                .into_iter()
                .filter(|finding| !is_selected(finding)),
        );
        report.extend(self.findings.into_values());
        for (library, mut uses) in self.missing {
            uses.sort();
            uses.dedup_by(|a, b| a.span == b.span);
            let others = uses.len() - 1;
            let note = (others > 0).then(|| {
                format!(
                    "`{library}` is also needed in {others} other place{}",
                    if others == 1 { "" } else { "s" }
                )
            });
            report.push(note.into_iter().fold(uses.swap_remove(0), Diagnostic::note));
        }
    }
}

/// A broken file of a dependency is counted. The names that it fails to define are reported.
pub(crate) fn add_read_errors(library: &Library, config: &Config, report: &mut Report) {
    for error in library.read_errors() {
        if library.is_checked(error.span.source()) || config.list_dependency_faults {
            report.push(error);
        } else {
            report.dependency_faults += 1;
        }
    }
}
