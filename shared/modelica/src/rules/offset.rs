//! Judges zero points in equations such as `T_C = T - 273.15`: two absolute variables, related
//! by known constants.

use unitcheck_frontend::evaluate::arithmetic;
use unitcheck_frontend::tree::Found;
use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_syntax::ast::{Expr, ExprKind, Operator, Variability};
use unitcheck_units::{Accuracy, Conversion, ConversionCheck};

use super::Solved;
use crate::constrain::{Asked, Fact, Kind, Position};
use crate::site::Term;

/// Every subset of the constants is tried.
const MAX_CONSTANTS: usize = 8;

/// The sum of an equation's two sides, as variables with coefficients, and constants.
struct Linear<'l, 's, 'a> {
    solved: &'l mut Solved<'s, 'a>,
    position: &'l Position<'a>,
    variables: Vec<(Term, f64, String)>,
    constants: Vec<f64>,
}

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    for (statement, fact) in solved.facts() {
        if !matches!(fact, Fact::Offset) || !solved.holds(statement) {
            continue;
        }
        let position = &statement.position;
        let mut linear = Linear {
            solved,
            position,
            variables: Vec::new(),
            constants: Vec::new(),
        };
        let right = match statement.kind {
            Kind::Equation(left, right) => linear.add(left, 1.0).map(|()| right),
            Kind::Value(variable, binding) => linear
                .add_variable(Asked::Variable(variable), 1.0, variable.name.to_string())
                .map(|()| binding.value.expr),
            _ => None,
        };
        if right.and_then(|right| linear.add(right, -1.0)).is_some()
            && let Some(finding) = judge(&linear.variables, &linear.constants, position.span())
        {
            solved.report(position, finding);
        }
    }
}

impl<'a> Linear<'_, '_, 'a> {
    fn add_variable(&mut self, variable: Asked<'a>, coefficient: f64, name: String) -> Option<()> {
        let term = self.solved.unit(self.position, variable);
        let term = term.filter(|term| term.plain && !term.tentative)?;
        self.variables.push((term, coefficient, name));
        Some(())
    }

    fn add(&mut self, expr: &'a Expr, coefficient: f64) -> Option<()> {
        match &expr.kind {
            ExprKind::Negate(operand) => self.add(operand, -coefficient),
            ExprKind::Sum(terms) => terms.iter().try_for_each(|(operator, term)| {
                self.add(term, arithmetic(0.0, *operator, coefficient))
            }),
            _ if self.is_constant(expr) => self
                .number(expr)
                .map(|value| self.constants.push(coefficient * value)),
            ExprKind::Reference(name) => {
                self.add_variable(Asked::Expression(expr), coefficient, name.to_string())
            }
            ExprKind::Product(factors) => {
                let (constant, varying): (Vec<_>, Vec<_>) = factors
                    .iter()
                    .partition(|(_, factor)| self.is_constant(factor));
                let [(Operator::Multiply | Operator::MultiplyElements, varying)] = varying[..]
                else {
                    return None;
                };
                let coefficient =
                    constant
                        .into_iter()
                        .try_fold(coefficient, |product, (operator, factor)| {
                            Some(arithmetic(product, *operator, self.number(factor)?))
                        })?;
                self.add(varying, coefficient)
            }
            _ => None,
        }
    }

    fn number(&mut self, expr: &'a Expr) -> Option<f64> {
        self.solved.evaluate(self.position, expr)?.number()
    }

    fn is_constant(&self, expr: &'a Expr) -> bool {
        match &expr.kind {
            ExprKind::Integer(_) | ExprKind::Real(_) => true,
            ExprKind::Negate(operand) => self.is_constant(operand),
            ExprKind::Sum(operands) | ExprKind::Product(operands) => operands
                .iter()
                .all(|(_, operand)| self.is_constant(operand)),
            ExprKind::Reference(name) => {
                let found = self.solved.frame.env.tree.lookup(self.position.scope, name);
                matches!(found, Ok(Found::Component(found)) if found.variability == Variability::Constant)
            }
            _ => false,
        }
    }
}

fn judge(variables: &[(Term, f64, String)], constants: &[f64], span: Span) -> Option<Diagnostic> {
    let [(to, to_weight, to_name), (from, from_weight, from_name)] = variables else {
        return None;
    };
    let (to, from) = (&to.unit, &from.unit);
    let right = Conversion::between(from, to).filter(|_| !from.same_offset(to))?;
    if right.check_factor(-from_weight / to_weight).is_wrong() || constants.len() > MAX_CONSTANTS {
        return None;
    }
    let offsets: Vec<_> = constants
        .iter()
        .map(|constant| -constant / to_weight)
        .collect();
    let check = best_reading(right, &offsets)?;
    // `dT = T_C - 20` is a difference, which rightly has no offset.
    let is_difference =
        !to.has_offset() && check.claimed.offset < 0.0 && check.finding != Accuracy::OffsetSign;
    let rule = match check.finding {
        Accuracy::Right => return None,
        Accuracy::Rounded => Rule::ImpreciseFactor,
        _ if is_difference => return None,
        _ => Rule::OffsetMismatch,
    };
    let verb = if rule == Rule::OffsetMismatch {
        "does not convert"
    } else {
        "only roughly converts"
    };
    let message = format!(
        "this {verb} `{from_name}` in `{from}` to `{to_name}` in `{to}`, whose zero point differs"
    );
    let finding = Diagnostic::new(rule, span, message).help(check.help().unwrap_or_default());
    Some(if rule == Rule::OffsetMismatch {
        finding.note("a difference of temperatures is marked by `annotation(absoluteValue = false)` on its type")
    } else {
        finding
    })
}

/// Some of the constants may convert, and the others shift the value. Failing that, all count.
fn best_reading(right: Conversion, offsets: &[f64]) -> Option<ConversionCheck> {
    let reading = |subset: usize| {
        let offset = offsets
            .iter()
            .enumerate()
            .filter(|(at, _)| subset >> at & 1 == 1)
            .map(|(_, offset)| offset)
            .sum();
        right.check(Conversion::new(right.factor, offset))
    };
    let best = (0..1 << offsets.len())
        .map(reading)
        .min_by_key(|check| check.finding)?;
    Some(if best.is_wrong() {
        reading((1 << offsets.len()) - 1)
    } else {
        best
    })
}
