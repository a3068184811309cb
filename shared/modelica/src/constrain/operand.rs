//! What is known about the unit of an expression.

use unitcheck_frontend::tree::{Class, Instance};
use unitcheck_solver::Factors;
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Exponent, MAX_EXPONENT, Unit};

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
    /// Numbers, among them constants of a model. It takes any unit on its own, but in a product
    /// with a quantity each constant is an unknown: `g = 9.81`.
    Named(Named<'a>),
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

#[derive(Clone, Default)]
pub(crate) struct Named<'a> {
    pub constants: Vec<(&'a Instance<'a>, Exponent)>,
    pub factors: Factors,
}

impl<'a> Named<'a> {
    /// `None` unless it is a literal, or named numbers.
    pub fn of(form: &Form<'a>) -> Option<Self> {
        match form {
            Form::Named(named) => Some(named.clone()),
            Form::Literal(literal) if !literal.is_zero() => Some(Self {
                factors: literal.factors.clone(),
                ..Self::default()
            }),
            _ => None,
        }
    }

    pub fn times(mut self, other: Self) -> Self {
        self.constants.extend(other.constants);
        self.factors = self.factors.times(&other.factors);
        self
    }

    /// `None` if an exponent grows beyond what a formula has.
    pub fn pow(mut self, exponent: Exponent) -> Option<Self> {
        for (_, own) in &mut self.constants {
            *own = Some(*own * exponent)
                .filter(|own| own.numer().abs().max(*own.denom()) <= MAX_EXPONENT)?;
        }
        self.factors = self
            .factors
            .pow(f64::from(*exponent.numer()) / f64::from(*exponent.denom()));
        Some(self)
    }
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
        matches!(self.form, Form::Any | Form::Literal(_) | Form::Named(_))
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
