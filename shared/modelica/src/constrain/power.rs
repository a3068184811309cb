//! Powers.

use unitcheck_syntax::ast::{Expr, ExprKind, Operator};
use unitcheck_units::{Exponent, MAX_EXPONENT, Overflow, Unit};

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
    let mut value = || written.or_else(|| cx.evaluate(exponent_expr)?.number());
    let form = match &base.form {
        Form::Literal(_) => Form::fixed(Unit::one()),
        Form::Named(named) => {
            let exponent = value()
                .filter(|value| value.abs() <= f64::from(MAX_EXPONENT))
                .and_then(rational);
            exponent
                .and_then(|exponent| named.clone().pow(exponent))
                .map_or(Form::Any, Form::Named)
        }
        Form::Quantity(term) if term.is_known() && term.unit.is_one() && term.trace.is_empty() => {
            Form::fixed(Unit::one())
        }
        Form::Quantity(term) => match value() {
            Some(value) if value.abs() > f64::from(MAX_EXPONENT) => {
                Form::of(cx.within_limits(Err(Overflow)))
            }
            Some(value)
                if let Some(exponent) =
                    rational(value).or_else(|| integer_ratio(cx, exponent_expr)) =>
            {
                raise(cx, (**term).clone(), Some(exponent))
            }
            _ if cx.settings.any_literals => Form::Any,
            _ if is_integer || is_unknown => cx.unchecked(),
            // Each call may bring another exponent, and the formula may be sound for all.
            None if cx.frame.is_function() && term.is_known() => {
                cx.leave(Gap::UnknownExponent, exponent_expr.range);
                Form::Any
            }
            _ => {
                let by = "a power that is no ratio of Integers, nor a multiple of 1/2, 1/3 or 1/4,";
                demand(cx, by, Unit::one(), base);
                Form::fixed(Unit::one())
            }
        },
        _ => Form::Any,
    };
    Operand::new(form, side, rank)
}

pub(super) fn raise<'a>(
    cx: &mut Context<'_, 'a>,
    base: Term,
    exponent: Option<Exponent>,
) -> Form<'a> {
    match exponent {
        Some(exponent) => Form::of(cx.within_limits(base.computed().pow(exponent))),
        None => cx.unchecked(),
    }
}

/// The value of `1/5` or `-(n - 1)/n`, which is exact.
fn integer_ratio<'a>(cx: &mut Context<'_, 'a>, expr: &'a Expr) -> Option<Exponent> {
    let is_small = |ratio: &Exponent| ratio.numer().abs().max(*ratio.denom()) <= MAX_EXPONENT;
    let ratio = match &expr.kind {
        ExprKind::Negate(operand) => -integer_ratio(cx, operand)?,
        ExprKind::Sum(operands) | ExprKind::Product(operands) => {
            let first = integer_ratio(cx, &operands[0].1)?;
            operands[1..]
                .iter()
                .try_fold(first, |left, (operator, right)| {
                    let right = integer_ratio(cx, right)?;
                    let result = match operator {
                        Operator::Add => left + right,
                        Operator::Subtract => left - right,
                        Operator::Divide if *right.numer() == 0 => return None,
                        Operator::Divide => left / right,
                        Operator::Multiply | Operator::MultiplyElements => left * right,
                    };
                    Some(result).filter(is_small)
                })?
        }
        _ => i32::from(i16::try_from(cx.evaluate(expr)?.integer()?).ok()?).into(),
    };
    Some(ratio).filter(is_small)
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
