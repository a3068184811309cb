//! What to do about two units of one dimension. A number is advised only where it is certain: one
//! in the source may be a coefficient of a fit, and no failed conversion.

use unitcheck_solver::{Problem, Step};
use unitcheck_units::{Accuracy, Conversion, ConversionCheck, Unit, format_number};

use crate::site::{Conflict, Side};

/// How far back a derivation is searched for a value that is converted already.
const MAX_STEPS: usize = 64;

/// `names` are those of the two sides. `None` unless the scales or the zero points differ.
pub(super) fn help(conflict: &Conflict, [left, right]: [&str; 2]) -> Option<String> {
    let (to, from) = (&conflict.left.unit, &conflict.right.unit);
    let conversion = Conversion::between(from, to)?;
    let is_copy = conflict.earlier.is_none() && conflict.left.plain && conflict.right.plain;
    Some(match conflict.problem {
        Problem::Scale(_) if let Some(name) = converted_already(conflict) => {
            format!(
                "the value of `{name}` is converted already, so do not convert it here: correct its declaration"
            )
        }
        Problem::Scale(_) | Problem::Offset(_) if conflict.site.is_connection && is_copy => {
            format!(
                "put a conversion between them: from {left} to {right}, {}",
                steps(conversion.inverse(), to, from)
            )
        }
        Problem::Scale(_)
            if conflict.left.factors.is_none() && conflict.right.factors.is_none() =>
        {
            let conversion = if is_copy {
                conversion
            } else {
                conversion.without_offset()
            };
            format!(
                "if both units are right, take {right} and {}",
                steps(conversion, from, to)
            )
        }
        Problem::Scale(check) => numbers_help(check, from, to),
        Problem::Rounded(check) => {
            format!("the exact factor is {}", format_number(check.right.factor))
        }
        Problem::Offset(_) => format!(
            "take {right} and {}; if it is a difference, mark it with `annotation(absoluteValue = false)` instead",
            steps(conversion, from, to)
        ),
        _ => return None,
    })
}

fn numbers_help(check: ConversionCheck, from: &Unit, to: &Unit) -> String {
    let factor = from.factor_words(to).unwrap_or_default();
    match check.finding {
        Accuracy::Inverted => format!(
            "the factor is inverted: the numbers here multiply by {}, but converting takes a factor of {factor}",
            format_number(check.claimed.factor)
        ),
        _ => format!(
            "converting takes a factor of {factor}, which the numbers here do not hold; if one stands for a quantity, as in a fit, declare it with its unit"
        ),
    }
}

/// "multiply by 1.8 and add 32".
fn steps(
    Conversion {
        factor: scale,
        offset,
    }: Conversion,
    from: &Unit,
    to: &Unit,
) -> String {
    let multiply = (scale != 1.0)
        .then(|| format!("multiply by {}", from.factor_words(to).unwrap_or_default()));
    let verb = if offset < 0.0 { "subtract" } else { "add" };
    let shift = (offset != 0.0).then(|| format!("{verb} {}", format_number(offset.abs())));
    multiply
        .into_iter()
        .chain(shift)
        .collect::<Vec<_>>()
        .join(" and ")
}

pub(crate) fn converted_already(conflict: &Conflict) -> Option<&str> {
    let terms = [&conflict.left, &conflict.right].into_iter();
    terms
        .flat_map(|term| term.derivation.steps().take(MAX_STEPS))
        .find_map(|step| match step {
            Step::Given { site, .. } if let Side::Converted(name) = &site.sides[0] => {
                Some(name.as_str())
            }
            _ => None,
        })
}
