//! A `displayUnit` must be convertible from the variable's unit.

use unitcheck_frontend::tree::{Attribute, Instance};
use unitcheck_report::{Diagnostic, Rule};

use super::{Solved, natural, unit_text};
use crate::constrain::Position;
use crate::natural::system_of;

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    for (position, variable, _) in solved.attributes(Attribute::DisplayUnit) {
        if let Some(finding) = judge(solved, position, variable) {
            solved.report(position, finding);
        }
    }
}

fn judge<'a>(
    solved: &mut Solved<'_, 'a>,
    position: &Position<'a>,
    variable: &'a Instance<'a>,
) -> Option<Diagnostic> {
    let (env, root) = (solved.frame.env, solved.frame.root);
    let text = solved.frame.text(variable, Attribute::DisplayUnit)?;
    let unit = solved.declared_unit(variable);
    if natural::check_display_unit(solved, position, variable, unit.as_ref(), &text) {
        return None;
    }
    // A display unit is a real unit, also where `unit` holds a natural dimension.
    let system = solved.frame.system(None);
    let attribute = env.tree.attribute(variable, Attribute::DisplayUnit)?;
    if attribute.owner.is(root) {
        unit_text::judge(solved, &system, attribute.value, &text);
    }
    let (unit, parsed) = (unit?, system.parse(&text));
    let display = parsed.as_ref().as_ref().ok()?;
    let is_comparable = display.unknown.is_empty()
        && system_of(env, variable).is_none()
        && unit.dimension().variables().next().is_none();
    (is_comparable && !unit.same_dimension(&display.unit)).then(|| {
        let name = variable.name_from(root);
        let message = format!(
            "`{name}` is in `{unit}`, which cannot be converted to its display unit `{text}`"
        );
        Diagnostic::new(Rule::UnitMismatch, position.span(), message)
            .help("give both the same dimension")
    })
}
