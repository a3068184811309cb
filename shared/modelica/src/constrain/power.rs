//! Powers.

use unitcheck_frontend::evaluate::Value;
use unitcheck_syntax::ast::{Expr, ExprKind, Operator};
use unitcheck_units::{Exponent, MAX_EXPONENT, Unit};

use super::arithmetic::multiply;
use super::context::Context;
use super::equate::{as_whole, demand};
use super::expression::expression;
use super::operand::{Form, Literal, Operand};
use crate::fault::Gap;
use crate::site::{Side, Term};

/// In a longer product, each power is taken on its own.
const MAX_FACTORS_COMPARED: usize = 64;

/// The factor at `at`. Powers of one exponent count as one, since `dp^n/dp0^n` is sound for
/// any `n`: the first stands for all, and the others give `None`.
pub(super) fn factor_at<'a>(
    cx: &mut Context<'_, 'a>,
    factors: &'a [(Operator, Expr)],
    at: usize,
) -> Option<Operand<'a>> {
    let (operator, factor) = &factors[at];
    let Some([base, exponent]) =
        real_power(factor).filter(|_| factors.len() <= MAX_FACTORS_COMPARED)
    else {
        return Some(expression(cx, factor));
    };
    let text = cx.scope.class.file.source.text();
    let like = |(operator, other): &'a (Operator, Expr)| {
        let [base, own] = real_power(other)?;
        (text[own.range.bytes()] == text[exponent.range.bytes()]).then_some((
            *operator,
            base,
            other.range,
        ))
    };
    if factors[..at].iter().find_map(like).is_some() {
        return None;
    }
    let (mut joint, mut range) = (expression(cx, base), factor.range);
    for (other_operator, base, other) in factors[at + 1..].iter().filter_map(like) {
        let is_alike = (other_operator == Operator::Divide) == (*operator == Operator::Divide);
        let operator = if is_alike {
            Operator::MultiplyElements
        } else {
            Operator::Divide
        };
        let base = expression(cx, base);
        range = range.to(other);
        joint = multiply(
            cx,
            joint,
            operator,
            base,
            Side::Words("the product of the bases"),
        );
    }

    Some(power_of(cx, joint, exponent, Side::Text(range)))
}

pub(super) fn power_of<'a>(
    cx: &mut Context<'_, 'a>,
    base: Operand<'a>,
    exponent_expr: &'a Expr,
    side: Side,
) -> Operand<'a> {
    let exponent = expression(cx, exponent_expr);
    let rank = base.rank.max(exponent.rank);
    if let Some((base, exponent)) = base.literal().zip(exponent.literal()) {
        let value = base
            .value
            .zip(exponent.value)
            .map(|(base, exponent)| base.powf(exponent));
        return Operand::new(
            Form::Literal(value.map_or(Literal::unknown(false), |value| Literal::of(value, false))),
            side,
            rank,
        );
    }
    let (written, is_integer) = exponent
        .literal()
        .map_or((None, false), |literal| (literal.value, literal.is_integer));
    let is_unknown = matches!(exponent.form, Form::Any);
    demand(cx, "an exponent", Unit::one(), exponent);
    let base = as_whole(cx, base);
    let form = match &base.form {
        Form::Literal(_) => Form::fixed(Unit::one()),
        Form::Quantity(term) if term.is_known() && term.unit.is_one() && term.trace.is_empty() => {
            Form::fixed(Unit::one())
        }
        Form::Quantity(term) => {
            match written.or_else(|| cx.evaluate(exponent_expr).as_ref().and_then(Value::number)) {
                Some(value) if value.abs() > f64::from(MAX_EXPONENT) => {
                    Form::of(cx.within_limits(Err(unitcheck_units::Overflow)))
                }
                Some(value) if rational(value).is_some() => {
                    raise(cx, (**term).clone(), rational(value))
                }
                _ if is_integer || is_unknown || cx.settings.any_literals => Form::Any,
                // Each call may bring another exponent, and the formula may be sound for all.
                None if cx.frame.is_function() && term.is_known() => {
                    cx.leave(Gap::UnknownExponent, exponent_expr.range);
                    Form::Any
                }
                _ => {
                    demand(
                        cx,
                        "a power that is not a multiple of 1/2, 1/3 or 1/4",
                        Unit::one(),
                        base,
                    );
                    Form::fixed(Unit::one())
                }
            }
        }
        _ => Form::Any,
    };
    Operand::new(form, side, rank)
}

pub(super) fn raise<'a>(
    cx: &mut Context<'_, 'a>,
    base: Term,
    exponent: Option<Exponent>,
) -> Form<'a> {
    Form::of(exponent.and_then(|exponent| cx.within_limits(base.computed().pow(exponent))))
}

/// The base and the exponent, unless that is a whole number.
fn real_power(factor: &Expr) -> Option<&[Expr; 2]> {
    match &factor.kind {
        ExprKind::Power(operands) if !matches!(operands[1].kind, ExprKind::Integer(_)) => {
            Some(operands)
        }
        _ => None,
    }
}

/// The exponent, if it is a multiple of 1/2, 1/3 or 1/4. `0.333333` counts as a third.
fn rational(value: f64) -> Option<Exponent> {
    (1..=4).find_map(|denominator| {
        let numerator = value * f64::from(denominator);
        let tolerance = if denominator == 3 { 1.5e-3 } else { 1e-9 };
        ((numerator - numerator.round()).abs() < tolerance
            && (denominator != 3 || numerator.round() % 3.0 != 0.0))
            .then(|| Exponent::new(numerator.round() as i32, denominator))
    })
}
