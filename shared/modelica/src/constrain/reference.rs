//! What a name in an expression stands for.

use unitcheck_frontend::tree::{Cause, Found, Instance, Unresolved};
use unitcheck_syntax::ast::{Expr, ExprKind, Part, Reference};

use super::access::{Access, operand_of, written_index};
use super::arithmetic::mark_gain;
use super::builtin::time_unit;
use super::context::Context;
use super::expression::expression;
use super::operand::{Form, Operand};
use crate::site::Side;

/// Checks subscripts, and counts the scalar ones.
pub(super) fn dropped_dimensions<'a>(
    cx: &mut Context<'_, 'a>,
    subscripts: &'a [Expr],
) -> Option<usize> {
    let mut dropped = Some(0);
    for subscript in subscripts
        .iter()
        .filter(|subscript| !matches!(subscript.kind, ExprKind::Colon))
    {
        let rank = expression(cx, subscript).rank;
        dropped = dropped
            .zip(rank)
            .map(|(dropped, rank)| dropped + usize::from(rank == 0));
    }
    dropped
}

pub(super) fn reference_to<'a>(
    cx: &mut Context<'_, 'a>,
    reference: &'a Reference,
    side: Side,
) -> Operand<'a> {
    let first = &reference.parts[0].name;
    if let Some(index) = cx.loop_index(first) {
        return if reference.simple().is_some() {
            Operand { side, ..index }
        } else {
            Operand::any(side)
        };
    }
    match access_of(cx, reference) {
        Ok(Some((access, rank))) => {
            let instance = access.instance;
            if let Some(marks) = &mut cx.frame.marks {
                marks.name(instance);
            }
            let operand = operand_of(cx, access, side, rank);
            mark_gain(cx, instance, operand)
        }
        Ok(None) => Operand::new(
            Form::Any,
            side,
            Some(usize::from(reference.parts.len() == 1)),
        ),
        Err(_) if reference.simple().is_some_and(|name| name == "time") => {
            Operand::new(Form::fixed(time_unit(cx)), side, Some(0))
        }
        Err(unresolved) => {
            cx.unresolved(unresolved);
            Operand::any(side)
        }
    }
}

/// The variable that a reference names, and the rank of what it selects. `None` for a class
/// or an enumeration literal.
pub(super) fn access_of<'a>(
    cx: &mut Context<'_, 'a>,
    reference: &'a Reference,
) -> Result<Option<(Access<'a>, Option<usize>)>, Unresolved<'a>> {
    match cx.tree.lookup_partly(cx.scope, reference) {
        Ok(Found::Component(instance)) => {
            Ok(Some(subscripted_place(cx, instance, &reference.parts)))
        }
        Ok(_) => Ok(None),
        Err((Some(bus), _)) if cx.tree.layout_of(bus).is_expandable => {
            let declared = bus
                .upwards()
                .take_while(|instance| !instance.is(cx.scope.instance))
                .count()
                .min(reference.parts.len());
            let (declared, signal) = reference.parts.split_at(declared);
            let (access, _) = subscripted_place(cx, bus, declared);
            let is_whole = signal.iter().all(|part| part.subscripts.is_empty());
            let signal = signal.iter().map(|part| part.name.clone()).collect();
            Ok(is_whole.then_some((Access { signal, ..access }, None)))
        }
        Err((holder, unresolved)) if holder.is_some_and(|holder| may_gain_members(holder)) => {
            Err(Unresolved {
                cause: Cause::Reported,
                ..unresolved
            })
        }
        Err((_, unresolved)) if !may_name_library(&reference.parts[0]) => {
            Err(unresolved.of_component())
        }
        Err((_, unresolved)) => Err(unresolved),
    }
}

/// By custom the name of a library starts with a capital, and that of a component does not.
fn may_name_library(first: &Part) -> bool {
    first.subscripts.is_empty() && !first.name.starts_with(char::is_lowercase)
}

/// Whether the class is a placeholder in a partial package, whose replacement has more.
fn may_gain_members(holder: &Instance<'_>) -> bool {
    holder.class.definition.partial
        || holder
            .class
            .enclosing
            .is_some_and(|package| package.instance.class.definition.partial)
}

fn subscripted_place<'a>(
    cx: &mut Context<'_, 'a>,
    instance: &'a Instance<'a>,
    parts: &'a [Part],
) -> (Access<'a>, Option<usize>) {
    let (mut access, mut rank) = (Access::of(instance), Some(0));
    for (part, instance) in parts.iter().rev().zip(
        instance
            .upwards()
            .filter(|instance| instance.parent.is_some()),
    ) {
        let kept = dropped_dimensions(cx, &part.subscripts)
            .and_then(|dropped| cx.tree.rank(instance).checked_sub(dropped));
        rank = rank.zip(kept).map(|(rank, kept)| rank + kept);
        if !part.subscripts.is_empty() {
            access.indices.push((
                instance.depth,
                part.subscripts
                    .iter()
                    .map(|subscript| written_index(cx, subscript))
                    .collect(),
            ));
        }
    }
    (access, rank)
}
