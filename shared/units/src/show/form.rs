//! A dimension as a product of symbols, and the effort of reading it.

use num_traits::{Signed, ToPrimitive};

use super::vocabulary::{Derived, Vocabulary};
use crate::spell::Factor;
use crate::{Dimension, Exponent};

/// The order that gives `J/(kg.K)`, `J/(mol.K)`, `A.m2` and `N.m.s`. Other bases come first.
const BASE_ORDER: [&str; 8] = ["A", "cd", "kg", "mol", "rad", "m", "s", "K"];
/// About that of `W/(m2.K)`.
const EVERYDAY_EFFORT: f64 = 3.5;

#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub(super) factors: Vec<Factor>,
    effort: f64,
}

impl Form {
    /// The derived units to these exponents, and whatever bases make up the rest of `target`.
    /// The rest is computed exactly, so a form always has the target's dimension.
    pub(super) fn new(derived: &[Derived], exponents: &[i32], target: &Dimension) -> Option<Self> {
        let mut form = Self {
            factors: Vec::new(),
            effort: 0.0,
        };
        let mut rest = target.clone();
        for (unit, &exponent) in derived
            .iter()
            .zip(exponents)
            .filter(|(_, exponent)| **exponent != 0)
        {
            rest = rest.div(&unit.dimension.pow(exponent.into()).ok()?).ok()?;
            form.factors.push((unit.symbol.clone(), exponent.into()));
            form.effort += unit.effort
                + 0.6 * f64::from(exponent.abs() - 1)
                + if exponent < 0 { 0.5 } else { 0.0 };
        }
        form.push_bases(&rest);
        Some(form)
    }

    pub(super) fn of_bases(target: &Dimension) -> Self {
        let mut form = Self {
            factors: Vec::new(),
            effort: 0.0,
        };
        form.push_bases(target);
        form
    }

    fn push_bases(&mut self, dimension: &Dimension) {
        let mut bases: Vec<_> = dimension.iter().collect();
        // The `A` of natural units is no ampere, and keeps its place.
        if dimension.without_si() != *dimension {
            bases.sort_by_key(|(base, _)| BASE_ORDER.iter().position(|known| known == base));
        }
        for (base, exponent) in bases {
            self.effort += base_effort(base, exponent);
            self.factors.push((base.to_owned(), exponent));
        }
    }

    pub(super) fn len(&self) -> usize {
        self.factors.len()
    }

    pub(super) fn is_everyday(&self) -> bool {
        self.effort <= EVERYDAY_EFFORT
    }

    pub(super) fn is_plainer_than(&self, other: &Self) -> bool {
        self.effort < other.effort - 1e-9
    }
}

/// `m3` reads almost like `m`, and `s2` is familiar. "Per kilogram" is dear enough that `m/s2`
/// beats `N/kg`, and cheap enough that `J/kg` beats `m2/s2`.
fn base_effort(base: &str, exponent: Exponent) -> f64 {
    let per_power = match base {
        "m" => 0.1,
        "s" if exponent <= 2.into() => 0.35,
        _ => 0.6,
    };
    let beyond_one = (exponent.abs().to_f64().unwrap_or(1.0) - 1.0).max(0.0);
    let per_kilogram = if base == "kg" && exponent.is_negative() {
        0.4
    } else {
        0.0
    };
    1.0 + per_power * beyond_one + per_kilogram + if exponent.is_integer() { 0.0 } else { 0.5 }
}

/// The base form wins a tie, and then the unit that the vocabulary lists first.
pub(super) fn simplest_with_one_derived(vocabulary: &Vocabulary, target: &Dimension) -> Form {
    let candidates = vocabulary.derived.iter().flat_map(|unit| {
        [1, -1, 2, -2]
            .into_iter()
            .filter_map(move |exponent| Form::new(std::slice::from_ref(unit), &[exponent], target))
    });
    candidates.fold(Form::of_bases(target), |best, form| {
        if form.is_plainer_than(&best) {
            form
        } else {
            best
        }
    })
}
