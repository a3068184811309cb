//! The rules about variables. Those about `<Unit>` definitions are shared with SSP.

mod aliases;
mod derivative;
mod quantity;
mod undefined;
mod values;

use rayon::prelude::*;
use unitcheck_artifact::Meaning;
use unitcheck_report::{Diagnostic, Item, Report};

use crate::{Causality, Model};

/// Fewer variables are not worth more threads.
pub(crate) const PARALLEL_VARIABLES: usize = 10_000;

const RULES: [fn(&Model, &mut Report); 6] = [
    undefined::check,
    derivative::check,
    quantity::check,
    values::check,
    aliases::check,
    count,
];

pub(crate) fn check(model: &Model) -> Report {
    let run = |rule: &fn(&Model, &mut Report)| {
        let mut report = Report::new();
        rule(model, &mut report);
        report
    };
    match model.variables.len() {
        ..PARALLEL_VARIABLES => RULES.iter().map(run).collect(),
        _ => RULES
            .par_iter()
            .map(run)
            .collect::<Vec<_>>()
            .into_iter()
            .collect(),
    }
}

/// A floating-point variable is checked if its unit is known. Others cannot have one.
fn count(model: &Model, report: &mut Report) {
    let (judged, unjudged) = model.units.counts();
    report.checked.add(Item::Fmu, 1);
    report.checked.add(Item::Unit, judged);
    report.not_checked.add(Item::Unit, unjudged);
    let (mut known, mut unknown) = (0, 0);
    for variable in model
        .variables
        .iter()
        .filter(|variable| variable.kind.is_float())
    {
        let is_second =
            variable.attributes.meaning.is_none() && variable.causality == Causality::Independent;
        match is_second || model.unit_meaning(variable).is_some() {
            true => known += 1,
            false => unknown += 1,
        }
    }
    report.checked.add(Item::Variable, known);
    report.not_checked.add(Item::Variable, unknown);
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
