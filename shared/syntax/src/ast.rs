//! The syntax tree.

use std::fmt;

pub type Name = smol_str::SmolStr;

/// The vendor annotation that configures the checker.
pub const VENDOR_ANNOTATION: &str = "__UnitCheck";

/// Byte offsets into the source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Range {
    pub start: u32,
    pub end: u32,
}

impl Range {
    pub fn to(self, other: Range) -> Range {
        Range {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn contains(self, other: Range) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn bytes(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub range: Range,
    pub message: String,
    /// The text may be valid, but it is beyond what is read.
    pub is_limit: bool,
}

#[derive(Debug, Default)]
pub struct File {
    /// The enclosing package; empty at the top level.
    pub within: Vec<Ident>,
    pub classes: Vec<Class>,
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub range: Range,
}

/// A dotted name, with the subscripts of each part.
#[derive(Clone, Debug)]
pub struct Reference {
    pub global: bool,
    /// Never empty.
    pub parts: Box<[Part]>,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub name: Name,
    pub subscripts: Box<[Expr]>,
}

impl Reference {
    /// The name, if it has one part and no subscripts.
    pub fn simple(&self) -> Option<&Name> {
        match &*self.parts {
            [only] if only.subscripts.is_empty() => Some(&only.name),
            _ => None,
        }
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, part) in self.parts.iter().enumerate() {
            write!(f, "{}{}", if index > 0 { "." } else { "" }, part.name)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    Class,
    Model,
    Block,
    Record,
    OperatorRecord,
    Connector,
    ExpandableConnector,
    Type,
    Package,
    Function,
    Operator,
}

#[derive(Clone, Debug)]
pub enum Form {
    Long,
    /// `model A = B(...)`; the base is the class's only element.
    Short {
        dimensions: Box<[Expr]>,
        causality: Causality,
    },
    /// `model extends A(...)`.
    Extension(Box<Modification>),
    Enumeration(Box<[Name]>),
    /// `function df = der(f, x)`.
    Derivative {
        function: Reference,
        inputs: Box<[Name]>,
    },
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Ident,
    pub restriction: Restriction,
    pub form: Form,
    pub partial: bool,
    pub encapsulated: bool,
    pub elements: Vec<Element>,
    pub imports: Vec<Import>,
    pub units: Vec<UnitDefinition>,
    /// Equations and algorithm statements, in source order.
    pub body: Vec<Statement>,
    pub external: Option<External>,
    pub annotation: Vec<Argument>,
    /// A syntax error cost this class an element or an equation.
    pub damaged: bool,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub struct External {
    pub language: Name,
    pub function: Option<Name>,
}

#[derive(Clone, Debug)]
pub enum Element {
    Extends(Extends),
    Declaration(Declaration),
}

#[derive(Clone, Debug)]
pub struct Extends {
    pub base: Reference,
    pub modification: Modification,
    pub annotation: Vec<Argument>,
    pub range: Range,
}

/// A class or component, with the prefixes that both can have.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub declared: Declared,
    pub prefixes: Prefixes,
    pub constraint: Option<Box<Extends>>,
}

#[derive(Clone, Debug)]
pub enum Declared {
    Class(Box<Class>),
    Component(Box<Component>),
}

impl Declaration {
    pub fn name(&self) -> &Ident {
        match &self.declared {
            Declared::Class(class) => &class.name,
            Declared::Component(component) => &component.name,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Prefixes {
    pub redeclare: bool,
    pub replaceable: bool,
    pub is_final: bool,
    pub inner: bool,
    pub outer: bool,
    pub protected: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variability {
    Constant,
    Parameter,
    #[default]
    Varying,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Causality {
    #[default]
    None,
    Input,
    Output,
}

#[derive(Clone, Debug)]
pub struct Component {
    pub name: Ident,
    pub class: Reference,
    pub variability: Variability,
    pub causality: Causality,
    /// Those after the name, then those after the type.
    pub dimensions: Box<[Expr]>,
    pub modification: Modification,
    pub condition: Option<Box<Expr>>,
    /// The description's strings with their quotes; empty if there is none. See [`description`].
    pub description: Range,
    pub annotation: Vec<Argument>,
    /// Where a class modification, such as `(unit="m")`, would begin.
    pub modification_at: u32,
}

/// The words of the description at `range` of `text`, with escapes as they are written.
pub fn description(text: &str, range: Range) -> &str {
    let quoted = text.get(range.bytes()).unwrap_or_default();
    quoted
        .get(1..quoted.len().saturating_sub(1))
        .unwrap_or_default()
}

#[derive(Clone, Debug, Default)]
pub struct Modification {
    pub arguments: Box<[Argument]>,
    pub value: Option<Box<Expr>>,
    /// From the modified name to the end.
    pub range: Range,
}

impl Modification {
    pub fn is_empty(&self) -> bool {
        self.arguments.is_empty() && self.value.is_none()
    }
}

/// One entry of a modification. `a.b = 1` is stored as `a(b = 1)`.
#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Name,
    pub change: Change,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub enum Change {
    Modify(Modification),
    Redeclare(Declaration),
    /// `break name`: the inherited element is left out.
    Remove,
    /// `break connect(a, b)`; the argument has no name.
    Disconnect(Box<[Reference; 2]>),
}

impl Argument {
    pub fn modification(&self) -> Option<&Modification> {
        match &self.change {
            Change::Modify(modification) => Some(modification),
            _ => None,
        }
    }
}

/// The modifications of the arguments called `name`.
pub fn named<'a>(arguments: &'a [Argument], name: &str) -> impl Iterator<Item = &'a Modification> {
    arguments
        .iter()
        .filter(move |argument| argument.name == name)
        .filter_map(Argument::modification)
}

/// The value given to the argument called `name`.
pub fn value_of<'a>(arguments: &'a [Argument], name: &str) -> Option<&'a ExprKind> {
    named(arguments, name)
        .find_map(|modification| modification.value.as_ref())
        .map(|value| &value.kind)
}

#[derive(Clone, Debug)]
pub struct Import {
    pub path: Reference,
    /// The name that it brings into scope; `None` for `import A.*`.
    pub alias: Option<Name>,
}

/// `defineunit name(exp = "...", weight = 2)`.
#[derive(Clone, Debug)]
pub struct UnitDefinition {
    pub name: Ident,
    pub arguments: Box<[Argument]>,
    pub range: Range,
}

/// An equation or an algorithm statement.
#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub annotation: Box<[Argument]>,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// `a = b` or `a := b`.
    Equate(Expr, Expr),
    Call(Expr),
    Connect(Box<[Reference; 2]>),
    /// The last branch has no condition if it is an `else`.
    If(Vec<Branch>),
    When(Vec<Branch>),
    While(Box<Branch>),
    For(Box<[Iteration]>, Vec<Statement>),
    Break,
    Return,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub condition: Option<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Iteration {
    pub name: Name,
    pub range: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub range: Range,
}

/// Chains of one precedence are flat, so that a long sum is not a deep tree.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Integer(i64),
    Real(f64),
    /// A literal with a unit, `3'mm'`. The unit is a `String`.
    Measure(f64, Box<Expr>),
    Boolean(bool),
    String(Name),
    Reference(Reference),
    Call(Box<Call>),
    /// `function f(a = 1)` as an argument.
    PartialCall(Box<Call>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// The first term's operator is `Add`.
    Sum(Box<[(Operator, Expr)]>),
    /// The first factor's operator is `Multiply`.
    Product(Box<[(Operator, Expr)]>),
    Power(Box<[Expr; 2]>),
    Compare(Comparison, Box<[Expr; 2]>),
    And(Box<[Expr]>),
    Or(Box<[Expr]>),
    /// Conditions with their values, then the `else` value.
    If(Box<[(Expr, Expr)]>, Box<Expr>),
    /// Start, an optional step, and stop.
    Range(Box<[Expr]>),
    Array(Box<[Expr]>),
    Comprehension(Box<Expr>, Box<[Iteration]>),
    /// `[a, b; c, d]`, by rows.
    Matrix(Box<[Box<[Expr]>]>),
    Tuple(Box<[Option<Expr>]>),
    /// `(a + b)[1]`.
    Index(Box<Expr>, Box<[Expr]>),
    /// `(f(x)).re`.
    Field(Box<Expr>, Name),
    Colon,
    End,
    /// The `break` of `x = break`, which removes a binding.
    Break,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    MultiplyElements,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

/// A reduction, `sum(x[i] for i in r)`, has a comprehension as its one argument.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: Reference,
    pub positional: Box<[Expr]>,
    pub named: Box<[(Name, Expr)]>,
}

impl Call {
    /// The argument at `position`, or else the one called `name`.
    pub fn argument(&self, position: usize, name: &str) -> Option<&Expr> {
        let by_name = || {
            self.named
                .iter()
                .find(|(given, _)| given == name)
                .map(|(_, value)| value)
        };
        self.positional.get(position).or_else(by_name)
    }

    pub fn arguments(&self) -> impl Iterator<Item = &Expr> {
        self.positional
            .iter()
            .chain(self.named.iter().map(|(_, value)| value))
    }
}
