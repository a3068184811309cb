//! Judges zero points in equations such as `T_C = T - 273.15`: two absolute variables, related
//! by known constants.

use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_syntax::ast::{Expr, ExprKind, Operator, Variability};
use unitcheck_units::{Conversion, ConversionCheck, Finding};

use super::Lowering;
use super::place::Place;
use crate::fault::{Fault, Finding as Found};
use crate::site::{Side, Term};
use unitcheck_frontend::tree::{Class, Instance};

/// Every subset of the constants is tried.
const MAX_CONSTANTS: usize = 8;

/// A sum of variables with coefficients, and of constants.
#[derive(Default)]
struct Linear {
    variables: Vec<(Term, f64, String)>,
    constants: Vec<f64>,
}

/// An equation `linear = 0`, kept until the units of its variables are known.
pub(super) struct Affine<'a> {
    linear: Linear,
    span: Span,
    class: &'a Class<'a>,
}

impl<'a> Lowering<'a> {
    pub(super) fn note_affine_equation(&mut self, left: &'a Expr, right: &'a Expr) {
        self.note_affine(right, |this, linear| this.add_linear(linear, left, 1.0));
    }

    pub(super) fn note_affine_binding(&mut self, variable: &'a Instance<'a>, value: &'a Expr) {
        self.note_affine(value, |this, linear| {
            this.add_variable(linear, Place::of(variable), 1.0, variable.name.to_string())
        });
    }

    fn note_affine(
        &mut self,
        right: &'a Expr,
        add_left: impl FnOnce(&mut Self, &mut Linear) -> Option<()>,
    ) {
        if !self.statement.has_offset {
            return;
        }
        let mut linear = Linear::default();
        let is_affine = add_left(self, &mut linear)
            .and_then(|()| self.add_linear(&mut linear, right, -1.0))
            .is_some();
        // Looking at the variables again must add nothing.
        self.statement.constraints.clear();
        if is_affine && linear.variables.len() == 2 && linear.constants.len() <= MAX_CONSTANTS {
            self.affine.push(Affine {
                linear,
                span: self.span(),
                class: self.scope.class,
            });
        }
    }

    fn add_variable(
        &mut self,
        linear: &mut Linear,
        place: Place<'a>,
        coefficient: f64,
        name: String,
    ) -> Option<()> {
        let variable = self.variable(place, Side::Unnamed, Some(0));
        linear
            .variables
            .push((self.term(variable)?, coefficient, name));
        Some(())
    }

    fn add_linear(&mut self, linear: &mut Linear, expr: &'a Expr, coefficient: f64) -> Option<()> {
        match &expr.kind {
            ExprKind::Negate(operand) => self.add_linear(linear, operand, -coefficient),
            ExprKind::Sum(terms) => terms.iter().try_for_each(|(operator, term)| {
                self.add_linear(
                    linear,
                    term,
                    if *operator == Operator::Subtract {
                        -coefficient
                    } else {
                        coefficient
                    },
                )
            }),
            _ if self.is_constant(expr) => self
                .evaluate(expr)?
                .number()
                .map(|value| linear.constants.push(coefficient * value)),
            ExprKind::Reference(name) => {
                let (place, _) = self.place(name).ok()??;
                self.add_variable(linear, place, coefficient, name.to_string())
            }
            ExprKind::Product(factors) => {
                let (constant, varying): (Vec<_>, Vec<_>) = factors
                    .iter()
                    .partition(|(_, factor)| self.is_constant(factor));
                let [(Operator::Multiply | Operator::MultiplyElements, varying)] = varying[..]
                else {
                    return None;
                };
                let mut values = constant
                    .into_iter()
                    .map(|(operator, factor)| Some((*operator, self.evaluate(factor)?.number()?)));
                let coefficient = values.try_fold(coefficient, |product, next| {
                    next.map(|(operator, value)| {
                        unitcheck_frontend::evaluate::arithmetic(product, operator, value)
                    })
                })?;
                self.add_linear(linear, varying, coefficient)
            }
            _ => None,
        }
    }

    fn is_constant(&self, expr: &'a Expr) -> bool {
        match &expr.kind {
            ExprKind::Integer(_) | ExprKind::Real(_) => true,
            ExprKind::Negate(operand) => self.is_constant(operand),
            ExprKind::Sum(operands) | ExprKind::Product(operands) => operands
                .iter()
                .all(|(_, operand)| self.is_constant(operand)),
            ExprKind::Reference(name) => {
                matches!(self.tree.lookup(self.scope, name), Ok(unitcheck_frontend::tree::Found::Component(found)) if found.variability == Variability::Constant)
            }
            _ => false,
        }
    }

    /// Runs once the solver has finished.
    pub(super) fn judge_offsets(&mut self) {
        for affine in std::mem::take(&mut self.affine) {
            if let Some(finding) = self.judge(&affine) {
                self.record(Fault::new(Found::Plain(Box::new(finding)), affine.class));
            }
        }
    }

    fn judge(&mut self, affine: &Affine<'a>) -> Option<Diagnostic> {
        let [(to, to_weight, to_name), (from, from_weight, from_name)] =
            &affine.linear.variables[..]
        else {
            return None;
        };
        let [to, from] = [to, from].map(|term| {
            self.solver
                .resolve(term)
                .ok()
                .filter(|term| term.is_known() && term.plain && !term.tentative)
        });
        let (to, from) = (to?.unit, from?.unit);
        let right = Conversion::between(&from, &to).filter(|_| !from.same_offset(&to))?;
        if right.check_factor(-from_weight / to_weight).is_wrong() {
            return None;
        }
        let offsets: Vec<_> = affine
            .linear
            .constants
            .iter()
            .map(|constant| -constant / to_weight)
            .collect();
        let check = best_reading(right, &offsets)?;
        // `dT = T_C - 20` is a difference, which rightly has no offset.
        let is_difference =
            !to.has_offset() && check.claimed.offset < 0.0 && check.finding != Finding::OffsetSign;
        let rule = match check.finding {
            Finding::Right => return None,
            Finding::Rounded => Rule::ImpreciseFactor,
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
        let finding = Diagnostic::new(rule, affine.span.clone(), message)
            .help(check.help().unwrap_or_default());
        Some(if rule == Rule::OffsetMismatch {
            finding.note("a difference of temperatures is marked by `annotation(absoluteValue = false)` on its type")
        } else {
            finding
        })
    }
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
