//! Which mix-up of units explains two numbers that differ.

use unitcheck_fmi::Model;
use unitcheck_units::{Conversion, Unit, UnitSystem, format_number};

/// Units that people work in, beside those that the FMU names.
const EVERYDAY: &str = "km mm cm um in ft yd mi ms min h d g t lb degC degF K degRk deg rev rad \
    km/h mph ft/s kn mm/s m/min rpm deg/s rev/s rad/s deg/s2 ft/s2 bar kPa MPa psi atm mmHg \
    kN lbf kgf lbf.ft kJ kW.h W.h kcal Btu kW hp L mL gal L/min L/s L/h m3/h kg/h kg/min g/s lb/s \
    g/cm3 mA A.h % mm2 cm2 ft2 in2";

/// A conversion that someone may have made once too often, or not at all.
pub struct MixUp {
    pub conversion: Conversion,
    /// Like "the conversion from `m` to `mm`".
    pub description: String,
}

pub struct Explainer {
    units: Vec<Unit>,
}

impl Explainer {
    pub fn new(model: &Model, system: &UnitSystem) -> Self {
        let defined = model.units.definitions().iter();
        let own = defined.flat_map(|unit| {
            unit.display_units
                .iter()
                .map(|display| &*display.name)
                .chain([&*unit.name])
        });
        let units = own.chain(EVERYDAY.split_whitespace()).filter_map(|name| {
            let defined = model
                .units
                .get(name)
                .and_then(|_| Some(model.units.meaning(name)?.unit));
            Some(
                defined
                    .or_else(|| system.readings(name).into_iter().next())?
                    .with_spelling(name),
            )
        });
        Self {
            units: units.collect(),
        }
    }

    /// The conversions between `unit` and the others of its dimension, in both directions.
    pub fn mix_ups<'a>(&'a self, unit: &'a Unit) -> impl Iterator<Item = MixUp> + 'a {
        let coherent = Unit::from(unit.dimension().clone());
        let others = self
            .units
            .iter()
            .filter(|other| other.same_dimension(unit))
            .cloned();
        others
            .chain([coherent])
            .filter(|other| !other.equivalent(unit))
            .flat_map(move |other| {
                [(unit, &other), (&other, unit)].map(|(from, to)| {
                    let description = format!("the conversion from `{from}` to `{to}`");
                    Some(MixUp {
                        conversion: Conversion::between(from, to)?,
                        description,
                    })
                })
            })
            .flatten()
    }
}

/// The factors of the SI prefixes.
pub fn prefixes() -> impl Iterator<Item = MixUp> {
    [-12, -9, -6, -3, -2, 2, 3, 6, 9, 12]
        .into_iter()
        .map(|power| {
            let factor = 10f64.powi(power);
            let description = format!("the factor {} of a prefix", format_number(factor));
            MixUp {
                conversion: Conversion::new(factor, 0.0),
                description,
            }
        })
}
