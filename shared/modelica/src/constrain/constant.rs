//! Numbers with a name, which are never given a unit: one `eps` serves many quantities.

use std::f64::consts::{PI, TAU};

use unitcheck_frontend::tree::{Attribute, ById, Found, Instance};
use unitcheck_syntax::ast::{Causality, ExprKind, Variability};

use super::context::Context;
use super::expression::expression;
use super::operand::{Form, Literal};
use super::overload::is_all_literal;

/// Beyond these sizes a number stands for "almost zero" or "no limit".
const ORDINARY: std::ops::Range<f64> = 1e-14..1e30;

/// What a Real without a unit counts as, unless it is an unknown.
pub(super) fn unitless_constant<'a>(
    cx: &mut Context<'_, 'a>,
    variable: &'a Instance<'a>,
) -> Option<Form<'a>> {
    if variable.is_package_constant() {
        // The fields of a record of data are coefficients, each with a unit that nobody wrote.
        let is_data = variable.depth > 1
            && !variable
                .parent
                .is_some_and(|record| cx.tree.layout_of(record).is_operator_record);
        return Some(if is_data {
            Form::Any
        } else {
            literal_constant(cx, variable)
        });
    }
    // The user of a class may set a parameter or an input to a quantity.
    if variable.variability == Variability::Parameter
        || cx.tree.causality(variable) != Causality::None
    {
        return None;
    }
    if renames_machine_constant(cx, variable) {
        return Some(Form::Any);
    }
    let is_own_constant =
        variable.variability == Variability::Constant && cx.tree.rank(variable) == 0;
    let value = is_own_constant.then(|| cx.frame.evaluator.variable(variable)?.number())??;
    let is_pi = [PI, TAU, PI / 2.0, PI / 180.0, 180.0 / PI]
        .iter()
        .any(|multiple| (value / multiple - 1.0).abs() < 1e-5);
    is_pi.then(|| literal_constant(cx, variable))
}

/// As in `Real MIN = Modelica.Constants.eps`.
fn renames_machine_constant<'a>(cx: &mut Context<'_, 'a>, variable: &'a Instance<'a>) -> bool {
    let Some(binding) = variable.binding().filter(|binding| {
        variable
            .parent
            .is_some_and(|parent| parent.is(binding.owner))
    }) else {
        return false;
    };
    let ExprKind::Reference(name) = &binding.value.expr.kind else {
        return false;
    };
    let Ok(Found::Component(constant)) = cx.tree.lookup(binding.value.scope, name) else {
        return false;
    };
    let is_unitless = constant.is_global && cx.tree.attribute(constant, Attribute::Unit).is_none();
    is_unitless
        && cx
            .frame
            .evaluator
            .variable(constant)
            .and_then(|value| value.number())
            .is_some_and(|value| !ORDINARY.contains(&value.abs()))
}

/// A literal if its value is made of literals. Otherwise it has a unit that is not known.
fn literal_constant<'a>(cx: &mut Context<'_, 'a>, constant: &'a Instance<'a>) -> Form<'a> {
    if !is_made_of_literals(cx, constant) {
        return Form::Any;
    }
    let is_scalar = cx.tree.rank(constant) == 0;
    let value = is_scalar
        .then(|| cx.frame.evaluator.variable(constant)?.number())
        .flatten();
    Form::Literal(value.map_or(Literal::unknown(false), |value| Literal::of(value, false)))
}

fn is_made_of_literals<'a>(cx: &mut Context<'_, 'a>, constant: &'a Instance<'a>) -> bool {
    let known = &cx.env.literal_constants;
    if let Some(&is_literal) = known.borrow().get(&ById(constant)) {
        return is_literal;
    }
    // A constant that needs itself finds this.
    known.borrow_mut().insert(ById(constant), false);
    let is_literal = constant.binding().is_some_and(|binding| {
        let look = |cx: &mut Context<'_, 'a>| {
            let value = expression(cx, binding.value.expr);
            is_all_literal(cx, &value)
        };
        cx.tree.deeper(|| cx.aside(binding.value, look)) == Some(true)
    });
    known.borrow_mut().insert(ById(constant), is_literal);
    is_literal
}
