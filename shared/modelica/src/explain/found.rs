//! A finding in words, with all that is needed to merge it with those of other classes.

use rustc_hash::FxHashMap;
use unitcheck_frontend::tree::{ById, Class};
use unitcheck_report::{Conflict, Diagnostic, Span};
use unitcheck_solver::Step;

use super::{Describer, Location, Spellings};
use crate::allowance::Allowances;
use crate::checker::Checker;
use crate::fault::Content;
use crate::triage::{self, Advice, Assessment, Assessor, Doubt};

/// How many steps of a derivation a baseline may find an old entry at.
const MAX_RELATED: usize = 32;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Found {
    /// Without its advice.
    pub finding: Diagnostic,
    pub advice: Option<Advice>,
    pub doubts: Vec<Doubt>,
    /// If it stands at a user who only selects the faulty text: the finding in that text.
    pub inside: Option<Box<Diagnostic>>,
    /// The codes in annotations that hide it.
    pub allowed_by: Vec<Span>,
}

impl Found {
    /// A finding that needs no evidence, in the text of `class`.
    pub fn worded(finding: Diagnostic, class: &Class<'_>) -> Self {
        let allowed_by = Allowances::of(class).find(finding.rule, &finding.span);
        Self {
            allowed_by: allowed_by.into_iter().collect(),
            ..Self::from(finding.subject(class.full_name()))
        }
    }

    pub fn finish(self) -> Diagnostic {
        match self.advice {
            Some(advice) => advice.added_to(self.finding),
            None => self.finding,
        }
    }
}

impl From<Diagnostic> for Found {
    fn from(finding: Diagnostic) -> Self {
        Self {
            advice: (finding.triage.or(triage::of_rule(finding.rule))).map(Advice::plain),
            finding,
            doubts: Vec::new(),
            inside: None,
            allowed_by: Vec::new(),
        }
    }
}

/// Triages faults, and puts them into words. Parameters leave them out if `are_dormant`.
pub(crate) fn explain<'l, 'a>(
    checker: &'a Checker<'a>,
    spellings: &Spellings<'_>,
    locations: &'l [Location<'a>],
    are_dormant: bool,
) -> Vec<Found> {
    let mut assessor = Assessor::new(checker);
    let assess =
        |location: &'l Location<'a>| (location, assessor.assess(location.fault, are_dormant));
    let assessed: Vec<_> = locations.iter().map(assess).collect();
    let (paths, mut allowances) = (checker.paths.borrow(), FxHashMap::default());
    let mut all = Vec::new();
    for together in assessed.chunk_by(|(a, _), (b, _)| std::ptr::eq(a.class, b.class)) {
        let describer = spellings.describer(checker, together[0].0.class, &paths);
        for (location, assessment) in together {
            let mut found = found(checker, &describer, location, assessment.as_ref());
            let inside = [(location.fault.class, location.fault.span())].into_iter();
            for (class, span) in inside.chain(location.cause.iter().map(|at| (location.class, at)))
            {
                let own = allowances
                    .entry(ById(class))
                    .or_insert_with(|| Allowances::of(class));
                found.allowed_by.extend(own.find(found.finding.rule, span));
            }
            all.push(found);
        }
    }
    all
}

fn found<'a>(
    checker: &Checker<'a>,
    describer: &Describer<'_>,
    location: &Location<'a>,
    assessment: Option<&Assessment<'a>>,
) -> Found {
    let fault = location.fault;
    let inside = describer.diagnostic(fault).subject(fault.class.full_name());
    let mut found = Found::from(location.show(inside.clone()));
    let (Some(assessment), Content::Conflict(conflict)) = (assessment, &fault.content) else {
        return found;
    };
    let finding = &mut found.finding;
    let steps =
        [&conflict.left, &conflict.right].map(|term| term.derivation.steps().take(MAX_RELATED));
    let steps = steps
        .into_iter()
        .flatten()
        .map(|(Step::Given { site, .. } | Step::Inferred { site, .. })| &site.span);
    let related = steps.chain(finding.labels.iter().map(|label| &label.span));
    let own = Conflict {
        span: finding.span.clone(),
        rule: finding.rule,
        subject: finding.subject.clone(),
        related: related.cloned().collect(),
        is_echo: false,
    };
    let echo = |span: &Span| Conflict {
        span: span.clone(),
        subject: inside.subject.clone(),
        related: Vec::new(),
        is_echo: true,
        rule: own.rule,
    };
    finding.conflicts = fault.echoes.borrow().iter().map(echo).collect();
    finding.conflicts.insert(0, own);
    Found {
        advice: Some(assessment.advice(finding, describer)),
        doubts: assessment.doubts(finding, checker.tree, describer),
        inside: location.only_selects.then(|| Box::new(inside)),
        ..found
    }
}
