//! The factor of a `UnitConvert` must convert between its two units.

use std::f64::consts::TAU;

use unitcheck_report::{Applicability, Diagnostic, Fix, Rule, Triage};
use unitcheck_units::{Accuracy, Conversion, format_number};

use super::Solved;
use crate::constrain::{ByFactor, Fact, Position};

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    let mut last = None;
    for (statement, fact) in solved.facts() {
        if let Fact::Conversion(conversion) = fact
            && let Some(mut finding) = judge(conversion, &statement.position)
        {
            // A statement's further findings stand on their own factors.
            if last.replace(statement.position.span()) == Some(statement.position.span()) {
                finding.span = statement.position.scope.span(conversion.factor);
            }
            solved.report(&statement.position, finding);
        }
    }
}

fn judge(conversion: &ByFactor, position: &Position<'_>) -> Option<Diagnostic> {
    let ByFactor { from, to, .. } = conversion;
    let (span, written) = (position.span(), position.scope.span(conversion.factor));
    let Some(right) = Conversion::between(from, to) else {
        let message = format!("no factor converts `{from}` to `{to}`: their dimensions differ");
        return Some(Diagnostic::new(Rule::UnitMismatch, span, message).triage(Triage::Bug));
    };
    if !conversion.is_possible() {
        let message = format!("no factor converts `{from}` to `{to}`: their zero points differ");
        let [factor, offset] = [right.factor, right.offset].map(format_number);
        let help = format!("multiply by {factor} and add {offset}");
        return Some(Diagnostic::new(Rule::OffsetMismatch, span, message).help(help));
    }
    let Some(claimed) = conversion.claimed else {
        let message = "this conversion is not checked: the factor cannot be evaluated";
        return Some(Diagnostic::new(Rule::Unsupported, written, message));
    };
    // A unit without radians may count cycles, and `Hz` does.
    let turns = (to.dimension().radians() - from.dimension().radians()).to_integer();
    let [in_radians, in_cycles] = [1.0, TAU.powi(turns)]
        .map(|turns| Conversion::new(right.factor * turns, 0.0).check_factor(claimed));
    let counts_cycles = from.radian_clash(to);
    let check = match counts_cycles || in_cycles.finding < in_radians.finding {
        true => in_cycles,
        false => in_radians,
    };
    let (rule, fault) = match check.finding {
        Accuracy::Right => return None,
        Accuracy::Rounded => (Rule::ImpreciseFactor, "only roughly converts"),
        _ if counts_cycles && !in_radians.is_wrong() => (
            Rule::RadianMismatch,
            "takes cycles for radians in converting",
        ),
        _ => (Rule::ConversionFactor, "does not convert"),
    };
    let message = format!(
        "the factor {} {fault} `{from}` to `{to}`",
        format_number(claimed)
    );
    let (finding, right) = (
        Diagnostic::new(rule, span, message),
        format_number(check.right.factor),
    );
    if let Some(either) = from
        .factor_words(to)
        .filter(|words| check.is_wrong() && !words.ends_with(char::is_numeric))
    {
        return Some(finding.help(format!("converting takes a factor of {either}")));
    }
    // A named factor may be wrong where it is defined, and `Hz` may be what is wrong.
    let applicability = match written.text().parse::<f64>().is_ok() && !counts_cycles {
        true => Applicability::Safe,
        false => Applicability::Unsafe,
    };
    let finding = finding.help(check.help().unwrap_or_default());
    Some(finding.fix(Fix::replace(written, right, applicability)))
}
