//! From elements to definitions.

use unitcheck_report::{Diagnostic, Rule};
use unitcheck_units::{Conversion, Dimension, MAX_EXPONENT, SI_BASES};

use super::{BaseUnit, Definition, Dialect, DisplayUnit};
use crate::{Element, Tag};

impl Dialect {
    fn pick(self, in_fmi1: &'static str, since: &'static str) -> &'static str {
        if self == Self::Fmi1 { in_fmi1 } else { since }
    }

    pub(super) fn unit_tag(self) -> &'static str {
        self.pick("BaseUnit", "Unit")
    }

    pub(super) fn unit_name(self) -> &'static str {
        self.pick("unit", "name")
    }

    pub(super) fn display_tag(self) -> &'static str {
        self.pick("DisplayUnitDefinition", "DisplayUnit")
    }

    pub(super) fn display_name(self) -> &'static str {
        self.pick("displayUnit", "name")
    }

    pub(super) fn factor(self) -> &'static str {
        self.pick("gain", "factor")
    }

    pub(super) fn display_tags<'s, 'a>(
        self,
        unit: &'s Element<'a>,
    ) -> impl Iterator<Item = &'s Element<'a>> {
        unit.all(self.display_tag())
            .filter(move |tag| tag.get(self.display_name()).is_some())
    }
}

pub(super) fn definition(
    element: &Element,
    dialect: Dialect,
    faults: &mut Vec<Diagnostic>,
) -> Option<Definition> {
    let Some(name) = element.get(dialect.unit_name()) else {
        let message = format!(
            "`{}` lacks its attribute `{}`",
            element.name,
            dialect.unit_name()
        );
        faults.push(Diagnostic::new(Rule::SyntaxError, element.span(), message));
        return None;
    };
    let earlier_faults = faults.len();
    let base = element.child("BaseUnit");
    let displays = dialect
        .display_tags(element)
        .map(|tag| display_unit(tag, dialect, faults));
    let definition = Definition {
        name: name.to_owned(),
        display_units: displays.collect(),
        base: base.and_then(|tag| base_unit(tag, faults)),
        range: element.range.start..base.map_or(element.range.end, |base| base.range.end),
        truth: Vec::new(),
        disputed: false,
    };
    for fault in &mut faults[earlier_faults..] {
        fault.subject.get_or_insert_with(|| name.to_owned());
    }
    Some(definition)
}

fn base_unit(tag: &Tag, faults: &mut Vec<Diagnostic>) -> Option<BaseUnit> {
    let earlier_faults = faults.len();
    let exponents = SI_BASES.map(|base| exponent(tag, base, faults));
    let conversion = conversion(tag, "factor", faults)?;
    let dimension = Dimension::from_si(exponents).ok()?;
    (faults.len() == earlier_faults).then_some(BaseUnit {
        dimension,
        conversion,
    })
}

fn exponent(tag: &Tag, base: &str, faults: &mut Vec<Diagnostic>) -> i32 {
    let exponent = tag.integer(base, faults).unwrap_or(0);
    let range = -MAX_EXPONENT..=MAX_EXPONENT;
    i32::try_from(exponent)
        .ok()
        .filter(|exponent| range.contains(exponent))
        .unwrap_or_else(|| {
            let message = format!("the exponent of `{base}` is beyond the limit of {MAX_EXPONENT}");
            faults.push(Diagnostic::new(
                Rule::LimitExceeded,
                tag.span_of(base),
                message,
            ));
            0
        })
}

fn conversion(tag: &Tag, factor: &str, faults: &mut Vec<Diagnostic>) -> Option<Conversion> {
    let earlier_faults = faults.len();
    let factor = tag.number(factor, faults).unwrap_or(1.0);
    let offset = tag.number("offset", faults).unwrap_or(0.0);
    (faults.len() == earlier_faults).then_some(Conversion::new(factor, offset))
}

fn display_unit(tag: &Tag, dialect: Dialect, faults: &mut Vec<Diagnostic>) -> DisplayUnit {
    DisplayUnit {
        name: tag
            .get(dialect.display_name())
            .unwrap_or_default()
            .to_owned(),
        conversion: conversion(tag, dialect.factor(), faults),
        inverse: tag.boolean("inverse", faults).unwrap_or(false),
        range: tag.range.clone(),
    }
}
