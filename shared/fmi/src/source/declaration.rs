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
        if order == 0 {
            return Some(state);
        }
        let per = model.time()?.unit.pow(Exponent::from(order)).ok()?;
        let rate = state.unit.div(&per).ok()?.without_offset();
        let name = model.units.name_of(&rate).map(str::to_owned);
        let name = name.unwrap_or_else(|| system.show(&rate, &Default::default()));
        Some(Self {
            unit: rate.with_spelling(name),
            is_declared: false,
            has_zero_point: false,
            display_unit: None,
            relative: None,
            span: state.span,
        })
    }
}
