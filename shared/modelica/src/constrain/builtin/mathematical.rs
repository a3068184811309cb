//! Functions of numbers.

use unitcheck_frontend::evaluate::real_function;
use unitcheck_syntax::ast::Operator;
use unitcheck_units::{Exponent, Unit};

use super::{Applied, angle_unit};
use crate::constrain::arithmetic::multiply;
use crate::constrain::context::Context;
use crate::constrain::equate::{as_whole, demand, numeric, settle, share};
use crate::constrain::operand::{Form, Literal, Operand};
use crate::constrain::power::raise;

pub(super) fn mathematical<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
) -> Option<Operand<'a>> {
    let (one, name) = (Unit::one(), applied.name);
    Some(match (name, applied.arguments.len()) {
        ("sin" | "cos" | "tan", 1) => {
            let angle = as_whole(cx, applied.take(0));
            // Radians would be a guess for the `f` of `sin(2*pi*f*time)`.
            let is_guess = matches!(&angle.form, Form::Quantity(term) if !term.is_known() && term.as_unknown().is_none());
            elementary(
                cx,
                applied,
                angle,
                if is_guess {
                    one.clone()
                } else {
                    angle_unit(cx)
                },
                one,
            )
        }
        ("asin" | "acos" | "atan", 1) => elementary_of_first(cx, applied, angle_unit(cx)),
        ("exp" | "log" | "log10" | "sinh" | "cosh" | "tanh" | "floor" | "ceil", 1) => {
            elementary_of_first(cx, applied, one)
        }
        ("integer", 1) => {
            elementary_of_first(cx, applied, one).with(Form::Literal(Literal::integer()))
        }
        ("sign", 1) => applied.result(Form::Literal(Literal::integer()), applied.arguments[0].rank),
        ("abs", 1) => {
            let value = numeric(cx, applied.take(0)).computed();
            value.literal().map_or(value.clone(), |literal| {
                value.with(Form::Literal(Literal {
                    value: literal.value.map(f64::abs),
                    ..literal.clone()
                }))
            })
        }
        ("sqrt", 1) => root_of(cx, applied, Some(2)),
        ("nthRoot", 2) => {
            let degree = applied
                .call
                .positional
                .get(1)
                .and_then(|degree| cx.evaluate(degree)?.integer());
            root_of(cx, applied, degree)
        }
        ("atan2" | "div", 2) => {
            let both = shared_arguments(cx, applied, 2).computed();
            let form = match both.literal() {
                Some(literal) => Form::Literal(Literal {
                    is_integer: literal.is_integer && name == "div",
                    ..Literal::default()
                }),
                None if name == "div" && matches!(both.form, Form::Any) => Form::Any,
                None => Form::fixed(if name == "div" { one } else { angle_unit(cx) }),
            };
            let result = applied.result(form, both.rank);
            settle(cx, both);
            result
        }
        ("min" | "max" | "homotopy", 2) => shared_arguments(cx, applied, 2),
        ("mod" | "rem", 2) => shared_arguments(cx, applied, 2).computed(),
        ("semiLinear", 3) => {
            let slopes = share(
                cx,
                vec![applied.take(1), applied.take(2)],
                applied.side.clone(),
            );
            multiply(
                cx,
                applied.take(0),
                Operator::MultiplyElements,
                slopes,
                applied.side.clone(),
            )
        }
        _ => return None,
    })
}

fn elementary_of_first<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
    gives: Unit,
) -> Operand<'a> {
    let argument = applied.take(0);
    elementary(cx, applied, argument, Unit::one(), gives)
}

/// A function of a literal is a literal.
fn elementary<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &Applied<'_, 'a>,
    argument: Operand<'a>,
    takes: Unit,
    gives: Unit,
) -> Operand<'a> {
    let value = |literal: &Literal| {
        literal
            .value
            .zip(real_function(applied.name))
            .map(|(value, function)| function(value))
    };
    let literal = argument.literal().map(|literal| {
        value(literal).map_or_else(Literal::default, |value| Literal::of(value, false))
    });
    let result = applied.result(
        literal.map_or(Form::fixed(gives), Form::Literal),
        argument.rank,
    );
    demand(cx, &format!("`{}`", applied.name), takes, argument);
    result
}

fn root_of<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
    degree: Option<i64>,
) -> Operand<'a> {
    let degree = degree
        .and_then(|degree| i32::try_from(degree).ok())
        .filter(|&degree| degree > 0);
    let radicand = as_whole(cx, applied.take(0));
    let form = match radicand.form {
        Form::Literal(literal) => {
            let value = literal
                .value
                .zip(degree)
                .map(|(value, degree)| value.powf(f64::from(degree).recip()));
            Form::Literal(value.map_or(
                Literal {
                    is_integer: false,
                    value: None,
                    ..literal
                },
                |value| Literal::of(value, false),
            ))
        }
        Form::Named(named) => degree
            .and_then(|degree| named.pow(Exponent::new(1, degree)))
            .map_or(Form::Any, Form::Named),
        Form::Quantity(term) => raise(cx, *term, degree.map(|degree| Exponent::new(1, degree))),
        _ => Form::Any,
    };
    applied.result(form, radicand.rank)
}

pub(super) fn shared_arguments<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
    count: usize,
) -> Operand<'a> {
    let arguments = (0..count).map(|at| applied.take(at)).collect();
    share(cx, arguments, applied.side.clone())
}
