//! What differs in the equations of a class that uses natural units.

use unitcheck_frontend::tree::Instance;
use unitcheck_syntax::ast::Call;
use unitcheck_units::Unit;

use super::context::Context;
use super::equate::as_whole;
use super::expression::discard;
use super::operand::{Form, Operand};
use super::outcome::Fact;
use crate::fault::Gap;
use crate::natural::{Constants, system_of};
use crate::site::{Side, Term};

/// What the statement at hand has met so far.
///
/// A variable in a real unit holds a number, which a unit constant makes a quantity: `pin.v*U.V`.
/// Only a statement that has no other variables is checked in real units.
#[derive(Clone, Copy, Default)]
pub(super) struct Mixture {
    is_in_real_units: bool,
    has_real_unit: bool,
    has_other: bool,
    has_logarithm: bool,
}

impl Mixture {
    /// How to lower the statement again, if it has turned out to hold real units only.
    pub fn in_real_units(self) -> Option<Self> {
        (self.has_real_unit && !self.has_other).then(|| Self {
            is_in_real_units: true,
            ..Self::default()
        })
    }
}

/// The system of the statement at hand. A base class shares the unknowns of what extends it,
/// and so takes on its system.
pub(super) fn natural_system<'a>(cx: &Context<'_, 'a>) -> Option<usize> {
    if cx.env.config.unit_systems.is_empty() || cx.mixture.is_in_real_units {
        return None;
    }
    let of_root = || cx.env.settings(cx.frame.root.class).natural;
    cx.settings.natural.or_else(of_root)
}

/// The declared unit of a variable, as the statement at hand sees it.
pub(super) fn seen_declared<'a>(
    cx: &mut Context<'_, 'a>,
    variable: &'a Instance<'a>,
    term: Box<Term>,
) -> Box<Term> {
    if natural_system(cx).is_none() {
        return term;
    }
    let is_polymorphic = term.unit.dimension().variables().next().is_some();
    if system_of(cx.env, variable).is_some() || is_polymorphic {
        cx.mixture.has_other = true;
        return term;
    }
    cx.mixture.has_real_unit = true;
    Box::new(Term::of(Unit::one()))
}

/// The unit that a component or a function infers, as the statement at hand sees it.
pub(super) fn seen_inferred<'a>(cx: &mut Context<'_, 'a>, term: Term) -> Term {
    if natural_system(cx).is_none() {
        return term;
    }
    let unit = Unit::from(term.unit.dimension().without_si());
    if unit.equivalent(&term.unit) {
        cx.mixture.has_other = true;
        return term;
    }
    let is_real = term.is_known() && unit.is_one();
    cx.mixture.has_real_unit |= is_real;
    cx.mixture.has_other |= !is_real;
    cx.out.has_offset = false;
    Term {
        unknowns: term.unknowns,
        tentative: term.tentative,
        ..Term::of(unit)
    }
}

/// The built-ins that take more than plain numbers here. `None` leaves them to the usual rules.
pub(super) fn natural_function<'a>(
    cx: &mut Context<'_, 'a>,
    name: &str,
    arguments: &mut [Operand<'a>],
    side: &Side,
) -> Option<Operand<'a>> {
    let (system, [argument]) = (natural_system(cx)?, arguments) else {
        return None;
    };
    let form = match name {
        "log" | "log10" => logarithm(cx, argument, side)?,
        "sin" | "cos" | "tan" if !argument.is_open() => {
            let angle = plain_angle(cx, system)?;
            let unit = known_unit(cx, argument);
            unit.is_none_or(|unit| unit.equivalent(&angle))
                .then(|| Form::fixed(Unit::one()))?
        }
        _ => return None,
    };
    Some(Operand::new(form, side.clone(), argument.rank))
}

/// The built-ins that may give more than a plain number here.
pub(super) fn natural_result<'a>(
    cx: &mut Context<'_, 'a>,
    name: &str,
    result: Operand<'a>,
) -> Operand<'a> {
    let is_open = match (name, natural_system(cx)) {
        ("exp", Some(_)) => cx.mixture.has_logarithm,
        ("asin" | "acos" | "atan" | "atan2", Some(system)) => plain_angle(cx, system).is_some(),
        _ => false,
    };
    if is_open && result.literal().is_none() {
        result.with(Form::Any)
    } else {
        result
    }
}

/// Where the radian is 1, an angle and its number of radians are the same.
fn plain_angle<'a>(cx: &mut Context<'_, 'a>, system: usize) -> Option<Unit> {
    let (radian, dimension) = Constants::of(cx.env, system, Some(cx.scope.class))?.angle()?;
    (cx.frame.evaluator.variable(radian)?.number()? == 1.0).then(|| dimension.into())
}

/// `log(T) - log(U.K)` is sound, and its two halves may stand in different classes.
fn logarithm<'a>(
    cx: &mut Context<'_, 'a>,
    argument: &mut Operand<'a>,
    side: &Side,
) -> Option<Form<'a>> {
    let unit = known_unit(cx, argument).filter(|unit| !unit.is_one())?;
    cx.mixture.has_logarithm = true;
    cx.leave(Gap::Logarithm(unit), side.range().unwrap_or(cx.range));
    Some(Form::Any)
}

fn known_unit<'a>(cx: &mut Context<'_, 'a>, operand: &mut Operand<'a>) -> Option<Unit> {
    *operand = as_whole(cx, operand.clone());
    let Form::Quantity(term) = &operand.form else {
        return None;
    };
    let term = cx.known.resolved(term).filter(Term::is_known)?;
    Some(term.unit)
}

/// Dymola's `defineUnitConversion` and `defineDefaultDisplayUnit`. False for any other call.
pub(super) fn display_definition<'a>(cx: &mut Context<'_, 'a>, name: &str, call: &'a Call) -> bool {
    let has_factor = name == "defineUnitConversion";
    if !has_factor && name != "defineDefaultDisplayUnit" {
        return false;
    }
    // Real units have a meaning here, whatever the arguments hold.
    cx.mixture.has_other = true;
    call.arguments().for_each(|argument| discard(cx, argument));
    cx.out
        .facts
        .push(Fact::DisplayDefinition { call, has_factor });
    true
}
