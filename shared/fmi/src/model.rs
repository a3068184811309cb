//! What a model description says about units, alike for FMI 1, 2 and 3.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_artifact::{Dialect, Document, Home, Meaning, UnitTable};
use unitcheck_report::Span;
use unitcheck_units::Unit;

use crate::{Attributes, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    One,
    Two,
    Three,
}

impl Version {
    pub(crate) fn dialect(self) -> Dialect {
        match self {
            Self::One => Dialect::Fmi1,
            Self::Two => Dialect::Fmi2,
            Self::Three => Dialect::Fmi3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `Real` before FMI 3.
    Float64,
    Float32,
    /// Of any width.
    Integer,
    Enumeration,
    Boolean,
    /// A string, a binary or a clock.
    Other,
}

impl Kind {
    /// Only these have units.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float64 | Self::Float32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Causality {
    Parameter,
    CalculatedParameter,
    StructuralParameter,
    Input,
    Output,
    Local,
    Independent,
}

impl Causality {
    /// As FMI writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Parameter => "parameter",
            Self::CalculatedParameter => "calculatedParameter",
            Self::StructuralParameter => "structuralParameter",
            Self::Input => "input",
            Self::Output => "output",
            Self::Local => "local",
            Self::Independent => "independent",
        }
    }
}

/// The size of an array along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Fixed(u64),
    /// The value of the variable with this value reference.
    Of(u32),
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub name: Box<str>,
    pub attributes: Attributes,
}

/// A further name of a variable, in FMI 3.
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Box<str>,
    pub display_unit: Option<Text>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Box<str>,
    pub kind: Kind,
    pub causality: Causality,
    pub value_reference: Option<u32>,
    /// With those of the declared type. Variables that are declared alike share them.
    pub attributes: Arc<Attributes>,
    /// The least and the greatest start value, which differ only in an array.
    pub start: Option<(f64, f64)>,
    /// The state, as the file names it: see [`Model::state_of`].
    pub derivative: Option<u32>,
    /// The value reference of the variable that holds this one's value from the last clock tick.
    pub(crate) previous: Option<u32>,
    pub(crate) is_constant: bool,
    pub dimensions: Box<[Extent]>,
    pub aliases: Box<[Alias]>,
    /// From the start of the element to the end of the tag that has the attributes.
    pub(crate) range: Range<u32>,
    /// Where the tag that has the attributes starts.
    pub(crate) typed_tag: u32,
    /// The text of its `description`.
    pub(crate) description: Range<u32>,
}

impl Variable {
    /// Its own unit, or else the supplied one.
    pub fn unit(&self) -> Option<&str> {
        self.own_unit()
            .or_else(|| Some(&self.attributes.supplied.as_ref()?.unit))
    }

    /// The unit that the FMU declares, and that importers see.
    pub fn own_unit(&self) -> Option<&str> {
        self.attributes.unit.as_ref().map(|text| &*text.value)
    }

    pub fn display_unit(&self) -> Option<&str> {
        self.attributes
            .display_unit
            .as_ref()
            .map(|text| &*text.value)
    }

    pub fn quantity(&self) -> Option<&str> {
        self.attributes.quantity.as_ref().map(|text| &*text.value)
    }

    /// Whether it is a difference, to which no offset applies.
    pub fn is_relative(&self) -> bool {
        self.attributes.relative == Some(true)
    }

    /// Its display unit, and those of its aliases.
    pub(crate) fn display_units(&self) -> impl Iterator<Item = &Text> {
        let of_aliases = self
            .aliases
            .iter()
            .filter_map(|alias| alias.display_unit.as_ref());
        self.attributes.display_unit.iter().chain(of_aliases)
    }
}

