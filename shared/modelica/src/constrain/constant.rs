//! Numbers with a name, which are never given a unit: one `eps` serves many quantities.

use std::f64::consts::{PI, TAU};

use unitcheck_frontend::tree::{Attribute, ById, Found, Instance};
use unitcheck_solver::Factors;
use unitcheck_syntax::ast::{Causality, ExprKind, Variability};
use unitcheck_units::Unit;

use super::access::{Access, undeclared_unit};
use super::context::Context;
use super::equate::unit_of;
use super::expression::expression;
use super::natural::seen_inferred;
use super::numbers::is_made_of_literals;
use super::operand::{Form, Literal, Operand};
use crate::site::{Constraint, Side, Term};

/// Beyond these sizes a number stands for "almost zero" or "no limit".
const ORDINARY: std::ops::Range<f64> = 1e-14..1e30;

/// What a Real without a unit counts as, unless it is an unknown.
pub(super) fn unitless_constant<'a>(
    cx: &mut Context<'_, 'a>,
    variable: &'a Instance<'a>,
) -> Option<Form<'a>> {
    if variable.is_package_constant() {
        return Some(package_constant(cx, variable));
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
    let value = is_own_number(cx, variable).then(|| number(cx, variable))??;
    let is_pi = [PI, TAU, PI / 2.0, PI / 180.0, 180.0 / PI]
        .iter()
        .any(|&multiple| is_near(value, multiple));
    is_pi.then(|| Form::Literal(Literal::of(value, false)))
}

/// A scalar constant of a model or function that is made of literals.
pub(super) fn is_own_number<'a>(cx: &Context<'_, 'a>, variable: &'a Instance<'a>) -> bool {
    variable.variability == Variability::Constant
        && cx.tree.rank(variable) == 0
        && is_made_of_literals(cx.env, variable)
}

/// The operand, with its constants as the unknowns that they are in a product with a quantity.
pub(super) fn with_unknown_constants<'a>(
    cx: &mut Context<'_, 'a>,
    operand: Operand<'a>,
) -> Operand<'a> {
    let Form::Named(named) = &operand.form else {
        return operand;
    };
    let one = Term::of(Unit::one()).times_factors(&named.factors);
    let term = named
        .constants
        .iter()
        .try_fold(one, |product, &(constant, exponent)| {
            let unit = undeclared_unit(cx, &Access::of(constant))?;
            if number(cx, constant).is_some_and(is_pure) {
                // This acts once the constant gets a unit, and objects unless that is a scale at most.
                let any_scale = Term::of(Unit::one()).times_factors(&Factors::Unknown);
                let site = cx.site(
                    &Side::PureNumber(constant.name.clone()),
                    &Side::Words("a number as simple as its value"),
                );
                cx.require(Constraint::part(unit.clone(), any_scale, site));
            }
            cx.within_limits(unit.pow(exponent).and_then(|power| product.times(&power)))
        });
    operand.with(Form::of(term))
}

/// A ratio of Integers up to 4, or such a multiple of pi.
fn is_pure(value: f64) -> bool {
    let mut ratios =
        (1..=4).flat_map(|above| (1..=4).map(move |below| f64::from(above) / f64::from(below)));
    ratios.any(|ratio| is_near(value.abs(), ratio) || is_near(value.abs(), ratio * PI))
}

fn is_near(value: f64, other: f64) -> bool {
    (value / other - 1.0).abs() < 1e-5
}

fn number<'a>(cx: &mut Context<'_, 'a>, constant: &'a Instance<'a>) -> Option<f64> {
    cx.frame.evaluator.variable(constant)?.number()
}

/// As in `Real MIN = Modelica.Constants.eps`.
fn renames_machine_constant<'a>(cx: &mut Context<'_, 'a>, variable: &'a Instance<'a>) -> bool {
    if let Some(binding) = variable.binding()
        && variable
            .parent
            .is_some_and(|parent| parent.is(binding.owner))
        && let ExprKind::Reference(name) = &binding.value.expr.kind
        && let Ok(Found::Component(constant)) = cx.tree.lookup(binding.value.scope, name)
        && constant.is_global
        && cx.tree.attribute(constant, Attribute::Unit).is_none()
    {
        return number(cx, constant).is_some_and(|value| !ORDINARY.contains(&value.abs()));
    }
    false
}

/// A literal, unless its binding holds a quantity.
fn package_constant<'a>(cx: &mut Context<'_, 'a>, constant: &'a Instance<'a>) -> Form<'a> {
    // The fields of a record of data are coefficients, each with a unit that nobody wrote.
    let is_operator_record = |record| cx.tree.layout_of(record).is_operator_record;
    let is_data = constant.depth > 1 && !constant.parent.is_some_and(is_operator_record);
    if !is_data && is_made_of_literals(cx.env, constant) {
        let value = (cx.tree.rank(constant) == 0)
            .then(|| number(cx, constant))
            .flatten();
        return Form::Literal(
            value.map_or(Literal::unknown(false), |value| Literal::of(value, false)),
        );
    }
    let term = (constant.depth == 1 && constant.is_global)
        .then(|| bound_unit(cx, constant))
        .flatten();
    Form::of(term.map(|term| seen_inferred(cx, term)))
}

/// The unit of a package constant's binding, if that is known for certain.
fn bound_unit<'a>(cx: &mut Context<'_, 'a>, constant: &'a Instance<'a>) -> Option<Term> {
    let known = &cx.env.constant_units;
    if let Some(term) = known.borrow().get(&ById(constant)) {
        return term.clone();
    }
    // A constant that needs itself finds this.
    known.borrow_mut().insert(ById(constant), None);
    let value = constant.binding()?.value;
    let look = |cx: &mut Context<'_, 'a>| {
        let operand = expression(cx, value.expr);
        unit_of(cx, operand).filter(|term| term.is_known() && !term.tentative)
    };
    let term = cx.tree.deeper(|| cx.aside(value, look)).flatten();
    known.borrow_mut().insert(ById(constant), term.clone());
    term
}
