//! Celsius for kelvin, the reverse, and a zero point that was added twice.

use unitcheck_units::{Conversion, Unit, format_number};

use super::{Doubt, Given, is_round};
use crate::known;
use crate::variable::{COLD, is_temperature};

const ZERO: f64 = 273.15;
/// Where helium, hydrogen, neon, nitrogen, argon, oxygen and methane boil, in kelvin.
const BOILING: [f64; 9] = [4.2, 20.3, 20.4, 27.1, 77.0, 77.4, 87.3, 90.2, 111.7];

pub(super) fn judge(
    given: Given,
    unit: &Unit,
    has_cold_neighbour: impl FnOnce() -> bool,
) -> Option<Doubt> {
    if !is_temperature(unit) {
        return None;
    }
    let Given { variable, value } = given;
    let is_kelvin = unit.scale().is_one() && !unit.has_offset();
    let kelvin = Conversion::to_base(unit).apply(value);
    if kelvin > COLD {
        return converted_once_too_often(given, unit, is_kelvin);
    }
    if variable.is_declared_difference() {
        return None;
    }
    if variable.sounds_like_difference() && !unit.has_offset() {
        return (variable.is_absolute == Some(true)).then(|| declared_absolute(given));
    }
    if kelvin < -1e-6 {
        // Only a difference is worth showing in kelvin.
        if is_kelvin
            && variable
                .display_unit
                .is_some_and(|shown| shown.equivalent(unit))
            && variable.is_absolute.is_none()
        {
            return None;
        }

        let fault = "below absolute zero";
        let help = "convert the value to its unit; if it is a difference, declare it as one";
        let as_celsius = given.meant_in(&known("degC"), fault, fault);
        return as_celsius
            .filter(|_| is_kelvin && value > -ZERO)
            .or_else(|| Some(given.doubt(fault, fault, help)));
    }
    // A few kelvin that nothing marks as absolute are as likely a difference.
    let least = if variable.is_declared_absolute() {
        1.0
    } else {
        14.0
    };
    let is_excused = !is_kelvin
        || value <= least
        || !is_round(value, if value > 100.0 { 0.1 } else { 1e-4 })
// 123.15 was converted.
|| is_round(value - ZERO, 0.1)
        || BOILING.iter().any(|point| (value - point).abs() < 0.051)
        || variable.is_cold()
        || variable.is_said_to_be_cold()
        || has_cold_neighbour();
    given
        .odd_in(&known("degC"), "Celsius for kelvin")
        .filter(|_| !is_excused)
}

fn declared_absolute(given: Given) -> Doubt {
    Doubt {
        is_of_declaration: true,
        ..given.doubt(
            "a difference declared absolute",
            "a difference that is declared as an absolute temperature",
            "declare it as a temperature difference; as it is, tools show and convert it with a zero point",
        )
    }
}

/// The decimals give it away: 293.15 degC, and 566.3 K.
fn converted_once_too_often(given: Given, unit: &Unit, is_kelvin: bool) -> Option<Doubt> {
    let once_less = given.value - ZERO;
    let is_everyday = |celsius: f64| (-30.0..=100.0).contains(&celsius) && is_round(celsius, 1.0);
    if is_kelvin
        && is_everyday(once_less - ZERO)
        && is_round(once_less - ZERO, 5.0)
        && !given.variable.is_said_to_be_cold()
    {
        let (celsius, meant) = (
            format_number((once_less - ZERO).round()),
            format_number(once_less),
        );
        let fault = format!("which is {celsius} plus twice 273.15");
        return Some(Doubt {
            meant: Some(once_less),
            ..given.doubt(
                "a zero point added twice",
                fault,
                format!("for {celsius} degC write {meant}"),
            )
        });
    }
    if is_everyday(once_less) && unit.equivalent(&known("degC")) {
        return given.meant_in(
            &known("K"),
            "kelvin for Celsius",
            "which looks like a value in kelvin",
        );
    }
    None
}
