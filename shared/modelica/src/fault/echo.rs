//! Tells a new fault from an echo of an old one.
//!
//! A slip that gives a variable a wrong unit conflicts with every right use of that variable.

use unitcheck_report::Span;
use unitcheck_solver::{Problem, Step};
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Dimension, Exponent};

use crate::site::{Conflict, Side, Site};
use crate::summary::{Kind, Paths};

/// How far back a derivation is followed.
const MAX_STEPS: usize = 64;

/// What a conflict between dimensions rests on.
pub(crate) struct Grounds {
    /// The equations that gave undeclared variables their units.
    inferences: Vec<Span>,
    /// The declarations of dimensionless gains that it rests on.
    gains: Vec<Span>,
    /// It gives such a gain a value with a unit.
    sets_gain: bool,
    /// The quotient of the two sides.
    gap: Dimension,
    is_tentative: bool,
}

impl Grounds {
    pub fn of(conflict: &Conflict, paths: &Paths) -> Option<Self> {
        let steps = [&conflict.left, &conflict.right]
            .into_iter()
            .flat_map(|term| term.derivation.steps().take(MAX_STEPS));
        let steps: Vec<_> = steps.collect();
        let inferences = steps.iter().filter_map(|step| match step {
            Step::Inferred { site, variable, .. }
                if paths.kind(*variable) != Kind::Temporary && site.span != conflict.site.span =>
            {
                Some(site.span.clone())
            }
            _ => None,
        });
        let gains = steps.iter().copied().filter_map(gain);
        let mut left = conflict.left.derivation.steps();
        let sets_gain = left.next().and_then(gain).is_some() && left.next().is_none();
        let gap = conflict
            .left
            .unit
            .dimension()
            .div(conflict.right.unit.dimension())
            .ok()?
            .without_radians();
        (conflict.problem == Problem::Dimension).then(|| Self {
            inferences: inferences.collect(),
            gains: gains.map(|(_, span)| span.clone()).collect(),
            sets_gain,
            gap,
            is_tentative: conflict.tentative,
        })
    }

    /// Whether one wrong inference, or one gain without its unit, would explain both conflicts.
    pub fn echoes(&self, earlier: &Self) -> bool {
        let shares_a_step = self
            .inferences
            .iter()
            .any(|step| earlier.inferences.contains(step));
        let passes_the_gain = earlier.sets_gain
            && !self.sets_gain
            && self.gains.iter().any(|gain| earlier.gains.contains(gain));
        (shares_a_step || passes_the_gain)
            && (self.is_tentative || !earlier.is_tentative)
            && is_power_of(&self.gap, &earlier.gap)
    }
}

/// The name and place of a block's dimensionless parameter, if the step is its declaration.
pub(crate) fn gain(step: &Step<Site>) -> Option<(&Name, &Span)> {
    match step {
        Step::Given { site, .. } => match &site.sides[0] {
            Side::Gain(name) => Some((name, &site.span)),
            _ => None,
        },
        _ => None,
    }
}

pub(crate) fn is_power_of(dimension: &Dimension, base: &Dimension) -> bool {
    let exponent = base
        .iter()
        .next()
        .map(|(name, own)| dimension.exponent(name) / own);
    exponent
        .is_some_and(|exponent: Exponent| base.pow(exponent).is_ok_and(|power| power == *dimension))
}
