//! The derived units that may appear in a shown unit, and how much each is preferred.

use num_traits::Zero;

use crate::{Dimension, UnitSystem, catalogue, strict};

/// How much less familiar each is than a base. `Hz`, `Bq`, `Gy`, `Sv` and `kat` name one quantity
/// each and not a dimension, so they appear only where a definition gives them a weight.
#[rustfmt::skip]
const EVERYDAY: [(&str, f64); 15] = [
    ("J", 0.0), ("W", 0.05), ("N", 0.08), ("V", 0.05), ("C", 0.1), ("Pa", 0.15), ("Ohm", 0.15),
    ("F", 0.2), ("S", 0.2), ("H", 0.2), ("T", 0.3), ("Wb", 0.25), ("sr", 0.1), ("lm", 0.1), ("lx", 0.15),
];
const DEFINED_RARITY: f64 = 0.1;
const ELECTRIC: [&str; 3] = ["V", "Ohm", "S"];
const MAGNETIC: [&str; 3] = ["Wb", "T", "H"];
/// Of the magnetic units in a class that is only electric: it reads `V.s`, not `Wb`.
const FOREIGN_WEIGHT: f64 = 0.5;
/// Of a unit that the class uses.
const CONTEXT_WEIGHT: f64 = 1.5;
const CONTEXT_RARITY: f64 = -0.01;
/// Bounds the mixed-integer problem, whatever a library defines.
const MAX_DERIVED: usize = 20;

#[derive(Clone, Debug)]
pub(super) struct Derived {
    pub symbol: String,
    pub dimension: Dimension,
    /// In the mixed-integer problem.
    pub weight: f64,
    /// What the symbol costs a reader, where a base costs 1.
    pub effort: f64,
}

/// A derived unit without a scale or an offset.
#[derive(Debug)]
pub(super) struct Candidate {
    symbol: String,
    dimension: Dimension,
    rarity: f64,
}

pub(super) struct Vocabulary {
    pub derived: Vec<Derived>,
    /// Whether a definition or the context prefers any of `derived`.
    pub has_weights: bool,
    /// Whether definitions give every one of `derived` its weight, so that no default is left.
    pub is_fully_weighted: bool,
}

impl Vocabulary {
    /// Leaves out units that would bring a base other than kg, m and s into `target`.
    pub fn new(system: &UnitSystem, in_context: &[String], target: &Dimension) -> Self {
        let is_used = |symbol: &str| {
            in_context.iter().any(|name| {
                name == symbol || (system.lookup(name).is_some() && is_multiple(name, symbol))
            })
        };
        let only_electric = ELECTRIC.into_iter().any(is_used) && !MAGNETIC.into_iter().any(is_used);
        let is_relevant =
            |base: &str| ["kg", "m", "s"].contains(&base) || !target.exponent(base).is_zero();
        let mut derived = Vec::new();
        for candidate in system.cache.candidates.get_or_init(|| candidates(system)) {
            let (symbol, rarity) = (candidate.symbol.as_str(), candidate.rarity);
            if !candidate
                .dimension
                .iter()
                .all(|(base, _)| is_relevant(base))
            {
                continue;
            }
            let stated = system
                .names
                .weights
                .get(symbol)
                .map(|weight| weight.clamp(1e-3, 1e3));
            let weight = stated.unwrap_or(if only_electric && MAGNETIC.contains(&symbol) {
                FOREIGN_WEIGHT
            } else {
                1.0
            });
            let (boost, rarity) = if is_used(symbol) {
                (CONTEXT_WEIGHT, CONTEXT_RARITY)
            } else {
                (1.0, rarity)
            };
            derived.push(Derived {
                symbol: symbol.to_owned(),
                dimension: candidate.dimension.clone(),
                weight: weight * boost,
                effort: (1.0 + rarity) / weight,
            });
        }
        if derived.len() > MAX_DERIVED {
            derived.sort_by(|a, b| {
                super::mip::price(a, 1, target).total_cmp(&super::mip::price(b, 1, target))
            });
            derived.truncate(MAX_DERIVED);
        }
        let is_stated = |unit: &Derived| system.names.weights.contains_key(&unit.symbol);
        Self {
            is_fully_weighted: !derived.is_empty() && derived.iter().all(is_stated),
            has_weights: derived.iter().any(|unit| unit.weight != 1.0),
            derived,
        }
    }
}

fn is_multiple(name: &str, symbol: &str) -> bool {
    catalogue::symbol(name).is_none()
        && catalogue::split_prefix(name).any(|(_, stem)| stem == symbol)
}

fn candidates(system: &UnitSystem) -> Vec<Candidate> {
    let candidate = |(symbol, rarity): (&str, f64)| {
        let unit = system
            .lookup(symbol)
            .filter(|unit| unit.scale().is_one() && !unit.has_offset())?;
        let dimension = unit.dimension().clone();
        (!dimension.is_one() && !dimension.is_base(symbol)).then(|| Candidate {
            symbol: symbol.to_owned(),
            dimension,
            rarity,
        })
    };
    symbols(system).filter_map(candidate).collect()
}

fn symbols(system: &UnitSystem) -> impl Iterator<Item = (&str, f64)> {
    let names = &system.names;
    let is_everyday =
        |name: &str| !names.natural && EVERYDAY.iter().any(|(symbol, _)| *symbol == name);
    let weighted = names
        .weights
        .keys()
        .filter(|name| !names.defined.contains_key(*name));
    let own = names
        .defined
        .keys()
        .chain(weighted)
        .filter(move |name| strict::is_name(name) && !is_everyday(name));
    EVERYDAY
        .into_iter()
        .filter(|_| !names.natural)
        .chain(own.map(|name| (name.as_str(), DEFINED_RARITY)))
}
