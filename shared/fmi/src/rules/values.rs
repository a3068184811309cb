//! Start values, names and descriptions that suggest another unit than the declared one.

use rayon::prelude::*;
use unitcheck_report::{Diagnostic, Report};

use super::{PARALLEL_VARIABLES, with_caveats};
use crate::{Model, Variable};

pub(super) fn check(model: &Model, report: &mut Report) {
    let findings = |variable: &Variable| {
        let description = model.description(variable);
        let described = model.described(variable, &description);
        let found = [
            start(model, variable, &described),
            hint(model, variable, &described),
        ];
        let (name, meaning) = (&*variable.name, model.unit_meaning(variable));
        let found = found.into_iter().flatten();
        found
            .map(|finding| with_caveats(finding.subject(name), meaning))
            .collect::<Vec<_>>()
    };
    let found: Vec<_> = match model.variables.len() {
        ..PARALLEL_VARIABLES => model.variables.iter().flat_map(findings).collect(),
        _ => model.variables.par_iter().flat_map_iter(findings).collect(),
    };
    report.extend(found);
}

fn start(
    model: &Model,
    variable: &Variable,
    described: &unitcheck_values::Variable,
) -> Option<Diagnostic> {
    let (lowest, highest) = variable.start?;
    let judge = |value| described.judge(value, || model.has_cold_neighbour(&variable.name));
    let doubt = judge(lowest).or_else(|| (highest != lowest).then(|| judge(highest))?)?;
    let finding = doubt.finding(
        &format!("`{}` starts at", variable.name),
        model.span(variable),
    );
    let mended = doubt
        .replacement()
        .filter(|_| variable.dimensions.is_empty());
    Some(match mended.zip(model.typed_tag(variable)) {
        Some((value, tag)) => tag.suggest(finding, &[tag.set("start", &value)]),
        None => finding,
    })
}

fn hint(
    model: &Model,
    variable: &Variable,
    described: &unitcheck_values::Variable,
) -> Option<Diagnostic> {
    Some(
        described
            .contradiction()?
            .finding(&variable.name, model.span(variable)),
    )
}
