//! Array constructors, comprehensions and subscripts.

use unitcheck_syntax::ast::{Expr, Iteration};

use super::access::some_element;
use super::context::Context;
use super::equate::{as_whole, share, unit_of};
use super::expression::expression;
use super::operand::{Form, Literal, Operand};
use super::reference::dropped_dimensions;
use crate::site::Side;

pub(super) fn array_constructor<'a>(
    cx: &mut Context<'_, 'a>,
    elements: &'a [Expr],
    side: Side,
) -> Operand<'a> {
    let mut elements: Vec<_> = elements
        .iter()
        .map(|element| expression(cx, element))
        .collect();
    // A lone element is compared with the whole of the other side, and is named as a whole too.
    if let [only] = &mut elements[..] {
        only.side = side.clone();
    }
    array_of(cx, elements, side)
}

fn array_of<'a>(cx: &mut Context<'_, 'a>, elements: Vec<Operand<'a>>, side: Side) -> Operand<'a> {
    let rank = elements
        .first()
        .map_or(Some(1), |first| first.rank.map(|rank| rank + 1));
    if cx.settings.homogeneous_arrays || elements.iter().all(Operand::is_open) {
        return Operand {
            rank,
            ..share(cx, elements, side)
        };
    }
    Operand::new(Form::Elements(elements), side, rank)
}

pub(super) fn matrix_of<'a>(
    cx: &mut Context<'_, 'a>,
    rows: &'a [Box<[Expr]>],
    side: Side,
) -> Operand<'a> {
    let rows: Vec<Vec<_>> = rows
        .iter()
        .map(|row| row.iter().map(|element| expression(cx, element)).collect())
        .collect();
    if rows.iter().flatten().all(Operand::is_scalar) {
        let rows = rows
            .into_iter()
            .map(|row| array_of(cx, row, side.clone()))
            .collect();
        return array_of(cx, rows, side);
    }
    concatenation(cx, rows.concat(), side, Some(2))
}

/// An array whose parts have sizes that are not known.
pub(super) fn concatenation<'a>(
    cx: &mut Context<'_, 'a>,
    parts: Vec<Operand<'a>>,
    side: Side,
    rank: Option<usize>,
) -> Operand<'a> {
    let parts = array_of(cx, parts, side);
    Operand {
        rank,
        ..as_whole(cx, parts)
    }
}

pub(super) fn comprehension<'a>(
    cx: &mut Context<'_, 'a>,
    element: &'a Expr,
    iterations: &'a [Iteration],
    side: Side,
) -> Operand<'a> {
    for iteration in iterations {
        let index = loop_variable(cx, iteration);
        cx.push_index(&iteration.name, index);
    }
    let element = expression(cx, element);
    let rank = element.rank.map(|rank| rank + iterations.len());
    let array = Operand {
        side,
        rank,
        ..as_whole(cx, element)
    };
    cx.pop_indices(iterations.len());
    array
}

/// What a loop's index stands for.
pub(super) fn loop_variable<'a>(cx: &mut Context<'_, 'a>, iteration: &'a Iteration) -> Operand<'a> {
    let count = Operand::new(
        Form::Literal(Literal::integer()),
        Side::Variable(iteration.name.clone()),
        Some(0),
    );
    let Some(range) = iteration.range.as_ref().map(|range| expression(cx, range)) else {
        return count;
    };
    let form = match range.form {
        Form::Literal(Literal { is_integer, .. }) => Form::Literal(Literal {
            is_integer,
            ..Literal::default()
        }),
        _ => Form::of(unit_of(cx, range).map(|whole| some_element(cx, whole, &Side::Unnamed))),
    };
    count.with(form)
}

pub(super) fn subscripted<'a>(
    cx: &mut Context<'_, 'a>,
    array: &'a Expr,
    subscripts: &'a [Expr],
    side: Side,
) -> Operand<'a> {
    let array = expression(cx, array);
    let rank = array
        .rank
        .zip(dropped_dimensions(cx, subscripts))
        .and_then(|(rank, dropped)| rank.checked_sub(dropped));
    let form = match array.form {
        Form::Literal(_) => array.form,
        _ => Form::of(unit_of(cx, array).map(|whole| some_element(cx, whole, &side))),
    };
    Operand::new(form, side, rank)
}
