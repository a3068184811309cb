//! The units that a class and its library declare.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::is_same;
use crate::{Dimension, Unit, strict};

/// Collect it from spelled units; others are ignored. Their order does not matter.
#[derive(Clone, Debug, Default)]
pub struct Context {
    declared: FxHashMap<Dimension, Vec<Unit>>,
    names: BTreeSet<String>,
    library: Option<Arc<Context>>,
}

impl Context {
    pub fn add(&mut self, unit: &Unit) {
        let Some(spelling) = unit.spelling() else {
            return;
        };
        let alike = self.declared.entry(unit.dimension().clone()).or_default();
        if alike.contains(unit) {
            return;
        }
        alike.push(unit.clone());
        let names = RefCell::new(Vec::new());
        let record = |name: &str| {
            names.borrow_mut().push(name.to_owned());
            Some(Unit::one())
        };
        if strict::parse(spelling, &record).is_ok() {
            self.names.extend(names.into_inner());
        }
    }

    /// The library's spellings serve where the class declares none. They add no weights.
    pub fn within(self, library: Arc<Self>) -> Self {
        Self {
            library: Some(library),
            ..self
        }
    }

    /// `None` also where several spellings compete, as `J` and `N.m` do.
    pub(super) fn spelling_of(&self, unit: &Unit) -> Option<&str> {
        // A plain number is no `dB` or `kg/kg` just because another number is.
        if unit.is_one() {
            return None;
        }
        let alike = self.declared.get(unit.dimension()).into_iter().flatten();
        let spellings: Vec<&str> = alike
            .filter(|other| is_same(unit, other))
            .filter_map(Unit::spelling)
            .collect();
        let Some(shortest) = spellings
            .iter()
            .copied()
            .min_by_key(|spelling| (spelling.len(), *spelling))
        else {
            return self.library.as_ref()?.spelling_of(unit);
        };
        spellings
            .iter()
            .all(|spelling| *spelling == shortest || factors(spelling) == factors(shortest))
            .then_some(shortest)
    }

    pub(super) fn uses(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The names in the class's units, sorted.
    pub(super) fn symbols(&self) -> Vec<String> {
        self.names.iter().cloned().collect()
    }
}

/// The symbols of a spelling with their exponents, which `1/s` and `s-1` share.
pub(super) fn factors(spelling: &str) -> Option<Dimension> {
    strict::parse(spelling, &|_| None)
        .ok()
        .map(|parsed| parsed.unit.dimension().clone())
}

impl<'a> FromIterator<&'a Unit> for Context {
    fn from_iter<I: IntoIterator<Item = &'a Unit>>(units: I) -> Self {
        let mut context = Self::default();
        units.into_iter().for_each(|unit| context.add(unit));
        context
    }
}
