//! Checks every class of the inputs, and reports each fault once.

use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Target};
use unitcheck_frontend::tree::{ById, Class};
use unitcheck_report::{self as report, Item, Progress, Report, Severity, Verdict};

use crate::checker::Checker;
use crate::explain::{Found, Location, Spellings, explain, locate};
use crate::fault::{Content, Key};
use crate::merge::{Merged, Outcome};
use crate::stats::Stats;
use crate::summary::{Equations, Summary};
use crate::{allowance, dormant, rules, workers};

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
    let others = targets
        .iter()
        .filter(|target| only.is_some_and(|only| target.name() != only));
    (report.skipped)
        .extend(others.map(|other| (other.name(), other.file.span(other.definition.range))));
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
    merged.finish(library, config, chosen, &mut report);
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
        outcome.findings.push(crate::fault::unusable(target).into());
        return Outcome {
            class: entry(Verdict::Incomplete, 0, 0),
            ..outcome
        };
    };
    // A short class that merely renames another shares that one's result.
    let is_alias = !std::ptr::eq(class.definition, target.definition);
    if !is_alias {
        outcome.equations = summary.equations;
        let Equations {
            unresolved,
            switched_off,
            ..
        } = summary.equations;
        let is_off = !checker.settings(class).check;
        if is_off || summary.has_gaps || unresolved + switched_off > 0 {
            outcome.skipped = Some((target.name(), class.span()));
        } else {
            outcome.allowances = allowance::written_in(class);
        }
        if is_off {
            return outcome;
        }
    }
    let verdict = add_faults(checker, class, summary, spellings, &mut outcome);
    if !is_alias {
        outcome.dormant = dormant_findings(checker, class, summary, spellings);
        let judged = rules::judge_class(&mut checker.frame(class, summary), summary);
        let judged = judged.into_iter();
        outcome
            .findings
            .extend(judged.map(|(class, finding)| Found::worded(finding, class)));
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
) -> Vec<Found> {
    let faults = dormant::faults(checker, class, summary).into_iter();
    let locations: Vec<_> = faults.map(Location::in_place).collect();
    let warning = |found: Found| {
        let note = match found.finding.severity {
            Severity::Error => {
                "the default parameters leave this out; it is an error where others select it"
            }
            _ => "the default parameters leave this out",
        };
        Found {
            finding: found.finding.severity(Severity::Warning).note(note),
            ..found
        }
    };
    let found = explain(checker, spellings, &locations, true);
    found.into_iter().map(warning).collect()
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
        } else if !is_own
            && !checker.config.list_dependency_faults
            && !fault.leaves_users_unchecked()
        {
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
    outcome
        .findings
        .extend(explain(checker, spellings, &shown, false));
    verdict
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
