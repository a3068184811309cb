//! Operators and constructors of operator records, such as `Complex`.

use unitcheck_frontend::tree::{Class, Instance, Primitive};
use unitcheck_syntax::ast::{Call, Restriction};
use unitcheck_units::Unit;

use super::arithmetic::factor_unit;
use super::call::{Arguments, apply, arguments_of};
use super::context::Context;
use super::equate::{equate, settle};
use super::operand::{Form, Literal, Operand};
use super::record::{field_names, field_of, record_class};
use crate::site::Side;

/// The functions that overload `symbol` for a record.
fn overloads<'a>(cx: &Context<'_, 'a>, record: &'a Class<'a>, symbol: &str) -> Vec<&'a Class<'a>> {
    let Some(operator) = cx.tree.nested_class(record, symbol) else {
        return Vec::new();
    };
    if operator.is(Restriction::Function) {
        return vec![operator];
    }
    let functions = cx
        .tree
        .layout(operator)
        .slots
        .iter()
        .filter_map(|slot| cx.tree.nested_class(operator, &slot.name));
    functions
        .filter(|function| function.is(Restriction::Function))
        .collect()
}

/// How badly the operands fit a function's inputs; `None` if they do not.
fn misfit_of<'a>(
    cx: &Context<'_, 'a>,
    function: &'a Class<'a>,
    operands: &[&Operand<'a>],
) -> Option<usize> {
    let inputs = cx.tree.inputs(function);
    inputs
        .get(operands.len()..)
        .filter(|rest| rest.iter().all(|input| input.binding().is_some()))?;
    let each = inputs.iter().zip(operands).map(|(input, operand)| {
        let rank = usize::from(operand.rank.is_some_and(|rank| rank != cx.tree.rank(input)));
        let is_real = operand.literal().is_none_or(|literal| !literal.is_integer);
        match (cx.tree.primitive(input), record_class(cx, operand)) {
            (Some(_), Some(_)) => None,
            (Some(Primitive::Integer), None) if is_real => None,
            (None, None) => Some(2 + rank),
            _ => Some(rank),
        }
    });
    each.sum()
}

fn best_overload<'a>(
    cx: &Context<'_, 'a>,
    functions: Vec<&'a Class<'a>>,
    operands: &[&Operand<'a>],
) -> Option<&'a Class<'a>> {
    let fitting = functions
        .into_iter()
        .filter_map(|function| Some((misfit_of(cx, function, operands)?, function)));
    fitting
        .min_by_key(|(misfit, _)| *misfit)
        .map(|(_, function)| function)
}

pub(super) fn overloaded<'a>(
    cx: &mut Context<'_, 'a>,
    symbol: &str,
    left: Operand<'a>,
    right: Operand<'a>,
    side: Side,
) -> Operand<'a> {
    let records = [&left, &right]
        .into_iter()
        .filter_map(|operand| record_class(cx, operand));
    let function = best_overload(
        cx,
        records
            .flat_map(|record| overloads(cx, record, symbol))
            .collect(),
        &[&left, &right],
    );
    let is_product = matches!(symbol, "'*'" | "'/'");
    let has_elements = [&left, &right]
        .iter()
        .any(|operand| matches!(operand.form, Form::Elements(_)));
    let Some(function) = function.filter(|_| !has_elements) else {
        settle(cx, left);
        settle(cx, right);
        return Operand::any(side);
    };
    let is_literal = is_all_literal(cx, &left) && is_all_literal(cx, &right);
    let mut arguments = Vec::new();
    for (input, operand) in cx.tree.inputs(function).into_iter().zip([left, right]) {
        let operand = if is_product {
            as_factor(cx, operand)
        } else {
            operand
        };
        let needs_record =
            cx.tree.primitive(input).is_none() && record_class(cx, &operand).is_none();
        arguments.push((
            input,
            if needs_record {
                converted(cx, input.class, operand)
            } else {
                operand
            },
        ));
    }
    apply_operator(cx, function, arguments, is_literal, side)
}

