//! `<Unit>` definitions, as FMI and SSP write them, and the rules about them.

mod base;
mod complete;
mod correction;
mod display;
mod duplicate;
mod misnamed;
mod read;
mod undefined;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_report::{Diagnostic, Item, Report, Rule, Span};
use unitcheck_units::{Conversion, Dimension, Scale, Unit, UnitSystem};

pub use complete::{Home, Wanted};

use crate::{Document, Element, Findings};

/// The standard that a list of units is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `<BaseUnit unit>` with `<DisplayUnitDefinition>`, and no exponents.
    Fmi1,
    Fmi2,
    /// A display unit may be `inverse`.
    Fmi3,
    /// A `BaseUnit` is required, and there are no display units.
    Ssp,
}

/// What a `<BaseUnit>` says.
#[derive(Clone, Debug)]
pub struct BaseUnit {
    pub dimension: Dimension,
    /// From the unit to its bases.
    pub conversion: Conversion,
}

#[derive(Clone, Debug)]
pub struct DisplayUnit {
    pub name: String,
    /// From the unit to the display unit. `None` if a number is malformed.
    pub conversion: Option<Conversion>,
    pub inverse: bool,
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    /// `None` if it is absent or malformed.
    pub base: Option<BaseUnit>,
    pub display_units: Vec<DisplayUnit>,
    /// From the start tag to the end of the `BaseUnit`.
    pub range: Range<usize>,
    /// What the unit is if its name is taken as the truth: the readings that remain possible.
    truth: Vec<Unit>,
    /// The `BaseUnit` contradicts the name.
    disputed: bool,
}

/// What a unit's name stands for in one file.
#[derive(Clone, Debug)]
pub struct Meaning {
    /// What an importer goes by, or else the likeliest reading. It is spelled as in the file.
    pub unit: Unit,
    /// What else may be meant. A finding must hold for these too.
    pub alternatives: Vec<Unit>,
    /// There is no usable `BaseUnit`. A finding that rests on this says so.
    pub by_name: bool,
    /// The `BaseUnit` contradicts the name, whose readings are the `alternatives`.
    pub disputed: bool,
    pub definition: Option<Span>,
}

impl Meaning {
    /// A unit that is beyond doubt, and that no file defines.
    pub fn of(unit: Unit) -> Self {
        Self {
            unit,
            alternatives: Vec::new(),
            by_name: false,
            disputed: false,
            definition: None,
        }
    }

    /// `unit`, then the `alternatives`.
    pub fn readings(&self) -> impl Iterator<Item = &Unit> + Clone {
        std::iter::once(&self.unit).chain(&self.alternatives)
    }

    /// The note for a finding that rests on the name alone.
    pub fn caveat(&self) -> Option<String> {
        self.by_name.then(|| {
            format!(
                "`{}` has no `BaseUnit`, so this goes by its name",
                self.unit
            )
        })
    }
}

impl BaseUnit {
    /// `None` unless the factor is positive and both numbers are finite.
    pub fn unit(&self) -> Option<Unit> {
        let Conversion { factor, offset } = self.conversion;
        let scale = Scale::from_f64(factor).filter(|_| offset.is_finite())?;
        Some(Unit::new(self.dimension.clone(), scale).with_offset(offset))
    }
}

/// The units that one `<UnitDefinitions>` or `<Units>` element defines.
#[derive(Clone, Debug)]
pub struct UnitTable {
    document: Document,
    dialect: Dialect,
    system: UnitSystem,
    /// Where the list starts, if there is one.
    list: Option<usize>,
    definitions: Vec<Definition>,
    /// The first definition of each name.
    by_name: FxHashMap<String, usize>,
    /// The units that have a display unit of each name.
    display_owners: FxHashMap<String, Vec<usize>>,
    /// Each unit's name with the name of each of its display units.
    display_pairs: FxHashSet<(String, String)>,
    /// The units and display units that could not be checked.
    unjudged: Vec<(String, Range<usize>)>,
}

impl UnitTable {
    /// Reads and checks the children of `list`. Without a list, nothing is defined.
    pub fn read(
        document: &Document,
        list: Option<&Element>,
        dialect: Dialect,
        system: &UnitSystem,
        findings: &mut Findings,
    ) -> Self {
        let mut table = Self {
            document: document.clone(),
            dialect,
            system: system.clone(),
            list: list.map(|list| list.range.start),
            definitions: Vec::new(),
            by_name: FxHashMap::default(),
            display_owners: FxHashMap::default(),
            display_pairs: FxHashSet::default(),
            unjudged: Vec::new(),
        };
        for element in list
            .into_iter()
            .flat_map(|list| list.all(dialect.unit_tag()))
        {
            table.add(element, findings);
        }
        table
    }

