//! What to do about a value that needs converting. A number is given only where it is certain.

use super::Rules;
use super::transfer::{Case, Route, is_sign};
use super::turns::Angles;
use crate::explicit::attributes;

const SUPPRESS: &str = "`suppressUnitConversion=\"true\"`";

impl Rules<'_> {
    pub(super) fn advice(&self, case: &Case) -> String {
        let Some(needed) = case.certain() else {
            return doubt(case, self.network.is_osp);
        };
        let (transfer, to) = (case.passage.transfer, &case.named()[1].name);
        let linear = format!("<LinearTransformation {}/>", attributes(needed));
        let is_plain = transfer.linear.is_none_or(|own| own.is_identity());
        match case.passage.route {
            _ if self.network.is_osp => {
                format!("connect the two variables through a function: {linear}")
            }
            Route::Binding => format!("convert the value to `{to}`"),
            // A transformation would apply to every member.
            Route::Member => {
                format!("connect these two variables on their own, with {SUPPRESS} and {linear}")
            }
            _ if transfer.suppressed
                && matches!(case.angles, Angles::Agree)
                && !case.is_unseen() =>
            {
                format!("remove `suppressUnitConversion`, or add {linear}")
            }
            _ if transfer.suppressed => format!("write {linear}"),
            _ if is_plain && needed.is_identity() => format!("write {SUPPRESS}"),
            _ if is_plain => format!("write {SUPPRESS} and {linear}"),
            _ if transfer.linear.is_some_and(is_sign) => {
                let flipped = attributes(needed.then(transfer.linear.unwrap_or(needed)));
                format!("write {SUPPRESS} and <LinearTransformation {flipped}/>")
            }
            _ => format!("let the sender give its value in `{to}`"),
        }
    }
}

fn doubt(case: &Case, is_osp: bool) -> String {
    let named = case.named();
    if let Some(unit) = named.iter().find(|unit| unit.is_disputed()) {
        return format!(
            "first correct the definition of `{}`, on which the factor depends",
            unit.name
        );
    }
    match case.angles {
        Angles::Ratio if is_osp => {
            "correct one of the units, or give the gain in a function".to_owned()
        }
        Angles::Ratio => format!(
            "correct one of the units, or give the gain in a `LinearTransformation` with {SUPPRESS}"
        ),
        Angles::Open(_) => {
            "`1/s` may count turns or radians: write `Hz` or `rad/s` in its place".to_owned()
        }
        _ => "a name with several meanings leaves the factor open: give each unit a `BaseUnit`"
            .to_owned(),
    }
}