fn apply_operator<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    arguments: Arguments<'a>,
    is_literal: bool,
    side: Side,
) -> Operand<'a> {
    let result = apply(cx, function, arguments, true, side).single();
    let Some(class) = record_class(cx, &result).filter(|_| is_literal) else {
        return result;
    };
    let field = |name| (name, result.with(Form::Literal(Literal::unknown(false))));
    result.with(Form::Record(
        class,
        field_names(cx, &result).into_iter().map(field).collect(),
    ))
}

/// Literals, and records of them, are dimensionless in a product.
fn as_factor<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) -> Operand<'a> {
    if !is_all_literal(cx, &operand) {
        return operand;
    }
    let Some(class) = record_class(cx, &operand) else {
        let factor = factor_unit(cx, operand.clone());
        return operand.with(Form::of(factor));
    };
    let one = if cx.settings.any_literals {
        Form::Any
    } else {
        Form::fixed(Unit::one())
    };
    let fields = field_names(cx, &operand)
        .into_iter()
        .map(|name| (name, operand.with(one.clone())));
    operand.with(Form::Record(class, fields.collect()))
}

pub(super) fn is_all_literal<'a>(cx: &mut Context<'_, 'a>, operand: &Operand<'a>) -> bool {
    match &operand.form {
        Form::Literal(_) => true,
        Form::Variable(access) if !access.instance.is_package_constant() => false,
        Form::Record(..) | Form::Variable(_) => {
            let names = field_names(cx, operand);
            !names.is_empty()
                && names.iter().all(|name| {
                    field_of(cx, operand, name).is_some_and(|field| is_all_literal(cx, &field))
                })
        }
        _ => false,
    }
}

/// A number where a record is needed is passed to the record's constructor.
fn converted<'a>(
    cx: &mut Context<'_, 'a>,
    record: &'a Class<'a>,
    number: Operand<'a>,
) -> Operand<'a> {
    let side = number.side.clone();
    match best_overload(cx, overloads(cx, record, "'constructor'"), &[&number])
        .filter(|_| !number.is_open())
    {
        Some(constructor) => apply_operator(
            cx,
            constructor,
            vec![(cx.tree.inputs(constructor)[0], number)],
            false,
            side,
        ),
        None => {
            settle(cx, number);
            Operand::any(side)
        }
    }
}

/// An equation between a record and a number.
pub(super) fn equate_converted<'a>(
    cx: &mut Context<'_, 'a>,
    left: Operand<'a>,
    right: Operand<'a>,
) {
    let Some(record) = record_class(cx, &left).or(record_class(cx, &right)) else {
        return;
    };
    let [left, right] = [left, right].map(|operand| {
        if record_class(cx, &operand).is_some() {
            operand
        } else {
            converted(cx, record, operand)
        }
    });
    if record_class(cx, &left).is_some() && record_class(cx, &right).is_some() {
        equate(cx, left, right);
    }
}

/// `None` if the record has no constructor of its own that fits.
pub(super) fn overloaded_constructor<'a>(
    cx: &mut Context<'_, 'a>,
    record: &'a Class<'a>,
    call: &'a Call,
    side: &Side,
) -> Option<Operand<'a>> {
    let fits = |inputs: &[&Instance<'a>]| {
        let is_given = |(at, input): (usize, &&Instance<'a>)| {
            call.argument(at, &input.name).is_some() || input.binding().is_some()
        };
        call.positional.len() <= inputs.len()
            && call
                .named
                .iter()
                .all(|(name, _)| inputs.iter().any(|input| input.name == *name))
            && inputs.iter().enumerate().all(is_given)
    };
    let constructor = overloads(cx, record, "'constructor'")
        .into_iter()
        .find(|function| fits(&cx.tree.inputs(function)))?;
    let arguments = arguments_of(cx, constructor, call);
    let is_literal = arguments
        .iter()
        .all(|(_, argument)| argument.literal().is_some());
    Some(apply_operator(
        cx,
        constructor,
        arguments,
        is_literal,
        side.clone(),
    ))
}
