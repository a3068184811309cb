//! What `--fix` changes in a model description.

use std::collections::BTreeMap;

use unitcheck_artifact::{Change, Repairs, Wanted};
use unitcheck_units::Unit;

use crate::{Fmu, Model, Variable, Version};

/// Attributes that a variable is to get.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment {
    /// Spelled as it is to be written.
    pub unit: Option<Unit>,
    pub display_unit: Option<String>,
    pub quantity: Option<String>,
    pub relative: bool,
    /// Where they come from, like "as in its source".
    pub reason: String,
}

/// By the index of the variable.
pub(crate) type Assignments = BTreeMap<usize, Assignment>;

impl Fmu {
    /// Adds every repair that the unit names, and the source if it was compared, leave no doubt about.
    pub fn repair(&self, repairs: &mut Repairs) {
        let model = &self.model;
        let variables = model.variables.iter().enumerate();
        let mut assignments: Assignments = variables
            .filter_map(|(index, variable)| Some((index, implied_unit(model, variable)?)))
            .collect();
        assignments.extend(self.restored.clone());
        for (index, variable) in model.variables.iter().enumerate() {
            if let Some(supply) = &variable.attributes.supplied {
                // A name that is in doubt gets no `BaseUnit`.
                let meaning = model.unit_meaning(variable).filter(|own| !own.by_name);
                let opaque = || Unit::base("?").with_spelling(&*supply.unit);
                let assignment = assignments.entry(index).or_default();
                assignment.unit = Some(meaning.map_or_else(opaque, |own| own.unit.clone()));
                assignment.reason = "as configured".into();
            }
        }

        let mut changes = self.corrections.clone();
        changes.extend(
            assignments.iter().filter_map(|(&index, assignment)| {
                assign(model, &model.variables[index], assignment)
            }),
        );
        changes.extend(
            model
                .units
                .complete(&wanted(model, &assignments), &model.units_home),
        );
        repairs.add(&model.document, changes);
    }
}

/// A display unit belongs to a unit. If the file defines it for just one, that is the variable's.
fn implied_unit(model: &Model, variable: &Variable) -> Option<Assignment> {
    if variable.unit().is_some() {
        return None;
    }
    let display = &variable.display_units().next()?.value;
    let unit = model.units.only_owner(display)?;
    variable
        .display_units()
        .all(|display| model.units.only_owner(&display.value) == Some(unit))
        .then(|| Assignment {
            unit: model.units.meaning(unit).map(|meaning| meaning.unit),
            reason: format!("the only unit that has the display unit `{display}`"),
            ..Assignment::default()
        })
}

fn assign(model: &Model, variable: &Variable, assignment: &Assignment) -> Option<Change> {
    let tag = model.typed_tag(variable)?;
    let attributes = [
        ("unit", assignment.unit.as_ref().map(Unit::to_string)),
        ("displayUnit", assignment.display_unit.clone()),
        ("quantity", assignment.quantity.clone()),
        (
            "relativeQuantity",
            assignment.relative.then(|| "true".to_owned()),
        ),
    ];
    let given = attributes
        .iter()
        .filter_map(|(name, value)| Some((name, value.as_ref()?)));
    let (edits, written): (Vec<_>, Vec<_>) = given
        .map(|(name, value)| (tag.set(name, value), format!("{name}=\"{value}\"")))
        .unzip();
    let description = format!(
        "gave `{}` {}, {}",
        variable.name,
        written.join(" "),
        assignment.reason
    );
    let subject = variable.name.to_string();
    (!edits.is_empty()).then(|| Change {
        span: model.span(variable),
        subject,
        description,
        edits,
    })
}

/// The units and display units that the repaired file uses.
fn wanted(model: &Model, assignments: &Assignments) -> Wanted {
    let mut wanted = Wanted::default();
    let mut add = |unit: &str, display: Option<&str>, span| {
        // FMI 1 defines a unit only to hold its display units.
        let holds_display = || display.is_some_and(|display| model.units.can_define(unit, display));
        if model.version != Version::One || holds_display() {
            wanted.add(unit, display, span);
        }
    };
    for attributes in model.types.iter().map(|declared| &declared.attributes) {
        if let Some(unit) = &attributes.unit {
            add(
                &unit.value,
                attributes.display_unit.as_ref().map(|text| &*text.value),
                model.span_of(unit),
            );
        }
    }
    for (index, variable) in model.variables.iter().enumerate() {
        let given = assignments.get(&index);
        let Some(unit) = given
            .and_then(|given| given.unit.as_ref()?.spelling())
            .or(variable.unit())
        else {
            continue;
        };
        add(
            unit,
            given.and_then(|given| given.display_unit.as_deref()),
            model.span(variable),
        );
        for display in variable.display_units() {
            add(unit, Some(&display.value), model.span(variable));
        }
    }
    assignments
        .values()
        .filter_map(|given| given.unit.as_ref())
        .for_each(|unit| wanted.settle(unit));
    wanted
}
