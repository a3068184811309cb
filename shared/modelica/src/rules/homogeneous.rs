//! Under `homogeneousArrays`, an array declares one unit.

use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule};

use super::Solved;
use crate::declared::Declared;

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    for (position, variable, _) in solved.attributes(Attribute::Unit) {
        if position.settings.homogeneous_arrays
            && matches!(solved.frame.declared(variable), Declared::Elements(_))
        {
            let message = format!(
                "the elements of `{}` differ in their units, but homogeneous arrays are demanded",
                variable.name_from(solved.frame.root)
            );
            solved.report(
                position,
                Diagnostic::new(Rule::UnitMismatch, position.span(), message),
            );
        }
    }
}
