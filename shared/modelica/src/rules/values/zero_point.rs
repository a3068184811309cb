//! `275.15 + 9`: a number that is nearly the zero point, where degrees Celsius are converted.

use unitcheck_frontend::tree::Scoped;
use unitcheck_report::{Diagnostic, Rule, Triage};
use unitcheck_syntax::ast::{ExprKind, Operator};
use unitcheck_units::format_number;

use super::facts::{Facts, is_literal};
use super::level;
use super::linear::{Scale, ZERO, is_kelvin_sized, scale};
use super::text::Text;

/// Slips of one key, and swapped digits. They give themselves away without a unit.
const MISTYPED: [f64; 8] = [
    271.15, 272.15, 274.15, 275.15, 276.15, 237.15, 273.51, 273.25,
];
const ROUNDED: [f64; 5] = [273.0, 273.1, 273.16, 273.2, 273.5];

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    let is_in_kelvin = |sum: Scoped<'a>| {
        let pair = text
            .pairs
            .iter()
            .find(|pair| std::ptr::eq(pair.right.expr, sum.expr));
        let unit = pair.and_then(|pair| level::profile(facts, facts.left(pair)?).unit);
        unit.is_some_and(|unit| is_kelvin_sized(&unit))
    };
    text.all_sums()
        .filter_map(|sum| near_miss(facts, sum, is_in_kelvin))
        .collect()
}

fn near_miss<'a>(
    facts: &Facts<'_, 'a>,
    sum: Scoped<'a>,
    is_in_kelvin: impl Fn(Scoped<'a>) -> bool,
) -> Option<Diagnostic> {
    let ExprKind::Sum(terms) = &sum.expr.kind else {
        return None;
    };
    let [first, second] = &**terms else {
        return None;
    };
    let (written, value, other) =
        [(first, second), (second, first)]
            .into_iter()
            .find_map(|((operator, expr), other)| {
                let value = (*operator == Operator::Add && is_literal(expr))
                    .then(|| facts.number(Scoped { expr, ..sum }))??;
                (MISTYPED.contains(&value) || ROUNDED.contains(&value)).then_some((
                    expr,
                    value,
                    Scoped {
                        expr: &other.1,
                        ..sum
                    },
                ))
            })?;
    let is_mistyped = MISTYPED.contains(&value);
    let converts = match facts.variable(other) {
        Some(variable) => scale(&facts.profile(variable)) == Some(Scale::Celsius),
        None => is_literal(other.expr) && (is_mistyped || is_in_kelvin(sum)),
    };
    let span = sum.scope.span(written.range);
    let message = format!(
        "{} is nearly the zero point of degrees Celsius",
        format_number(value)
    );
    let finding = Diagnostic::new(Rule::ImpreciseFactor, span.clone(), message)
        .help("to convert degrees Celsius to kelvin, write 273.15")
        .suggest(span, format_number(ZERO))
        .triage(if is_mistyped {
            Triage::Bug
        } else {
            Triage::Idiom
        });
    converts.then_some(finding)
}
