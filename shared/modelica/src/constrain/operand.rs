//! What is known about the unit of an expression.

use unitcheck_frontend::tree::Class;
use unitcheck_solver::Factors;
use unitcheck_syntax::ast::Name;
use unitcheck_units::Unit;

use super::access::Access;
use crate::site::{Side, Term};

#[derive(Clone)]
pub(crate) struct Operand<'a> {
    pub form: Form<'a>,
    pub side: Side,
    /// The number of array dimensions, if it is known.
    pub rank: Option<usize>,
}

#[derive(Clone)]
pub(crate) enum Form<'a> {
    /// It has no unit, or one that cannot be known. It fits anything, in a product too.
    Any,
    Literal(Literal),
    Quantity(Box<Term>),
    /// The terms of a sum or the branches of an `if`, which are yet to be compared. Each is then
    /// compared with the other side of the equation, where each may have its own conversion.
    Shared(Vec<(Term, Side)>),
    /// A record, a connector, or an array without a declared unit.
    Variable(Access<'a>),
    /// An array whose elements may differ.
    Elements(Vec<Operand<'a>>),
    Record(&'a Class<'a>, Vec<(Name, Operand<'a>)>),
    /// The outputs of a function that has several.
    Outputs(Vec<Operand<'a>>),
}

/// A number that takes any unit on its own, and none in a product.
#[derive(Clone, Default)]
pub(crate) struct Literal {
    pub value: Option<f64>,
    pub factors: Factors,
    pub is_integer: bool,
}

impl Literal {
    pub fn of(value: f64, is_integer: bool) -> Self {
        Self {
            value: Some(value),
            factors: Factors::of(value),
            is_integer,
        }
    }

    /// A count, a sign or an index: no conversion factor.
    pub fn integer() -> Self {
        Self {
            is_integer: true,
            ..Self::default()
        }
    }

    pub fn unknown(is_integer: bool) -> Self {
        Self {
            value: None,
            factors: Factors::Unknown,
            is_integer,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.value == Some(0.0)
    }

    pub fn as_factor(&self) -> Term {
        Term::of(Unit::one()).times_factors(&self.factors)
    }
}

impl Form<'_> {
    pub fn quantity(term: Term) -> Self {
        Self::Quantity(Box::new(term))
    }

    pub fn of(term: Option<Term>) -> Self {
        term.map_or(Self::Any, Self::quantity)
    }

    /// A result whose unit is fixed, such as the radians of `asin`.
    pub fn fixed(unit: Unit) -> Self {
        Self::quantity(Term::of(unit))
    }
}

impl<'a> Operand<'a> {
    pub fn new(form: Form<'a>, side: Side, rank: Option<usize>) -> Self {
        Self { form, side, rank }
    }

    pub fn any(side: Side) -> Self {
        Self::new(Form::Any, side, None)
    }

    pub fn with(&self, form: Form<'a>) -> Self {
        Self::new(form, self.side.clone(), self.rank)
    }

    pub fn literal(&self) -> Option<&Literal> {
        match &self.form {
            Form::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    /// Whether it takes any unit when it stands alone.
    pub fn is_open(&self) -> bool {
        matches!(self.form, Form::Any | Form::Literal(_))
    }

    pub fn is_scalar(&self) -> bool {
        self.rank == Some(0)
    }

    /// The first output of a call.
    pub fn single(self) -> Self {
        match self.form {
            Form::Outputs(outputs) => outputs.into_iter().next().unwrap_or(Self::any(self.side)),
            _ => self,
        }
    }

    /// The same unit, for a value that is no longer a plain copy.
    pub fn computed(mut self) -> Self {
        match &mut self.form {
            Form::Quantity(term) => term.plain = false,
            Form::Shared(terms) => terms.iter_mut().for_each(|(term, _)| term.plain = false),
            Form::Elements(elements) => {
                *elements = std::mem::take(elements)
                    .into_iter()
                    .map(Self::computed)
                    .collect()
            }
            _ => {}
        }
        self
    }
}
