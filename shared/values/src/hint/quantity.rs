//! The quantity that a description starts with: an area in `"Floor area of the shed"`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unitcheck_units::{Dimension, Unit};

use crate::{known, words};

/// The words that end a quantity's name, and the units that it may have. Longer names come first.
/// A word with many uses (capacity, flux, resistance, load) is listed only in a longer name.
#[rustfmt::skip]
const NAMES: &[(&str, &str)] = &[
    ("mass flow rate,mass flow,massflow rate", "kg/s"), ("volume flow rate,volume flow,volumetric flow rate", "m3/s"),
    ("heat flow rate,heat flow,enthalpy flow rate", "W"), ("time constant", "s"), ("power factor", "1"),
    ("reynolds number,nusselt number,prandtl number,grashof number,rayleigh number,mach number", "1"),
    ("relative error,relative humidity,mass fraction,mole fraction,pressure ratio,effectiveness,emissivity", "1"),
    ("heat capacity", "J/K W"), ("thermal conductivity", "W/(m.K)"), ("thermal conductance", "W/K"),
    ("dynamic viscosity", "Pa.s"), ("kinematic viscosity", "m2/s"), ("moment of inertia", "kg.m2"),
    ("magnetic flux density", "T"), ("magnetic flux", "Wb"), ("magnetomotive force", "A"), ("electromotive force", "V"),
    ("angular velocity,angular speed,angular frequency", "rad/s"), ("angular acceleration", "rad/s2"),
    ("thermal mass", "J/K kg"), ("molar mass,molecular mass", "kg/mol"),
    ("temperature difference,temperature", "K"), ("pressure difference,pressure drop,pressure", "Pa"),
    ("length", "m s"), ("thickness,diameter,radius,perimeter,circumference,distance,altitude", "m"),
    ("area", "m2"), ("volume", "m3"), ("mass", "kg"), ("time,duration", "s"), ("frequency", "Hz"),
    ("velocity,speed", "m/s rad/s"), ("acceleration", "m/s2 rad/s2"), ("angle", "rad"),
    ("force", "N"), ("torque", "N.m"), ("power", "W"), ("energy,enthalpy", "J"), ("entropy", "J/K"),
    ("voltage", "V"), ("current", "A"), ("inductance", "H"), ("efficiency", "1"),
];

/// Where one of these stands, the variable is only derived from the quantity, or may be several.
const DERIVED: &str = "per times squared square inverse reciprocal derivative* der ratio divided multiplied \
    change product and or by vs versus wrt gain coefficient* factor* slope gradient integral integrated \
    normalized normalised scaled linear areal volumetric unit dummy pseudo table \
    referred corrected accumulated cumulated cumulative nd rd th third fourth forth";

pub(super) struct Quantity {
    name: &'static str,
    dimensions: Vec<Dimension>,
}

/// By the last letters of their names.
static QUANTITIES: LazyLock<FxHashMap<[u8; 4], Vec<Quantity>>> = LazyLock::new(|| {
    let rows = NAMES.iter().flat_map(|(names, units)| {
        let dimensions: Vec<_> = units
            .split(' ')
            .map(|unit| known(unit).dimension().clone())
            .collect();
        names.split(',').map(move |name| Quantity {
            name,
            dimensions: dimensions.clone(),
        })
    });
    let mut table: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for quantity in rows {
        let key = quantity
            .name
            .as_bytes()
            .last_chunk()
            .copied()
            .unwrap_or_default();
        table.entry(key).or_default().push(quantity);
    }
    table
});

/// What a quantity's specific and molar forms and its rate are divided by.
static DIVISORS: LazyLock<[Dimension; 6]> = LazyLock::new(|| {
    ["kg", "mol", "s", "kg.s", "mol.s", "kg/s"].map(|unit| known(unit).dimension().clone())
});

impl Quantity {
    pub fn is_measured_in(&self, unit: &Unit) -> bool {
        self.has(unit.dimension())
    }

    fn has(&self, dimension: &Dimension) -> bool {
        self.dimensions
            .iter()
            .any(|own| own.eq_ignoring_radians(dimension))
    }

    fn ends(&self, phrase: &[u8]) -> bool {
        let Some(at) = phrase.len().checked_sub(self.name.len()) else {
            return false;
        };
        phrase[at..].eq_ignore_ascii_case(self.name.as_bytes())
            && matches!(phrase[..at].last(), None | Some(b' '))
    }
}

pub(super) fn of(description: &str) -> Option<&'static Quantity> {
    let phrase = first_phrase(description.as_bytes()).trim_ascii_end();
    let key = phrase
        .last_chunk::<4>()?
        .map(|letter| letter.to_ascii_lowercase());
    QUANTITIES
        .get(&key)?
        .iter()
        .find(|quantity| quantity.ends(phrase))
}

/// The words before the first preposition or sign. This runs for each variable of a large model.
#[rustfmt::skip]
fn first_phrase(text: &[u8]) -> &[u8] {
    let (mut start, mut word, mut previous): (_, _, &[u8]) = (0, 0, b"");
    for (at, &byte) in text.iter().enumerate() {
        if matches!(byte, b',' | b'(' | b'[' | b':' | b';' | b'.' | b'@') {
            return &text[start..at];
        }
        if !byte.is_ascii_whitespace() {
            continue;
        }
        match (previous, &text[word..at]) {
            (b"Moment" | b"moment", b"of") => {}
            // These say which part of a quantity is meant, and leave its unit alone.
            (b"Magnitude" | b"magnitude" | b"Amplitude" | b"amplitude" | b"Value" | b"value", b"of") => start = at + 1,
            (_, b"of" | b"at" | b"in" | b"on" | b"for" | b"from" | b"between" | b"to" | b"across" | b"through"
                | b"over" | b"along" | b"around" | b"with" | b"without" | b"when" | b"if" | b"that" | b"which"
                | b"used" | b"during" | b"into" | b"inside" | b"within" | b"above" | b"below" | b"under"
                | b"until" | b"after" | b"before" | b"as" | b"is" | b"near" | b"-") => return &text[start..word],
            _ => {}
        }
        (previous, word) = (&text[word..at], at + 1);
    }
    &text[start..]
}

/// The quantity that the description names, with its article, if `unit` cannot measure it.
pub(super) fn against(description: &str, unit: &Unit) -> Option<String> {
    // Any quantity may be given per unit, or as a fraction of its nominal value.
    let quantity = of(description).filter(|_| !unit.dimension().is_dimensionless())?;
    let is_a_form = |divisor| {
        unit.dimension()
            .mul(divisor)
            .is_ok_and(|whole| quantity.has(&whole))
    };
    let fits = quantity.is_measured_in(unit)
        || DIVISORS.iter().any(is_a_form)
        || is_spread(quantity, unit)
        || description.contains(['/', '*', '^', '='])
        || words::of_text(description).any(|word| words::is_among(word, DERIVED));
    let article = if quantity.name.starts_with(['a', 'e', 'i']) {
        "an"
    } else {
        "a"
    };
    (!fits).then(|| format!("{article} {}", quantity.name))
}

/// An energy per floor area is called an energy too. An area per length would be any length.
fn is_spread(quantity: &Quantity, unit: &Unit) -> bool {
    let over = |size| unit.dimension().mul(known(size).dimension());
    words::is_among(
        quantity.name.split(' ').next().unwrap_or_default(),
        "energy power heat",
    ) && ["m", "m2", "m3"]
        .into_iter()
        .any(|size| over(size).is_ok_and(|whole| quantity.has(&whole)))
}
