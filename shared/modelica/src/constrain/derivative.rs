//! Checks a `derivative` annotation: the named function's further inputs, and its outputs, are
//! those of the annotated function per second.

use unitcheck_frontend::tree::{Class, Instance, Primitive};
use unitcheck_syntax::ast::{self, Causality, ExprKind, Modification};

use super::access::{Access, operand_of};
use super::builtin::derivative_of;
use super::context::Context;
use super::equate::equate;
use super::operand::Operand;
use crate::site::Side;

pub(super) fn compare_derivative<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    derivative: &'a Class<'a>,
    annotation: &'a Modification,
) {
    let is_constant = |input: &Instance<'a>| {
        let mut excluded = ["zeroDerivative", "noDerivative"]
            .into_iter()
            .flat_map(|name| ast::named(&annotation.arguments, name));
        excluded.any(|excluded| {
                let by_value = excluded.value.as_ref().is_some_and(|value| matches!(&value.kind, ExprKind::Reference(name) if name.parts[0].name == input.name));
                by_value || excluded.arguments.iter().any(|argument| argument.name == input.name)
            })
    };
    let [inputs, all_inputs] = [function, derivative].map(|class| cx.tree.inputs(class));
    let [outputs, rates] =
        [function, derivative].map(|class| cx.tree.parameters(class, Causality::Output));
    let Some((copies, input_rates)) = all_inputs.split_at_checked(inputs.len()) else {
        return;
    };
    let varying: Vec<_> = inputs
        .iter()
        .copied()
        .filter(|input| holds_real(cx, input) && !is_constant(input))
        .collect();
    let outputs: Vec<_> = outputs
        .into_iter()
        .filter(|output| holds_real(cx, output))
        .collect();
    // A higher derivative adds inputs only for those that the one before it added.
    let is_first_order = !matches!(
        ast::value_of(&annotation.arguments, "order"),
        Some(ExprKind::Integer(2..))
    );
    let varying = varying
        .len()
        .checked_sub(input_rates.len())
        .filter(|&skipped| skipped == 0 || !is_first_order)
        .map(|skipped| &varying[skipped..]);
    for (&input, &copy) in inputs.iter().zip(copies) {
        let (input, copy) = (
            signature_part(cx, function, input),
            signature_part(cx, derivative, copy),
        );
        equate(cx, copy, input);
    }
    let pairs = varying.unwrap_or_default().iter().zip(input_rates).chain(
        outputs
            .iter()
            .zip(&rates)
            .filter(|_| outputs.len() == rates.len()),
    );
    // The rate of a record is customarily passed in a record of the same class.
    let has_own_units = |(variable, rate): &(&&Instance<'a>, &&Instance<'a>)| {
        !(rate.class.is_record() && std::ptr::eq(rate.class.definition, variable.class.definition))
    };
    for (&variable, &rate) in pairs.filter(has_own_units) {
        let variable = Operand {
            side: Side::Variable(format!("der({})", variable.name).into()),
            ..signature_part(cx, function, variable)
        };
        let (expected, rate) = (
            derivative_of(cx, variable),
            signature_part(cx, derivative, rate),
        );
        equate(cx, rate, expected);
    }
}

/// A declared input or output. One without a unit takes part in nothing here.
fn signature_part<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    variable: &'a Instance<'a>,
) -> Operand<'a> {
    let side = Side::Variable(format!("{}.{}", function.name(), variable.name).into());
    operand_of(cx, Access::of(variable), side, Some(cx.tree.rank(variable)))
}

fn holds_real<'a>(cx: &Context<'_, 'a>, variable: &'a Instance<'a>) -> bool {
    match cx.tree.primitive(variable) {
        Some(primitive) => primitive == Primitive::Real,
        None => {
            variable.class.is_record()
                && !variable.is_recursive()
                && cx
                    .tree
                    .components(variable)
                    .iter()
                    .any(|field| holds_real(cx, field))
        }
    }
}
