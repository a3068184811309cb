//! Whether a value is plausible in its variable's unit, and what was probably meant if not.

mod angle;
mod bounds;
mod ordinary;
mod temperature;

use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_units::{Conversion, Unit, format_number};

use crate::Variable;

/// Why a value is probably wrong.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    /// The value with its unit: "20 K".
    shown: String,
    /// Goes on from "`x` is 20 K, ".
    fault: String,
    help: String,
    /// Alike for doubts of one kind.
    pub cause: &'static str,
    /// The value to write, if the number was meant in the likeliest other unit.
    pub meant: Option<f64>,
    /// The number is right, and its declaration is not.
    pub is_of_declaration: bool,
}

impl Variable<'_> {
    /// `has_cold_neighbour` says whether a variable of the same class [`is_cold`](Self::is_cold).
    /// It is asked only where that would excuse the value.
    pub fn judge(&self, value: f64, has_cold_neighbour: impl Fn() -> bool) -> Option<Doubt> {
        let doubt = self.doubt(value, &has_cold_neighbour)?;
        let holds_for = |unit| {
            let other = Variable {
                unit: Some(unit),
                ..*self
            };
            other.doubt(value, &has_cold_neighbour).is_some()
        };
        self.alternatives.iter().all(holds_for).then_some(doubt)
    }

    fn doubt(&self, value: f64, has_cold_neighbour: impl FnOnce() -> bool) -> Option<Doubt> {
        let given = Given {
            variable: self,
            value,
        };
        let by_unit = || {
            // 0 and 1 are placeholders.
            let unit = self
                .unit
                .filter(|_| value.is_finite() && value != 0.0 && value != 1.0)?;
            temperature::judge(given, unit, has_cold_neighbour)
                .or_else(|| angle::judge(given, unit))
                .or_else(|| ordinary::judge(given, unit))
                .or_else(|| bounds::far_from_nominal(given, unit))
        };
        by_unit().or_else(|| bounds::outside(given))
    }
}

impl Doubt {
    /// `lead` is what comes before the value: "`T` starts at".
    pub fn finding(&self, lead: &str, span: Span) -> Diagnostic {
        let message = format!("{lead} {}, {}", self.shown, self.fault);
        Diagnostic::new(Rule::ImplausibleValue, span, message)
            .help(&self.help)
            .group(self.cause)
    }

    /// For a value that reaches the variable through a conversion, so that no number can be advised.
    pub fn converted(self) -> Self {
        Self {
            meant: None,
            help: "check the value against its unit, and what converts it".to_owned(),
            ..self
        }
    }

    /// [`meant`](Self::meant), as it is written in a file.
    pub fn replacement(&self) -> Option<String> {
        self.meant.map(format_number)
    }
}

#[derive(Clone, Copy)]
struct Given<'a> {
    variable: &'a Variable<'a>,
    value: f64,
}

impl Given<'_> {
    fn doubt(
        self,
        cause: &'static str,
        fault: impl Into<String>,
        help: impl Into<String>,
    ) -> Doubt {
        Doubt {
            shown: show(self.value, self.variable.unit),
            fault: fault.into(),
            help: help.into(),
            cause,
            meant: None,
            is_of_declaration: false,
        }
    }

    /// The doubt that the number was meant in `other`.
    fn meant_in(
        self,
        other: &Unit,
        cause: &'static str,
        fault: impl Into<String>,
    ) -> Option<Doubt> {
        let meant = Conversion::between(other, self.variable.unit?)?.apply(self.value);
        let help = format!(
            "for {} write {}",
            show(self.value, Some(other)),
            format_number(meant)
        );
        Some(Doubt {
            meant: Some(meant),
            ..self.doubt(cause, fault, help)
        })
    }

    /// The same, for a value that looks odd once it is shown in `other`.
    fn odd_in(self, other: &Unit, cause: &'static str) -> Option<Doubt> {
        let seen = Conversion::between(self.variable.unit?, other)?.apply(self.value);
        let rounded = format!("{seen:.4e}").parse().unwrap_or(seen);
        self.meant_in(
            other,
            cause,
            format!("which is {}", show(rounded, Some(other))),
        )
    }
}

fn show(value: f64, unit: Option<&Unit>) -> String {
    match unit.filter(|unit| !unit.is_one()) {
        Some(unit) => format!("{} {unit}", format_number(value)),
        None => format_number(value),
    }
}

/// Whether the value is a multiple of `step`, as a number that someone typed would be.
fn is_round(value: f64, step: f64) -> bool {
    let steps = value / step;
    (steps - steps.round()).abs() < 1e-6
}
