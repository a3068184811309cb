//! The unit that a name ends in.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unitcheck_units::{Unit, UnitSystem};

use crate::words;

const ANGLE: &str = "ang angle* phi theta psi alpha beta gamma heading course bearing yaw pitch roll \
    tilt azi* elevation lat latitude lon longitude phase steer* slope incl* rotation";
const TEMPERATURE: &str = "temp temperature*";
const PRESSURE: &str = "p dp pres press pressure*";
const LENGTH: &str = "length height width depth distance altitude radius diameter thickness";
const TIME: &str = "time duration period delay timeout";

/// Endings, the unit that they mean if it is not the ending itself, and the words of which the name
/// needs one. Most short endings have other uses: `u_s` is a set point, `x_bar` a mean, `Q_rad`
/// radiation and `r_cm` a centre of mass.
#[rustfmt::skip]
const ENDINGS: &[(&str, &str, &str)] = &[
    ("degC degF degK rpm kPa MPa hPa mbar mm km kg kW kWh MWh kJ Hz kHz MHz Nm kNm kN kV mV mA Ah mAh", "", ""),
    ("mph ppm percent seconds minutes hours degrees radians meters metres kelvin celsius pu", "", ""),
    ("degc DegC Celsius", "degC", ""), ("degf DegF", "degF", ""), ("Kelvin", "K", ""), ("RPM", "rpm", ""),
    ("kmh kph kmph km_h", "km/h", ""), ("mps", "m/s", ""), ("mps2 m_s2", "m/s2", ""), ("pct", "%", ""),
    ("radps rad_per_s", "rad/s", ""), ("degps deg_s deg_per_s", "deg/s", ""), ("kgps kg_s", "kg/s", ""),
    ("kg_h kgph", "kg/h", ""), ("m3_h m3h m3ph", "m3/h", ""), ("m3_s m3ps", "m3/s", ""), ("lpm l_min", "l/min", ""),
    ("m_s", "m/s", "speed vel velocity"), ("rad_s", "rad/s", "w omega speed rate vel velocity"),
    ("deg Deg", "deg", ""), ("rad", "", ANGLE),
    ("K", "", "t temp temperature*"), ("C", "degC", TEMPERATURE), ("F", "degF", TEMPERATURE),
    ("Pa bar psi", "", PRESSURE), ("m cm ft", "", LENGTH), ("s ms sec", "", TIME),
    ("W MW", "", "power"), ("N", "", "force thrust"), ("V", "", "voltage"), ("J", "", "energy"),
];

static BY_ENDING: LazyLock<FxHashMap<&str, (&str, &str)>> = LazyLock::new(|| {
    let rows = ENDINGS.iter().flat_map(|&(endings, unit, needed)| {
        endings
            .split(' ')
            .map(move |ending| (ending, (unit, needed)))
    });
    rows.collect()
});

/// Before an ending, these make the name that of a factor or of a switch.
const NO_QUANTITY: &str = "per to from use is by";

pub(super) fn unit(name: &str) -> Option<Vec<Unit>> {
    let name = words::last_part(Some(name).filter(|name| name.contains('_'))?);
    let (stem, spelling) = name.match_indices('_').find_map(|(at, _)| {
        let (stem, ending) = (&name[..at], &name[at + 1..]);
        let &(unit, needed) = BY_ENDING.get(ending)?;
        let is_meant =
            needed.is_empty() || words::of_name(stem).any(|word| words::is_among(word, needed));
        is_meant.then_some((stem, if unit.is_empty() { ending } else { unit }))
    })?;
    let last = words::of_name(stem).last()?;
    // `price_EUR_kWh` and `c_J_kg` end in a quotient.
    let ends_a_quotient = stem
        .rsplit_once('_')
        .is_some_and(|(_, before)| words::is_among(before, "j kj w kw kwh g kg mol n nm eur usd"));
    if ends_a_quotient || words::of_name(stem).any(|word| words::is_among(word, NO_QUANTITY)) {
        return None;
    }
    let is_of_temperature =
        last == "T" || words::of_name(stem).any(|word| words::is_among(word, TEMPERATURE));
    (spelling != "deg" || !is_of_temperature).then(|| UnitSystem::si().readings(spelling))
}
