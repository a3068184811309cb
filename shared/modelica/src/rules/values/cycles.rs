//! A frequency without its 2 pi, or with it on the wrong side.

use std::f64::consts::TAU;

use unitcheck_frontend::evaluate::arithmetic;
use unitcheck_frontend::tree::{Instance, Scoped};
use unitcheck_report::{Diagnostic, Rule, Span, Triage};
use unitcheck_syntax::ast::{ExprKind, Operator};
use unitcheck_units::{Dimension, Unit};

use super::facts::Facts;
use super::text::{Pair, Text};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Counts {
    Cycles,
    Radians,
}

/// A number times one frequency, and perhaps a time.
struct Monomial<'a> {
    number: f64,
    frequency: Option<(&'a Instance<'a>, Counts)>,
    times: u32,
}

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    let angles = text
        .angles
        .iter()
        .filter_map(|&angle| in_angle(facts, angle));
    angles
        .chain(text.pairs.iter().filter_map(|pair| converted(facts, pair)))
        .collect()
}

fn in_angle<'a>(facts: &Facts<'_, 'a>, angle: Scoped<'a>) -> Option<Diagnostic> {
    if let ExprKind::Sum(terms) = &angle.expr.kind {
        return terms
            .iter()
            .find_map(|(_, expr)| in_angle(facts, Scoped { expr, ..angle }));
    }
    let Monomial {
        number,
        frequency,
        times: 1,
    } = monomial(facts, angle)?
    else {
        return None;
    };
    let ((variable, counts), span) = (frequency?, angle.scope.span(angle.expr.range));
    let name = facts.name(variable);
    let (message, help) = match counts {
        // A harmonic multiplies by a whole number; 2 pi written as 6 would be too rough.
        Counts::Cycles
            if is_near(number, 1.0 / TAU) || [1.0, 2.0, 3.0, 4.0, 5.0].contains(&number.abs()) =>
        {
            (
                format!("`{name}` counts cycles, but this angle is taken in radians"),
                "an angle is `2*pi` times a frequency times a time; if it is an angular frequency, declare it in `rad/s`",
            )
        }
        Counts::Radians if is_near(number, TAU) => (
            format!("`{name}` counts radians already, and is multiplied by 2 pi"),
            "leave `2*pi` out; if it is a frequency, declare it in `Hz`",
        ),
        _ => return None,
    };
    Some(finding(message, span, variable).help(help))
}

fn converted<'a>(facts: &Facts<'_, 'a>, pair: &Pair<'a>) -> Option<Diagnostic> {
    // The factor 2 pi has a literal in it.
    if !matches!(&pair.right.expr.kind, ExprKind::Product(factors) if factors.len() <= 3) {
        return None;
    }
    let left = facts.left(pair)?;
    let wanted = counts(&facts.unit(left)?)?;
    let Monomial {
        number,
        frequency: Some((variable, given)),
        times: 0,
    } = monomial(facts, pair.right)?
    else {
        return None;
    };
    let backwards = if wanted == Counts::Cycles {
        TAU
    } else {
        1.0 / TAU
    };
    let message = format!(
        "2 pi is on the wrong side between `{}` and `{}`",
        facts.name(variable),
        facts.name(left)
    );
    let finding = finding(message, pair.span(), variable)
        .help("a value in `rad/s` is `2*pi` times that in `Hz`");
    (given != wanted && is_near(number, backwards)).then_some(finding)
}

fn finding(message: String, span: Span, frequency: &Instance<'_>) -> Diagnostic {
    Diagnostic::new(Rule::RadianMismatch, span, message)
        .label(frequency.span(), "declared here")
        .triage(Triage::Bug)
}

fn is_near(number: f64, target: f64) -> bool {
    (number.abs() / target - 1.0).abs() < 1e-2
}

/// `1/s` may count either.
fn counts(unit: &Unit) -> Option<Counts> {
    let angular = Unit::from(Dimension::from_si([0, 0, -1, 0, 0, 0, 0, 1]).ok()?);
    match unit.dimension() == angular.dimension() {
        _ if !unit.scale().is_one() => None,
        true => Some(Counts::Radians),
        false => unit.radian_clash(&angular).then_some(Counts::Cycles),
    }
}

fn monomial<'a>(facts: &Facts<'_, 'a>, text: Scoped<'a>) -> Option<Monomial<'a>> {
    let mut monomial = Monomial {
        number: 1.0,
        frequency: None,
        times: 0,
    };
    monomial.multiply(facts, text, false).map(|()| monomial)
}

impl<'a> Monomial<'a> {
    fn multiply(&mut self, facts: &Facts<'_, 'a>, text: Scoped<'a>, divides: bool) -> Option<()> {
        match &text.expr.kind {
            ExprKind::Negate(expr) => {
                return self.multiply(facts, Scoped { expr, ..text }, divides);
            }
            ExprKind::Product(factors) => {
                return factors.iter().try_for_each(|(operator, expr)| {
                    self.multiply(
                        facts,
                        Scoped { expr, ..text },
                        divides != (*operator == Operator::Divide),
                    )
                });
            }
            _ => {}
        }
        if let Some(number) = facts.factor(text) {
            let operator = if divides {
                Operator::Divide
            } else {
                Operator::Multiply
            };
            self.number = arithmetic(self.number, operator, number);
        } else if !divides && is_time(facts, text) {
            self.times += 1;
        } else {
            let variable = facts
                .variable(text)
                .filter(|_| !divides && self.frequency.is_none())?;
            self.frequency = Some((variable, counts(&facts.unit(variable)?)?));
        }
        Some(())
    }
}

fn is_time<'a>(facts: &Facts<'_, 'a>, text: Scoped<'a>) -> bool {
    match (&text.expr.kind, facts.variable(text)) {
        (_, Some(variable)) => facts
            .unit(variable)
            .is_some_and(|unit| unit.equivalent(&Unit::base("s"))),
        (ExprKind::Reference(name), None) => name.simple().is_some_and(|name| name == "time"),
        (ExprKind::Sum(terms), None) => terms
            .iter()
            .any(|(_, expr)| is_time(facts, Scoped { expr, ..text })),
        _ => false,
    }
}
