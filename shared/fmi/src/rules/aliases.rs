//! Variables that hold one value have one unit: aliases before FMI 3, and `previous` since.

use unitcheck_report::{Diagnostic, Report, Rule, Severity};
use unitcheck_units::{Accuracy, Conversion};

use super::with_caveats;
use crate::{Model, Variable, Version};

pub(super) fn check(model: &Model, report: &mut Report) {
    match model.version {
        Version::Three => report.extend(
            model
                .variables
                .iter()
                .filter_map(|own| previous(model, own)),
        ),
        _ => aliases(model, report),
    }
}

fn aliases(model: &Model, report: &mut Report) {
    // Exporters give all constants that have the same number one value reference.
    let variables = model
        .variables
        .iter()
        .filter(|variable| variable.attributes.meaning.is_some() && !variable.is_constant);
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
            report.extend(others.filter_map(|(_, alias)| alias_mismatch(model, first, alias)));
        }
    }
}

fn alias_mismatch(model: &Model, first: &Variable, alias: &Variable) -> Option<Diagnostic> {
    // Parameters that merely have the same number may be merged too, so this is no proof.
    let finding = mismatch(model, alias, "shares its value with", first)?
        .severity(Severity::Warning)
        .label(model.span(first), "this has the same value reference")
        .help("give them one unit, or value references of their own");
    Some(finding.group("aliases in different units"))
}

fn previous(model: &Model, variable: &Variable) -> Option<Diagnostic> {
    let Some(earlier) = model.referenced(variable.previous?) else {
        let name = &*variable.name;
        let message =
            format!("`previous` of `{name}` names no variable, so its unit was not compared");
        return Some(
            Diagnostic::new(Rule::UnresolvedName, model.span(variable), message).subject(name),
        );
    };
    let finding = mismatch(model, variable, "its previous value is", earlier)?
        .label(model.span(earlier), "this holds the previous value")
        .help("give them one unit, or correct `previous`");
    Some(finding.group("another unit than the previous value's"))
}

fn mismatch(model: &Model, own: &Variable, tie: &str, other: &Variable) -> Option<Diagnostic> {
    let (a, b) = (model.meaning(own)?, model.meaning(other)?);
    let pairs = a.readings().flat_map(|a| b.readings().map(move |b| (a, b)));
    let checks =
        pairs.filter_map(|(a, b)| Some(Conversion::between(a, b)?.check(Conversion::IDENTITY)));
    let is_difference = own.is_relative() || other.is_relative();
    let rule = match checks.map(|check| check.finding).min() {
        Some(Accuracy::Right | Accuracy::Rounded) => return None,
        // An alias of a temperature may be a difference that does not say so.
        Some(Accuracy::OffsetMissing) if is_difference || model.version != Version::Three => {
            return None;
        }
        Some(Accuracy::OffsetMissing) => Rule::OffsetMismatch,
        Some(_) => Rule::ScaleMismatch,
        None => Rule::UnitMismatch,
    };
    let message = format!(
        "`{}` is in `{}`, but {tie} `{}` in `{}`",
        own.name, a.unit, other.name, b.unit
    );
    let finding = Diagnostic::new(rule, model.span(own), message).subject(&*own.name);
    Some(with_caveats(finding, [&b, &a]))
}
