//! Protected variables that are declared wrongly together, and so only bear each other out.

use unitcheck_syntax::ast::Name;
use unitcheck_units::Unit;

use super::study::{Study, without_radians};
use crate::constrain::{Declaration, Mark};

/// Only so many clashes of a class are searched, which keeps the work linear.
const MAX_CLASHES: usize = 64;

pub(super) struct Fellows {
    pub names: Vec<Name>,
    pub needed: Unit,
}

/// Those for which one new unit clears the clash `at` and a further one each, and opens none.
pub(super) fn of(study: &Study<'_>, at: usize) -> Option<Fellows> {
    let clash = study.clashes.get(at).filter(|_| at < MAX_CLASHES)?;
    clash.marks().find_map(|mark| {
        let (declared, factor) = (&protected(study, mark)?.unit, clash.factor_at(mark)?);
        let mut group = with_same_cure(study, declared, &factor);
        keep_unsupported(study, &mut group);
        let clashes: Vec<_> = group.iter().map(|&(_, at)| at).collect();
        let is_joint = group.iter().any(|&(own, _)| own == mark) && study.places(&clashes) > 1;
        let needed = declared.mul(&factor).ok().filter(|_| is_joint)?;
        let name = |&(mark, _): &(usize, _)| Some(protected(study, mark)?.variable.name.clone());
        Some(Fellows {
            names: group.iter().filter_map(name).collect(),
            needed: without_radians(&needed),
        })
    })
}

fn protected<'s, 'a>(study: &'s Study<'a>, mark: usize) -> Option<&'s Declaration<'a>> {
    match &study.marks[mark] {
        Mark::Declaration(own) if own.variable.prefixes.protected && own.element.is_none() => {
            Some(own)
        }
        _ => None,
    }
}

/// The declarations of the unit `declared` that `factor` would mend, each with its first clash.
fn with_same_cure(study: &Study<'_>, declared: &Unit, factor: &Unit) -> Vec<(usize, usize)> {
    let mut group = Vec::new();
    for (at, clash) in study.clashes.iter().enumerate().take(MAX_CLASHES) {
        let is_alike = |&mark: &usize| {
            protected(study, mark).is_some_and(|own| own.unit.equivalent(declared))
                && (clash.factor_at(mark)).is_some_and(|own| own.equivalent(factor))
        };
        group.extend(clash.marks().filter(is_alike).map(|mark| (mark, at)));
    }
    group.sort_unstable();
    group.dedup_by_key(|(mark, _)| *mark);
    group
}

/// Takes out each one on which an agreement would break if all were changed.
fn keep_unsupported(study: &Study<'_>, group: &mut Vec<(usize, usize)>) {
    while group.len() > 1 {
        let breaking = study.agreements.iter().find(|agreement| {
            let exponents = group.iter().filter_map(|&(own, _)| agreement.exponent(own));
            exponents.sum::<f32>().abs() > 1e-3
        });
        let Some(breaking) = breaking else { return };
        group.retain(|&(mark, _)| breaking.exponent(mark).is_none());
    }
    group.clear();
}
