//! Operators of time, events, clocks and connections.

use unitcheck_syntax::ast::Operator;
use unitcheck_units::Unit;

use super::mathematical::shared_arguments;
use super::{Applied, time_unit};
use crate::constrain::arithmetic::multiply;
use crate::constrain::context::Context;
use crate::constrain::equate::{as_whole, demand, equate};
use crate::constrain::operand::{Form, Literal, Operand};
use crate::constrain::record::{field_names, field_of, record_class};
use crate::site::{Side, Term};

pub(super) fn temporal<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
) -> Option<Operand<'a>> {
    let name = applied.name;
    Some(match (name, applied.arguments.len()) {
        ("der", 1) => Operand {
            side: applied.side.clone(),
            ..derivative_of(cx, applied.take(0))
        },
        ("sample", 2) if is_periodic(applied) => of_times(cx, applied, 0),
        ("Clock", 1) if !matches!(applied.arguments[0].form, Form::Any) => of_times(cx, applied, 0),
        ("delay", 2..) => {
            of_times(cx, applied, 1);
            applied.first()
        }
        (
            "pre" | "previous" | "hold" | "sample" | "subSample" | "superSample" | "shiftSample"
            | "backSample" | "noClock" | "noEvent" | "pure" | "inStream" | "actualStream",
            1..,
        ) => applied.first(),
        ("smooth", 2) => applied.take(1),
        ("interval" | "timeInState", _) => applied.result(Form::fixed(time_unit(cx)), Some(0)),
        ("reinit", 2) => {
            equate(cx, applied.take(0), applied.take(1));
            Operand::any(applied.side.clone())
        }
        ("spatialDistribution", 3..) => {
            demand(cx, "`spatialDistribution`", Unit::one(), applied.take(2));
            let carried = shared_arguments(cx, applied, 2);
            let carried = as_whole(cx, carried);
            applied.result(Form::Outputs(vec![carried.clone(), carried]), None)
        }
        ("ticksInState" | "cardinality" | "Integer", _) => {
            applied.result(Form::Literal(Literal::integer()), Some(0))
        }
        (
            "Clock" | "firstTick" | "initial" | "terminal" | "edge" | "change" | "assert"
            | "terminate" | "String" | "getInstanceName" | "transition" | "initialState"
            | "activeState" | "root" | "potentialRoot" | "branch" | "isRoot" | "rooted"
            | "uniqueRoot" | "uniqueRootIndices",
            _,
        ) => Operand::any(applied.side.clone()),
        _ => return None,
    })
}

/// Tells `sample(start, interval)` from the clocked `sample(u, clock)`.
fn is_periodic(applied: &Applied<'_, '_>) -> bool {
    !matches!(applied.arguments[1].form, Form::Any)
}

/// Demands seconds of the arguments from `first` on.
fn of_times<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
    first: usize,
) -> Operand<'a> {
    for at in first..applied.arguments.len() {
        demand(
            cx,
            &format!("`{}`", applied.name),
            time_unit(cx),
            applied.take(at),
        );
    }
    Operand::any(applied.side.clone())
}

pub(in crate::constrain) fn derivative_of<'a>(
    cx: &mut Context<'_, 'a>,
    operand: Operand<'a>,
) -> Operand<'a> {
    if let Some(class) = record_class(cx, &operand) {
        let fields = field_names(cx, &operand).into_iter().filter_map(|name| {
            let field = field_of(cx, &operand, &name)?;
            Some((name, derivative_of(cx, field)))
        });
        return operand.with(Form::Record(class, fields.collect()));
    }
    if operand.is_open() {
        return operand.with(Form::Any);
    }
    let time = Operand::new(
        Form::quantity(Term::of(time_unit(cx))),
        Side::Unnamed,
        Some(0),
    );
    let side = operand.side.clone();
    multiply(cx, operand, Operator::Divide, time, side)
}
