//! What to do about a value that needs converting. A number is given only where it is certain.

use super::Rules;
use super::meant::Meeting;
use super::transfer::{Case, Route, is_sign};
use super::turns::Angles;
use crate::explicit::attributes;

const SUPPRESS: &str = "`suppressUnitConversion=\"true\"`";

impl Rules<'_> {
    pub(super) fn advice(&self, case: &Case) -> String {
        let Some(needed) = case.meeting.certain() else {
            return doubt(&case.meeting, self.network.is_osp);
        };
        let (transfer, to) = (case.passage.transfer, &case.meeting.units[1].name);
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
                && matches!(case.meeting.angles, Angles::Agree)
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

fn doubt(meeting: &Meeting, is_osp: bool) -> String {
    let remedy = meeting.remedy();
    match meeting.angles {
        Angles::Ratio if is_osp => format!("{remedy}, or give the gain in a function"),
        Angles::Ratio => {
            format!("{remedy}, or give the gain in a `LinearTransformation` with {SUPPRESS}")
        }
        _ => remedy,
    }
}
