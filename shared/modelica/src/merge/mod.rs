//! Joins what the classes gave into one report, in which each fault stands once.

mod causes;
mod users;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Target};
use unitcheck_report::{self as report, Diagnostic, Item, Report, Rule, Severity, Span, Verdict};

use crate::allowance::Allowance;
use crate::explain::Found;
use crate::fault::Key;
use crate::stats::Stats;
use crate::summary::Equations;
use crate::triage::Doubt;

/// What one class adds to the report.
#[derive(Default)]
pub(crate) struct Outcome {
    /// `None` if it is switched off.
    pub class: Option<report::Class>,
    /// Its name and text, if any of that went unchecked.
    pub skipped: Option<(String, Span)>,
    pub findings: Vec<Found>,
    /// The faults in text that its default parameters leave out.
    pub dormant: Vec<Found>,
    /// With the name of the library.
    pub missing: Vec<(String, Diagnostic)>,
    /// The faults inside dependencies that are not listed.
    pub unlisted: Vec<Key>,
    /// Those of its own text that should hide something.
    pub allowances: Vec<Allowance>,
    pub equations: Equations,
    pub stats: Stats,
}

#[derive(Default)]
pub(crate) struct Merged {
    /// Classes that find one fault may word it differently. The least wording is kept.
    findings: FxHashMap<Key, Found>,
    dormant: Vec<Found>,
    missing: BTreeMap<String, Vec<Diagnostic>>,
    unlisted: FxHashSet<Key>,
    /// With the name of their class.
    allowances: Vec<(String, Allowance)>,
    stats: Stats,
}

impl Merged {
    pub fn add(&mut self, outcome: Outcome, report: &mut Report) {
        let equations = outcome.equations;
        report
            .switched_off
            .add(Item::Class, usize::from(outcome.class.is_none()));
        if let Some(class) = &outcome.class {
            let allowances = outcome.allowances.into_iter();
            self.allowances
                .extend(allowances.map(|own| (class.name.clone(), own)));
        }
        report.classes.extend(outcome.class);
        report.skipped.extend(outcome.skipped);
        report.checked.add(Item::Equation, equations.checked);
        report.not_checked.add(Item::Equation, equations.unresolved);
        report
            .switched_off
            .add(Item::Equation, equations.switched_off);
        report.inactive_equations += equations.inactive;
        for found in outcome.findings {
            match self.findings.get_mut(&key(&found)) {
                Some(kept) if found < *kept => *kept = found,
                Some(_) => {}
                None => drop(self.findings.insert(key(&found), found)),
            }
        }
        for (library, finding) in outcome.missing {
            self.missing.entry(library).or_default().push(finding);
        }
        self.dormant.extend(outcome.dormant);
        self.unlisted.extend(outcome.unlisted);
        self.stats += outcome.stats;
    }

    pub fn finish(
        mut self,
        library: &Library,
        config: &Config,
        targets: &[Target<'_>],
        report: &mut Report,
    ) {
        let errors = self.findings.values().map(|found| &found.finding);
        let errors =
            errors.filter(|own| own.severity == Severity::Error && !own.rule.leaves_unchecked());
        let faulty: FxHashSet<_> = errors.filter_map(|own| own.subject.as_deref()).collect();
        for class in &mut report.classes {
            if faulty.contains(class.name.as_str()) {
                class.verdict = Verdict::Inconsistent;
            }
        }
        report.stats = self.stats.rows(faulty.len());
        report.dependency_faults += self.unlisted.len();
        let selected = self.findings.values().flat_map(|found| {
            let inside = found.inside.iter().map(|own| Key::new(&own.span, own.rule));
            inside.chain([key(found)])
        });
        let selected: FxHashSet<_> = selected.collect();
        let (repeated, dormant): (Vec<_>, Vec<_>) = self
            .dormant
            .into_iter()
            .partition(|found| selected.contains(&key(found)));
        report
            .allowed
            .extend(repeated.into_iter().map(Found::finish));
        let mut all: Vec<_> = self.findings.into_values().chain(dormant).collect();
        all.sort();
        let (shown, allowed): (Vec<_>, Vec<_>) = all
            .into_iter()
            .partition(|found| found.allowed_by.is_empty());
        let used: BTreeSet<_> = allowed.iter().flat_map(|found| &found.allowed_by).collect();
        self.allowances
            .retain(|(_, allowance)| !used.contains(&allowance.span));
        report.extend(self.allowances.into_iter().map(unused));
        report
            .allowed
            .extend(allowed.into_iter().map(Found::finish));
        let mut shown =
            causes::by_selected_text(shown, |own| library.is_checked(own.span.source()));
        let borne_out = users::borne_out(library, config, targets, causes::blamed(&shown));
        let stands = |doubt: &Doubt| !(doubt.reach.iter()).any(|own| borne_out.contains(&own.key));
        shown
            .iter_mut()
            .for_each(|found| found.doubts.retain(stands));
        report.extend(causes::by_doubt(shown).into_iter().map(Found::finish));
        report.extend(self.missing.into_iter().map(once_for_library));
    }
}

fn key(found: &Found) -> Key {
    Key::new(&found.finding.span, found.finding.rule)
}

fn unused((class, Allowance { rule, span, .. }): (String, Allowance)) -> Diagnostic {
    let message = format!("`{rule}` is allowed here, but there is no such finding");
    Diagnostic::new(Rule::UnusedAllowance, span, message)
        .subject(class)
        .help("remove it, so that it cannot hide a later slip")
}

fn once_for_library((library, mut uses): (String, Vec<Diagnostic>)) -> Diagnostic {
    uses.sort();
    uses.dedup_by(|a, b| a.span == b.span);
    let others = uses.len() - 1;
    let places = if others == 1 { "place" } else { "places" };
    let note =
        (others > 0).then(|| format!("`{library}` is also needed in {others} other {places}"));
    note.into_iter().fold(uses.swap_remove(0), Diagnostic::note)
}
