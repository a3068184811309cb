//! Units and quantities that a name or a description gives for the variable itself.

mod description;
mod name;
mod quantity;

use std::fmt;

use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_units::Unit;

use crate::Variable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Name,
    Description,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Name => "name",
            Self::Description => "description",
        })
    }
}

/// A unit in a name (`heading_deg`) or in a description (`"Speed [km/h]"`, `"Level in ppm"`).
#[derive(Clone, Debug)]
pub struct UnitHint {
    /// Likeliest first, and never empty.
    readings: Vec<Unit>,
    pub origin: Origin,
}

impl UnitHint {
    /// The description's hint, or else the name's. Of a dotted name, the last part counts.
    pub fn read(name: &str, description: &str) -> Option<Self> {
        let from = |origin, readings: Vec<Unit>| {
            (!readings.is_empty()).then_some(Self { readings, origin })
        };
        description::unit(description)
            .and_then(|readings| from(Origin::Description, readings))
            .or_else(|| from(Origin::Name, name::unit(name)?))
    }

    /// The likeliest reading, with a spelling.
    pub fn unit(&self) -> &Unit {
        &self.readings[0]
    }

    /// Whether any reading is `unit`.
    pub fn fits(&self, unit: &Unit) -> bool {
        self.readings.iter().any(|own| own.equivalent(unit))
    }

    /// The same for a difference, which has no zero point.
    pub fn fits_difference(&self, unit: &Unit) -> bool {
        let is_alike = |own: &Unit| own.same_dimension(unit) && own.same_scale(unit);
        self.readings.iter().any(is_alike)
    }

    /// Beside another dimension, an ending is seldom a slip: `R_mm` is a reluctance, `w_deg` a speed.
    pub fn may_be_a_subscript(&self, unit: &Unit) -> bool {
        self.origin == Origin::Name && !unit.is_one() && !self.unit().same_dimension(unit)
    }

    /// Whether the two may mean the same.
    pub fn agrees(&self, other: &Self) -> bool {
        other.readings.iter().any(|unit| self.fits(unit))
    }
}

/// "its name says `deg`".
impl fmt::Display for UnitHint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "its {} says `{}`", self.origin, self.unit())
    }
}

/// A hint that the variable's unit does not fit.
#[derive(Clone, Debug)]
pub struct Contradiction {
    unit: Unit,
    /// As in "its name says `deg`".
    claim: String,
    origin: Origin,
    /// Only the scale or the zero point differs, so whoever follows the hint gives a wrong number.
    pub is_convertible: bool,
}

impl Contradiction {
    /// For a unit that is not declared, but follows from equations.
    pub fn finding_of_use(&self, name: &str, span: Span) -> Diagnostic {
        let Self {
            unit,
            claim,
            origin,
            ..
        } = self;
        let message = format!("`{name}` gets the unit `{unit}` from its equations, but {claim}");
        let help = format!(
            "check its equations and its {origin}; with a declared `unit`, the equation at fault is shown"
        );
        Diagnostic::new(Rule::HintMismatch, span, message).help(help)
    }

    pub fn finding(&self, name: &str, span: Span) -> Diagnostic {
        let Self {
            unit,
            claim,
            origin,
            ..
        } = self;
        let message = format!("`{name}` has the unit `{unit}`, but {claim}");
        let help = match self.is_convertible {
            true => format!(
                "whoever goes by the {origin} takes its values in the wrong unit; correct one of the two"
            ),
            false => format!("correct the declaration or the {origin}"),
        };
        Diagnostic::new(Rule::HintMismatch, span, message)
            .help(help)
            .group(format!("`{unit}`, but {claim}"))
    }
}

impl Variable<'_> {
    pub fn hint(&self) -> Option<UnitHint> {
        UnitHint::read(self.name, self.description)
    }

    /// What its name or description says against its unit.
    pub fn contradiction(&self) -> Option<Contradiction> {
        let contradiction = self.against(self.unit?)?;
        let holds_for = |unit| self.against(unit).is_some();
        self.alternatives
            .iter()
            .all(holds_for)
            .then_some(contradiction)
    }

    fn against(&self, unit: &Unit) -> Option<Contradiction> {
        let Some(hint) = self.hint() else {
            return Some(Contradiction {
                claim: format!(
                    "its description speaks of {}",
                    quantity::against(self.description, unit)?
                ),
                unit: unit.clone(),
                origin: Origin::Description,
                is_convertible: false,
            });
        };
        // A dialog shows the description beside a field in the display unit.
        let fits = hint.fits(unit)
            || hint.may_be_a_subscript(unit)
            || self.display_unit.is_some_and(|shown| hint.fits(shown))
            || hint.fits_difference(unit) && self.is_difference();
        (!fits).then(|| Contradiction {
            unit: unit.clone(),
            claim: hint.to_string(),
            origin: hint.origin,
            is_convertible: hint.unit().same_dimension(unit),
        })
    }
}
