//! How two units relate. Meanings are compared, never names.

use unitcheck_artifact::Meaning;
use unitcheck_units::{Conversion, Unit};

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
        if relative {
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
