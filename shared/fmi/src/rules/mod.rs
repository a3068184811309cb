//! The rules about variables. Those about `<Unit>` definitions are shared with SSP.

mod aliases;
mod derivative;
mod quantity;
mod undefined;
mod values;

use unitcheck_artifact::Meaning;
use unitcheck_report::{Diagnostic, Item, Report};

use crate::{Causality, Model, Variable};

pub(crate) fn check(model: &Model, report: &mut Report) {
    undefined::check(model, report);
    derivative::check(model, report);
    quantity::check(model, report);
    values::check(model, report);
    aliases::check(model, report);
    count(model, report);
}

/// A floating-point variable is checked if its unit is known. Others cannot have one.
fn count(model: &Model, report: &mut Report) {
    let (judged, unjudged) = model.units.counts();
    report.checked.add(Item::Fmu, 1);
    report.checked.add(Item::Unit, judged);
    report.not_checked.add(Item::Unit, unjudged);
    let floats = model
        .variables
        .iter()
        .filter(|variable| variable.kind.is_float());
    let is_known = |variable: &&Variable| match variable.unit() {
        Some(_) => model.unit_meaning(variable).is_some(),
        None => variable.causality == Causality::Independent,
    };
    let known = floats.clone().filter(is_known).count();
    report.checked.add(Item::Variable, known);
    report
        .not_checked
        .add(Item::Variable, floats.count() - known);
}

/// Says which of these units a finding takes by name alone.
pub(crate) fn with_caveats<'a>(
    mut finding: Diagnostic,
    meanings: impl IntoIterator<Item = &'a Meaning>,
) -> Diagnostic {
    for caveat in meanings.into_iter().filter_map(Meaning::caveat) {
        if !finding.notes.contains(&caveat) {
            finding.notes.push(caveat);
        }
    }
    finding
}
