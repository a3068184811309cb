//! What one word of a free-text unit may mean.

use num_traits::{CheckedMul, One, Signed};

use super::parser::Word;
use super::tables;
use crate::catalogue::{self, PREFIXES};
use crate::spell::Factor;
use crate::{Exponent, Scale, Unit, UnitSystem};

/// Likeliest first, with the word's exponents applied.
pub(super) fn meanings(system: &UnitSystem, word: &Word) -> Vec<Unit> {
    if super::is_logarithmic(&word.name) && system.defined(&word.name).is_none() {
        return Vec::new();
    }
    let own = match system.defined_with_prefix(&word.name) {
        Some(unit) => unit.pow(word.own).into_iter().collect(),
        None => built_in(word),
    };
    own.iter()
        .filter_map(|unit| unit.pow(word.outer).ok())
        .collect()
}

fn built_in(word: &Word) -> Vec<Unit> {
    let mut units: Vec<Unit> = single(&word.name)
        .iter()
        .filter_map(|unit| unit.pow(word.own).ok())
        .collect();
    if units.is_empty() || word.outer.is_negative() {
        let product = run_together(word).and_then(|factors| {
            factors
                .iter()
                .try_fold(vec![Unit::one()], |products, (name, exponent)| {
                    let units = single(name);
                    let pairs = products
                        .iter()
                        .flat_map(|product| units.iter().map(move |unit| (product, unit)));
                    pairs
                        .map(|(product, unit)| product.mul(&unit.pow(*exponent).ok()?).ok())
                        .collect()
                })
        });
        // `W/mK` is per metre and kelvin far more often than per millikelvin.
        let position = if word.name == "mK" { 0 } else { units.len() };
        units.splice(position..position, product.unwrap_or_default());
    }
    units.extend(before_power(word));
    units.splice(0..0, per_second_raised(word));
    // Normal and standard cubic metres.
    if word.own == 3.into() && ["Nm", "Sm", "nm", "sm"].contains(&word.name.as_str()) {
        let position = if word.name == "nm" { units.len() } else { 0 };
        units.splice(position..position, Unit::base("m").pow(word.own));
    }
    units
}

/// In `mps2` and `fps2` the exponent raises only the second.
fn per_second_raised(word: &Word) -> Option<Unit> {
    let is_rate = ["mps", "fps", "kgps", "gps", "rps"].contains(&word.name.as_str());
    let further = (is_rate && word.own > Exponent::one()).then(|| word.own - 1)?;
    single(&word.name)
        .first()?
        .div(&Unit::base("s").pow(further).ok()?)
        .ok()
}

/// `ms-1` as `m.s-1`, and the end of `kg/ms2` as `m.s2`.
fn before_power(word: &Word) -> Option<Unit> {
    let is_raised = word.own.is_negative() || word.outer.is_negative() && !word.own.is_one();
    let [firsts, seconds] = tables::BEFORE_POWER;
    // `mm-1` is one unit.
    let is_one_unit = firsts.contains(&word.name.as_str());
    let (first, second) = firsts.iter().find_map(|first| {
        let second = word.name.strip_prefix(first)?;
        (is_raised && !is_one_unit && seconds.contains(&second)).then_some((first, second))
    })?;
    let second = catalogue::lookup(second)?.pow(word.own).ok()?;
    catalogue::lookup(first)?.mul(&second).ok()
}

/// The word as symbols of the strict grammar.
pub(super) fn symbols(system: &UnitSystem, word: &Word) -> Option<Vec<Factor>> {
    let factors = match run_together(word) {
        Some(factors) if system.lookup(&word.name).is_none() || word.name == "mK" => factors,
        _ if system.lookup(&word.name).is_some() => vec![(word.name.clone(), word.own)],
        _ => vec![(symbol_for(single(&word.name).first()?, system)?, word.own)],
    };
    factors
        .into_iter()
        .map(|(name, exponent)| Some((name, exponent.checked_mul(&word.outer)?)))
        .collect()
}

fn symbol_for(unit: &Unit, system: &UnitSystem) -> Option<String> {
    let shown = system.show(&unit.clone().without_spelling(), &Default::default());
    system.lookup(&shown).map(|_| shown)
}

