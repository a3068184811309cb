//! The rules for libraries in natural units, and for Dymola's definitions of display units.

mod display;
mod script;

use unitcheck_report::{Diagnostic, Rule};

pub(super) use self::display::{check_constants, check_display_unit};
pub(super) use self::script::check_script;
use super::Solved;
use crate::natural::Constants;

/// Says so, once for each library, if the configured package of constants is not there.
pub(super) fn check_package(solved: &mut Solved<'_, '_>) {
    let env = solved.frame.env;
    if env.config.unit_systems.is_empty() {
        return;
    }
    for &class in &env.tree.layout_of(solved.frame.root).levels {
        if let Some(at) = env.settings(class).natural
            && let Some(package) = &env.config.unit_systems[at].constants
            && env.config.unit_systems[at]
                .classes
                .contains(&class.full_name())
            && Constants::of(env, at, Some(class)).is_none()
        {
            let message = format!(
                "the configuration takes unit constants from `{package}`, which is not there"
            );
            let finding = Diagnostic::new(
                Rule::UnresolvedName,
                class.file.span(class.definition.name.range),
                message,
            );
            solved.report_in(
                class,
                finding.note("display units and conversions are not checked without them"),
            );
        }
    }
}
