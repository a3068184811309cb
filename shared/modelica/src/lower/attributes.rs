//! Checks the attributes `unit`, `displayUnit` and `quantity`.

use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Unit, quantity_mismatch};

use super::{Declared, Lowering};
use crate::summary::is_literal;
use unitcheck_frontend::tree::{Binding, Instance};

impl<'a> Lowering<'a> {
    pub(super) fn check_unit(&mut self, variable: &'a Instance<'a>, attribute: Binding<'a>) {
        self.check_unit_strings(attribute);
        if self.evaluator.evaluate(attribute.value).is_none() {
            // A user of the class may yet give a value to what the unit depends on.
            let message = format!(
                "the unit of `{}` cannot be evaluated, so what uses it is not checked here",
                self.name_of(variable)
            );
            self.report(
                Diagnostic::new(Rule::Unsupported, self.scope.span(attribute.range), message)
                    .severity(Severity::Note),
            );
        }
        if !is_literal(attribute.value.expr) {
            self.check(attribute.range, |this| this.discard(attribute.value.expr));
        }
        if self.settings.homogeneous_arrays
            && matches!(self.declared(variable), Declared::Elements(_))
        {
            let message = format!(
                "the elements of `{}` differ in their units, but homogeneous arrays are demanded",
                self.name_of(variable)
            );
            self.report(Diagnostic::new(
                Rule::UnitMismatch,
                self.scope.span(attribute.range),
                message,
            ));
        }
    }

    /// The variable's one unit, and the one string of an attribute.
    fn unit_and_text(
        &mut self,
        variable: &'a Instance<'a>,
        name: Attribute,
    ) -> Option<(Option<Unit>, Binding<'a>, Name)> {
        let attribute = self.tree.attribute(variable, name)?;
        let text = self
            .evaluator
            .evaluate(attribute.value)?
            .for_each(0)?
            .string()
            .filter(|text| !text.is_empty())?
            .clone();
        let unit = match self.declared(variable) {
            Declared::Unit(term) => Some(term.unit),
            _ => None,
        };
        Some((unit, attribute, text))
    }

    pub(super) fn check_display_unit(&mut self, variable: &'a Instance<'a>, changed: Binding<'a>) {
        let Some((unit, attribute, text)) = self.unit_and_text(variable, Attribute::DisplayUnit)
        else {
            return;
        };
        if self.check_natural_display_unit(variable, unit.as_ref(), &text, changed) {
            return;
        }
        // A display unit is a real unit, also where `unit` holds a natural dimension.
        let system = self.checker.system(None, &self.summary.definitions);
        let is_own = attribute.owner.is(self.root);
        let display = if is_own {
            self.understood(&system, attribute, &text)
        } else {
            system.parse(&text).as_ref().clone().ok()
        };
        let is_natural = self
            .tree
            .attribute(variable, Attribute::Unit)
            .is_some_and(|unit| {
                self.checker
                    .settings(unit.value.scope.class)
                    .natural
                    .is_some()
            });
        let display = display.filter(|display| display.unknown.is_empty() && !is_natural);
        if let Some((unit, _)) = unit.zip(display).filter(|(unit, display)| {
            !unit.same_dimension(&display.unit) && unit.dimension().variables().next().is_none()
        }) {
            let message = format!(
                "`{}` is in `{unit}`, which cannot be converted to its display unit `{text}`",
                self.name_of(variable)
            );
            self.report(
                Diagnostic::new(Rule::UnitMismatch, self.scope.span(changed.range), message)
                    .help("give both the same dimension"),
            );
        }
    }

    pub(super) fn check_quantity(&mut self, variable: &'a Instance<'a>, changed: Binding<'a>) {
        let Some((Some(unit), _, quantity)) = self.unit_and_text(variable, Attribute::Quantity)
        else {
            return;
        };
        // Any quantity may be given per unit, as in power systems.
        let is_comparable = self.settings.natural.is_none()
            && !unit.dimension().has_named_bases()
            && !unit.is_one();
        if let Some(usual) = quantity_mismatch(&quantity, &unit).filter(|_| is_comparable) {
            let message = format!(
                "`{}` has the quantity `{quantity}`, which `{unit}` does not measure",
                self.name_of(variable)
            );
            self.report(
                Diagnostic::new(
                    Rule::QuantityMismatch,
                    self.scope.span(changed.range),
                    message,
                )
                .help(format!("`{quantity}` is measured in `{usual}`")),
            );
        }
    }
}
