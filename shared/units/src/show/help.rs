//! Help lines for a unit that is not the expected one.

use num_traits::Signed;

use super::{Context, Form};
use crate::{Conversion, Exponent, Unit, UnitSystem, format_number};

impl UnitSystem {
    /// What would turn a value in `found` into one in `expected`: "multiply by a quantity in
    /// m/s", "invert it", "multiply by 1000". `None` if nothing is needed.
    pub fn mismatch_help(
        &self,
        found: &Unit,
        expected: &Unit,
        context: &Context,
    ) -> Option<String> {
        if let Some(conversion) = Conversion::between(found, expected) {
            let (from, to) = (self.show(found, context), self.show(expected, context));
            return steps(conversion).map(|steps| format!("{steps} to convert `{from}` to `{to}`"));
        }
        let powers = [
            (-1, 1, "invert it"),
            (2, 1, "square it"),
            (1, 2, "take its square root"),
        ];
        let by_power = powers.into_iter().find(|(numer, denom, _)| {
            found
                .pow(Exponent::new(*numer, *denom))
                .is_ok_and(|raised| raised.same_dimension(expected))
        });
        // Any unit of the missing dimension will do, and radians need no supplying.
        let missing = expected
            .dimension()
            .div(found.dimension())
            .ok()?
            .without_radians();
        let inverse = missing.pow((-1).into()).ok()?;
        let (direct, inverted) = (self.form(&missing, context), self.form(&inverse, context));
        let divides = is_upside_down(&direct)
            || (!is_upside_down(&inverted) && inverted.is_plainer_than(&direct));
        let (verb, factor) = if divides {
            ("divide", inverse)
        } else {
            ("multiply", missing)
        };
        let supply = format!(
            "{verb} by a quantity in {}",
            self.show(&factor.into(), context)
        );
        Some(match by_power {
            Some((_, _, power)) => format!("{power}, or {supply}"),
            None => supply,
        })
    }
}

/// `1/kg` and `s/m` are better known by their inverses.
fn is_upside_down(form: &Form) -> bool {
    let above: Vec<_> = form
        .factors
        .iter()
        .filter(|(_, exponent)| exponent.is_positive())
        .collect();
    above.len() < form.len() && above.iter().all(|(symbol, _)| symbol == "s")
}

fn steps(conversion: Conversion) -> Option<String> {
    let (factor, divisor) = (
        format_number(conversion.factor),
        format_number(1.0 / conversion.factor),
    );
    let scale = (!conversion.without_offset().is_identity()).then(|| {
        if divisor.len() < factor.len() {
            format!("divide by {divisor}")
        } else {
            format!("multiply by {factor}")
        }
    });
    let verb = if conversion.offset < 0.0 {
        "subtract"
    } else {
        "add"
    };
    let shift = (conversion.offset != 0.0)
        .then(|| format!("{verb} {}", format_number(conversion.offset.abs())));
    scale
        .into_iter()
        .chain(shift)
        .reduce(|scale, shift| format!("{scale} and {shift}"))
}