    fn add(&mut self, element: &Element, findings: &mut Findings) {
        let Some(mut definition) =
            read::definition(element, self.dialect, &mut findings.diagnostics)
        else {
            self.unjudged
                .push((element.name.to_owned(), element.range.clone()));
            return;
        };
        self.check_base(element, &mut definition, findings);
        if definition.truth.is_empty() {
            self.unjudged
                .push((definition.name.clone(), definition.range.clone()));
        }
        let displays = definition
            .display_units
            .iter()
            .map(|own| (&own.name, &own.range));
        for (name, range) in std::iter::once((&definition.name, &definition.range)).chain(displays)
        {
            findings
                .diagnostics
                .extend(self.beyond_limit(name, self.span(range)));
        }
        for (tag, display) in self
            .dialect
            .display_tags(element)
            .zip(&definition.display_units)
        {
            if !self.check_display(tag, &definition, display, findings) {
                self.unjudged
                    .push((display.name.clone(), display.range.clone()));
            }
        }
        findings.diagnostics.extend(self.duplicates(&definition));
        let index = self.definitions.len();
        self.by_name.entry(definition.name.clone()).or_insert(index);
        for display in &definition.display_units {
            self.display_pairs
                .insert((definition.name.clone(), display.name.clone()));
            self.display_owners
                .entry(display.name.clone())
                .or_default()
                .push(index);
        }
        self.definitions.push(definition);
    }

    /// The finding for a name that is too deep, or has too large an exponent, to be read.
    pub fn beyond_limit(&self, name: &str, span: Span) -> Option<Diagnostic> {
        let message = format!(
            "the name of this unit was not read: {}",
            self.system.exceeded_limit(name)?
        );
        Some(Diagnostic::new(Rule::LimitExceeded, span, message).subject(name))
    }

    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.by_name
            .get(name)
            .map(|&index| &self.definitions[index])
    }

    /// The units that have a display unit of this name.
    fn owners_of(&self, display: &str) -> impl Iterator<Item = &Definition> {
        let owners = self.display_owners.get(display).into_iter().flatten();
        owners.map(|&index| &self.definitions[index])
    }

    /// Whether a variable in `unit` may name this display unit.
    pub fn has_display_unit(&self, unit: &str, display: &str) -> bool {
        unit == display
            || self
                .display_pairs
                .contains(&(unit.to_owned(), display.to_owned()))
    }

    /// Counts the units and display units that were checked, and those that could not be.
    pub fn count(&self, report: &mut Report) {
        let all: usize = self
            .definitions
            .iter()
            .map(|unit| 1 + unit.display_units.len())
            .sum();
        report
            .checked
            .add(Item::Unit, all.saturating_sub(self.unjudged.len()));
        report.not_checked.add(Item::Unit, self.unjudged.len());
        report
            .gaps
            .extend(self.unjudged.iter().map(|(name, range)| {
                Diagnostic::gap(self.span(range), name, "nothing says what this unit is")
                    .group("a unit that is not understood")
            }));
    }

    /// `None` if neither a `BaseUnit` nor the name says what the unit is.
    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        let definition = self.get(name);
        let disputed = definition.is_some_and(|definition| definition.disputed);
        let mut readings = self.truth(name);
        // A `BaseUnit` cannot express a configured base, such as a currency.
        let expressible = readings
            .iter()
            .all(|unit| !unit.dimension().has_named_bases());
        let defined = definition
            .and_then(|d| d.base.as_ref()?.unit())
            .filter(|_| expressible);
        let by_name = defined.is_none();
        if let Some(defined) = defined {
            readings.retain(|_| disputed);
            readings.insert(0, defined);
        }
        let mut readings = readings.into_iter().map(|unit| unit.with_spelling(name));
        Some(Meaning {
            unit: readings.next()?,
            alternatives: readings.collect(),
            by_name,
            disputed,
            definition: definition.map(|definition| self.span(&definition.range)),
        })
    }

    /// What a name means that the user gives to a variable from outside the file. It is the
    /// file's unit of that name, or else the one that a repair would define.
    pub fn supplied_meaning(&self, name: &str) -> Option<Meaning> {
        let mut meaning = self.meaning(name)?;
        if let Some(unit) = self.system.stated(name).filter(|_| meaning.by_name) {
            (meaning.unit, meaning.by_name) = (unit, false);
            meaning.alternatives.clear();
        }
        Some(meaning)
    }

    fn truth(&self, name: &str) -> Vec<Unit> {
        self.get(name)
            .map_or_else(|| self.system.readings(name), |unit| unit.truth.clone())
    }

    fn span(&self, range: &Range<usize>) -> Span {
        self.document.source().span(range.clone())
    }
}
