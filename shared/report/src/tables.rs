//! What a report lists beside its findings.

use serde::Serialize;

use crate::{Span, Verdict};

/// A Modelica class that was checked.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Class {
    /// The full, dotted name.
    pub name: String,
    pub verdict: Verdict,
    /// How many Real variables it has.
    pub variables: usize,
    /// How many of them have a declared or inferred unit.
    pub with_unit: usize,
    #[serde(skip)]
    pub span: Span,
}

/// Where a variable's unit came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Declared,
    Propagated,
    Solved,
    Free,
}

/// One line of `infer`. A free variable has no unit, exponents, factor or offset.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Variable {
    pub class: String,
    pub name: String,
    pub unit: Option<String>,
    /// Base to exponent, such as `s` to `-1/2`, without zeros.
    pub exponents: Option<std::collections::BTreeMap<String, String>>,
    pub factor: Option<f64>,
    pub offset: Option<f64>,
    pub origin: Origin,
}

/// The variables of one FMU.
#[derive(Clone, Debug)]
pub struct Listing {
    pub span: Span,
    pub model: String,
    pub variables: Vec<FmuVariable>,
}

#[derive(Clone, Debug, Serialize)]
pub struct FmuVariable {
    pub name: String,
    pub causality: &'static str,
    pub unit: Option<String>,
    pub origin: Provenance,
    /// The unit that its name or description suggests, if it has none.
    pub hint: Option<String>,
}

/// Where the unit of an FMU's variable came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Provenance {
    Declared,
    Configuration,
    Source,
    /// Time is in seconds unless the FMU says otherwise.
    Default,
    Missing,
    /// Its type has no units.
    NotApplicable,
}

impl From<Provenance> for &str {
    fn from(origin: Provenance) -> Self {
        match origin {
            Provenance::Declared => "declared",
            Provenance::Configuration => "configuration",
            Provenance::Source => "source",
            Provenance::Default => "default",
            Provenance::Missing => "missing",
            Provenance::NotApplicable => "not-applicable",
        }
    }
}

/// What a connection does to the units of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ConnectionStatus {
    Same,
    Converted,
    /// One end has no unit.
    Assumed,
    Unknown,
    Mismatch,
}

impl ConnectionStatus {
    pub fn name(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Converted => "converted",
            Self::Assumed => "assumed",
            Self::Unknown => "unknown",
            Self::Mismatch => "mismatch",
        }
    }

    /// Whether the units of both ends were there to compare.
    pub fn is_judged(self) -> bool {
        !matches!(self, Self::Assumed | Self::Unknown)
    }
}

/// One end of a connection.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    /// The component or subsystem, by its name in the system; `None` for the system's own connector.
    pub component: Option<String>,
    pub connector: String,
    pub unit: Option<String>,
}

impl Endpoint {
    /// `component.connector`, or the connector alone.
    pub fn name(&self) -> String {
        match &self.component {
            Some(component) => format!("{component}.{}", self.connector),
            None => self.connector.clone(),
        }
    }

    /// The name, then any unit in brackets.
    pub(crate) fn with_unit(&self) -> String {
        match &self.unit {
            Some(unit) => format!("{} [{unit}]", self.name()),
            None => self.name(),
        }
    }
}

/// A connection, in the direction of data flow: `to = factor * from + offset`.
#[derive(Clone, Debug, PartialEq)]
pub struct Connection {
    pub span: Span,
    /// The [`System::name`] of the system that holds it, in the same source.
    pub system: String,
    pub from: Endpoint,
    pub to: Endpoint,
    pub status: ConnectionStatus,
    pub factor: Option<f64>,
    pub offset: Option<f64>,
}

/// A box in a system's diagram: a component, a subsystem or a signal dictionary.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Component {
    pub name: String,
    /// What it is, such as `resources/valve.fmu` or `system`.
    pub source: Option<String>,
}

/// One level of a system. Each nested system has an entry of its own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct System {
    pub span: Span,
    /// The dotted path from the root system, unique in its source.
    pub name: String,
    pub components: Vec<Component>,
}
