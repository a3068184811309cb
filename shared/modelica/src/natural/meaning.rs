//! What a real unit, such as `cm/s`, is in terms of a library's unit constants.

use std::f64::consts::TAU;

use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::Instance;
use unitcheck_units::{Conversion, Dimension, Exponent, Unit, UnitSystem};

use super::Constants;

/// The constants that tie a system to the SI. Each settles the one SI base in it that those before
/// it leave open. Other names are not trusted, since `h` may be an hour or Planck's constant.
#[rustfmt::skip]
const ANCHORS: [&str; 26] = [
    "m", "meter", "metre", "cm", "mm", "km", "s", "second", "kg", "kilogram", "gram", "J", "N", "g",
    "A", "ampere", "C", "V", "K", "kelvin", "mol", "mole", "cd", "candela", "rad", "radian",
];

/// A number times powers of constants, so that it can be evaluated under any base constants.
#[derive(Clone)]
pub(crate) struct Meaning<'a> {
    pub dimension: Dimension,
    number: f64,
    powers: Vec<(&'a Instance<'a>, f64)>,
    /// What the unit shows for a quantity of zero.
    zero: f64,
}

impl<'a> Meaning<'a> {
    fn number(number: f64) -> Self {
        Self {
            dimension: Dimension::ONE,
            number,
            powers: Vec::new(),
            zero: 0.0,
        }
    }

    pub fn times(mut self, other: &Self, exponent: Exponent) -> Option<Self> {
        let power = super::table::float(exponent);
        self.dimension = self
            .dimension
            .mul(&other.dimension.pow(exponent).ok()?)
            .ok()?;
        self.number *= other.number.powf(power);
        let raised = other.powers.iter();
        self.powers
            .extend(raised.map(|&(constant, own)| (constant, own * power)));
        Some(self)
    }

    pub fn value(&self, evaluator: &mut Evaluator<'a>) -> Option<f64> {
        let mut powers = self.powers.iter();
        powers
            .try_fold(self.number, |product, &(constant, power)| {
                Some(product * evaluator.variable(constant)?.number()?.powf(power))
            })
            .filter(|value| value.is_normal())
    }

    /// From a quantity to its number in this unit.
    pub fn conversion(&self, evaluator: &mut Evaluator<'a>) -> Option<Conversion> {
        Some(Conversion::new(self.value(evaluator)?.recip(), self.zero))
    }
}

pub(crate) struct Meanings<'a> {
    constants: Constants<'a>,
    /// The real units: the catalogue, and what the configuration and the class define.
    real: UnitSystem,
    si_bases: Vec<(String, Meaning<'a>)>,
}

impl<'a> Meanings<'a> {
    pub fn new(constants: Constants<'a>, real: UnitSystem) -> Self {
        let mut meanings = Self {
            constants,
            real,
            si_bases: Vec::new(),
        };
        for name in ANCHORS {
            let settled = meanings.anchor(name);
            meanings.si_bases.extend(settled);
        }
        meanings
    }

    fn anchor(&self, name: &str) -> Option<(String, Meaning<'a>)> {
        let constant = self.of_constant(name)?;
        let unit = self.readings(name).into_iter().next()?;
        let (known, open): (Vec<_>, Vec<_>) = unit
            .dimension()
            .iter()
            .partition(|(base, _)| self.si_base(base).is_some());
        let [(base, exponent)] = open[..] else {
            return None;
        };
        let rest = self.product(unit.scale().to_f64(), known)?;
        let power = constant.times(&rest, Exponent::from(-1))?;
        let meaning = Meaning::number(1.0).times(&power, exponent.recip())?;
        Some((base.to_owned(), meaning))
    }

