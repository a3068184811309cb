//! Sums and products.

use unitcheck_frontend::evaluate::arithmetic;
use unitcheck_frontend::tree::Instance;
use unitcheck_solver::Factors;
use unitcheck_syntax::ast::{Expr, Operator, Restriction, Variability};

use super::constant::with_unknown_constants;
use super::context::Context;
use super::equate::{as_whole, share, unit_of};
use super::expression::expression;
use super::operand::{Form, Literal, Named, Operand};
use super::overload::overloaded;
use super::power::factor_at;
use super::record::record_class;
use crate::site::{Constraint, Side, Term};

pub(super) fn sum_of<'a>(
    cx: &mut Context<'_, 'a>,
    terms: &'a [(Operator, Expr)],
    side: Side,
) -> Operand<'a> {
    let operands: Vec<_> = terms.iter().map(|(_, term)| expression(cx, term)).collect();
    let operators = terms.iter().map(|(operator, _)| *operator);
    if operands
        .iter()
        .any(|operand| record_class(cx, operand).is_some())
    {
        let mut operands = operators.zip(operands);
        let first = operands
            .next()
            .map_or(Operand::any(side.clone()), |(_, first)| first);
        return operands.fold(first, |left, (operator, right)| {
            overloaded(cx, symbol(operator), left, right, side.clone())
        });
    }
    let value = operators
        .zip(&operands)
        .try_fold(0.0, |sum, (operator, term)| {
            Some(arithmetic(sum, operator, term.literal()?.value?))
        });
    let mut sum = share(cx, operands, side).computed();
    if let Some((Form::Literal(literal), value)) = Some(&mut sum.form).zip(value) {
        *literal = Literal::of(value, literal.is_integer);
    }
    sum
}

pub(super) fn product_of<'a>(
    cx: &mut Context<'_, 'a>,
    factors: &'a [(Operator, Expr)],
    side: Side,
) -> Operand<'a> {
    let mut product = factor_at(cx, factors, 0).unwrap_or(Operand::any(Side::Unnamed));
    for (at, (operator, factor)) in factors.iter().enumerate().skip(1) {
        let so_far = Side::Text(factors[0].1.range.to(factor.range));
        if let Some(factor) = factor_at(cx, factors, at) {
            product = multiply(cx, product, *operator, factor, so_far);
        }
    }
    Operand { side, ..product }
}

pub(super) fn multiply<'a>(
    cx: &mut Context<'_, 'a>,
    left: Operand<'a>,
    operator: Operator,
    right: Operand<'a>,
    side: Side,
) -> Operand<'a> {
    let is_named = |operand: &Operand<'a>| matches!(operand.form, Form::Named(_));
    if is_named(&left) || is_named(&right) {
        return named_product(cx, left, operator, right, side);
    }
    if record_class(cx, &left)
        .or(record_class(cx, &right))
        .is_some()
    {
        return overloaded(cx, symbol(operator), left, right, side);
    }
    let contracts = operator == Operator::Multiply && !left.is_scalar() && !right.is_scalar();
    let rank = left.rank.zip(right.rank).map(|(left, right)| {
        if contracts {
            left + right - 2
        } else {
            left.max(right)
        }
    });
    let form = match (&left.form, &right.form) {
        (Form::Literal(left), Form::Literal(right)) => {
            Form::Literal(literal_product(left, operator, right))
        }
        (Form::Elements(_), _) | (_, Form::Elements(_))
            if left.is_scalar() || right.is_scalar() =>
        {
            scaled_elements(cx, left, operator, right, &side)
        }
        (Form::Elements(lefts), Form::Elements(rights))
            if lefts.len() == rights.len() && (!contracts || rank == Some(0)) =>
        {
            let pairs = lefts.iter().cloned().zip(rights.iter().cloned());
            let products: Vec<_> = pairs
                .map(|(left, right)| element_product(cx, left, operator, right, &side))
                .collect();
            if contracts {
                share(cx, products, side.clone()).form
            } else {
                Form::Elements(products)
            }
        }
        _ => product_of_wholes(cx, left, operator, right, contracts && rank != Some(0)),
    };
    Operand::new(form, side, rank)
}

fn named_product<'a>(
    cx: &mut Context<'_, 'a>,
    left: Operand<'a>,
    operator: Operator,
    right: Operand<'a>,
    side: Side,
) -> Operand<'a> {
    if !(left.is_open() && right.is_open()) {
        let [left, right] = [left, right].map(|operand| with_unknown_constants(cx, operand));
        return multiply(cx, left, operator, right, side);
    }
    let exponent = if operator == Operator::Divide { -1 } else { 1 };
    let product = Named::of(&left.form)
        .zip(Named::of(&right.form))
        .filter(|_| !cx.settings.any_literals);
    let product = product.and_then(|(left, right)| Some(left.times(right.pow(exponent.into())?)));
    let rank = left
        .rank
        .zip(right.rank)
        .map(|(left, right)| left.max(right));
    Operand::new(product.map_or(Form::Any, Form::Named), side, rank)
}

