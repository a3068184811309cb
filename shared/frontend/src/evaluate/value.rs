//! The values of constants and parameters, and arithmetic on them.

use std::cmp::Ordering;
use std::rc::Rc;

use unitcheck_syntax::ast::{Comparison, Name, Operator};

use crate::tree::{ById, Instance};

/// Larger arrays are not evaluated: no unit depends on one.
pub(super) const MAX_ELEMENTS: i64 = 10_000;

#[derive(Clone, PartialEq)]
pub enum Value<'a> {
    /// An enumeration literal is its number.
    Integer(i64),
    Real(f64),
    Boolean(bool),
    String(Name),
    Array(Rc<[Value<'a>]>),
    /// A record that a constructor or function made.
    Record(Rc<[(Name, Option<Value<'a>>)]>),
    /// A declared record, whose fields are evaluated when they are read.
    Instance(ById<'a, Instance<'a>>),
}

impl<'a> Value<'a> {
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Real(real) => Some(real),
            _ => None,
        }
    }

    pub fn integer(&self) -> Option<i64> {
        match *self {
            Self::Integer(integer) => Some(integer),
            _ => None,
        }
    }

    pub fn boolean(&self) -> Option<bool> {
        match *self {
            Self::Boolean(boolean) => Some(boolean),
            _ => None,
        }
    }

    pub fn string(&self) -> Option<&Name> {
        match self {
            Self::String(string) => Some(string),
            _ => None,
        }
    }

    pub fn elements(&self) -> Option<&[Value<'a>]> {
        match self {
            Self::Array(elements) => Some(elements),
            _ => None,
        }
    }

    pub fn sizes(&self) -> Vec<i64> {
        let rows = std::iter::successors(self.elements(), |rows| rows.first()?.elements());
        rows.map(|rows| rows.len() as i64).collect()
    }

    /// A modification of an array of components has a value for each. This gives the one value
    /// of `rank` dimensions that they all have, if they do.
    pub fn for_each(self, rank: usize) -> Option<Self> {
        let surplus = self.sizes().len().saturating_sub(rank);
        (0..surplus).try_fold(self, |value, _| {
            let (first, rest) = value.elements()?.split_first()?;
            rest.iter()
                .all(|other| other == first)
                .then(|| first.clone())
        })
    }

    /// The scalars, row by row.
    pub fn flatten(&self) -> Vec<Value<'a>> {
        self.elements().map_or_else(
            || vec![self.clone()],
            |elements| elements.iter().flat_map(Self::flatten).collect(),
        )
    }

    /// Applies `change` to each scalar.
    pub(super) fn map(&self, change: &impl Fn(&Self) -> Option<Self>) -> Option<Self> {
        match self {
            Self::Array(elements) => elements
                .iter()
                .map(|element| element.map(change))
                .collect::<Option<_>>()
                .map(Self::Array),
            scalar => change(scalar),
        }
    }

    pub(super) fn apply(&self, operator: Operator, other: &Self) -> Option<Self> {
        use Operator::*;
        match (self, other, operator) {
            (Self::Array(_), Self::Array(_), Multiply) => None,
            (Self::Array(left), Self::Array(right), _) if left.len() == right.len() => left
                .iter()
                .zip(right.iter())
                .map(|(left, right)| left.apply(operator, right))
                .collect::<Option<_>>()
                .map(Self::Array),
            (Self::Array(_), Self::Array(_), _) => None,
            (Self::Array(_), scalar, _) => self.map(&|element| element.apply(operator, scalar)),
            (scalar, Self::Array(_), _) => other.map(&|element| scalar.apply(operator, element)),
            (Self::String(left), Self::String(right), Add) => (left.len() + right.len()
                <= MAX_ELEMENTS as usize)
                .then(|| Self::String(format!("{left}{right}").into())),
            (Self::Integer(left), Self::Integer(right), Add) => {
                left.checked_add(*right).map(Self::Integer)
            }
            (Self::Integer(left), Self::Integer(right), Subtract) => {
                left.checked_sub(*right).map(Self::Integer)
            }
            (Self::Integer(left), Self::Integer(right), Multiply | MultiplyElements) => {
                left.checked_mul(*right).map(Self::Integer)
            }
            (left, right, _) => Self::real(arithmetic(left.number()?, operator, right.number()?)),
        }
    }

    pub(super) fn real(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self::Real(value))
    }

    pub(super) fn compare(&self, comparison: Comparison, other: &Self) -> Option<bool> {
        let order = match (self, other) {
            (Self::String(left), Self::String(right)) => left.cmp(right),
            (Self::Boolean(left), Self::Boolean(right)) => left.cmp(right),
            _ => self.number()?.partial_cmp(&other.number()?)?,
        };
        Some(match comparison {
            Comparison::Less => order == Ordering::Less,
            Comparison::LessOrEqual => order != Ordering::Greater,
            Comparison::Greater => order == Ordering::Greater,
            Comparison::GreaterOrEqual => order != Ordering::Less,
            Comparison::Equal => order == Ordering::Equal,
            Comparison::NotEqual => order != Ordering::Equal,
        })
    }
}

pub fn arithmetic(left: f64, operator: Operator, right: f64) -> f64 {
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply | Operator::MultiplyElements => left * right,
        Operator::Divide => left / right,
    }
}