    fn si_base(&self, name: &str) -> Option<&Meaning<'a>> {
        let mut bases = self.si_bases.iter();
        bases.find_map(|(base, meaning)| (base == name).then_some(meaning))
    }

    /// A system without a radian has plain numbers for angles. A defined base, such as a currency,
    /// is the constant of its name.
    fn product<'n>(
        &self,
        number: f64,
        bases: impl IntoIterator<Item = (&'n str, Exponent)>,
    ) -> Option<Meaning<'a>> {
        let mut bases = bases.into_iter();
        bases.try_fold(
            Meaning::number(number),
            |product, (base, exponent)| match self.si_base(base) {
                Some(meaning) => product.times(meaning, exponent),
                None if base == "rad" => Some(product),
                None => product.times(&self.of_constant(base)?, exponent),
            },
        )
    }

    pub fn of_constant(&self, name: &str) -> Option<Meaning<'a>> {
        let constant = self.constants.named(name)?;
        Some(Meaning {
            dimension: self.constants.dimension(constant)?,
            powers: vec![(constant, 1.0)],
            ..Meaning::number(1.0)
        })
    }

    pub fn of_unit(&self, unit: &Unit) -> Option<Meaning<'a>> {
        let from_si = Conversion::to_base(unit).inverse();
        Some(Meaning {
            zero: from_si.offset,
            ..self.product(unit.scale().to_f64(), unit.dimension().iter())?
        })
    }

    /// The second, which a tool appends to the unit of a derivative.
    pub fn second(&self) -> Option<&Meaning<'a>> {
        self.si_base("s")
    }

    fn readings(&self, text: &str) -> Vec<Unit> {
        real_readings(&self.real, text)
    }

    /// Each name is the library's constant if there is one, so that `cyc/m` and `q` have a meaning.
    fn of_own_names(&self, text: &str) -> Option<Meaning<'a>> {
        let names = UnitSystem::natural::<&str>([]).parse(text).ok()?.unit;
        let mut names = names.dimension().iter();
        names.try_fold(Meaning::number(1.0), |product, (name, exponent)| {
            let meaning = self
                .of_constant(name)
                .or_else(|| self.of_unit(self.readings(name).first()?))?;
            product.times(&meaning, exponent)
        })
    }

    /// Whether the text is a real unit, whether or not the constants can express it.
    pub fn is_real(&self, text: &str) -> bool {
        !self.readings(text).is_empty()
    }

    /// Every meaning of a text: the catalogue's, and last that of the library's own names.
    pub fn all(&self, text: &str) -> Vec<Meaning<'a>> {
        let readings = self.readings(text);
        let catalogued = readings.iter().filter_map(|unit| self.of_unit(unit));
        catalogued.chain(self.of_own_names(text)).collect()
    }

    /// The meanings of a text that have this dimension. The library's own names count only where
    /// the catalogue has none, so that a wrong constant cannot vouch for itself.
    pub fn fitting(&self, text: &str, dimension: &Dimension) -> Vec<Meaning<'a>> {
        let catalogued = self.catalogued(&self.readings(text), dimension);
        match self.of_own_names(text) {
            Some(own) if catalogued.is_empty() => self.with_angles(own, dimension),
            _ => catalogued,
        }
    }

    /// The sizes that a constant named after a unit of Modelica may have: `hp` has several. A level
    /// such as `dB` has none.
    pub fn of_symbol(&self, name: &str, dimension: &Dimension) -> Vec<Meaning<'a>> {
        let parsed = self.real.parse(name).ok();
        let symbol = parsed.filter(|parsed| parsed.unknown.is_empty() && !parsed.unit.is_one());
        symbol.map_or_else(Vec::new, |parsed| {
            self.catalogued(
                &[vec![parsed.unit], self.real.readings(name)].concat(),
                dimension,
            )
        })
    }

    /// A frequency may count cycles, also where an angle is a plain number.
    fn catalogued(&self, units: &[Unit], dimension: &Dimension) -> Vec<Meaning<'a>> {
        let is_frequency = |unit: &&Unit| unit.dimension().iter().eq([("s", Exponent::from(-1))]);
        let in_cycles = units.iter().filter(is_frequency).filter_map(|unit| {
            let meaning = Meaning::number(TAU).times(&self.of_unit(unit)?, Exponent::from(1))?;
            (meaning.dimension == *dimension && self.constants.angle().is_none()).then_some(meaning)
        });
        let meanings = units.iter().filter_map(|unit| self.of_unit(unit));
        meanings
            .flat_map(|meaning| self.with_angles(meaning, dimension))
            .chain(in_cycles)
            .collect()
    }

    /// The SI leaves angles out of `Hz` and `Wb`. A system may put them in, as radians or cycles.
    fn with_angles(&self, meaning: Meaning<'a>, dimension: &Dimension) -> Vec<Meaning<'a>> {
        if meaning.dimension == *dimension {
            return vec![meaning];
        }
        let completed = |turn: f64| {
            let radian = self.si_base("rad")?;
            let (angle, own) = radian.dimension.iter().next()?;
            let missing = (dimension.exponent(angle) - meaning.dimension.exponent(angle)) / own;
            let angle = Meaning::number(turn).times(radian, Exponent::from(1))?;
            let completed = meaning.clone().times(&angle, missing)?;
            (completed.dimension == *dimension && self.constants.angle().is_some())
                .then_some(completed)
        };
        [1.0, TAU].into_iter().filter_map(completed).collect()
    }
}

/// Modelica's reading, or else those of the spellings that tools use: `ohm`, `hr`, `kPag`.
pub(crate) fn real_readings(system: &UnitSystem, text: &str) -> Vec<Unit> {
    match system.parse(text) {
        Ok(parsed) if parsed.unknown.is_empty() => vec![parsed.unit],
        _ => system.readings(text),
    }
}
