//! Values beyond what their quantity has in ordinary conditions, which are ordinary in another unit.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use unitcheck_units::Unit;

use super::bounds::EXTREME;
use super::{Doubt, Given, is_round};
use crate::{known, words};

struct Slip {
    unit: &'static str,
    values: RangeInclusive<f64>,
    meant: &'static str,
    /// The name, description or quantity has a word from each of these lists.
    needs: &'static [&'static str],
    /// The name and description have none of these.
    unless: &'static str,
}

impl Slip {
    /// Whether it has few enough digits to have been typed in the other unit.
    fn is_typed(&self, value: f64) -> bool {
        is_round(
            value,
            match self.meant {
                "mm" | "GPa" => 0.5,
                "bar" if value > 2.0 => 0.01,
                _ => 1e-5,
            },
        )
    }
}

const LOW_PRESSURE: &str = "partial vapo* vap sat* triple ptriple sound acoustic vacuum wind dynamic gauge gage \
    relative rel static building stack sublimation water";

#[rustfmt::skip]
const SLIPS: &[Slip] = &[
    Slip { unit: "Pa", values: 1.5..=1e3, meant: "GPa", needs: &["young* elasticity shear", "modulus"], unless: "" },
    Slip { unit: "Pa", values: 101.0..=101.4, meant: "kPa", needs: &["p pressure"], unless: LOW_PRESSURE },
    Slip { unit: "Pa", values: 1013.0..=1013.3, meant: "hPa", needs: &["p pressure"], unless: LOW_PRESSURE },
    Slip { unit: "Pa", values: 0.5..=350.0, meant: "bar", needs: &["p pressure"], unless: LOW_PRESSURE },
    Slip { unit: "J/(kg.K)", values: 0.1..=15.0, meant: "kJ/(kg.K)", needs: &["capacity cp cv"], unless: "coefficient*" },
    Slip { unit: "J/kg", values: 100.0..=3e3, meant: "kJ/kg", needs: &["latent vaporization vaporisation evaporation fusion"], unless: "" },
    Slip { unit: "J/kg", values: 5.0..=150.0, meant: "MJ/kg", needs: &["heating calorific lhv hhv", "value lhv hhv"], unless: "" },
    Slip { unit: "kg/mol", values: 1.5..=400.0, meant: "g/mol", needs: &[], unless: "polymer* protein*" },
    Slip { unit: "kg/m3", values: 0.6..=23.0, meant: "g/cm3", needs: &["liquid oil steel iron copper alumin* concrete"], unless: "vapo* gas steam air" },
    Slip { unit: "m", values: 3.0..=500.0, meant: "mm", needs: &["thickness"], unless: "soil ground aquifer ice rock reservoir atmospher*" },
    Slip { unit: "m", values: 10.0..=2e3, meant: "mm", needs: &["diameter", "pipe* tube* wire* shaft bore piston valve"], unless: "" },
    Slip { unit: "rad/s", values: 700.0..=2e4, meant: "rpm", needs: &["speed velocity rpm"], unless: "cut* bandwidth frequency filter" },
    Slip { unit: "1", values: 5.0..=100.0, meant: "%", needs: &["efficiency emissivity humidity"], unless: "percent* cop ratio energy seasonal luminous exponent coefficient* curve" },
];

static UNITS: LazyLock<Vec<Unit>> =
    LazyLock::new(|| SLIPS.iter().map(|slip| known(slip.unit)).collect());

pub(super) fn judge(given: Given, unit: &Unit) -> Option<Doubt> {
    let Given { variable, value } = given;
    let is_named = |list: &&str| {
        variable.mentions(list)
            || words::of_name(variable.quantity).any(|word| words::is_among(word, list))
    };
    let (slip, _) = SLIPS.iter().zip(&*UNITS).find(|(slip, own)| {
        slip.values.contains(&value)
            && own.dimension() == unit.dimension()
            && own.same_scale(unit)
            && slip.is_typed(value)
            && slip.needs.iter().all(is_named)
    })?;
    let is_near = |bound: Option<f64>| {
        bound.is_some_and(|bound| bound != 1.0 && (0.1..=10.0).contains(&(value / bound)))
    };

    let is_excused = slip.meant == "rpm" && !is_in_rpm(given)
        || variable.hint().is_some_and(|hint| hint.fits(unit))
        || variable
            .display_unit
            .is_some_and(|shown| shown.equivalent(unit))
        || is_near(variable.nominal)
        || is_near(variable.max)
        || slip.unit == "Pa" && variable.is_difference()
        || variable.is_said_to_be_cold() && slip.unit != "kg/mol"
        || variable.mentions(slip.unless)
        || variable.mentions(EXTREME);
    let fault = format!("which is ordinary only in `{}`", slip.meant);
    given
        .meant_in(&known(slip.meant), "ordinary in another unit", fault)
        .filter(|_| !is_excused)
}

/// Turbines do turn at so many radians a second, but seldom at just what a mains motor has in rpm.
fn is_in_rpm(given: Given) -> bool {
    const SYNCHRONOUS: [f64; 7] = [750.0, 900.0, 1200.0, 1500.0, 1800.0, 3000.0, 3600.0];
    let is_of_mains = SYNCHRONOUS
        .iter()
        .any(|speed| (0.94 * speed..=*speed).contains(&given.value));
    is_of_mains || given.variable.display_unit.is_some() && !is_round(given.value.log10(), 1.0)
}
