//! The conversion that two units mean, whatever a master does.

use unitcheck_units::{Accuracy, Conversion};

use super::relation::by_names;
use super::turns::Angles;
use crate::model::NamedUnit;

/// Two units that a value passes between.
pub struct Meeting<'a> {
    pub units: [&'a NamedUnit; 2],
    /// The values are differences.
    pub relative: bool,
    /// What a conforming master may do, likeliest first. Empty if the units do not convert.
    pub automatic: Vec<Conversion>,
    pub angles: Angles,
}

impl Meeting<'_> {
    /// Each conversion that may be the right one, likeliest first.
    pub fn meant(&self) -> Vec<Conversion> {
        let mut meant = match self.angles {
            Angles::Agree => self.automatic.clone(),
            Angles::Turns(meant) => vec![meant],
            Angles::Open(other) => [&self.automatic[..], &[other]].concat(),
            Angles::Ratio => return Vec::new(),
        };
        if self.disputed().is_some() {
            meant.extend(by_names(self.units, self.relative));
        }
        meant
    }

    /// The right conversion, if it is beyond doubt. No other is advised or written.
    pub fn certain(&self) -> Option<Conversion> {
        let meant = self.meant();
        let agrees = |first: &Conversion| {
            meant
                .iter()
                .all(|other| first.check(*other).finding == Accuracy::Right)
        };
        meant.first().copied().filter(agrees)
    }

    /// A unit whose definition contradicts its name.
    pub fn disputed(&self) -> Option<&NamedUnit> {
        self.units.into_iter().find(|unit| unit.is_disputed())
    }

    /// What would make the conversion certain.
    pub fn remedy(&self) -> String {
        if let Some(unit) = self.disputed() {
            return format!(
                "first correct the definition of `{}`, on which the factor depends",
                unit.name
            );
        }
        String::from(match self.angles {
            Angles::Ratio => "no factor relates a ratio to an angle: correct one of the units",
            Angles::Open(_) => {
                "`1/s` may count turns or radians: write `Hz` or `rad/s` in its place"
            }
            _ => "a name with several meanings leaves the factor open: give each unit a `BaseUnit`",
        })
    }
}
