//! Degrees Celsius in a law that counts from absolute zero: radiation, a gas law, a ratio.

use unitcheck_frontend::tree::{Instance, Scoped};
use unitcheck_report::{Diagnostic, Rule, Severity, Triage};
use unitcheck_syntax::ast::{Expr, ExprKind, Operator};
use unitcheck_units::Dimension;

use super::facts::{Facts, description};
use super::linear::{Scale, scale};
use super::text::Text;

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    text.products
        .iter()
        .filter_map(|&product| in_law(facts, product))
        .collect()
}

fn in_law<'a>(facts: &Facts<'_, 'a>, product: Scoped<'a>) -> Option<Diagnostic> {
    let ExprKind::Product(factors) = &product.expr.kind else {
        return None;
    };
    let variable = |expr: &'a Expr| {
        matches!(expr.kind, ExprKind::Reference(_))
            .then(|| facts.variable(Scoped { expr, ..product }))?
    };
    let celsius = |expr: &'a Expr| {
        let shifted =
            variable(expr).filter(|own| facts.unit(own).is_some_and(|unit| unit.has_offset()))?;
        (scale(&facts.profile(shifted)) == Some(Scale::Celsius)).then_some(shifted)
    };
    let mut others = factors.iter().filter_map(|(_, factor)| variable(factor));
    let plain: Vec<_> = factors
        .iter()
        .filter_map(|(operator, factor)| Some((*operator, celsius(factor)?)))
        .collect();
    let (shifted, law) = match plain[..] {
        [] => {
            let shifted = factors
                .iter()
                .find_map(|(_, factor)| fourth_powers(factor).into_iter().find_map(celsius))?;
            others
                .any(|other| is_radiation_constant(facts, other))
                .then_some((shifted, "a law of radiation"))?
        }
        [(_, first), (Operator::Divide, _)] => (first, "a ratio of temperatures"),
        [(_, first), ..] => others
            .any(|other| is_gas_constant(facts, other))
            .then_some((first, "a gas law"))?,
    };
    let message = format!(
        "`{}` is in `degC`, but {law} counts from absolute zero",
        facts.name(shifted)
    );
    let finding = Diagnostic::new(
        Rule::OffsetMismatch,
        product.scope.span(product.expr.range),
        message,
    )
    .severity(Severity::Warning)
    .label(shifted.span(), "in degrees Celsius");
    Some(
        finding
            .help("convert it to kelvin first")
            .triage(Triage::Bug),
    )
}

/// The bases of `a^4` and of `a^4 - b^4`.
fn fourth_powers(factor: &Expr) -> Vec<&Expr> {
    match &factor.kind {
        ExprKind::Power(operands)
            if matches!(operands[1].kind, ExprKind::Integer(4) | ExprKind::Real(4.0)) =>
        {
            vec![&operands[0]]
        }
        ExprKind::Sum(terms) => terms
            .iter()
            .flat_map(|(_, term)| fourth_powers(term))
            .collect(),
        _ => Vec::new(),
    }
}

/// The fourth coefficient of a fit in degrees Celsius is seldom a power per kelvin.
fn is_radiation_constant<'a>(facts: &Facts<'_, 'a>, factor: &'a Instance<'a>) -> bool {
    let is_per_fourth = |dimension: &Dimension| {
        dimension.exponent("K") == (-4).into() && dimension.exponent("s") == (-3).into()
    };
    match facts.unit(factor) {
        Some(unit) => is_per_fourth(unit.dimension()),
        None => facts
            .value(factor)
            .is_some_and(|value| (value / 5.67e-8 - 1.0).abs() < 0.01),
    }
}

/// A specific heat capacity has the same unit, and rightly multiplies degrees Celsius.
fn is_gas_constant<'a>(facts: &Facts<'_, 'a>, factor: &'a Instance<'a>) -> bool {
    let said = description(factor).to_lowercase();
    let is_per_kelvin = facts
        .unit(factor)
        .is_some_and(|unit| unit.dimension().exponent("K") == (-1).into());
    said.contains("gas constant")
        || said.contains("boltzmann")
        || is_per_kelvin && matches!(factor.name.as_str(), "R" | "R_s")
}
