//! Finds the innermost class that has a fault, and the place in it to show.

use unitcheck_frontend::tree::{Class, covers};
use unitcheck_report::{Diagnostic, Span};
use unitcheck_solver::Step;

use crate::checker::Checker;
use crate::fault::{Content, Fault};
use crate::site::{Side, Site};
use crate::summary::{Child, Summary};

pub(crate) struct Location<'a> {
    pub fault: &'a Fault<'a>,
    pub class: &'a Class<'a>,
    /// The modifier or extends clause that causes a fault in text that is sound on its own.
    pub cause: Option<Span>,
    /// The cause gives the conflict no unit: it only selects the text.
    pub only_selects: bool,
}

impl<'a> Location<'a> {
    pub fn in_place(fault: &'a Fault<'a>) -> Self {
        Self {
            fault,
            class: fault.class,
            cause: None,
            only_selects: false,
        }
    }

    /// Moves the fault's finding to its cause, if it has one.
    pub fn show(&self, finding: Diagnostic) -> Diagnostic {
        let Some(cause) = &self.cause else {
            return finding;
        };
        let (inside, name) = (finding.span.clone(), self.fault.class.name());
        let moved = Diagnostic {
            span: cause.clone(),
            fix: None,
            ..finding
        };
        moved
            .subject(self.class.full_name())
            .span_label(format!("as it is used here, `{name}` has a fault"))
            .label(inside, "the fault shows here")
    }
}

/// `fault` is among those of `class` as it stands.
pub(crate) fn locate<'a>(
    checker: &'a Checker<'a>,
    mut class: &'a Class<'a>,
    mut fault: &'a Fault<'a>,
) -> Location<'a> {
    let plain = |class| checker.solve_class(class);
    let mut visited = vec![class];
    loop {
        let chain = plain(class)
            .map(|summary| components_to(summary, fault))
            .unwrap_or_default();
        let holders = std::iter::once(class).chain(chain.iter().map(|child| child.instance.class));
        let bases = holders.flat_map(|holder| checker.tree.layout(holder).levels.iter().copied());
        let mut inner =
            bases.filter(|inner| !visited.iter().any(|seen| std::ptr::eq(*seen, *inner)));
        let own = |inner| Some((inner, plain(inner)?.fault(fault)?.0));
        let Some(deeper) = inner.clone().find_map(own) else {
            let was_left_out = inner
                .any(|inner| plain(inner).is_some_and(|summary| left_out(summary, fault, &chain)));
            let is_in_place = class.holds(fault.span())
                || fault.key.rule.leaves_unchecked()
                || (was_left_out && !rests_on(checker, class, fault));
            let cause = (!is_in_place)
                .then(|| cause(checker, class, fault, chain.first()))
                .flatten();
            return Location {
                fault,
                class: if cause.is_some() { class } else { fault.class },
                only_selects: cause.is_some()
                    && fault.is_conflict()
                    && !rests_on(checker, class, fault),
                cause,
            };
        };
        (class, fault) = deeper;
        visited.push(class);
    }
}

/// The components through which a fault comes, outermost first.
fn components_to<'a>(summary: &'a Summary<'a>, fault: &Fault<'a>) -> Vec<Child<'a>> {
    let through = |summary: &Summary<'a>| summary.fault(fault)?.1;
    std::iter::successors(through(summary), |child| through(child.summary)).collect()
}

/// Whether a class's own parameters leave out the faulty text. Then that is wrong in itself,
/// and whoever selects it is not to blame.
fn left_out(summary: &Summary<'_>, fault: &Fault<'_>, chain: &[Child<'_>]) -> bool {
    summary.inactive.iter().any(|inactive| {
        covers(inactive, fault.span())
            || chain
                .iter()
                .any(|child| covers(inactive, &child.instance.span()))
    })
}

/// Whether a unit in the conflict comes from `class`, or from a parameter of a dependency.
fn rests_on<'a>(checker: &Checker<'a>, class: &Class<'a>, fault: &Fault<'a>) -> bool {
    let Content::Conflict(conflict) = &fault.content else {
        return false;
    };
    let is_dependency = !checker.tree.library.is_checked(fault.span().source());
    let is_cause = |site: &Site| {
        class.holds(&site.span) || (is_dependency && matches!(site.sides[0], Side::Configurable(_)))
    };
    let mut steps = conflict
        .left
        .derivation
        .steps()
        .chain(conflict.right.derivation.steps());
    steps.any(|(Step::Given { site, .. } | Step::Inferred { site, .. })| is_cause(site))
}

/// The declaration or extends clause of `class` through which the fault comes.
fn cause<'a>(
    checker: &Checker<'a>,
    class: &'a Class<'a>,
    fault: &Fault<'a>,
    through: Option<&Child<'a>>,
) -> Option<Span> {
    let entry = through.map_or(fault.span().clone(), |child| child.instance.span());
    if class.holds(&entry) {
        return Some(entry);
    }
    let bases = &checker.tree.layout(class).bases;
    let holder = bases.iter().find(|(base, _)| {
        checker
            .tree
            .layout(base)
            .levels
            .iter()
            .any(|level| level.holds(&entry))
    });
    holder.map(|(_, clause)| class.file.span(*clause))
}
