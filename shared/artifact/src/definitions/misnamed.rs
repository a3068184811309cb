//! Definitions that contradict their name in a way that suggests that the name is at fault.
//! A repair would then spoil right numbers, so none is offered.

use unitcheck_units::{Accuracy, Conversion, ConversionCheck, Dimension, Unit};

use super::UnitTable;

impl UnitTable {
    /// The advice to rename, if `name` in another case means what `fits`: `S` defined as a second.
    pub(super) fn other_case(&self, name: &str, fits: impl Fn(&Unit) -> bool) -> Option<String> {
        let flipped = name
            .char_indices()
            .filter(|(_, c)| c.is_ascii_alphabetic())
            .map(|(at, c)| {
                let other = char::from(c as u8 ^ 0x20);
                format!("{}{other}{}", &name[..at], &name[at + 1..])
            });
        let mut spellings = std::iter::once(name.to_lowercase()).chain(flipped);
        let meant =
            spellings.find(|other| self.system.readings(other).first().is_some_and(&fits))?;
        Some(format!(
            "these numbers define `{meant}`: rename the unit if that is meant, else correct them"
        ))
    }
}

/// The advice to rename a pressure that counts from the atmosphere. `to_base` leads from the unit
/// in question to pascals, as the file has it.
pub(super) fn gauge_pressure(
    dimension: &Dimension,
    check: &ConversionCheck,
    to_base: Conversion,
) -> Option<String> {
    let is_pressure = Dimension::from_si([1, -1, -2, 0, 0, 0, 0, 0]).as_ref() == Ok(dimension);
    let is_gauge =
        check.finding == Accuracy::WrongOffset && (0.99e5..1.02e5).contains(&to_base.offset);
    (is_pressure && is_gauge).then(|| {
        "if this is a gauge pressure, say so in its name, as in `barg` or `kPa(g)`; else correct the offset"
            .to_owned()
    })
}
