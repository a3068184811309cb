//! What a checker knows about the variable that gets a value.

use std::sync::LazyLock;

use unitcheck_units::{Conversion, Dimension, Unit};

use crate::words;

/// Kelvin up to here are ordinary as degrees Celsius, and far below any weather.
pub(crate) const COLD: f64 = 150.0;

const DIFFERENCE_IN_NAME: &str =
    "delta* del dif diff* dt dtemp* dp dpress* drop rise hys* err* tol* eps* small app height";
const DIFFERENCE_IN_TEXT: &str = "differen* delta* drop* rise rises loss* lift spread hysteresis \
    deadband band* approach amplitude* increase* decrease* increment* change* deviation* \
    superheat* subcool* overheat* undercool* glide range error* tolerance* margin swing pinch \
    gradient* correction* offset* step interval width accuracy head added bias shift minus";
const COLD_ON_PURPOSE: &str = "cryo* helium nitrogen hydrogen neon argon oxygen lng superconduct* \
    melting boiling critical crit triple sutherland* lennard debye cosmic";

/// A variable, as far as it bears on its values. Bounds are in its unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub description: &'a str,
    pub quantity: &'a str,
    pub unit: Option<&'a Unit>,
    /// What else the unit's name may mean. A finding must hold for these too.
    pub alternatives: &'a [Unit],
    pub display_unit: Option<&'a Unit>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub nominal: Option<f64>,
    /// Whether the declaration says that a zero point applies, or that none does.
    pub is_absolute: Option<bool>,
}

impl Variable<'_> {
    /// Whether this is a temperature that is declared to be cold, which excuses its neighbours too.
    pub fn is_cold(&self) -> bool {
        let Some(unit) = self.unit.filter(|unit| is_temperature(unit)) else {
            return false;
        };
        let is_low = |bound: Option<f64>| {
            bound
                .is_some_and(|bound| bound != 1.0 && Conversion::to_base(unit).apply(bound) <= COLD)
        };
        let shows_kelvin = self.display_unit.is_some_and(|shown| !shown.has_offset());
        (is_low(self.max) || is_low(self.nominal) || shows_kelvin) && !self.is_difference()
    }

    /// "Liquid helium", `criticalTemperature`.
    pub fn is_said_to_be_cold(&self) -> bool {
        self.mentions(COLD_ON_PURPOSE)
    }

    pub fn is_declared_difference(&self) -> bool {
        self.is_absolute == Some(false)
            || words::of_name(self.quantity).any(|word| words::is_among(word, "diff*"))
    }

    /// By an annotation, or by being shown on a scale with a zero point.
    pub fn is_declared_absolute(&self) -> bool {
        let is_shown_so = self.display_unit.is_some_and(Unit::has_offset);
        (self.is_absolute == Some(true) || is_shown_so) && !self.is_declared_difference()
    }

    /// `dT`, `deltaP`, `"Temperature rise"`.
    pub fn sounds_like_difference(&self) -> bool {
        let name = words::last_part(self.name);
        let mut parts = words::of_name(name);
        let starts_with_d = parts
            .next()
            .is_some_and(|first| words::is_among(first, "d"))
            && parts.next().is_some();
        let of_parts = words::of_name(name).zip(words::of_name(name).skip(1));
        starts_with_d
            || of_parts
                .into_iter()
                .any(|pair| matches!(pair, ("d", "T" | "P")))
            || words::of_name(name).any(|word| words::is_among(word, DIFFERENCE_IN_NAME))
            || self.mentions(DIFFERENCE_IN_TEXT)
    }

    /// By its declaration, or by its name or description.
    pub fn is_difference(&self) -> bool {
        self.is_declared_difference() || self.sounds_like_difference()
    }

    /// `TSet`, `"Room temperature"`.
    pub fn sounds_like_temperature(&self) -> bool {
        words::of_name(words::last_part(self.name)).next() == Some("T")
            || self.mentions("temp temperature*")
    }

    /// Whether the name or the description holds one of these words.
    pub(crate) fn mentions(&self, list: &str) -> bool {
        words::of_name(words::last_part(self.name))
            .chain(words::of_text(self.description))
            .any(|word| words::is_among(word, list))
    }
}

pub(crate) fn is_temperature(unit: &Unit) -> bool {
    static KELVIN: LazyLock<Dimension> = LazyLock::new(|| Dimension::base("K"));
    *unit.dimension() == *KELVIN
}
