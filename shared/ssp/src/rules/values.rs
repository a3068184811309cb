//! A bound value that is unlikely for what gets it.

use unitcheck_report::Diagnostic;
use unitcheck_units::Conversion;

use super::parameters::Target;
use crate::model::{Declared, Parameter};

/// `applied` takes the parameter's value to the target, which the binding calls `name`.
pub(super) fn implausible(
    parameter: &Parameter,
    name: &str,
    target: &Target,
    applied: Conversion,
) -> Option<Diagnostic> {
    let (least, greatest) = parameter.values?;
    let described = described(parameter, name, target);
    let is_among_cold = || {
        target
            .variable
            .as_ref()
            .is_some_and(|own| own.has_cold_neighbour)
    };
    let judge = |value| described.judge(applied.apply(value), is_among_cold);
    let doubt = judge(least).or_else(|| judge(greatest))?;
    let doubt = if applied.is_identity() {
        doubt
    } else {
        doubt.converted()
    };
    let mut finding = doubt
        .finding(&format!("`{name}` is set to"), parameter.span.clone())
        .subject(name);
    if let Some((number, meant)) = parameter.number.clone().zip(doubt.replacement()) {
        finding = finding.suggest(number, meant);
    }
    Some(match &target.variable {
        Some(variable) => finding.label(variable.span.clone(), "the variable"),
        None => finding,
    })
}

fn described<'a>(
    parameter: &'a Parameter,
    name: &'a str,
    target: &'a Target,
) -> unitcheck_values::Variable<'a> {
    let meaning = |own: &'a Declared| own.unit.meaning.as_ref();
    let own = target.unit.as_ref().and_then(meaning);
    let plain = unitcheck_values::Variable {
        name,
        unit: own.map(|own| &own.unit),
        alternatives: own.map_or(&[], |own| &own.alternatives),
        is_absolute: target.relative.then_some(false),
        ..Default::default()
    };
    let Some(variable) = &target.variable else {
        // A connector cannot say that it is a difference, so only a scale with a zero point counts.
        let mut units = parameter
            .unit
            .iter()
            .chain(&target.unit)
            .filter_map(meaning);
        let is_absolute = !target.relative && units.any(|own| own.unit.has_offset());
        return unitcheck_values::Variable {
            is_absolute: (!is_absolute).then_some(false),
            ..plain
        };
    };
    unitcheck_values::Variable {
        description: &variable.description,
        quantity: variable.quantity.as_deref().unwrap_or_default(),
        display_unit: variable.display_unit.as_ref(),
        min: variable.min,
        max: variable.max,
        nominal: variable.nominal,
        ..plain
    }
}