/// A model description.
#[derive(Debug)]
pub struct Model {
    pub document: Document,
    pub version: Version,
    /// `modelName`.
    pub name: String,
    pub units: UnitTable,
    pub types: Vec<Type>,
    pub variables: Vec<Variable>,
    /// Names follow the `structured` convention, in which `der(x)` is the derivative of `x`.
    pub(crate) structured: bool,
    pub(crate) root_range: Range<usize>,
    pub(crate) units_home: Home,
    /// The meaning of each unit that is used.
    pub(crate) meanings: Vec<Option<Meaning>>,
    pub(crate) independent: Option<usize>,
    pub(crate) by_name: OnceLock<FxHashMap<Box<str>, usize>>,
    pub(crate) by_reference: OnceLock<FxHashMap<u32, usize>>,
    /// The components that have a temperature which is declared to be cold.
    pub(crate) cold: OnceLock<FxHashSet<Box<str>>>,
}

impl Model {
    /// The variable with this name or alias.
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        let by_name = self.by_name.get_or_init(|| {
            let names = self
                .variables
                .iter()
                .enumerate()
                .rev()
                .flat_map(|(index, variable)| {
                    let aliases = variable.aliases.iter().map(|alias| &alias.name);
                    aliases
                        .chain([&variable.name])
                        .map(move |name| (name.clone(), index))
                });
            names.collect()
        });
        by_name.get(name).map(|&index| &self.variables[index])
    }

    /// The variable with this value reference. Only in FMI 3 is there just one.
    pub fn referenced(&self, value_reference: u32) -> Option<&Variable> {
        let by_reference = self.by_reference.get_or_init(|| {
            let variables = self.variables.iter().enumerate().rev();
            variables
                .filter_map(|(index, variable)| Some((variable.value_reference?, index)))
                .collect()
        });
        by_reference
            .get(&value_reference)
            .map(|&index| &self.variables[index])
    }

    /// The variable that this one is declared to be the derivative of.
    pub fn state_of(&self, derivative: &Variable) -> Option<&Variable> {
        let state = derivative.derivative?;
        match self.version {
            Version::Three => self.referenced(state),
            _ => self.variables.get(state.checked_sub(1)? as usize),
        }
    }

    /// The sizes of an array, as far as the description gives them. A scalar has none.
    pub fn shape(&self, variable: &Variable) -> Option<Vec<u64>> {
        let sizes = variable.dimensions.iter().map(|extent| match *extent {
            Extent::Fixed(size) => Some(size),
            Extent::Of(reference) => Some(self.referenced(reference)?.start?.0 as u64),
            Extent::Unknown => None,
        });
        sizes.collect()
    }

    /// What the variable's unit stands for, without an offset if the variable is relative.
    /// `None` if it has no unit, or one that is not understood.
    pub fn meaning(&self, variable: &Variable) -> Option<Meaning> {
        let mut meaning = self.unit_meaning(variable)?.clone();
        if variable.is_relative() {
            meaning.unit = meaning.unit.without_offset();
            meaning.alternatives = meaning
                .alternatives
                .into_iter()
                .map(Unit::without_offset)
                .collect();
        }
        Some(meaning)
    }

    /// Like [`meaning`](Self::meaning), but always with the unit's offset.
    pub fn unit_meaning(&self, variable: &Variable) -> Option<&Meaning> {
        self.meanings[variable.attributes.meaning? as usize].as_ref()
    }

    pub fn independent(&self) -> Option<&Variable> {
        self.independent.map(|index| &self.variables[index])
    }

    /// The unit of the independent variable, which is the second unless it says otherwise.
    pub fn time(&self) -> Option<Meaning> {
        match self.independent().filter(|time| time.unit().is_some()) {
            Some(time) => self.meaning(time),
            None => Some(Meaning::of(Unit::base("s").with_spelling("s"))),
        }
    }

    /// The variable's declaration.
    pub fn span(&self, variable: &Variable) -> Span {
        self.document
            .source()
            .span(variable.range.start as usize..variable.range.end as usize)
    }

    /// An attribute, on a variable or on its type.
    pub fn span_of(&self, text: &Text) -> Span {
        self.document.source().span(text.range())
    }

    /// The `modelName`, or the root's start tag.
    pub fn root_span(&self) -> Span {
        self.document.source().span(self.root_range.clone())
    }

    /// The tag that has the variable's `unit`, `start` and the like.
    pub fn typed_tag(&self, variable: &Variable) -> Option<unitcheck_artifact::Element<'_>> {
        self.document.element_at(variable.typed_tag as usize).ok()
    }
}
