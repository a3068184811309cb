//! The quantities that an engineer knows by their units.

use std::sync::LazyLock;

use unitcheck_units::{Dimension, UnitSystem};

/// The likeliest to be written as a bare number come first.
#[rustfmt::skip]
const QUANTITIES: &[(&str, &str)] = &[
    ("kg/m3", "a density"), ("s", "a time"), ("1/s", "a rate"), ("J/(kg.K)", "a specific heat capacity"),
    ("m", "a length"), ("K", "a temperature"), ("Pa", "a pressure"), ("m/s2", "an acceleration"),
    ("m/s", "a speed"), ("m2", "an area"), ("m3", "a volume"), ("kg", "a mass"), ("kg/s", "a mass flow rate"),
    ("m3/s", "a volume flow rate"), ("W", "a power"), ("J", "an energy or a torque"), ("N", "a force"),
    ("J/kg", "a specific energy"), ("V", "a voltage"), ("A", "a current"), ("Ohm", "a resistance"),
    ("W/(m2.K)", "a coefficient of heat transfer"), ("W/(m.K)", "a thermal conductivity"),
    ("W/K", "a thermal conductance"), ("J/K", "a heat capacity"), ("W/m2", "a heat flux or an irradiance"),
    ("kg/mol", "a molar mass"), ("J/(mol.K)", "a molar heat capacity or the gas constant"),
    ("1/K", "a temperature coefficient"), ("K/s", "a rate of temperature"), ("Pa/m", "a pressure gradient"),
    ("Pa.s", "a dynamic viscosity"), ("m2/s", "a kinematic viscosity or a diffusivity"),
    ("m3/kg", "a specific volume"), ("K/W", "a thermal resistance"), ("N/m", "a stiffness"),
    ("kg.m2", "a moment of inertia"), ("N.s", "a momentum"), ("N.m.s", "a rotational damping"),
    ("1/s2", "an angular acceleration"), ("S", "a conductance"), ("F", "a capacitance"), ("H", "an inductance"),
    ("C", "a charge"), ("Wb", "a magnetic flux"), ("T", "a magnetic flux density"), ("mol", "an amount of substance"),
    ("mol/s", "a molar flow rate"), ("mol/m3", "a concentration"), ("J/mol", "a molar energy"),
];

/// Pairs are made only of so many, since rarer ones would explain any unit.
const PAIRED: usize = 12;

static DIMENSIONS: LazyLock<Vec<(Dimension, &str)>> = LazyLock::new(|| {
    let parse = |(unit, name): &(&str, &'static str)| {
        let parsed = UnitSystem::si().parse(unit).ok()?;
        Some((parsed.unit.dimension().clone(), *name))
    };
    QUANTITIES.iter().filter_map(parse).collect()
});

pub(super) fn name(dimension: &Dimension) -> Option<&'static str> {
    let mut all = DIMENSIONS.iter();
    let found = all.find(|(own, _)| own.eq_ignoring_radians(dimension));
    found.map(|(_, name)| *name)
}

/// One quantity, or else the likeliest two: "a density times a rate".
pub(super) fn words(dimension: &Dimension) -> Option<String> {
    let common = DIMENSIONS.iter().take(PAIRED).enumerate();
    let pairs = common
        .clone()
        .flat_map(|a| common.clone().map(move |b| (a, b)));
    let pairs = pairs.flat_map(|((i, (a, first)), (j, (b, second)))| {
        let both = [("times", a.mul(b)), ("per", a.div(b))].into_iter();
        let fitting = both.filter(|(_, own)| {
            own.as_ref()
                .is_ok_and(|own| own.eq_ignoring_radians(dimension))
        });
        fitting.map(move |(joint, _)| ((joint == "per", i + j), first, joint, second))
    });
    let pair = || {
        pairs
            .min_by_key(|pair| pair.0)
            .map(|(_, a, joint, b)| format!("{a} {joint} {b}"))
    };
    let inverse = || {
        Some(format!(
            "one over {}",
            name(&Dimension::default().div(dimension).ok()?)?
        ))
    };
    name(dimension)
        .map(str::to_owned)
        .or_else(inverse)
        .or_else(pair)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_named_by_one_quantity_or_two() {
        assert_eq!(DIMENSIONS.len(), QUANTITIES.len());
        let words = |unit| words(UnitSystem::si().parse(unit).unwrap().unit.dimension());
        assert_eq!(words("J/(kg.K)").unwrap(), "a specific heat capacity");
        assert_eq!(words("kg/(m3.s)").unwrap(), "a density times a rate");
        assert_eq!(words("A5"), None);
    }
}
