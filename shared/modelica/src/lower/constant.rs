//! Numbers with a name, which are never given a unit: one `eps` serves many quantities.

use std::f64::consts::{PI, TAU};
use unitcheck_frontend::tree::Attribute;

use unitcheck_syntax::ast::{Causality, ExprKind, Restriction, Variability};

use super::Lowering;
use super::operand::{Form, Literal};
use unitcheck_frontend::tree::{ById, Found, Instance};

/// Beyond these sizes a number stands for "almost zero" or "no limit".
const ORDINARY: std::ops::Range<f64> = 1e-14..1e30;

impl<'a> Lowering<'a> {
    /// What a Real without a unit counts as, unless it is an unknown.
    pub(super) fn unitless_constant(&mut self, variable: &'a Instance<'a>) -> Option<Form<'a>> {
        if is_package_constant(variable) {
            // The fields of a record of data are coefficients, each with a unit that nobody wrote.
            let is_data = variable.depth > 1
                && !variable
                    .parent
                    .is_some_and(|record| self.tree.layout_of(record).is_operator_record);
            return Some(if is_data {
                Form::Any
            } else {
                self.literal_constant(variable)
            });
        }
        // The user of a class may set a parameter or an input to a quantity.
        if variable.variability == Variability::Parameter
            || self.tree.causality(variable) != Causality::None
        {
            return None;
        }
        if self.renames_machine_constant(variable) {
            return Some(Form::Any);
        }
        let is_own_constant =
            variable.variability == Variability::Constant && self.tree.rank(variable) == 0;
        let value = is_own_constant.then(|| self.evaluator.variable(variable)?.number())??;
        let is_pi = [PI, TAU, PI / 2.0, PI / 180.0, 180.0 / PI]
            .iter()
            .any(|multiple| (value / multiple - 1.0).abs() < 1e-5);
        is_pi.then(|| self.literal_constant(variable))
    }

    /// As in `Real MIN = Modelica.Constants.eps`.
    fn renames_machine_constant(&mut self, variable: &'a Instance<'a>) -> bool {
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
        let Ok(Found::Component(constant)) = self.tree.lookup(binding.value.scope, name) else {
            return false;
        };
        let is_unitless =
            constant.is_global && self.tree.attribute(constant, Attribute::Unit).is_none();
        is_unitless
            && self
                .evaluator
                .variable(constant)
                .and_then(|value| value.number())
                .is_some_and(|value| !ORDINARY.contains(&value.abs()))
    }

    /// A literal if its value is made of literals. Otherwise it has a unit that is not known.
    fn literal_constant(&mut self, constant: &'a Instance<'a>) -> Form<'a> {
        if !self.is_made_of_literals(constant) {
            return Form::Any;
        }
        let is_scalar = self.tree.rank(constant) == 0;
        let value = is_scalar
            .then(|| self.evaluator.variable(constant)?.number())
            .flatten();
        Form::Literal(value.map_or(Literal::unknown(false), |value| Literal::of(value, false)))
    }

    fn is_made_of_literals(&mut self, constant: &'a Instance<'a>) -> bool {
        let known = &self.checker.literal_constants;
        if let Some(&is_literal) = known.borrow().get(&ById(constant)) {
            return is_literal;
        }
        // A constant that needs itself finds this.
        known.borrow_mut().insert(ById(constant), false);
        let look = |value| {
            self.tree
                .deeper(|| self.aside(value, |this, value| this.is_all_literal(&value)))
        };
        let is_literal = constant
            .binding()
            .map(|binding| binding.value)
            .and_then(look)
            .unwrap_or(false);
        known.borrow_mut().insert(ById(constant), is_literal);
        is_literal
    }
}

/// Whether it is a constant of a package, or a field of one.
pub(crate) fn is_package_constant<'a>(variable: &'a Instance<'a>) -> bool {
    variable.variability == Variability::Constant
        && variable
            .upwards()
            .last()
            .is_some_and(|top| top.class.is(Restriction::Package))
}
