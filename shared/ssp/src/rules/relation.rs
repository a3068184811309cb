//! How two units relate. Meanings are compared, never names.

use unitcheck_artifact::Meaning;
use unitcheck_units::{Conversion, Unit, UnitSystem, is_logarithmic};

use super::turns::{Angles, angles};
use crate::model::NamedUnit;

/// Definitions that differ by no more than this are roundings of one unit, such as `deg` and `°`.
const ROUNDING: f64 = 1e-4;

pub enum Relation {
    /// The conversion is the identity, but for rounded definitions.
    Same(Conversion),
    /// One conversion for each pair of readings, the likeliest first.
    Convertible(Vec<Conversion>),
    Incompatible,
    /// One of the two is not understood.
    Unknown,
}

/// A master goes by the `BaseUnit`, even one that contradicts the name.
fn readings(meaning: &Meaning) -> impl Iterator<Item = &Unit> {
    meaning
        .readings()
        .take(if meaning.disputed { 1 } else { usize::MAX })
}

/// `relative` says that the values are differences, to which no offset applies.
pub fn relate(from: &NamedUnit, to: &NamedUnit, relative: bool) -> Relation {
    let is_homonym = from.name == to.name;
    let is_level = || !is_homonym && (is_logarithmic(&from.name) || is_logarithmic(&to.name));
    let (from, to) = match (&from.meaning, &to.meaning) {
        (Some(from), Some(to)) if !is_homonym || !(from.by_name || to.by_name) => (from, to),
        _ if is_homonym => return Relation::Same(Conversion::IDENTITY),
        _ => return Relation::Unknown,
    };
    let mut conversions = Vec::new();
    for (from, to) in readings(from).flat_map(|from| readings(to).map(move |to| (from, to))) {
        let Some(mut conversion) = Conversion::between(from, to) else {
            continue;
        };
        if is_level() {
            return Relation::Unknown;
        } else if relative {
            conversion = conversion.without_offset();
        }
        let is_rounding = (conversion.factor - 1.0).abs() <= ROUNDING
            && conversion.offset.abs() <= 1e2 * ROUNDING;
        if from.equivalent(to) {
            return Relation::Same(Conversion::IDENTITY);
        } else if is_rounding || is_homonym && !Conversion::IDENTITY.check(conversion).is_wrong() {
            return Relation::Same(conversion);
        } else if !conversions.contains(&conversion) {
            conversions.push(conversion);
        }
    }
    match conversions.is_empty() {
        true => Relation::Incompatible,
        false => Relation::Convertible(conversions),
    }
}

/// Like [`relate`], with what the names say about angles. It gives [`Angles::Turns`] only where
/// that is not what a master does.
pub fn relate_with_angles(
    [from, to]: [&NamedUnit; 2],
    relative: bool,
    system: &UnitSystem,
) -> (Relation, Angles) {
    let relation = relate(from, to, relative);
    let is_by_name = from.is_by_name() || to.is_by_name();
    let is_meant = |own: &Conversion, meant: Conversion| !meant.check(*own).is_wrong();
    match (&relation, angles(from, to, system)) {
        (Relation::Incompatible | Relation::Unknown, _) => (relation, Angles::Agree),
        (Relation::Same(_), Angles::Turns(meant)) if is_meant(&Conversion::IDENTITY, meant) => {
            (relation, Angles::Agree)
        }
        // Without definitions a master has no factor of its own.
        (Relation::Convertible(all), Angles::Turns(meant))
            if is_by_name && all.iter().any(|own| is_meant(own, meant)) =>
        {
            (Relation::Convertible(vec![meant]), Angles::Agree)
        }
        (Relation::Same(_), Angles::Open(_) | Angles::Ratio) => (relation, Angles::Agree),
        (_, angles) => (relation, angles),
    }
}

/// What the names of two units mean, where a definition contradicts its name.
pub fn by_names([from, to]: [&NamedUnit; 2], relative: bool) -> Vec<Conversion> {
    let [from, to] = [from, to].map(|unit| unit.meaning.iter().flat_map(Meaning::readings));
    let pairs = from.flat_map(|from| to.clone().filter_map(|to| Conversion::between(from, to)));
    pairs
        .map(|way| if relative { way.without_offset() } else { way })
        .collect()
}
