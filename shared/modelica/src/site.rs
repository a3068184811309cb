//! Where a unit is declared or an equation stands: what the solver carries for messages.

use unitcheck_report::Span;
use unitcheck_syntax::ast::{Name, Range};

pub(crate) type Term = unitcheck_solver::Term<Site>;
pub(crate) type Constraint = unitcheck_solver::Constraint<Site>;
pub(crate) type Conflict = unitcheck_solver::Conflict<Site>;

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub span: Span,
    /// What is compared. A declaration has only the first.
    pub sides: [Side; 2],
    /// It is a `connect`, which has no expression to mend.
    pub is_connection: bool,
}

impl Site {
    pub fn new(span: Span, sides: [Side; 2]) -> Self {
        Self {
            span,
            sides,
            is_connection: false,
        }
    }
}

/// How a message names one side of a comparison. Ranges lie in the site's file.
#[derive(Clone, Debug)]
pub(crate) enum Side {
    Text(Range),
    /// A field of the record or connector that the text names.
    Field(Range, Name),
    Variable(Name),
    /// A dimensionless parameter of a block.
    Gain(Name),
    /// A variable whose unit is an expression, which other modifications may change.
    Configurable(Name),
    /// A variable whose value is converted out of the unit that it declares.
    Converted(Name),
    /// A constant of a model whose value, such as 1/2, hardly stands for a quantity.
    PureNumber(Name),
    /// What a function or operator demands.
    Demand(Name),
    /// A function and one of its inputs or outputs, as its body implies it.
    Implied(Box<[Name; 2]>),
    /// A value that has no text of its own.
    Words(&'static str),
    Unnamed,
}

impl Side {
    pub fn field(&self, name: &str) -> Self {
        let dotted = |outer: &str| format!("{outer}.{name}").into();
        match self {
            Self::Text(range) => Self::Field(*range, name.into()),
            Self::Field(range, outer) => Self::Field(*range, dotted(outer)),
            Self::Variable(outer) => Self::Variable(dotted(outer)),
            other => other.clone(),
        }
    }

    /// The name, if it is a variable.
    pub fn variable(&self) -> Option<&Name> {
        match self {
            Self::Variable(name)
            | Self::Gain(name)
            | Self::Configurable(name)
            | Self::Converted(name)
            | Self::PureNumber(name) => Some(name),
            _ => None,
        }
    }

    pub fn range(&self) -> Option<Range> {
        match self {
            Self::Text(range) | Self::Field(range, _) => Some(*range),
            _ => None,
        }
    }
}
