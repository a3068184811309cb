//! The rules about variables. Those about `<Unit>` definitions are shared with SSP.

mod aliases;
mod derivative;
mod quantity;
mod undefined;
mod values;

use rayon::prelude::*;
use unitcheck_artifact::Meaning;
use unitcheck_report::{Diagnostic, Item, Report, Rule};

use crate::{Causality, Model};

/// Fewer variables are not worth more threads.
pub(crate) const PARALLEL_VARIABLES: usize = 10_000;

/// How many of the variables without a unit are named.
const NAMED: usize = 10;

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
    model.units.count(report);
    report.checked.add(Item::Fmu, 1);
    let (mut known, mut unknown) = (0, Vec::new());
    for variable in model.variables.iter().filter(|own| own.kind.is_float()) {
        let is_second =
            variable.attributes.meaning.is_none() && variable.causality == Causality::Independent;
        match is_second || model.unit_meaning(variable).is_some() {
            true => known += 1,
            false => unknown.push(variable),
        }
    }
    report.checked.add(Item::Variable, known);
    report.not_checked.add(Item::Variable, unknown.len());
    if unknown.is_empty() {
        return;
    }
    unknown.sort_by_key(|own| !matches!(own.causality, Causality::Input | Causality::Output));
    let names = unknown
        .iter()
        .take(NAMED)
        .map(|own| format!("`{}`", own.name));
    let more = (unknown.len() > NAMED).then(|| format!("{} more", unknown.len() - NAMED));
    let names = names.chain(more).collect::<Vec<_>>().join(", ");
    let message = format!("in `{}`, no unit is known for {names}", model.name);
    let gap = Diagnostic::new(Rule::Incomplete, model.root_span(), message);
    let help = "`fmu-check --list` shows them all, with a `[[fmu-units]]` table to fill in";
    report.gaps.push(gap.subject(&model.name).help(help));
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
