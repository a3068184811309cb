//! Repairs that add what a list of units lacks.

use std::collections::{BTreeMap, BTreeSet};

use unitcheck_report::Span;
use unitcheck_units::Unit;

use super::base::base_element;
use super::correction::sole;
use super::{Definition, Dialect, UnitTable};
use crate::xml::{deeper, escape};
use crate::{Change, Edit, Element};

/// The units that a file uses, each with a place where it does and with its display units.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    units: BTreeMap<String, (Span, BTreeSet<String>)>,
    settled: BTreeMap<String, Unit>,
}

impl Wanted {
    /// Says what a unit's name means, even if it has several readings.
    pub fn settle(&mut self, unit: &Unit) {
        self.settled.insert(unit.to_string(), unit.clone());
    }

    pub fn add(&mut self, unit: &str, display: Option<&str>, used_at: Span) {
        let (_, displays) = self
            .units
            .entry(unit.to_owned())
            .or_insert((used_at, BTreeSet::new()));
        displays.extend(display.map(str::to_owned));
    }
}

/// Where the schema puts the list of units, for a file that has none yet.
#[derive(Clone, Debug)]
pub struct Home {
    /// The byte after the element or start tag that the list follows.
    pub at: usize,
    /// The [`indentation`](crate::Tag::indentation) of the list.
    pub indentation: String,
    /// With its prefix, like `ssd:Units`.
    pub list_name: String,
    /// The prefix of `Unit` and `BaseUnit`, like `ssc:`.
    pub unit_prefix: String,
    /// Attributes of each new `Unit`, each after a space: a namespace declaration, if needed.
    pub unit_attributes: String,
}

impl UnitTable {
    /// Adds every missing `Unit`, `BaseUnit` and `DisplayUnit` whose name leaves no doubt.
    /// The changes hold only together. Call this once for a table.
    pub fn complete(&self, wanted: &Wanted, home: &Home) -> Vec<Change> {
        let mut changes = Vec::new();
        for unit in &self.definitions {
            if let Ok(element) = self.document.element_at(unit.range.start) {
                changes.extend(self.complete_unit(&element, unit, wanted));
            }
        }
        changes.extend(self.add_units(wanted, home));
        changes
    }

    pub(super) fn base_for(&self, prefix: &str, name: &str) -> Option<String> {
        base_element(prefix, sole(&self.truth(name))?).filter(|_| self.dialect != Dialect::Fmi1)
    }

    fn base_as_wanted(&self, prefix: &str, name: &str, wanted: &Wanted) -> Option<String> {
        let settled = wanted
            .settled
            .get(name)
            .filter(|_| self.dialect != Dialect::Fmi1);
        self.base_for(prefix, name)
            .or_else(|| base_element(prefix, settled?))
    }

    fn displays_for(&self, prefix: &str, name: &str, wanted: &Wanted) -> Vec<String> {
        let displays = wanted
            .units
            .get(name)
            .into_iter()
            .flat_map(|(_, displays)| displays);
        let missing = displays.filter(|display| !self.has_display_unit(name, display));
        missing
            .filter_map(|display| self.display_element(prefix, name, display))
            .collect()
    }

    fn complete_unit(
        &self,
        element: &Element,
        unit: &Definition,
        wanted: &Wanted,
    ) -> Option<Change> {
        let lacks_base = element.child("BaseUnit").is_none() && self.needs_base(unit);
        let base = Vec::from_iter(
            self.base_as_wanted(element.prefix, &unit.name, wanted)
                .filter(|_| lacks_base),
        );
        let mut displays = self.displays_for(element.prefix, &unit.name, wanted);
        displays.retain(|_| {
            self.get(&unit.name)
                .is_some_and(|first| first.range == unit.range)
        });
        let all = [&base[..], &displays].concat();
        if all.is_empty() {
            return None;
        }
        let edits = match element
            .children
            .iter()
            .rfind(|child| child.name != "Annotations")
        {
            Some(last) => vec![element.prepend(&base), last.insert_after(&displays)],
            None => vec![element.prepend(&all)],
        };
        let description = format!("added {} to `{}`", all.join(" and "), unit.name);
        Some(Change {
            span: element.span(),
            subject: unit.name.clone(),
            description,
            edits,
        })
    }

    fn add_units(&self, wanted: &Wanted, home: &Home) -> Vec<Change> {
        let list = self
            .list
            .and_then(|start| self.document.element_at(start).ok());
        let indentation = match &list {
            Some(list) => list
                .children
                .last()
                .map_or(deeper(list.indentation()), |last| last.indentation().into()),
            None => deeper(&home.indentation),
        };
        let (mut changes, mut elements) = (Vec::new(), Vec::new());
        for (name, (span, _)) in wanted
            .units
            .iter()
            .filter(|(name, _)| self.get(name).is_none())
        {
            let base = self.base_as_wanted(&home.unit_prefix, name, wanted);
            if base.is_none() && self.dialect == Dialect::Ssp {
                continue;
            }
            let mut children = Vec::from_iter(base);
            children.extend(self.displays_for(&home.unit_prefix, name, wanted));
            let tag = format!("{}{}", home.unit_prefix, self.dialect.unit_tag());
            let attributes = format!(
                " {}=\"{}\"{}",
                self.dialect.unit_name(),
                escape(name),
                home.unit_attributes
            );
            let description = format!("added {}", nest(&tag, &attributes, &children, ""));
            changes.push(Change {
                span: span.clone(),
                subject: name.clone(),
                description,
                edits: Vec::new(),
            });
            elements.push(nest(&tag, &attributes, &children, &indentation));
        }
        if let Some(first) = changes.first_mut() {
            first.edits.push(match list {
                Some(list) => list.append(&elements),
                None => {
                    let list = nest(&home.list_name, "", &elements, &home.indentation);
                    Edit::insert(home.at, format!("{}{list}", home.indentation))
                }
            });
        }
        changes
    }
}

/// An element that stands at this indentation.
fn nest(tag: &str, attributes: &str, children: &[String], indentation: &str) -> String {
    if children.is_empty() {
        return format!("<{tag}{attributes}/>");
    }
    let inner = deeper(indentation);
    format!(
        "<{tag}{attributes}>{inner}{}{indentation}</{tag}>",
        children.join(&inner)
    )
}
