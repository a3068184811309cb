//! The unit of a variable in its source, as far as it can be relied on.

use unitcheck_report::Span;
use unitcheck_units::{Exponent, Unit, UnitSystem};

use super::{Known, names};
use crate::Model;

/// What the source says about a variable.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// Spelled as it is to be shown and written.
    pub unit: Unit,
    /// The unit is written in the source, not inferred.
    pub is_declared: bool,
    /// It is an absolute value whose offset is known.
    pub has_zero_point: bool,
    pub display_unit: Option<String>,
    /// `None` where the source does not say, as for a derivative.
    pub relative: Option<bool>,
    pub span: Span,
}

impl Declaration {
    /// For the variable `name` of an export, which may be a derivative.
    pub(super) fn of_exported(
        class: &Known,
        name: &str,
        model: &Model,
        system: &UnitSystem,
    ) -> Option<Self> {
        let (state, order) = names::underived(name);
        let state = class.variable(&state)?.declaration.clone()?;
        match order {
            0 => Some(state),
            _ => Self::of_rate((&state.unit, state.span), order, model, system),
        }
    }

    /// For `der(x)`, where `x` is a variable that the exporter has added to those of the class.
    pub(super) fn of_added_rate(
        class: &Known,
        name: &str,
        model: &Model,
        system: &UnitSystem,
    ) -> Option<Self> {
        let (name, order) = names::underived(name);
        let state = model
            .variable(&name)
            .filter(|_| order > 0 && class.variable(&name).is_none())?;
        let meaning = model.unit_meaning(state)?;
        // Of a wrong definition, a repair keeps the name's meaning.
        let unit = meaning
            .alternatives
            .first()
            .filter(|_| meaning.disputed)
            .unwrap_or(&meaning.unit);
        Self::of_rate((unit, model.span(state)), order, model, system)
    }

    fn of_rate(
        (state, span): (&Unit, Span),
        order: i32,
        model: &Model,
        system: &UnitSystem,
    ) -> Option<Self> {
        let per = model.time()?.unit.pow(Exponent::from(order)).ok()?;
        let rate = state.div(&per).ok()?.without_offset();
        let name = model.units.name_of(&rate).map(str::to_owned);
        let name = name.unwrap_or_else(|| system.show(&rate, &Default::default()));
        Some(Self {
            unit: rate.with_spelling(name),
            is_declared: false,
            has_zero_point: false,
            display_unit: None,
            relative: None,
            span,
        })
    }
}
