//! Choosing how to write a unit that has no spelling.

mod context;
mod form;
mod help;
mod mip;
mod scaled;
mod vocabulary;

use std::hash::Hash;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

pub use context::Context;
use form::Form;
use vocabulary::Vocabulary;

use crate::{Dimension, Unit, UnitSystem, spell, strict};

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// Found once, since a library may define thousands of bases.
    candidates: OnceLock<Vec<vocabulary::Candidate>>,
    /// The form of each dimension, under each set of symbols that a context favours.
    forms: Mutex<FxHashMap<(Dimension, Vec<String>), Form>>,
    /// The solution of each mixed-integer problem. Many contexts pose the same one.
    solutions: Mutex<FxHashMap<Problem, Option<Vec<i32>>>>,
}

/// The target, and each derived unit with the bits of its weight.
type Problem = (Dimension, Vec<(String, u64)>);

/// The lock is not held while the value is made.
fn cached<K: Hash + Eq, V: Clone>(
    cache: &Mutex<FxHashMap<K, V>>,
    key: K,
    make: impl FnOnce(&K) -> V,
) -> V {
    let entries = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = entries().get(&key) {
        return known.clone();
    }
    let value = make(&key);
    entries().insert(key, value.clone());
    value
}

impl UnitSystem {
    /// The unit's spelling; else the one that the context declares for it; else a short product of
    /// named units. It parses back to the same unit unless a number gives the scale or offset.
    pub fn show(&self, unit: &Unit, context: &Context) -> String {
        if let Some(spelling) = unit.spelling().or_else(|| context.spelling_of(unit)) {
            return spelling.to_owned();
        }
        if !unit.has_offset() {
            return scaled::write(self, &self.form(unit.dimension(), context), unit, context);
        }
        match self.defined_name_of(unit) {
            Some(name) => name.to_owned(),
            None => spell::with_offset(
                unit,
                self.show(&unit.clone().without_offset(), &Context::default()),
            ),
        }
    }

    /// For messages: `` `N.m` (kg.m2/s2) ``, or just `` `m/s` `` where the two are the same.
    pub fn describe(&self, unit: &Unit, context: &Context) -> String {
        let shown = self.show(unit, context);
        let bases: Vec<_> = unit
            .dimension()
            .iter()
            .map(|(base, exponent)| (base.to_owned(), exponent))
            .collect();
        let base_form = if unit.scale().is_one() {
            unit.dimension().to_string()
        } else {
            spell::with_number(&bases, unit.scale())
        };
        let is_base_form = context::factors(&shown)
            == Dimension::from_powers(unit.dimension().iter()).ok()
            || shown == base_form;
        if is_base_form {
            format!("`{shown}`")
        } else {
            format!("`{shown}` ({base_form})")
        }
    }

    fn defined_name_of(&self, unit: &Unit) -> Option<&str> {
        let mut defined = self.names.defined.iter();
        defined
            .find(|(name, other)| strict::is_name(name) && is_same(unit, other))
            .map(|(name, _)| name.as_str())
    }

    fn form(&self, dimension: &Dimension, context: &Context) -> Form {
        let key = (dimension.clone(), context.symbols());
        cached(&self.cache.forms, key, |(_, symbols)| {
            choose(
                &self.cache,
                &Vocabulary::new(self, symbols, dimension),
                dimension,
            )
        })
    }
}

/// The plainest of the base form, the forms with one derived unit and, unless one of these is
/// short already, the solution of the mixed-integer problem. Where all weights are stated, that
/// solution stands, plainer or not.
fn choose(cache: &Cache, vocabulary: &Vocabulary, target: &Dimension) -> Form {
    let simple = form::simplest_with_one_derived(vocabulary, target);
    let has_weights = vocabulary.has_weights || vocabulary.is_fully_weighted;
    if simple.len() <= 2 || (simple.is_everyday() && !has_weights) {
        return simple;
    }
    let solved = solve(cache, vocabulary, target);
    let solved = solved.and_then(|exponents| Form::new(&vocabulary.derived, &exponents, target));
    solved
        .filter(|solved| vocabulary.is_fully_weighted || solved.is_plainer_than(&simple))
        .unwrap_or(simple)
}

/// A dimension and its inverse share one problem.
fn solve(cache: &Cache, vocabulary: &Vocabulary, target: &Dimension) -> Option<Vec<i32>> {
    let sign = target.iter().next()?.1.numer().signum();
    let weights = vocabulary
        .derived
        .iter()
        .map(|unit| (unit.symbol.clone(), unit.weight.to_bits()));
    let problem = (target.pow(sign.into()).ok()?, weights.collect());
    let exponents = cached(&cache.solutions, problem, |(upright, _)| {
        mip::solve_with_few_derived(&vocabulary.derived, upright)
    })?;
    Some(
        exponents
            .into_iter()
            .map(|exponent| sign * exponent)
            .collect(),
    )
}

/// Radians count, since they are kept for display.
fn is_same(a: &Unit, b: &Unit) -> bool {
    a.dimension() == b.dimension() && a.equivalent(b)
}
