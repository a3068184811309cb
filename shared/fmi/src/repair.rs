//! What `--fix` changes in a model description.

use unitcheck_artifact::{Change, Repairs, Wanted};

use crate::{Fmu, Model, Variable, Version};

/// Attributes that a variable is to get.
#[derive(Clone, Debug)]
pub(crate) struct Assignment<'a> {
    pub variable: &'a Variable,
    pub unit: String,
    pub display_unit: Option<String>,
    pub relative: bool,
    /// Where the unit comes from, as in "from its source".
    pub reason: String,
}

impl Fmu {
    /// Adds every repair that the unit names leave no doubt about.
    pub fn repair(&self, repairs: &mut Repairs) {
        self.repair_with(Vec::new(), repairs);
    }

    /// Also gives variables the units that they lost.
    pub(crate) fn repair_with<'a>(
        &'a self,
        mut assignments: Vec<Assignment<'a>>,
        repairs: &mut Repairs,
    ) {
        let model = &self.model;
        let assigned: rustc_hash::FxHashSet<_> =
            assignments.iter().map(|a| a.variable.typed_tag).collect();
        let unassigned = model
            .variables
            .iter()
            .filter(|variable| !assigned.contains(&variable.typed_tag));
        assignments.extend(unassigned.filter_map(|variable| implied_unit(model, variable)));

        let mut changes = self.corrections.clone();
        changes.extend(
            assignments
                .iter()
                .filter_map(|assignment| assign(model, assignment)),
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
fn implied_unit<'a>(model: &Model, variable: &'a Variable) -> Option<Assignment<'a>> {
    if variable.unit().is_some() {
        return None;
    }
    let display = &variable.display_units().next()?.value;
    let unit = &model.units.owners_of(display).next()?.name;
    let is_only_owner = |display: &str| {
        let mut owners = model.units.owners_of(display).peekable();
        owners.peek().is_some()
            && owners.all(|owner| owner.name == *unit)
            && (display == unit || model.units.get(display).is_none())
    };
    variable
        .display_units()
        .all(|display| is_only_owner(&display.value))
        .then(|| Assignment {
            variable,
            unit: unit.clone(),
            display_unit: None,
            relative: false,
            reason: format!("the only one that has the display unit `{display}`"),
        })
}

fn assign(model: &Model, assignment: &Assignment) -> Option<Change> {
    let Assignment {
        variable,
        unit,
        reason,
        ..
    } = assignment;
    let tag = model.typed_tag(variable)?;
    let mut edits = vec![tag.set("unit", unit)];
    edits.extend(
        assignment
            .display_unit
            .iter()
            .map(|display| tag.set("displayUnit", display)),
    );
    edits.extend(
        assignment
            .relative
            .then(|| tag.set("relativeQuantity", "true")),
    );
    let description = format!("gave `{}` the unit `{unit}`, {reason}", variable.name);
    Some(Change {
        span: model.span(variable),
        subject: variable.name.to_string(),
        description,
        edits,
    })
}

/// The units and display units that the repaired file uses.
fn wanted(model: &Model, assignments: &[Assignment]) -> Wanted {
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
    let own = model
        .variables
        .iter()
        .filter_map(|variable| Some((variable, variable.unit()?, None)));
    let given = assignments
        .iter()
        .map(|a| (a.variable, a.unit.as_str(), a.display_unit.as_deref()));
    for (variable, unit, display) in own.chain(given) {
        add(unit, display, model.span(variable));
        for display in variable.display_units() {
            add(unit, Some(&display.value), model.span(variable));
        }
    }
    wanted
}
