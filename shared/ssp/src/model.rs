//! What the files of a system say about units. References to other files are not yet followed.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unitcheck_artifact::{Document, Meaning};
use unitcheck_report::Span;
use unitcheck_units::Conversion;

pub type Name = Arc<str>;

/// A unit's name, and what it stands for in the file that uses it.
#[derive(Debug)]
pub struct NamedUnit {
    pub name: Name,
    /// `None` if neither a definition nor the name says.
    pub meaning: Option<Meaning>,
}

impl NamedUnit {
    /// No `BaseUnit` tells a master how to convert it.
    pub fn is_by_name(&self) -> bool {
        self.meaning.as_ref().is_some_and(|own| own.by_name)
    }

    /// Its `BaseUnit` contradicts its name.
    pub fn is_disputed(&self) -> bool {
        self.meaning.as_ref().is_some_and(|own| own.disputed)
    }
}

/// A unit, and the declaration that has it.
#[derive(Clone, Debug)]
pub struct Declared {
    pub unit: Arc<NamedUnit>,
    /// The connector, variable or parameter.
    pub owner: Name,
    pub span: Span,
    /// Where the unit comes from, if it is not in the FMU and so no master sees it.
    pub outside: Option<&'static str>,
}

/// An `.ssd` file.
#[derive(Debug)]
pub struct Description {
    pub root: Arc<System>,
    /// The systems that a `source="#id"` may name.
    pub by_id: FxHashMap<String, Arc<System>>,
    /// The components of every level that have a source.
    pub references: Vec<Reference>,
}

/// What components, systems and dictionary references have in common.
#[derive(Debug)]
pub struct Header {
    pub name: Name,
    pub span: Span,
    pub connectors: Vec<Connector>,
    pub bindings: Vec<Binding>,
}

#[derive(Debug)]
pub struct System {
    pub header: Header,
    pub elements: Vec<Element>,
    pub connections: Vec<Connection>,
    pub dictionaries: Vec<(Name, Content<Dictionary>)>,
}

#[derive(Debug)]
pub enum Element {
    /// Without a reference, it is a design that has no implementation yet.
    Component(Header, Option<Reference>),
    System(Arc<System>),
    /// With the name of the dictionary.
    DictionaryReference(Header, Name),
}

impl Element {
    pub fn header(&self) -> &Header {
        match self {
            Self::Component(header, _) | Self::DictionaryReference(header, _) => header,
            Self::System(system) => &system.header,
        }
    }
}

/// A `source` attribute, and the `type` beside it.
#[derive(Clone, Debug)]
pub struct Reference {
    pub source: Name,
    pub format: Format,
    /// `sourceBase="component"`.
    pub in_component: bool,
    pub span: Span,
}

impl Reference {
    pub fn is_modelica_uri(&self) -> bool {
        class_of_uri(&self.source).is_some()
    }
}

/// The class that a source like `modelica://Library.Class` names.
pub fn class_of_uri(source: &str) -> Option<&str> {
    let (scheme, path) = source.trim().split_once(':')?;
    scheme
        .eq_ignore_ascii_case("modelica")
        .then(|| path.trim_matches('/'))
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Fmu,
    /// An `.ssd` or `.ssp` file, or a system of the same file.
    System,
    /// With the name of the class, if it is given.
    Modelica(Option<Name>),
    /// A parameter set, a mapping or a dictionary, as the standard defines them.
    Standard,
    Foreign(Name),
}

/// Something that stands inline or in a file of its own.
#[derive(Debug)]
pub enum Content<T> {
    Inline(Arc<T>),
    External(Reference),
}

/// Which way values pass a connector, as seen from its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    In,
    Out,
    Either,
}

impl Flow {
    pub fn reversed(self) -> Self {
        match self {
            Self::In => Self::Out,
            Self::Out => Self::In,
            Self::Either => Self::Either,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueType {
    /// The only type that has units.
    Float,
    /// May stand for a terminal or a Modelica connector.
    Binary,
    /// `Binary`, and said to be a Modelica connector.
    Structured,
    Other,
    Unstated,
}

/// A connector, or an entry of a signal dictionary.
#[derive(Debug)]
pub struct Connector {
    pub name: Name,
    pub flow: Flow,
    pub value_type: ValueType,
    pub unit: Option<Declared>,
    /// The sizes of an array, each if it is fixed.
    pub shape: Vec<Option<u64>>,
    pub span: Span,
}

impl Connector {
    /// One that states nothing but its name.
    pub fn bare(name: &Name, span: &Span) -> Self {
        Self {
            name: name.clone(),
            flow: Flow::Either,
            value_type: ValueType::Unstated,
            unit: None,
            shape: Vec::new(),
            span: span.clone(),
        }
    }
}

#[derive(Debug)]
pub struct ConnectionEnd {
    /// `None` for a connector of the enclosing system.
    pub element: Option<Name>,
    pub connector: Name,
    pub indices: Vec<u64>,
}

#[derive(Debug)]
pub struct Connection {
    /// Start and end, which do not give the direction.
    pub ends: [ConnectionEnd; 2],
    pub transfer: Transfer,
    pub site: Site,
}

/// An element of a document.
#[derive(Clone, Debug)]
pub struct Site {
    pub document: Document,
    pub span: Span,
}

/// What a connection or a mapping entry does to values, beside passing them on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Transfer {
    /// `suppressUnitConversion`.
    pub suppressed: bool,
    pub linear: Option<Conversion>,
    /// One of its attributes could not be read, which is reported.
    pub malformed: bool,
}

impl Transfer {
    /// The author replaced the conversion, so the two units may be anything.
    pub fn is_manual(self) -> bool {
        self.suppressed && self.linear.is_some() || self.malformed
    }

    pub fn transforms(self) -> bool {
        self.linear.is_some_and(|linear| !linear.is_identity())
    }
}

#[derive(Debug)]
pub struct Binding {
    pub prefix: Name,
    pub values: Content<ParameterSet>,
    pub mapping: Option<Content<Mapping>>,
    pub site: Site,
}

#[derive(Debug)]
pub struct ParameterSet {
    pub parameters: Vec<Parameter>,
    pub by_name: FxHashMap<Name, usize>,
}

impl ParameterSet {
    pub fn new(parameters: Vec<Parameter>) -> Self {
        let names = parameters.iter().map(|parameter| parameter.name.clone());
        Self {
            by_name: names.zip(0..).collect(),
            parameters,
        }
    }
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub is_float: bool,
    pub unit: Option<Declared>,
    /// The least and the greatest value, which differ only in an array.
    pub values: Option<(f64, f64)>,
    /// The text of its value, if that is one number.
    pub number: Option<Span>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Mapping {
    pub entries: Vec<MappingEntry>,
}

#[derive(Debug)]
pub struct MappingEntry {
    pub source: Name,
    pub target: Name,
    pub transfer: Transfer,
    pub site: Site,
}

#[derive(Debug)]
pub struct Dictionary {
    pub entries: Vec<Connector>,
}
