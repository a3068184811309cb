//! Zero points inside sums and comparisons: Celsius against kelvin, and 273.15 where it does not belong.

use unitcheck_frontend::tree::Scoped;
use unitcheck_report::{Diagnostic, Rule, Severity, Span, Triage};
use unitcheck_syntax::ast::ExprKind;

use super::facts::Facts;
use super::linear::{Linear, Scale};
use super::text::{Left, Pair, Relation, Text};

/// What a sum stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// One side of an equation minus the other.
    Equation,
    Comparison,
    Value,
}

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    let of_pairs = text.pairs.iter().filter_map(|pair| of_pair(facts, pair));
    of_pairs
        .chain(text.sums.iter().filter_map(|&sum| of_sum(facts, sum)))
        .collect()
}

fn of_pair<'a>(facts: &Facts<'_, 'a>, pair: &Pair<'a>) -> Option<Diagnostic> {
    let left = match pair.left {
        Left::Expr(expr) => Some(Scoped { expr, ..pair.right }),
        _ => None,
    };
    // The solver judges plain copies.
    if pair.relation != Relation::Comparison
        && !is_sum(&pair.right)
        && !left.as_ref().is_some_and(is_sum)
    {
        return None;
    }
    let mut both = Linear::default();
    both.add(facts, pair.right, -1);
    match left {
        _ if both.is_open => {}
        Some(left) => both.add(facts, left, 1),
        None => match facts.left(pair) {
            Some(variable) => both.add_variable(facts, variable, 1),
            None => both.is_open = true,
        },
    }
    let role = if pair.relation == Relation::Comparison {
        Role::Comparison
    } else {
        Role::Equation
    };
    match both.is_open {
        true => left
            .into_iter()
            .chain([pair.right])
            .filter(is_sum)
            .find_map(|side| of_sum(facts, side)),
        false => judge(facts, &both, role, || pair.span()),
    }
}

fn is_sum(text: &Scoped) -> bool {
    matches!(text.expr.kind, ExprKind::Sum(_))
}

fn of_sum<'a>(facts: &Facts<'_, 'a>, sum: Scoped<'a>) -> Option<Diagnostic> {
    let mut linear = Linear::default();
    linear.add(facts, sum, 1);
    judge(facts, &linear, Role::Value, || {
        sum.scope.span(sum.expr.range)
    })
}

pub(super) fn judge<'a>(
    facts: &Facts<'_, 'a>,
    sum: &Linear<'a>,
    role: Role,
    span: impl Fn() -> Span,
) -> Option<Diagnostic> {
    if sum.is_open {
        return None;
    }
    let finding = mixed(facts, sum, role, &span).or_else(|| needless(facts, sum, role, &span))?;
    let finding = finding.triage(Triage::Bug);
    Some(if facts.is_inactive(&finding.span) {
        finding.severity(Severity::Warning)
    } else {
        finding
    })
}

fn mixed<'a>(
    facts: &Facts<'_, 'a>,
    sum: &Linear<'a>,
    role: Role,
    span: impl Fn() -> Span,
) -> Option<Diagnostic> {
    let [celsius, kelvin, unmarked] =
        [Scale::Celsius, Scale::Kelvin, Scale::Unmarked].map(|scale| sum.weight(scale));
    let has_wrong_sign = sum.zeros == -celsius;
    // No difference is compared with an absolute value, and none has one taken from it.
    let must_be_absolute =
        has_wrong_sign || role == Role::Comparison || role == Role::Value && celsius < 0;
    let other = match kelvin {
        _ if celsius == 0 => return None,
        0 if unmarked == -celsius && must_be_absolute => Scale::Unmarked,
        _ if kelvin == -celsius => Scale::Kelvin,
        _ => return None,
    };
    // `dT = T_C - 20` is a difference, whatever its type says.
    if !has_wrong_sign && (sum.zeros != 0 || role == Role::Equation && sum.has_numbers) {
        return None;
    }
    let (shifted, other) = (sum.first(Scale::Celsius)?, sum.first(other)?);
    let (first, second) = (facts.name(shifted), facts.name(other));
    let message = format!("`{first}` in `degC` meets `{second}` in `K`, whose zero point differs");
    let help = match has_wrong_sign {
        true => "273.15 has the wrong sign: kelvin are degrees Celsius plus 273.15",
        false => "convert one of them: kelvin are degrees Celsius plus 273.15",
    };
    let finding = Diagnostic::new(Rule::OffsetMismatch, span(), message)
        .label(shifted.span(), "in degrees Celsius")
        .label(other.span(), "in kelvin")
        .note("a difference of temperatures is marked by `annotation(absoluteValue = false)` on its type");
    Some(finding.help(help))
}

/// 273.15 is applied to a value that is on the scale already, or that stays on its own.
fn needless<'a>(
    facts: &Facts<'_, 'a>,
    sum: &Linear<'a>,
    role: Role,
    span: impl Fn() -> Span,
) -> Option<Diagnostic> {
    let scale = sum.terms.first().filter(|_| sum.zeros != 0)?.scale;
    if scale == Scale::Unmarked || sum.terms.iter().any(|term| term.scale != scale) {
        return None;
    }
    let (unit, away) = if scale == Scale::Celsius {
        ("degC", -sum.zeros)
    } else {
        ("K", sum.zeros)
    };
    let variable = sum.first(scale)?;
    let name = facts.name(variable);
    let message = match (role, sum.weight(scale)) {
        (Role::Value, weight) if weight == away => {
            let verb = if scale == Scale::Celsius {
                "taken from"
            } else {
                "added to"
            };
            format!("273.15 is {verb} `{name}`, which is in `{unit}` already")
        }
        (Role::Equation | Role::Comparison, 0) => {
            format!("273.15 is applied to `{name}`, but both sides are in `{unit}`")
        }
        _ => return None,
    };
    let finding =
        Diagnostic::new(Rule::OffsetMismatch, span(), message).severity(Severity::Warning);
    Some(
        finding
            .label(variable.span(), format!("declared in `{unit}`"))
            .help("leave 273.15 out, or correct the declaration"),
    )
}
