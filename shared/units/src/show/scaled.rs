//! Putting a unit's scale into the symbols of its form: `kN`, `l/min`, `kW.h`.

use num_traits::{One, Signed, Zero};

use super::form::Form;
use super::{Context, is_same};
use crate::spell::{self, Factor, Multiple};
use crate::{Exponent, SI_BASES, Scale, Unit, UnitSystem, catalogue};

/// Beyond this, a catalogued name such as `psi` reads better than the multiples do.
const ORDINARY: u32 = 12;
/// Beyond this, a number reads better: `1e-5 m/s2`, not `nm/cs2`.
const STRANGE: u32 = 17;

pub(super) fn write(system: &UnitSystem, form: &Form, unit: &Unit, context: &Context) -> String {
    let factors = solid_angle(torque_for_energy(form.factors.clone()));
    if unit.scale().is_one() {
        return spell::product(factors);
    }
    if let Some(name) = system.defined_name_of(unit) {
        return name.to_owned();
    }
    let candidates = variants(&factors).into_iter().chain([(
        Form::of_bases(unit.dimension()).factors,
        Scale::ONE,
        6,
    )]);
    let rescaled = candidates.filter_map(|(factors, scale, oddness)| {
        let (factors, more) = spell::rescale(&factors, unit.scale().div(scale), |symbol| {
            multiples(system, symbol, context)
        })?;
        (oddness + more <= STRANGE).then(|| (spell::product(factors), oddness + more))
    });
    let named = catalogue::names().map(|name| (name.to_owned(), ORDINARY));
    // A definition may have taken a name over, so each text is read back.
    let reads_back = |(text, _): &(String, u32)| {
        system
            .parse_plainly(text)
            .is_ok_and(|parsed| is_same(&parsed.unit, unit))
    };
    match rescaled
        .chain(named)
        .filter(reads_back)
        .min_by_key(|(_, oddness)| *oddness)
    {
        Some((text, _)) => text,
        None => spell::with_number(&factors, unit.scale()),
    }
}

/// Energy per angle is a torque: `N.m/rad`, not `J/rad`.
fn torque_for_energy(mut factors: Vec<Factor>) -> Vec<Factor> {
    let has = |symbol| factors.iter().any(|(name, _)| name == symbol);
    if has("rad")
        && !has("m")
        && !has("N")
        && let Some(index) = factors.iter().position(|(name, _)| name == "J")
    {
        let exponent = factors[index].1;
        factors.splice(
            index..=index,
            ["N", "m"].map(|symbol| (symbol.to_owned(), exponent)),
        );
    }
    factors
}

/// A squared radian is a steradian, unless it is part of a squared speed.
fn solid_angle(mut factors: Vec<Factor>) -> Vec<Factor> {
    let has_time = factors.iter().any(|(symbol, _)| symbol == "s");
    for (symbol, exponent) in &mut factors {
        match symbol.as_str() {
            "rad" if !has_time && exponent.abs() == 2.into() => {
                (*symbol, *exponent) = ("sr".to_owned(), *exponent / 2)
            }
            "sr" if has_time && *exponent == 1.into() => {
                (*symbol, *exponent) = ("rad".to_owned(), 2.into())
            }
            _ => {}
        }
    }
    factors
}

/// The factors, and the same with litres or watt hours; each with its scale and oddness.
fn variants(factors: &[Factor]) -> Vec<(Vec<Factor>, Scale, u32)> {
    let mut variants = vec![(factors.to_vec(), Scale::ONE, 0)];
    for (index, (symbol, exponent)) in factors.iter().enumerate() {
        let (symbols, power, size): (&[&str], _, _) = match symbol.as_str() {
            "m" if exponent.abs() == 3.into() => (&["l"], exponent / 3, 1e-3),
            "J" if exponent.abs().is_one() => (&["W", "h"], *exponent, 3600.0),
            "C" if exponent.abs().is_one() => (&["A", "h"], *exponent, 3600.0),
            _ => (&[], Exponent::zero(), 1.0),
        };
        if let Some(size) = Scale::from_f64(size).filter(|_| !symbols.is_empty()) {
            let mut variant = factors.to_vec();
            variant.splice(
                index..=index,
                symbols.iter().map(|symbol| ((*symbol).to_owned(), power)),
            );
            variants.push((variant, size.pow(power), 3));
        }
    }
    variants
}

fn multiples(system: &UnitSystem, symbol: &str, context: &Context) -> Vec<Multiple> {
    let others: &[(&str, u32)] = match symbol {
        "Pa" => &[("bar", 1)],
        "J" => &[("eV", 3)],
        "m" => &[("ft", 7), ("in", 7)],
        "kg" => &[("lb", 7)],
        "N" => &[("lbf", 7)],
        _ => &[],
    };
    let mut multiples = if SI_BASES.contains(&symbol) {
        spell::multiples_of_base(symbol)
    } else {
        spell::prefixed(symbol, 0).collect()
    };
    multiples.extend(others.iter().filter_map(|(name, oddness)| {
        Some(Multiple {
            symbol: (*name).to_owned(),
            scale: system.lookup(name)?.scale(),
            oddness: *oddness,
        })
    }));
    for multiple in multiples
        .iter_mut()
        .filter(|multiple| context.uses(&multiple.symbol))
    {
        multiple.oddness = 1;
    }
    multiples
}
