//! A sum of temperatures, by the zero points of its terms.

use unitcheck_frontend::tree::{Instance, Scoped};
use unitcheck_syntax::ast::{ExprKind, Operator};
use unitcheck_units::{Dimension, Unit};

use super::facts::{Facts, Profile};

pub(super) const ZERO: f64 = 273.15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Celsius,
    /// Declared to be absolute.
    Kelvin,
    /// Kelvin that may be a difference.
    Unmarked,
}

pub(super) struct Absolute<'a> {
    pub scale: Scale,
    pub sign: i32,
    pub variable: &'a Instance<'a>,
}

#[derive(Default)]
pub(super) struct Linear<'a> {
    pub terms: Vec<Absolute<'a>>,
    /// How often 273.15 is added, less how often it is subtracted.
    pub zeros: i32,
    pub has_numbers: bool,
    /// Something in it is not understood, and may convert.
    pub is_open: bool,
}

pub(super) fn is_kelvin_sized(unit: &Unit) -> bool {
    unit.scale().is_one() && *unit.dimension() == Dimension::base("K")
}

/// `None` for a difference.
pub(super) fn scale(profile: &Profile) -> Option<Scale> {
    let variable = profile.variable();
    let unit = variable
        .unit
        .filter(|unit| is_kelvin_sized(unit) && !variable.is_difference())?;
    Some(match variable.is_declared_absolute() {
        _ if unit.has_offset() => Scale::Celsius,
        true => Scale::Kelvin,
        false => Scale::Unmarked,
    })
}

impl<'a> Linear<'a> {
    pub fn add(&mut self, facts: &Facts<'_, 'a>, text: Scoped<'a>, sign: i32) {
        match &text.expr.kind {
            _ if self.is_open => {}
            ExprKind::Negate(expr) => self.add(facts, Scoped { expr, ..text }, -sign),
            ExprKind::Sum(terms) => {
                for (operator, expr) in terms {
                    let sign = if *operator == Operator::Subtract {
                        -sign
                    } else {
                        sign
                    };
                    self.add(facts, Scoped { expr, ..text }, sign);
                }
            }
            ExprKind::Integer(integer) => self.add_number(*integer as f64, sign),
            ExprKind::Real(real) => self.add_number(*real, sign),
            _ => match facts.variable(text) {
                Some(variable) => self.add_variable(facts, variable, sign),
                None => self.is_open = true,
            },
        }
    }

    pub fn add_number(&mut self, value: f64, sign: i32) {
        match value.abs() {
            size if (size - ZERO).abs() < 0.2 => self.zeros += sign * value.signum() as i32,
            // 293.15 converts and shifts at once.
            200.0.. => self.is_open = true,
            _ => self.has_numbers = true,
        }
    }

    pub fn add_variable(&mut self, facts: &Facts<'_, 'a>, variable: &'a Instance<'a>, sign: i32) {
        let is_zero_point = || {
            facts
                .value(variable)
                .is_some_and(|value| (value.abs() - ZERO).abs() < 0.2)
        };
        match facts
            .unit(variable)
            .is_some_and(|unit| is_kelvin_sized(&unit))
            && !is_zero_point()
        {
            true => self.add_declared(&facts.profile(variable), variable, sign),
            false => self.is_open = true,
        }
    }

    pub fn add_declared(&mut self, profile: &Profile, variable: &'a Instance<'a>, sign: i32) {
        self.is_open |= !profile.unit.as_ref().is_some_and(is_kelvin_sized);
        self.terms.extend(scale(profile).map(|scale| Absolute {
            scale,
            sign,
            variable,
        }));
    }

    /// How often values on this scale are added, less how often they are subtracted.
    pub fn weight(&self, scale: Scale) -> i32 {
        self.terms
            .iter()
            .filter(|term| term.scale == scale)
            .map(|term| term.sign)
            .sum()
    }

    pub fn first(&self, scale: Scale) -> Option<&'a Instance<'a>> {
        self.terms
            .iter()
            .find(|term| term.scale == scale)
            .map(|term| term.variable)
    }
}
