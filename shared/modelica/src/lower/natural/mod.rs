//! What differs in the equations of a class that uses natural units.

mod display;
mod script;

use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_units::Unit;

use super::Lowering;
use super::operand::{Form, Operand};
use crate::natural::Constants;
use crate::site::{Side, Term};
use unitcheck_frontend::tree::{Class, Instance};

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

impl<'a> Lowering<'a> {
    /// The system of the statement at hand. A base class shares the unknowns of what extends it,
    /// and so takes on its system.
    pub(super) fn natural_system(&self) -> Option<usize> {
        if self.checker.config.unit_systems.is_empty() || self.statement.mixture.is_in_real_units {
            return None;
        }
        let of_root = || self.checker.settings(self.root.class).natural;
        self.settings.natural.or_else(of_root)
    }

    fn constants(&self, system: usize) -> Option<Constants<'a>> {
        Constants::of(self.checker, system, Some(self.scope.class))
    }

    /// The system that a variable's `unit` is written in.
    fn system_of(&self, variable: &'a Instance<'a>) -> Option<usize> {
        let unit = self.tree.attribute(variable, Attribute::Unit)?;
        self.checker.settings(unit.value.scope.class).natural
    }

    /// The declared unit of a variable, as the statement at hand sees it.
    pub(super) fn seen_declared(
        &mut self,
        variable: &'a Instance<'a>,
        term: Box<Term>,
    ) -> Box<Term> {
        if self.natural_system().is_none() {
            return term;
        }
        let is_polymorphic = term.unit.dimension().variables().next().is_some();
        if self.system_of(variable).is_some() || is_polymorphic {
            self.statement.mixture.has_other = true;
            return term;
        }
        self.statement.mixture.has_real_unit = true;
        Box::new(Term::of(Unit::one()))
    }

    /// The unit that a component or a function infers, as the statement at hand sees it.
    pub(super) fn seen_inferred(&mut self, term: Term) -> Term {
        if self.natural_system().is_none() {
            return term;
        }
        let unit = Unit::from(term.unit.dimension().without_si());
        if unit.equivalent(&term.unit) {
            self.statement.mixture.has_other = true;
            return term;
        }
        let is_real = term.is_known() && unit.is_one();
        self.statement.mixture.has_real_unit |= is_real;
        self.statement.mixture.has_other |= !is_real;
        self.statement.has_offset = false;
        Term {
            unknowns: term.unknowns,
            tentative: term.tentative,
            ..Term::of(unit)
        }
    }

    /// A base constant is a number of the author's choice, however it is computed.
    pub(super) fn is_base_constant(&self, variable: &'a Instance<'a>) -> bool {
        let record = variable.parent.filter(|parent| parent.class.is_record());
        record.is_some_and(|record| {
            let constants = self
                .settings
                .natural
                .and_then(|system| self.constants(system));
            constants.is_some_and(|constants| constants.is_bases(record.class))
        })
    }

    /// The built-ins that take more than plain numbers here. `None` leaves them to the usual rules.
    pub(super) fn natural_function(
        &mut self,
        name: &str,
        arguments: &mut [Operand<'a>],
        side: &Side,
    ) -> Option<Operand<'a>> {
        let (system, [argument]) = (self.natural_system()?, arguments) else {
            return None;
        };
        let form = match name {
            "log" | "log10" => self.logarithm(argument, side)?,
            "sin" | "cos" | "tan" if !argument.is_open() => {
                let angle = self.plain_angle(system)?;
                let unit = self.known_unit(argument);
                unit.is_none_or(|unit| unit.equivalent(&angle))
                    .then(|| Form::fixed(Unit::one()))?
            }
            _ => return None,
        };
        Some(Operand::new(form, side.clone(), argument.rank))
    }

    /// The built-ins that may give more than a plain number here.
    pub(super) fn natural_result(&mut self, name: &str, result: Operand<'a>) -> Operand<'a> {
        let is_open = match (name, self.natural_system()) {
            ("exp", Some(_)) => self.statement.mixture.has_logarithm,
            ("asin" | "acos" | "atan" | "atan2", Some(system)) => {
                self.plain_angle(system).is_some()
            }
            _ => false,
        };
        if is_open && result.literal().is_none() {
            result.with(Form::Any)
        } else {
            result
        }
    }

    /// Where the radian is 1, an angle and its number of radians are the same.
    fn plain_angle(&mut self, system: usize) -> Option<Unit> {
        let (radian, dimension) = self.constants(system)?.angle()?;
        (self.evaluator.variable(radian)?.number()? == 1.0).then(|| dimension.into())
    }

    /// `log(T) - log(U.K)` is sound, and its two halves may stand in different classes.
    fn logarithm(&mut self, argument: &mut Operand<'a>, side: &Side) -> Option<Form<'a>> {
        let unit = self.known_unit(argument).filter(|unit| !unit.is_one())?;
        self.statement.mixture.has_logarithm = true;
        let span = self
            .scope
            .span(side.range().unwrap_or(self.statement.range));
        let message = format!("this logarithm of a quantity in `{unit}` is not checked");
        self.report(Diagnostic::new(Rule::Unsupported, span, message).help(
            "it depends on the base constants unless another logarithm cancels that; divide by a unit first",
        ));
        Some(Form::Any)
    }

    fn known_unit(&mut self, operand: &mut Operand<'a>) -> Option<Unit> {
        *operand = self.whole(operand.clone());
        let Form::Quantity(term) = &operand.form else {
            return None;
        };
        let term = self.solver.resolve(term).ok().filter(Term::is_known)?;
        Some(term.unit)
    }

    /// Says so, once for each library, if the configured package of constants is not there.
    pub(super) fn check_constants_exist(&mut self, class: &'a Class<'a>) {
        let Some(at) = self.settings.natural else {
            return;
        };
        let system = &self.checker.config.unit_systems[at];
        if let Some(package) = &system.constants
            && system.classes.contains(&class.full_name())
            && self.constants(at).is_none()
        {
            let message = format!(
                "the configuration takes unit constants from `{package}`, which is not there"
            );
            let span = self.scope.span(class.definition.name.range);
            self.report(
                Diagnostic::new(Rule::UnresolvedName, span, message)
                    .note("display units and conversions are not checked without them"),
            );
        }
    }
}
