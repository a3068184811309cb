//! The unit of an expression, by its kind.

use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::Scoped;
use unitcheck_syntax::ast::{Expr, ExprKind};

use super::arithmetic::{product_of, sum_of};
use super::array::{array_constructor, comprehension, matrix_of, subscripted};
use super::call::{call_result, partial_call};
use super::context::Context;
use super::conversion::unit_argument;
use super::equate::{equate, numeric, settle, share};
use super::operand::{Form, Literal, Operand};
use super::power::power_of;
use super::record::field_of;
use super::reference::reference_to;
use crate::site::Side;

pub(super) fn expression<'a>(cx: &mut Context<'_, 'a>, expr: &'a Expr) -> Operand<'a> {
    outputs_of(cx, expr).single()
}

/// Checks an expression whose own unit does not matter.
pub(super) fn discard<'a>(cx: &mut Context<'_, 'a>, expr: &'a Expr) {
    let operand = expression(cx, expr);
    settle(cx, operand);
}

/// Like `expression`, but a call keeps all its outputs.
pub(super) fn outputs_of<'a>(cx: &mut Context<'_, 'a>, expr: &'a Expr) -> Operand<'a> {
    let Some(marks) = &mut cx.frame.marks else {
        return by_kind(cx, expr);
    };
    marks.enter(expr, cx.scope);
    let mut operand = by_kind(cx, expr);
    if let Some(marks) = &mut cx.frame.marks {
        marks.leave(&mut operand);
    }
    operand
}

fn by_kind<'a>(cx: &mut Context<'_, 'a>, expr: &'a Expr) -> Operand<'a> {
    let side = Side::Text(expr.range);
    let scalar = |form| Operand::new(form, Side::Text(expr.range), Some(0));
    match &expr.kind {
        ExprKind::Integer(integer) => scalar(Form::Literal(Literal::of(*integer as f64, true))),
        ExprKind::Real(real) => scalar(Form::Literal(Literal::of(*real, false))),
        ExprKind::Measure(_, unit) => scalar(Form::of(unit_argument(cx, unit))),
        ExprKind::End => scalar(Form::Literal(Literal::integer())),
        ExprKind::Boolean(_) | ExprKind::String(_) => scalar(Form::Any),
        ExprKind::Reference(reference) => reference_to(cx, reference, side),
        ExprKind::Call(call) => call_result(cx, call, side),
        ExprKind::PartialCall(call) => partial_call(cx, call, side),
        ExprKind::Negate(operand) => negation(cx, operand, side),
        ExprKind::Sum(terms) => sum_of(cx, terms, side),
        ExprKind::Product(factors) => product_of(cx, factors, side),
        ExprKind::Power(operands) => {
            let base = expression(cx, &operands[0]);
            power_of(cx, base, &operands[1], side)
        }
        ExprKind::Compare(_, operands) => {
            let (left, right) = (expression(cx, &operands[0]), expression(cx, &operands[1]));
            equate(cx, left.computed(), right.computed());
            scalar(Form::Any)
        }
        ExprKind::Not(operand) => logical(cx, std::slice::from_ref(operand), side),
        ExprKind::And(operands) | ExprKind::Or(operands) => logical(cx, operands, side),
        ExprKind::If(branches, otherwise) => conditional(cx, branches, otherwise, side),
        ExprKind::Range(bounds) => {
            let bounds = bounds
                .iter()
                .map(|bound| expression(cx, bound).computed())
                .collect();
            Operand {
                rank: Some(1),
                ..share(cx, bounds, side)
            }
        }
        ExprKind::Array(elements) => array_constructor(cx, elements, side),
        ExprKind::Matrix(rows) => matrix_of(cx, rows, side),
        ExprKind::Comprehension(element, iterations) => {
            comprehension(cx, element, iterations, side)
        }
        ExprKind::Index(array, subscripts) => subscripted(cx, array, subscripts, side),
        ExprKind::Field(record, name) => {
            let record = expression(cx, record);
            field_of(cx, &record, name).unwrap_or(Operand::any(side))
        }
        ExprKind::Tuple(_) | ExprKind::Colon | ExprKind::Break => Operand::any(side),
    }
}

fn logical<'a>(cx: &mut Context<'_, 'a>, operands: &'a [Expr], side: Side) -> Operand<'a> {
    operands.iter().for_each(|operand| discard(cx, operand));
    Operand::any(side)
}

fn negation<'a>(cx: &mut Context<'_, 'a>, operand: &'a Expr, side: Side) -> Operand<'a> {
    let mut negated = Operand {
        side,
        ..expression(cx, operand)
    };
    if let Form::Literal(literal) = &mut negated.form {
        literal.value = literal.value.map(|value| -value);
    }
    numeric(cx, negated).computed()
}

fn conditional<'a>(
    cx: &mut Context<'_, 'a>,
    branches: &'a [(Expr, Expr)],
    otherwise: &'a Expr,
    side: Side,
) -> Operand<'a> {
    if let Some(branch) = tried_branch(cx, branches, otherwise) {
        return expression(cx, branch);
    }
    let mut values = Vec::new();
    let mut last = otherwise;
    for (condition, value) in branches {
        discard(cx, condition);
        // If a branch is tried, parameters do not decide this one, and their values must not count.
        let is_asked = cx.reading.branch.is_none();
        match is_asked.then(|| cx.evaluate(condition)).flatten() {
            Some(Value::Boolean(false)) => cx.out.leaves_out = true,
            Some(_) => {
                cx.out.leaves_out = true;
                last = value;
                break;
            }
            None => values.push(expression(cx, value)),
        }
    }
    values.push(expression(cx, last));
    share(cx, values, side)
}

/// The branch to try, if one is asked for and parameters decide the if-expression.
fn tried_branch<'a>(
    cx: &mut Context<'_, 'a>,
    branches: &'a [(Expr, Expr)],
    otherwise: &'a Expr,
) -> Option<&'a Expr> {
    let branch = cx.reading.branch?;
    // Its own evaluator, since these values must not count as read.
    let mut evaluator = Evaluator::new(cx.tree, cx.frame.root);
    evaluator.locals.clone_from(&cx.frame.evaluator.locals);
    let scope = cx.scope;
    branches
        .iter()
        .find_map(|(expr, _)| evaluator.evaluate(Scoped { expr, scope }))?;
    cx.out.choices.push(branches.len() + 1);
    Some(branches.get(branch).map_or(otherwise, |(_, value)| value))
}
