//! Why a clash may be harmless: a number, written or not, has a unit.

use unitcheck_syntax::ast::ExprKind;

use super::decide::Cause;
use super::numbers;
use super::study::{Clash, Study};
use crate::constrain::{Mark, Part};
use crate::site::Side;

pub(super) fn excuse(study: &Study<'_>, clash: &Clash) -> Option<Cause> {
    match numbers::clearing(study, clash) {
        Some(numbers) if !numbers.are_far => Some(Cause::Numbers(numbers)),
        _ if is_ramp(study, clash) => Some(Cause::Ramp),
        Some(numbers) => Some(Cause::Numbers(numbers)),
        None => (is_fit(study, clash) || is_exponential(study, clash)).then_some(Cause::Fit),
    }
}

/// `p = exp(...)`, the inverse of `log(p)`.
fn is_exponential(study: &Study<'_>, clash: &Clash) -> bool {
    let is_side = |part: &Part<'_>| {
        let mut sides = clash.compared().sides.iter();
        part.parent.is_none() && sides.any(|side| side.range() == Some(part.expr.range))
    };
    study.parts(clash).any(|(_, part)| match &part.expr.kind {
        ExprKind::Call(call) => {
            is_side(part)
                && call
                    .function
                    .parts
                    .last()
                    .is_some_and(|own| own.name == "exp")
        }
        _ => false,
    })
}

/// `time` is all that one side is made of, or it would fit without its unit.
fn is_ramp(study: &Study<'_>, clash: &Clash) -> bool {
    let is_time = |part: &Part<'_>| matches!(&part.expr.kind, ExprKind::Reference(name) if name.simple().is_some_and(|name| name == "time"));
    let is_declared = |&mark: &usize| matches!(&study.marks[mark], Mark::Declaration(own) if own.element.is_none());
    let fits_as_number = |mark| {
        let unit = study.unit(mark).zip(clash.factor_at(mark));
        unit.is_some_and(|(unit, factor)| {
            unit.mul(&factor)
                .is_ok_and(|unit| unit.dimension().is_one())
        })
    };
    let mut times = study.parts(clash).filter(|(_, part)| is_time(part));
    times.any(|(mark, _)| fits_as_number(mark) || clash.marks().filter(is_declared).count() <= 1)
}

/// A logarithm or an odd power of a quantity, or an elementary function of a sum or of numbers.
fn is_fit(study: &Study<'_>, clash: &Clash) -> bool {
    let site = clash.compared();
    let by = match &site.sides[0] {
        Side::Demand(by) if !by.starts_with("the input") => by.trim_matches('`'),
        Side::Implied(names) if clash.conflict.left.unit.is_one() => &names[0],
        _ => return false,
    };
    if by.starts_with("log") || by.starts_with("a power") {
        return true;
    }
    let is_there = |part: &Part<'_>| {
        site.sides[1]
            .range()
            .is_some_and(|range| part.expr.range.contains(range))
            && part.scope.class.holds(&site.span)
    };
    // Marks count from the outside in, and a function's result has none of its argument's.
    let argument = study.parts(clash).find(|(_, part)| is_there(part));
    let (mut inside, mut has_product): (Vec<_>, _) =
        (argument.map(|(mark, _)| mark).into_iter().collect(), false);
    while let Some(mark) = inside.pop() {
        if numbers::has_coefficient(study, mark) {
            return true;
        }
        has_product |= study
            .part(mark)
            .is_some_and(|part| matches!(part.expr.kind, ExprKind::Product(_)));
        inside.extend(&study.children[mark]);
    }
    let is_angle = ["sin", "cos", "tan"].contains(&by);
    argument.is_some()
        && !has_product
        && !is_angle
        && clash.conflict.left.unit.dimension().is_dimensionless()
}
