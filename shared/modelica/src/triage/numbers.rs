//! Numbers that may stand for quantities.

use std::f64::consts::PI;

use unitcheck_frontend::tree::covers;
use unitcheck_report::Span;
use unitcheck_syntax::ast::{ExprKind, Operator, Variability};
use unitcheck_units::{Exponent, Unit};

use super::familiar;
use super::study::{Clash, Study};
use crate::constrain::{Kind, Number, Part};

/// The numbers of one product, and the unit that they would need together.
pub(super) struct Numbers {
    pub spans: Vec<Span>,
    /// If they all divide, that of the divisor.
    pub unit: Unit,
    /// Formulas have such numbers too.
    pub are_round: bool,
    /// They stand in another statement than the clash.
    pub are_far: bool,
}

/// The factors of the product at `mark` that are numbers, but not pure ones.
pub(super) fn of_product<'s, 'a>(
    study: &'s Study<'a>,
    mark: usize,
) -> impl Iterator<Item = &'s Part<'a>> {
    let is_product = (study.part(mark)).is_some_and(|part| {
        matches!(part.expr.kind, ExprKind::Product(_)) && part.number.is_none()
    });
    let factors = study.children[mark].iter().filter(move |_| is_product);
    let factors = factors.filter_map(|&factor| study.part(factor));
    // The 3 of `area*3` is more likely a length than the 3 of `m*v*3` is anything.
    let is_bare = study.children[mark].len() == 2;
    factors.filter(move |factor| {
        factor
            .number
            .is_some_and(|number| !is_pure(number, is_bare))
    })
}

pub(super) fn has_coefficient(study: &Study<'_>, mark: usize) -> bool {
    of_product(study, mark).next().is_some()
}

/// The numbers that would clear a clash if they had a unit: the nearest, and the least round.
pub(super) fn clearing(study: &Study<'_>, clash: &Clash) -> Option<Numbers> {
    let all = study.parts(clash).filter_map(|(mark, product)| {
        of_product(study, mark).next()?;
        let factors = study.children[mark]
            .iter()
            .filter_map(|&own| study.part(own));
        let numbers = factors.filter(|own| own.number.is_some_and(|number| !is_pure(number, true)));
        let numbers: Vec<_> = numbers.collect();
        let ExprKind::Product(factors) = &product.expr.kind else {
            return None;
        };
        let divides = |number: &&Part<'_>| {
            let mut factors = factors.iter();
            factors.any(|(operator, own)| {
                *operator == Operator::Divide && own.range == number.expr.range
            })
        };
        let are_divisors = numbers.iter().all(divides);
        let unit = clash.factor_at(mark)?;
        let spans: Vec<_> = numbers
            .iter()
            .map(|own| own.scope.span(own.expr.range))
            .collect();
        let are_round = numbers.iter().all(|own| own.number.is_some_and(is_round));
        let are_far = !covers(&clash.conflict.site.span, &spans[0]);
        let unit = unit
            .pow(Exponent::from(if are_divisors { -1 } else { 1 }))
            .ok()?;
        let is_free = study.firm_support[mark] == 0 || !(are_round || are_far);
        is_free.then_some(Numbers {
            spans,
            unit,
            are_round,
            are_far,
        })
    });
    all.min_by_key(|numbers| (numbers.are_round, numbers.are_far))
}

/// Whether the expression at `mark` is one number times one quantity.
pub(super) fn is_multiple(study: &Study<'_>, mark: usize) -> bool {
    let is_number = |&own: &usize| study.part(own).is_some_and(|own| own.number.is_some());
    let (part, factors) = (study.part(mark), &study.children[mark]);
    part.is_some_and(|part| matches!(part.expr.kind, ExprKind::Product(_)))
        && factors.len() == 2
        && factors.iter().any(is_number)
}

/// The whole numbers in the formula for a parameter, if they could be a familiar quantity: the 4 K
/// of `Q/cp/4`, or the 1 Pa of `1/m_flow`.
pub(super) fn in_sizing(study: &Study<'_>, clash: &Clash) -> Option<Numbers> {
    study.parts(clash).find_map(|(mark, product)| {
        let (Kind::Value(target, binding), ExprKind::Product(factors)) = (
            &study.statements[product.statement].kind,
            &product.expr.kind,
        ) else {
            return None;
        };
        let mut whole = factors.iter();
        let (operator, number) =
            whole.rfind(|(_, own)| matches!(own.kind, ExprKind::Integer(_)))?;
        let is_fraction = |&own: &usize| {
            let number = study.part(own).and_then(|own| own.number);
            number.is_some_and(|number| !number.is_integer)
        };
        let power = if *operator == Operator::Divide { -1 } else { 1 };
        let unit = clash.factor_at(mark)?.pow(power.into()).ok()?;
        let is_sizing = target.variability != Variability::Varying
            && binding.value.scope.span(binding.range) == clash.conflict.site.span
            && !study.children[mark].iter().any(is_fraction)
            && familiar::name(unit.dimension()).is_some();
        is_sizing.then(|| Numbers {
            spans: vec![product.scope.span(number.range)],
            unit,
            are_round: true,
            are_far: false,
        })
    })
}

/// A count, or a ratio of small Integers, perhaps with pi or a root in it.
fn is_pure(number: Number, is_bare: bool) -> bool {
    number.value.map_or(number.is_integer, |value| {
        is_ratio(value, if is_bare { 2 } else { 4 })
    })
}

fn is_round(number: Number) -> bool {
    let is_usual = |value: f64| {
        let size = value.abs().max(value.abs().recip());
        let is_near = |usual: &f64| (size / usual - 1.0).abs() < 1e-9;
        [6.0, 8.0, 12.0, 16.0, 32.0, 64.0, 128.0]
            .iter()
            .any(is_near)
    };
    number
        .value
        .is_some_and(|value| is_ratio(value, 4) || is_usual(value) || is_usual(value / PI))
}

/// A ratio of Integers up to `largest`; or up to 4, with pi or a root.
fn is_ratio(value: f64, largest: u8) -> bool {
    let is_ratio = |value: f64, largest: u8, tolerance: f64| {
        let ratios =
            (1..=largest).flat_map(|a| (1..=largest).map(move |b| f64::from(a) / f64::from(b)));
        ratios
            .into_iter()
            .any(|ratio| (value.abs() / ratio - 1.0).abs() < tolerance)
    };
    let with_pi = [value / PI, value * PI, value / (PI * PI)];
    value == 0.0
        || is_ratio(value, largest, 1e-5)
        || with_pi.into_iter().any(|rest| is_ratio(rest, 4, 6e-4))
        || is_ratio(value * value, 3, 1e-4)
}
