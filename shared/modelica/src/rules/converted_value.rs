//! A value that was converted out of the unit that its variable declares.

use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule, Severity, Triage};
use unitcheck_units::Unit;

use super::Solved;
use crate::constrain::Kind;
use crate::converted::is_converted;

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    for statement in solved.statements {
        if let Kind::Value(variable, binding) | Kind::Attribute(variable, Attribute::Start, binding) =
            statement.kind
            && let Some(unit) = solved.declared_unit(variable)
            && is_converted(solved.frame.env.tree, binding.value, &unit)
            && solved.holds(statement)
        {
            let (name, base) = (
                variable.name_from(solved.frame.root),
                Unit::from(unit.dimension().clone()),
            );
            let message = format!(
                "`{name}` is declared in `{unit}`, but its value is converted from `{unit}` to `{base}`"
            );
            let finding = Diagnostic::new(Rule::ScaleMismatch, statement.position.span(), message)
                .severity(Severity::Warning)
                .triage(Triage::Declaration)
                .help(format!("if its users take it as `{base}`, declare that; if they take it as `{unit}`, leave out the conversion"));
            solved.report(&statement.position, finding);
        }
    }
}
