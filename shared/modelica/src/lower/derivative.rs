//! Checks a `derivative` annotation: the named function's further inputs, and its outputs, are
//! those of the annotated function per second.

use unitcheck_syntax::ast::{self, Causality, ExprKind, Modification};

use super::Lowering;
use super::operand::Operand;
use super::place::Place;
use crate::site::Side;
use unitcheck_frontend::tree::{Class, Instance, Primitive};

impl<'a> Lowering<'a> {
    pub(super) fn check_derivatives(&mut self, function: &'a Class<'a>) {
        for annotation in ast::named(&function.definition.annotation, "derivative") {
            let Some(ExprKind::Reference(name)) =
                annotation.value.as_ref().map(|value| &value.kind)
            else {
                continue;
            };
            match self.tree.class(self.scope, name) {
                Ok(derivative) => drop(self.check(annotation.range, |this| {
                    this.compare_derivative(function, derivative, annotation)
                })),
                Err(unresolved) => self.report_unresolved(&unresolved),
            }
        }
    }

    fn compare_derivative(
        &mut self,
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
        let [inputs, all_inputs] = [function, derivative].map(|class| self.tree.inputs(class));
        let [outputs, rates] =
            [function, derivative].map(|class| self.tree.parameters(class, Causality::Output));
        let Some((copies, input_rates)) = all_inputs.split_at_checked(inputs.len()) else {
            return;
        };
        let varying: Vec<_> = inputs
            .iter()
            .copied()
            .filter(|input| self.holds_real(input) && !is_constant(input))
            .collect();
        let outputs: Vec<_> = outputs
            .into_iter()
            .filter(|output| self.holds_real(output))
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
                self.signature_part(function, input),
                self.signature_part(derivative, copy),
            );
            self.equate(copy, input);
        }
        let pairs = varying.unwrap_or_default().iter().zip(input_rates).chain(
            outputs
                .iter()
                .zip(&rates)
                .filter(|_| outputs.len() == rates.len()),
        );
        // The rate of a record is customarily passed in a record of the same class.
        let has_own_units = |(variable, rate): &(&&Instance<'a>, &&Instance<'a>)| {
            !(rate.class.is_record()
                && std::ptr::eq(rate.class.definition, variable.class.definition))
        };
        for (&variable, &rate) in pairs.filter(has_own_units) {
            let variable = Operand {
                side: Side::Variable(format!("der({})", variable.name).into()),
                ..self.signature_part(function, variable)
            };
            let (expected, rate) = (
                self.derivative(variable),
                self.signature_part(derivative, rate),
            );
            self.equate(rate, expected);
        }
    }

    /// A declared input or output. One without a unit takes part in nothing here.
    fn signature_part(
        &mut self,
        function: &'a Class<'a>,
        variable: &'a Instance<'a>,
    ) -> Operand<'a> {
        let side = Side::Variable(format!("{}.{}", function.name(), variable.name).into());
        self.variable(Place::of(variable), side, Some(self.tree.rank(variable)))
    }

    fn holds_real(&self, variable: &'a Instance<'a>) -> bool {
        match self.tree.primitive(variable) {
            Some(primitive) => primitive == Primitive::Real,
            None => {
                variable.class.is_record()
                    && !self.is_recursive(variable)
                    && self
                        .tree
                        .components(variable)
                        .iter()
                        .any(|field| self.holds_real(field))
            }
        }
    }
}
