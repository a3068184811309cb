//! The unit names of one file, or of one parameter set or dictionary that stands inline.

use std::collections::BTreeMap;
use std::sync::Arc;

use unitcheck_artifact::{Dialect, Element, Home, UnitTable, Wanted};
use unitcheck_report::{Severity, Span};

use super::{Reader, common_prefix, non_empty};
use crate::model::{Declared, Name, NamedUnit};

pub(super) struct Scope<'s> {
    table: UnitTable,
    /// The file around an inline set. Its definitions do not count here, but say what is meant.
    outer: Option<&'s Scope<'s>>,
    home: Home,
    used: BTreeMap<Name, Uses>,
}

struct Uses {
    unit: Arc<NamedUnit>,
    first: Span,
    count: usize,
}

impl Scope<'_> {
    /// The `unit` attribute of `element`, which belongs to the declaration of `owner` at `span`.
    pub fn declared(&mut self, element: &Element, owner: &Name, span: &Span) -> Option<Declared> {
        let name = non_empty(element, "unit")?;
        if !self.used.contains_key(name) {
            let table = self.borrowed_from(name).unwrap_or(&self.table);
            let unit = Arc::new(NamedUnit {
                name: name.into(),
                meaning: table.meaning(name),
            });
            let uses = Uses {
                unit,
                first: element.span_of("unit"),
                count: 0,
            };
            self.used.insert(name.into(), uses);
        }
        let uses = self.used.get_mut(name)?;
        uses.count += 1;
        Some(Declared {
            unit: uses.unit.clone(),
            owner: owner.clone(),
            span: span.clone(),
            outside: None,
        })
    }

    fn borrowed_from(&self, name: &str) -> Option<&UnitTable> {
        let outer = &self.outer?.table;
        (self.table.get(name).is_none() && outer.get(name).is_some()).then_some(outer)
    }
}

impl Reader<'_> {
    pub(super) fn open_scope<'s>(
        &mut self,
        owner: &Element,
        outer: Option<&'s Scope<'s>>,
    ) -> Scope<'s> {
        let is_osp = owner.name == "OspModelDescription";
        let (list_name, dialect) = match is_osp {
            true => ("UnitDefinitions", Dialect::Fmi2),
            false => ("Units", Dialect::Ssp),
        };
        let list = owner.child(list_name);
        let (unit_prefix, unit_attributes) = match is_osp {
            true => (owner.prefix.to_owned(), String::new()),
            false => common_prefix(&[list.unwrap_or(owner), owner, self.root].map(|xml| &xml.tag)),
        };
        // The schemas put the units after these.
        let precedes = |child: &&Element| {
            matches!(
                child.name,
                "System" | "Parameters" | "DictionaryEntry" | "Enumerations"
            )
        };
        let previous = owner.children.iter().rfind(precedes);
        let neighbour = previous.or(owner.children.first());
        let home = Home {
            at: previous.map_or(owner.range.end, |previous| previous.end),
            indentation: neighbour.map_or("", |child| child.indentation()).to_owned(),
            list_name: format!("{}{list_name}", owner.prefix),
            unit_prefix,
            unit_attributes,
        };
        Scope {
            table: UnitTable::read(
                owner.document,
                list,
                dialect,
                self.units,
                &mut self.findings,
            ),
            outer,
            home,
            used: BTreeMap::new(),
        }
    }

    /// Reports the names that were used without a definition.
    pub(super) fn close_scope(&mut self, scope: Scope) {
        let mut wanted = Wanted::default();
        for (name, uses) in &scope.used {
            if scope.table.get(name).is_some() {
                continue;
            }
            self.findings
                .diagnostics
                .extend(scope.table.beyond_limit(name, uses.first.clone()));
            wanted.add(name, None, uses.first.clone());
            let mut finding = scope
                .table
                .undefined_unit(name, uses.first.clone(), uses.count);
            let outer = scope
                .borrowed_from(name)
                .and_then(|outer| outer.meaning(name)?.definition);
            if let Some(definition) = outer {
                // The standard scopes units by file in one place, and by set in another.
                finding.message =
                    format!("the unit `{name}` is defined for the system, but not here");
                finding = finding
                    .severity(Severity::Warning)
                    .label(definition, "this definition is the system's")
                    .note("an inline parameter set or dictionary has its own `Units`");
            }
            self.findings.diagnostics.push(finding);
        }
        self.findings
            .changes
            .extend(scope.table.complete(&wanted, &scope.home));
        scope.table.count(&mut self.counts);
    }
}
