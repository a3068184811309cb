//! Names that are used, but not defined.

use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_units::{Unit, is_logarithmic};

use super::UnitTable;
use super::correction::sole;

/// A list this long is not searched for another spelling, which keeps the work linear.
const SEARCHED_DEFINITIONS: usize = 200;

fn times(uses: usize) -> String {
    if uses > 1 {
        format!(" {uses} times")
    } else {
        String::new()
    }
}

impl UnitTable {
    /// The name under which the table defines this unit.
    pub fn name_of(&self, unit: &Unit) -> Option<&str> {
        let is_same =
            |other: &Unit| other.equivalent(unit) && other.dimension() == unit.dimension();
        let mut defined = self.definitions.iter().take(SEARCHED_DEFINITIONS);
        defined
            .find(|other| sole(&other.truth).is_some_and(is_same))
            .map(|other| &*other.name)
    }

    /// Whether the names say how to define this display unit, which `unit` lacks.
    pub fn can_define(&self, unit: &str, display: &str) -> bool {
        !self.has_display_unit(unit, display) && self.display_element("", unit, display).is_some()
    }

    /// The unit that a variable with this display unit must be in, if the file allows just one.
    pub fn only_owner(&self, display: &str) -> Option<&str> {
        let unit = &self.owners_of(display).next()?.name;
        let is_only = self.owners_of(display).all(|owner| owner.name == *unit)
            && (display == unit || self.get(display).is_none());
        is_only.then_some(unit)
    }

    /// The one finding for a unit that the table lacks. `first_use` is the first of `uses`.
    pub fn undefined_unit(&self, name: &str, first_use: Span, uses: usize) -> Diagnostic {
        let message = format!("the unit `{name}` is used{}, but not defined", times(uses));
        let readings = self.system.readings(name);
        let synonym = sole(&readings).and_then(|meant| self.get(self.name_of(meant)?));
        let help = match self.base_for("", name) {
            Some(base) => format!(
                "define it: <Unit name=\"{}\">{base}</Unit>",
                crate::xml::escape(name)
            ),
            None if is_logarithmic(name) => {
                "define it; a level has no exponents and no factor".to_owned()
            }
            None => format!("define it, with a `BaseUnit` that says what `{name}` is in SI units"),
        };
        let finding = Diagnostic::new(Rule::UndefinedUnit, first_use, message)
            .subject(name)
            .help(help);
        match synonym {
            Some(other) => finding.label(
                self.span(&other.range),
                format!("`{}` is defined, but names must match exactly", other.name),
            ),
            None => finding.group("no definition"),
        }
    }

    /// The one finding for a display unit that `unit`, or a variable without one, lacks.
    pub fn undefined_display_unit(
        &self,
        unit: Option<&str>,
        display: &str,
        first_use: Span,
        uses: usize,
    ) -> Diagnostic {
        let used = format!("the display unit `{display}` is used{}", times(uses));
        let finding = |message| {
            Diagnostic::new(Rule::UndefinedDisplayUnit, first_use, message).subject(display)
        };
        let Some(unit) = unit else {
            let help = match self.only_owner(display) {
                Some(owner) => format!("add `unit=\"{owner}\"`, which has this display unit"),
                None => "add the `unit` that the value is in, or remove `displayUnit`".to_owned(),
            };
            return finding(format!("{used} without a unit"))
                .help(help)
                .group("no unit");
        };
        let help = match self.display_element("", unit, display) {
            Some(element) => format!("add {element} to the unit `{unit}`"),
            None => {
                format!("add a `DisplayUnit` of that name to the unit `{unit}`, or choose another")
            }
        };
        let finding = finding(format!("{used}, but not defined for `{unit}`"))
            .help(help)
            .group("no definition");
        match self.get(unit) {
            Some(definition) => finding.label(
                self.span(&definition.range),
                format!("`{unit}` is defined here"),
            ),
            None => finding,
        }
    }
}
