//! A value against its variable's `min`, `max` and `nominal`.

use unitcheck_units::{Conversion, Unit, format_number};

use super::{Doubt, Given};

/// A value is far from its nominal one if their ratio is beyond this.
const FAR: f64 = 1e6;
/// Numbers that are meant to be extreme.
pub(super) const EXTREME: &str = "small* tiny eps* tol* min minimum minimal max maximum maximal large* big huge \
    inf* limit* threshold regulari* leak* residual accuracy";

pub(super) fn outside(given: Given) -> Option<Doubt> {
    let Given { variable, value } = given;
    // The margin is for the rounding of a conversion, and of single precision.
    let margin = 1e-6 * value.abs().min(f64::MAX);
    let below = variable.min.filter(|&min| value < min - margin);
    let above = variable.max.filter(|&max| value > max + margin);
    let (side, bound) = below
        .map(|min| ("below its `min`", min))
        .or(above.map(|max| ("above its `max`", max)))?;
    let fault = format!("{side} of {}", format_number(bound));
    let fits = |meant| {
        variable.min.is_none_or(|min| meant >= min) && variable.max.is_none_or(|max| meant <= max)
    };
    let as_shown = variable
        .display_unit
        .and_then(|shown| given.meant_in(shown, side, &fault))
        .filter(|doubt| value != 0.0 && doubt.meant.is_some_and(fits));
    let help = "a value, `min` and `max` are all in the variable's unit, not its display unit";
    Some(as_shown.unwrap_or_else(|| given.doubt(side, fault, help)))
}

/// A value that is odd in the variable's unit, and ordinary in the one that it is shown in.
pub(super) fn far_from_nominal(given: Given, unit: &Unit) -> Option<Doubt> {
    let Given { variable, value } = given;
    let is_far = |value: f64, nominal: f64| !(1.0 / FAR..=FAR).contains(&(value / nominal).abs());
    let nominal = variable
        .nominal
        .filter(|&nominal| nominal != 0.0 && nominal != 1.0);
    let Some(nominal) = nominal.filter(|&nominal| is_far(value, nominal)) else {
        return as_described(given, unit);
    };
    // Beyond these, a number stands for nothing or for no limit.
    if !(1e-2..1e12).contains(&value.abs())
        || variable.mentions(EXTREME)
        || variable.sounds_like_difference()
    {
        return None;
    }
    let cause = "far from its `nominal`";
    let fault = format!("{cause} of {}", format_number(nominal));
    let as_shown = variable
        .display_unit
        .and_then(|shown| given.meant_in(shown, cause, &fault))
        .filter(|doubt| doubt.meant.is_some_and(|meant| !is_far(meant, nominal)));
    let help = format!("check that the value is in `{unit}`, and not per unit or in a multiple");
    Some(as_shown.unwrap_or_else(|| given.doubt(cause, fault, help)))
}

/// `d(displayUnit="mm") = 20 "Bore [mm]"`.
fn as_described(given: Given, unit: &Unit) -> Option<Doubt> {
    let Given { variable, value } = given;
    let shown = variable.display_unit?;
    let is_handy = |number: f64| (0.05..5e3).contains(&number.abs());
    let is_odd = is_handy(value) && !is_handy(Conversion::between(unit, shown)?.apply(value));
    (is_odd && variable.hint()?.fits(shown))
        .then(|| given.odd_in(shown, "a value in its display unit"))?
}
