//! A `quantity` against the unit beside it.

use rustc_hash::FxHashSet;
use unitcheck_report::{Diagnostic, Report, Rule};
use unitcheck_units::quantity_mismatch;

use super::with_caveats;
use crate::{Model, Variable};

/// Reports each pair of quantity and unit once, at its first variable.
pub(super) fn check(model: &Model, report: &mut Report) {
    let mut seen = FxHashSet::default();
    for variable in &model.variables {
        if let Some(pair) = variable.quantity().zip(variable.unit())
            && seen.insert(pair)
        {
            report.extend(mismatch(model, variable));
        }
    }
}

fn mismatch(model: &Model, variable: &Variable) -> Option<Diagnostic> {
    let (quantity, meaning) = (
        variable.attributes.quantity.as_ref()?,
        model.unit_meaning(variable)?,
    );
    let mut verdicts = meaning
        .readings()
        .map(|unit| quantity_mismatch(&quantity.value, unit));
    let expected = verdicts
        .next()?
        .filter(|_| verdicts.all(|usual| usual.is_some()))?;
    let (name, unit, kind) = (&*variable.name, &meaning.unit, &quantity.value);
    let message = format!(
        "`{name}` is in `{unit}`, but its quantity `{kind}` is measured in units like `{expected}`"
    );
    let mut finding = Diagnostic::new(Rule::QuantityMismatch, model.span(variable), message)
        .subject(name)
        .help("correct the quantity or the unit")
        .group(format!("the quantity `{kind}`"));
    if !model.span(variable).range().contains(&quantity.range.start) {
        finding = finding.label(model.span_of(quantity), "the quantity is declared here");
    }
    Some(with_caveats(finding, [meaning]))
}
