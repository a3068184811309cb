//! The unit rules of the built-in functions and operators (Olsson 2025, Appendix A).

mod mathematical;
mod structural;
mod temporal;

use unitcheck_syntax::ast::Call;
use unitcheck_units::Unit;

use self::mathematical::mathematical;
use self::structural::structural;
pub(super) use self::temporal::derivative_of;
use self::temporal::temporal;
use super::operand::{Form, Operand};
use crate::constrain::array::array_constructor;
use crate::constrain::context::Context;
use crate::constrain::equate::settle;
use crate::constrain::expression::{discard, expression};
use crate::constrain::natural::{
    display_definition, natural_function, natural_result, natural_system,
};
use crate::site::Side;

/// The names of the first arguments, for the few built-ins that are called with named ones.
fn argument_names(function: &str) -> [&'static str; 4] {
    match function {
        "homotopy" => ["actual", "simplified", "", ""],
        "delay" => ["expr", "delayTime", "delayMax", ""],
        "spatialDistribution" => ["in0", "in1", "x", "positiveVelocity"],
        "atan2" => ["u1", "u2", "", ""],
        _ => ["u", "", "", ""],
    }
}

/// In natural units, time is a plain number.
pub(super) fn time_unit<'a>(cx: &Context<'_, 'a>) -> Unit {
    if natural_system(cx).is_some() {
        Unit::one()
    } else {
        Unit::base("s").with_spelling("s")
    }
}

pub(super) fn angle_unit<'a>(cx: &Context<'_, 'a>) -> Unit {
    if natural_system(cx).is_some() {
        Unit::one()
    } else {
        Unit::base("rad").with_spelling("rad")
    }
}

/// `None` if there is no such built-in.
pub(super) fn builtin<'a>(
    cx: &mut Context<'_, 'a>,
    name: &str,
    call: &'a Call,
    side: Side,
) -> Option<Operand<'a>> {
    if display_definition(cx, name, call) {
        return Some(Operand::any(side));
    }
    if name == "array" {
        return Some(match &*call.positional {
            [only]
                if matches!(
                    only.kind,
                    unitcheck_syntax::ast::ExprKind::Comprehension(..)
                ) =>
            {
                expression(cx, only)
            }
            elements => array_constructor(cx, elements, side),
        });
    }
    let names = argument_names(name);
    let count = call.positional.len().max(names.len());
    let exprs: Vec<_> = (0..count)
        .map_while(|at| call.argument(at, names.get(at).unwrap_or(&"")))
        .collect();
    call.arguments()
        .filter(|given| !exprs.iter().any(|used| std::ptr::eq(*used, *given)))
        .for_each(|other| discard(cx, other));
    let arguments: Vec<_> = exprs.iter().map(|expr| expression(cx, expr)).collect();
    let mut applied = Applied {
        name,
        call,
        arguments,
        side,
    };
    let result = natural_function(cx, name, &mut applied.arguments, &applied.side)
        .or_else(|| mathematical(cx, &mut applied))
        .map(|result| natural_result(cx, name, result))
        .or_else(|| temporal(cx, &mut applied))
        .or_else(|| structural(cx, &mut applied));
    applied
        .arguments
        .into_iter()
        .for_each(|unused| settle(cx, unused));
    result
}

/// One call of a built-in. Its rule takes the arguments that it uses.
struct Applied<'n, 'a> {
    name: &'n str,
    call: &'a Call,
    arguments: Vec<Operand<'a>>,
    side: Side,
}

impl<'a> Applied<'_, 'a> {
    fn take(&mut self, at: usize) -> Operand<'a> {
        std::mem::replace(&mut self.arguments[at], Operand::any(Side::Unnamed))
    }

    /// The first argument, as the result.
    fn first(&mut self) -> Operand<'a> {
        Operand {
            side: self.side.clone(),
            ..self.take(0)
        }
    }

    fn result(&self, form: Form<'a>, rank: Option<usize>) -> Operand<'a> {
        Operand::new(form, self.side.clone(), rank)
    }
}
