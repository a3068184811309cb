//! A conversion factor that is wrong.

use unitcheck_report::{Applicability, Edit, Fix};
use unitcheck_solver::Step;
use unitcheck_syntax::ast::{Expr, ExprKind, Operator};
use unitcheck_units::{Accuracy, ConversionCheck, format_number};

use super::decide::Cause;
use super::study::Study;
use crate::site::{Conflict, Side};

/// So many numbers in the terms of one sum are the coefficients of a fit.
const FIT_TERMS: usize = 2;

pub(super) fn cause(study: &Study<'_>, conflict: &Conflict, check: ConversionCheck) -> Cause {
    let span = &conflict.site.span;
    let parts: Vec<_> = study.written_in(span).collect();
    let is_coefficient = |mark: usize| {
        let mut numbers = super::numbers::of_product(study, mark);
        numbers.any(|own| {
            own.number
                .and_then(|own| own.value)
                .is_none_or(|value| !is_conversion_like(value, check))
        })
    };
    if parts
        .iter()
        .filter(|(mark, _)| is_coefficient(*mark))
        .count()
        >= FIT_TERMS
    {
        return Cause::Fit;
    }
    let mut steps = [&conflict.left, &conflict.right]
        .into_iter()
        .flat_map(|term| term.derivation.steps());
    let (to, from) = (&conflict.left.unit, &conflict.right.unit);
    // Turns may count as 1 or as 2 pi, and a zero point needs more than a factor.
    let is_certain = !(to.has_offset() || from.has_offset())
        && from.factor_words(to) == Some(format_number(check.right.factor));
    let is_declared = is_certain
        && conflict.earlier.is_none()
        && steps.all(|step| matches!(step, Step::Given { .. }));
    let written = |side: &Side| {
        let mut parts = parts.iter();
        parts
            .find(|(_, part)| Some(part.expr.range) == side.range())
            .map(|(_, part)| part.expr)
    };
    let sides = conflict.site.sides.each_ref().map(written);
    let has_numbers = [&conflict.left, &conflict.right].map(|term| !term.factors.is_none());
    let edit = match (sides, has_numbers) {
        ([_, Some(value)], [false, false]) => {
            Some((value, converted(span.source().text(), value, check)))
        }
        ([_, Some(value)], [false, true]) | ([Some(value), _], [true, false]) => {
            inverted(span.source().text(), value, check).map(|edit| (value, edit))
        }
        _ => None,
    };
    let fix = edit.filter(|_| is_declared).and_then(|(value, edit)| {
        Fix::within(
            span.source().span(value.range.bytes()),
            vec![edit],
            Applicability::Unsafe,
        )
    });
    Cause::Conversion(fix)
}

/// A power of ten, or the conversion itself either way.
fn is_conversion_like(value: f64, check: ConversionCheck) -> bool {
    let [size, right] = [value.abs(), check.right.factor].map(|value| value.log10().abs());
    (size - size.round()).abs() < 1e-9 || (size - right).abs() < 5e-3
}

/// Appends the factor, as a divisor where that is the shorter number.
fn converted(source: &str, value: &Expr, check: ConversionCheck) -> Edit {
    let [factor, divisor] = [check.right.factor, check.right.factor.recip()].map(format_number);
    let conversion = match divisor.len() < factor.len() {
        true => format!("/{divisor}"),
        false => format!("*{factor}"),
    };
    let text = &source[value.range.bytes()];
    let text = match value.kind {
        ExprKind::Reference(_) | ExprKind::Call(_) | ExprKind::Product(_) | ExprKind::Power(_) => {
            text.to_owned()
        }
        _ => format!("({text})"),
    };
    Edit::replace(value.range.bytes(), text + &conversion)
}

/// Turns round the one number that is the conversion's inverse.
fn inverted(source: &str, value: &Expr, check: ConversionCheck) -> Option<Edit> {
    let ExprKind::Product(factors) = &value.kind else {
        return None;
    };
    let is_it = |(_, factor): &(Operator, Expr)| {
        let number = match factor.kind {
            ExprKind::Integer(integer) => integer as f64,
            ExprKind::Real(real) => real,
            _ => return false,
        };
        (number.ln().abs() - check.right.factor.ln().abs()).abs() < 1e-6
    };
    let at = factors
        .iter()
        .position(is_it)
        .filter(|_| check.finding == Accuracy::Inverted)?;
    let (operator, number) = &factors[at];
    let (text, end) = (&source[number.range.bytes()], number.range.end as usize);
    let sign = if *operator == Operator::Divide {
        '*'
    } else {
        '/'
    };
    Some(match at.checked_sub(1) {
        Some(before) => Edit::replace(
            factors[before].1.range.end as usize..end,
            format!("{sign}{text}"),
        ),
        None => Edit::replace(number.range.bytes(), format!("1/{text}")),
    })
}
