//! Before FMI 3, variables that share a value reference share their value, and so their unit.

use unitcheck_report::{Diagnostic, Report, Rule, Severity};

use super::with_caveats;
use crate::{Model, Variable, Version};

pub(super) fn check(model: &Model, report: &mut Report) {
    if model.version == Version::Three {
        return;
    }
    let variables = model
        .variables
        .iter()
        .filter(|variable| variable.attributes.meaning.is_some());
    let mut by_reference: Vec<_> = variables
        .filter_map(|variable| Some((variable.value_reference?, variable)))
        .collect();
    by_reference.sort_by_key(|&(reference, _)| reference);
    for set in by_reference.chunk_by(|a, b| a.0 == b.0) {
        // FMI 1 marks a variable without a value reference by the largest one.
        if let [(reference, first), aliases @ ..] = set
            && *reference != u32::MAX
        {
            let others = aliases
                .iter()
                .filter(|(_, alias)| alias.attributes.meaning != first.attributes.meaning);
            report.extend(others.filter_map(|(_, alias)| mismatch(model, first, alias)));
        }
    }
}

fn mismatch(model: &Model, first: &Variable, alias: &Variable) -> Option<Diagnostic> {
    let (a, b) = (model.unit_meaning(first)?, model.unit_meaning(alias)?);
    let pairs = || a.readings().flat_map(|a| b.readings().map(move |b| (a, b)));
    if pairs().any(|(a, b)| a.same_dimension(b) && a.same_scale(b)) {
        return None;
    }
    let rule = if pairs().any(|(a, b)| a.same_dimension(b)) {
        Rule::ScaleMismatch
    } else {
        Rule::UnitMismatch
    };
    let (own, other) = (&b.unit, &a.unit);
    let message = format!(
        "`{}` is in `{own}`, but shares its value with `{}` in `{other}`",
        alias.name, first.name
    );
    // Exporters also merge constants that merely have the same number, so this is no proof.
    let finding = Diagnostic::new(rule, model.span(alias), message)
        .severity(Severity::Warning)
        .subject(&*alias.name)
        .label(model.span(first), "this has the same value reference")
        .help("give them one unit, or value references of their own")
        .group("aliases in different units");
    Some(with_caveats(finding, [a, b]))
}
