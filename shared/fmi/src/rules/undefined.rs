//! Units and display units that are used, but not defined.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use unitcheck_report::{Report, Severity};

use crate::{Model, Text, Version};

/// For each name, its first use in the file and how many variables use it.
struct Uses<'a, K>(FxHashMap<K, (&'a Text, usize)>);

impl<'a, K: Hash + Eq> Uses<'a, K> {
    fn add(&mut self, key: K, text: &'a Text, variables: usize) {
        match self.0.entry(key) {
            Entry::Vacant(entry) => drop(entry.insert((text, variables))),
            Entry::Occupied(mut entry) => entry.get_mut().1 += variables,
        }
    }
}

pub(super) fn check(model: &Model, report: &mut Report) {
    let (mut units, mut displays) = (Uses(FxHashMap::default()), Uses(FxHashMap::default()));
    for declared in &model.types {
        // A type without a unit may leave it to its variables.
        let Some(unit) = &declared.attributes.unit else {
            continue;
        };
        units.add(&*unit.value, unit, 0);
        if let Some(display) = &declared.attributes.display_unit {
            displays.add((Some(&*unit.value), &*display.value), display, 0);
        }
    }
    for variable in &model.variables {
        if let Some(unit) = &variable.attributes.unit {
            units.add(&*unit.value, unit, 1);
        }
        for display in variable.display_units() {
            displays.add((variable.own_unit(), &*display.value), display, 1);
        }
    }
    let table = &model.units;
    for (name, (first, count)) in units.0 {
        if table.get(name).is_some() {
            continue;
        }
        report.extend(table.beyond_limit(name, model.span_of(first)));
        if model.version != Version::One {
            report.push(table.undefined_unit(name, model.span_of(first), count));
        }
    }
    for ((unit, name), (first, count)) in displays.0 {
        if unit.is_some_and(|unit| table.has_display_unit(unit, name)) {
            continue;
        }
        let finding = table.undefined_display_unit(unit, name, model.span_of(first), count);
        report.push(match model.version {
            Version::One => finding
                .severity(Severity::Warning)
                .note("an FMI 1 importer ignores it"),
            _ => finding,
        });
    }
}