/// `kNm` as `kN` and `m`.
fn run_together(word: &Word) -> Option<Vec<Factor>> {
    tables::RUN_TOGETHER.iter().find_map(|product| {
        let prefix = word.name.strip_suffix(&product.replace('.', ""))?;
        let mut factors: Vec<Factor> = product
            .split('.')
            .map(|name| (name.to_owned(), Exponent::one()))
            .collect();
        if !prefix.is_empty() {
            factors[0].0.insert_str(0, prefix);
            prefixed(&factors[0].0)
                .first()
                .filter(|_| ["k", "K", "m", "M", "u", "c", "da"].contains(&prefix))?;
        }
        factors.last_mut()?.1 = word.own;
        Some(factors)
    })
}

fn single(name: &str) -> Vec<Unit> {
    let exact = unprefixed(name);
    if !exact.is_empty() {
        return exact;
    }
    let prefixed = prefixed(name);
    if !prefixed.is_empty() {
        // `Grad` is a word before it is a gigaradian.
        let word = tables::word(&name.to_lowercase()).filter(|_| name.len() > 3);
        return [word.unwrap_or_default(), &prefixed].concat();
    }
    let lower = name.to_lowercase().replace('_', "");
    match lower.strip_prefix("delta") {
        Some(rest) => {
            let temperature = tables::word(rest).or_else(|| tables::word(&format!("deg{rest}")));
            temperature
                .into_iter()
                .flatten()
                .map(|unit| unit.clone().without_offset())
                .collect()
        }
        None => spelled_out(&lower),
    }
}

fn unprefixed(name: &str) -> Vec<Unit> {
    match tables::symbol(name) {
        Some(units) => units.to_vec(),
        None => catalogue::symbol(name)
            .map(|symbol| symbol.unit.clone())
            .into_iter()
            .collect(),
    }
}

fn prefixed(name: &str) -> Vec<Unit> {
    let kilo = name
        .strip_prefix('K')
        .map(|rest| ("k", 3, rest))
        .filter(|(_, _, rest)| !["A", "T", "S", "C", "H", "F", "K"].contains(rest));
    let splits = PREFIXES
        .iter()
        .filter_map(|prefix| Some((prefix.symbol, prefix.ten, name.strip_prefix(prefix.symbol)?)));
    let found = splits
        .chain(kilo)
        .find(|(prefix, _, stem)| is_usual(prefix, stem));
    let Some((_, ten, stem)) = found else {
        return Vec::new();
    };
    // A prefix settles which unit the stem is: `mC` is no thousandth of a degree Celsius.
    let readings = Some(unprefixed(stem)).filter(|units| !units.is_empty());
    let readings = readings.unwrap_or_else(|| spelled_out(&stem.to_lowercase()));
    let alike = readings
        .iter()
        .filter(|unit| unit.same_dimension(&readings[0]));
    alike
        .map(|unit| unit.scaled(Scale::power_of_ten(ten)))
        .collect()
}

/// Rare pairs are more often something else: `RH`, `dT`, `PF`, `qm`.
fn is_usual(prefix: &str, stem: &str) -> bool {
    let stems: &[&str] = match prefix {
        "k" | "m" | "M" | "u" | "G" | "n" | "p" => {
            return catalogue::symbol(stem).is_some_and(|symbol| symbol.takes_prefixes)
                || tables::TAKE_PREFIXES.contains(&stem);
        }
        "c" | "d" | "h" | "da" => &["m", "l", "L", "g", "Pa", "bar", "N", "St", "P", "mol"],
        "T" | "P" | "E" => &["J", "W", "Wh", "Hz", "Pa", "Ohm", "eV", "Bq", "g"],
        "f" => &["s", "m", "F", "A", "J", "C", "mol", "l", "L", "g"],
        _ => &[],
    };
    stems.contains(&stem)
}

/// `kilometres`, `RPM`, `Seconds`, in lower case.
fn spelled_out(word: &str) -> Vec<Unit> {
    // A short word and an `s` is more often a product with seconds, or another word.
    let singular = |word: &str| {
        tables::word(word)
            .or_else(|| tables::word(word.strip_suffix('s').filter(|stem| stem.len() > 3)?))
    };
    if let Some(units) = singular(word) {
        return units.to_vec();
    }
    let found = PREFIXES
        .iter()
        .find_map(|prefix| Some((prefix.ten, singular(word.strip_prefix(prefix.word)?)?)));
    found
        .into_iter()
        .flat_map(|(ten, units)| {
            units
                .iter()
                .map(move |unit| unit.scaled(Scale::power_of_ten(ten)))
        })
        .collect()
}