fn scaled_elements<'a>(
    cx: &mut Context<'_, 'a>,
    left: Operand<'a>,
    operator: Operator,
    right: Operand<'a>,
    side: &Side,
) -> Form<'a> {
    let is_array_left = matches!(left.form, Form::Elements(_));
    let (array, scalar) = if is_array_left {
        (left, right)
    } else {
        (right, left)
    };
    let (Form::Elements(elements), scalar) = (array.form, as_whole(cx, scalar)) else {
        return Form::Any;
    };
    let scale = |element| match is_array_left {
        true => element_product(cx, open_literal(element), operator, scalar.clone(), side),
        false => element_product(cx, scalar.clone(), operator, open_literal(element), side),
    };
    Form::Elements(elements.into_iter().map(scale).collect())
}

fn element_product<'a>(
    cx: &mut Context<'_, 'a>,
    left: Operand<'a>,
    operator: Operator,
    right: Operand<'a>,
    side: &Side,
) -> Operand<'a> {
    let operator = if operator == Operator::Multiply {
        Operator::MultiplyElements
    } else {
        operator
    };
    multiply(cx, left, operator, right, side.clone())
}

fn product_of_wholes<'a>(
    cx: &mut Context<'_, 'a>,
    left: Operand<'a>,
    operator: Operator,
    right: Operand<'a>,
    is_matrix_product: bool,
) -> Form<'a> {
    let sides = (left.side.clone(), right.side.clone());
    let (Some(left), Some(right)) = (factor_unit(cx, left), factor_unit(cx, right)) else {
        return Form::Any;
    };
    if is_matrix_product
        && !(left.is_known() && right.is_known())
        && !cx.settings.homogeneous_arrays
    {
        let product = cx.temporary();
        let both = sides
            .0
            .range()
            .zip(sides.1.range())
            .map_or(Side::Unnamed, |(left, right)| Side::Text(left.to(right)));
        cx.require(Constraint::matrix_product(
            product.clone(),
            left,
            right,
            cx.site(&Side::Unnamed, &both),
        ));
        return Form::quantity(product);
    }
    Form::of(cx.within_limits(if operator == Operator::Divide {
        left.over(&right)
    } else {
        left.times(&right)
    }))
}

/// The unit of an operand in a product, where a literal has none. Zero has any.
pub(super) fn factor_unit<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) -> Option<Term> {
    match &operand.form {
        Form::Literal(literal) => {
            (!literal.is_zero() && !cx.settings.any_literals).then(|| literal.as_factor())
        }
        _ => unit_of(cx, operand),
    }
}

/// A dimensionless parameter may be a conversion factor. Its value is looked at only after a scale
/// mismatch, since each value splits the cache; but an unknown may take the product further on.
pub(super) fn mark_gain<'a>(
    cx: &mut Context<'_, 'a>,
    variable: &'a Instance<'a>,
    mut operand: Operand<'a>,
) -> Operand<'a> {
    if let Form::Quantity(term) = &mut operand.form
        && variable.variability != Variability::Varying
        && term.is_known()
        && term.unit.is_one()
        && cx.env.fixed_unit(variable).is_some()
    {
        cx.out.has_gain = true;
        if cx.reading.evaluates_factors {
            let value = cx
                .frame
                .evaluator
                .variable(variable)
                .and_then(|value| value.number());
            // A block is there to be given its gain.
            let is_open = cx.frame.has_unknowns && cx.frame.root.class.is(Restriction::Block);
            term.factors = value.map_or(
                if is_open {
                    Factors::Unknown
                } else {
                    Factors::None
                },
                Factors::of,
            );
        }
    }
    operand
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "'+'",
        Operator::Subtract => "'-'",
        Operator::Multiply | Operator::MultiplyElements => "'*'",
        Operator::Divide => "'/'",
    }
}

fn literal_product(left: &Literal, operator: Operator, right: &Literal) -> Literal {
    let divides = operator == Operator::Divide;
    let value = left
        .value
        .zip(right.value)
        .map(|(left, right)| arithmetic(left, operator, right));
    Literal {
        value: value.or((left.is_zero() || (right.is_zero() && !divides)).then_some(0.0)),
        factors: left
            .factors
            .times(&right.factors.pow(if divides { -1.0 } else { 1.0 })),
        is_integer: left.is_integer && right.is_integer && !divides,
    }
}

/// A literal beside quantities, as in `{1, x}`, stands alone there, and so takes any unit.
fn open_literal(element: Operand<'_>) -> Operand<'_> {
    if element.is_open() {
        element.with(Form::Any)
    } else {
        element
    }
}
