//! Masters ignore radians when they convert. Where the names of two units differ in how they
//! count an angle, the factor from the definitions is therefore not the one that is meant.

use std::f64::consts::TAU;

use unitcheck_units::{Conversion, Unit, UnitSystem};

use crate::model::NamedUnit;

/// What the names of two units of one dimension say about angles.
#[derive(Clone, Copy)]
pub enum Angles {
    /// They count alike, or have no angle.
    Agree,
    /// One counts a turn as 1 and the other as 2 pi. This is the conversion that the names mean.
    Turns(Conversion),
    /// One is `1/s`, which may count either way. This conversion is as likely as the master's.
    Open(Conversion),
    /// A ratio meets an angle, and no factor relates them.
    Ratio,
}

/// What a value counts once it is converted to its bases.
#[derive(Clone, Copy, PartialEq)]
enum Count {
    Radians,
    /// Turns, to this power.
    Turns(i32),
    Unstated,
}

fn radians(unit: &Unit) -> i32 {
    unit.dimension().radians().to_integer()
}

fn is_near(factor: f64, right: f64) -> bool {
    !Conversion::new(right, 0.0).check_factor(factor).is_wrong()
}

/// The name decides, since exporters drop and add `rad` in definitions.
fn count(unit: &Unit, readings: &[Unit]) -> Count {
    let times = |reading: &Unit| Conversion::between(reading, unit).map(|way| way.factor);
    let angular = readings.iter().filter(|reading| radians(reading) != 0);
    let mut counts = angular.filter_map(|reading| match (times(reading)?, radians(reading)) {
        (factor, _) if is_near(factor, 1.0) => Some(Count::Radians),
        (factor, power) => is_near(factor, TAU.powi(power)).then_some(Count::Turns(power)),
    });
    match counts.next() {
        Some(first) if counts.any(|other| other != first) => Count::Unstated,
        Some(Count::Turns(_)) if is_per_second(unit) => Count::Unstated,
        Some(first) => first,
        None if readings.is_empty() && radians(unit) != 0 => Count::Radians,
        None => Count::Unstated,
    }
}

/// `1/s`, `s-1` or `1/sec`, but not `Hz` or `rev/s`.
fn is_per_second(unit: &Unit) -> bool {
    let name = unit.to_string().to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    words.all(|word| ["", "per", "s", "sec", "second"].contains(&word))
}

pub fn angles(from: &NamedUnit, to: &NamedUnit, system: &UnitSystem) -> Angles {
    let compare = || {
        let units = [&from.meaning.as_ref()?.unit, &to.meaning.as_ref()?.unit];
        if units[0] == units[1] {
            return None;
        }
        let master = Conversion::between(units[0], units[1])?;
        let readings = [from, to].map(|unit| system.readings(&unit.name));
        let counts = [0, 1].map(|side| count(units[side], &readings[side]));
        let turned = |power| Conversion::new(master.factor * TAU.powi(power), master.offset);
        let power = |count| match count {
            Count::Turns(power) => power,
            _ => 0,
        };
        let Some(plain) = counts.iter().position(|count| *count == Count::Unstated) else {
            let difference = power(counts[0]) - power(counts[1]);
            let is_named = [from, to].iter().any(|unit| unit.is_by_name());
            return (difference != 0 || is_named).then(|| Angles::Turns(turned(difference)));
        };
        let (other, names) = (1 - plain, &readings[1 - plain]);
        if counts[other] == Count::Unstated || master.is_identity() {
            return None;
        }
        if units[plain].dimension().is_dimensionless() {
            return (!readings[plain].is_empty()).then_some(Angles::Ratio);
        }
        // Of `rpm`, but not of `deg/s` or `kHz`, a speed in `1/s` may be meant either way.
        let is_speed = radians(names.first()?) != 0 && names.iter().any(|own| radians(own) == 0);
        let power = if counts[other] == Count::Radians {
            -1
        } else {
            1
        };
        (is_speed && is_per_second(units[plain]))
            .then(|| Angles::Open(turned(if other == 0 { power } else { -power })))
    };
    compare().unwrap_or(Angles::Agree)
}
