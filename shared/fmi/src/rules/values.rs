//! Start values that suggest another unit than the declared one.

use unitcheck_report::{Diagnostic, Report, Rule};
use unitcheck_units::{Conversion, Dimension, Unit, format_number};

use super::with_caveats;
use crate::{Kind, Model, Variable};

pub(super) fn check(model: &Model, report: &mut Report) {
    let temperature = Dimension::base("K");
    for variable in &model.variables {
        let finding = below_absolute_zero(model, variable, &temperature);
        report.extend(finding.or_else(|| out_of_range(model, variable)));
    }
}

fn implausible(model: &Model, variable: &Variable, start: f64, fault: &str) -> Diagnostic {
    let unit = variable
        .unit()
        .map(|unit| format!(" {unit}"))
        .unwrap_or_default();
    let message = format!(
        "`{}` starts at {}{unit}, {fault}",
        variable.name,
        format_number(start)
    );
    Diagnostic::new(Rule::ImplausibleValue, model.span(variable), message).subject(&*variable.name)
}

fn below_absolute_zero(
    model: &Model,
    variable: &Variable,
    temperature: &Dimension,
) -> Option<Diagnostic> {
    let (start, _) = variable.start.filter(|(start, _)| *start < 0.0)?;
    let meaning = model.unit_meaning(variable)?;
    let is_impossible = |unit: &Unit| {
        unit.dimension() == temperature && Conversion::to_base(unit).apply(start) < -1e-6
    };
    let is_difference = variable.is_relative()
        || variable
            .quantity()
            .is_some_and(|name| name.to_lowercase().contains("diff"));
    if is_difference || !meaning.readings().all(is_impossible) {
        return None;
    }
    let finding = implausible(model, variable, start, "below absolute zero")
        .help("convert the value to its unit; if it is a difference, write `relativeQuantity=\"true\"`")
        .group("below absolute zero");
    Some(with_caveats(finding, [meaning]))
}

fn out_of_range(model: &Model, variable: &Variable) -> Option<Diagnostic> {
    let (lowest, highest) = variable.start?;
    let stored = |value: f64| {
        if variable.kind == Kind::Float32 {
            f64::from(value as f32)
        } else {
            value
        }
    };
    let below = variable
        .attributes
        .min
        .filter(|&min| stored(lowest) < stored(min));
    let above = variable
        .attributes
        .max
        .filter(|&max| stored(highest) > stored(max));
    let (start, side, bound) = match (below, above) {
        (Some(min), _) => (lowest, "below its `min`", min),
        (_, Some(max)) => (highest, "above its `max`", max),
        _ => return None,
    };
    let finding = implausible(
        model,
        variable,
        start,
        &format!("{side} of {}", format_number(bound)),
    );
    Some(
        finding
            .help("`start`, `min` and `max` are all in the variable's unit, not its display unit")
            .group(side),
    )
}
