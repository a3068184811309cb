//! Functions of numbers.

use unitcheck_syntax::ast::Operator;
use unitcheck_units::{Exponent, Unit};

use super::Applied;
use crate::lower::Lowering;
use crate::lower::operand::{Form, Literal, Operand};
use unitcheck_frontend::evaluate::real_function;

impl<'a> Lowering<'a> {
    pub(super) fn mathematical(&mut self, applied: &mut Applied<'_, 'a>) -> Option<Operand<'a>> {
        let (one, name) = (Unit::one(), applied.name);
        Some(match (name, applied.arguments.len()) {
            ("sin" | "cos" | "tan", 1) => {
                let angle = self.whole(applied.take(0));
                // Radians would be a guess for the `f` of `sin(2*pi*f*time)`.
                let is_guess = matches!(&angle.form, Form::Quantity(term) if !term.is_known() && term.as_unknown().is_none());
                self.elementary(
                    applied,
                    angle,
                    if is_guess {
                        one.clone()
                    } else {
                        self.angle_unit()
                    },
                    one,
                )
            }
            ("asin" | "acos" | "atan", 1) => self.elementary_of_first(applied, self.angle_unit()),
            ("exp" | "log" | "log10" | "sinh" | "cosh" | "tanh" | "floor" | "ceil", 1) => {
                self.elementary_of_first(applied, one)
            }
            ("integer", 1) => self
                .elementary_of_first(applied, one)
                .with(Form::Literal(Literal::integer())),
            ("sign", 1) => {
                applied.result(Form::Literal(Literal::integer()), applied.arguments[0].rank)
            }
            ("abs", 1) => {
                let value = self.numeric(applied.take(0)).computed();
                value.literal().map_or(value.clone(), |literal| {
                    value.with(Form::Literal(Literal {
                        value: literal.value.map(f64::abs),
                        ..literal.clone()
                    }))
                })
            }
            ("sqrt", 1) => self.root_of(applied, Some(2)),
            ("nthRoot", 2) => {
                let degree = applied
                    .call
                    .positional
                    .get(1)
                    .and_then(|degree| self.evaluate(degree)?.integer());
                self.root_of(applied, degree)
            }
            ("atan2" | "div", 2) => {
                let both = self.shared_arguments(applied, 2).computed();
                let form = match both.literal() {
                    Some(literal) => Form::Literal(Literal {
                        is_integer: literal.is_integer && name == "div",
                        ..Literal::default()
                    }),
                    None if name == "div" && matches!(both.form, Form::Any) => Form::Any,
                    None => Form::fixed(if name == "div" {
                        one
                    } else {
                        self.angle_unit()
                    }),
                };
                let result = applied.result(form, both.rank);
                self.settle(both);
                result
            }
            ("min" | "max" | "homotopy", 2) => self.shared_arguments(applied, 2),
            ("mod" | "rem", 2) => self.shared_arguments(applied, 2).computed(),
            ("semiLinear", 3) => {
                let slopes =
                    self.shared(vec![applied.take(1), applied.take(2)], applied.side.clone());
                self.multiply(
                    applied.take(0),
                    Operator::MultiplyElements,
                    slopes,
                    applied.side.clone(),
                )
            }
            _ => return None,
        })
    }

    fn elementary_of_first(&mut self, applied: &mut Applied<'_, 'a>, gives: Unit) -> Operand<'a> {
        let argument = applied.take(0);
        self.elementary(applied, argument, Unit::one(), gives)
    }

    /// A function of a literal is a literal.
    fn elementary(
        &mut self,
        applied: &Applied<'_, 'a>,
        argument: Operand<'a>,
        takes: Unit,
        gives: Unit,
    ) -> Operand<'a> {
        let value = |literal: &Literal| {
            literal
                .value
                .zip(real_function(applied.name))
                .map(|(value, function)| function(value))
        };
        let literal = argument.literal().map(|literal| {
            value(literal).map_or_else(Literal::default, |value| Literal::of(value, false))
        });
        let result = applied.result(
            literal.map_or(Form::fixed(gives), Form::Literal),
            argument.rank,
        );
        self.demand(&format!("`{}`", applied.name), takes, argument);
        result
    }

    fn root_of(&mut self, applied: &mut Applied<'_, 'a>, degree: Option<i64>) -> Operand<'a> {
        let degree = degree
            .and_then(|degree| i32::try_from(degree).ok())
            .filter(|&degree| degree > 0);
        let radicand = self.whole(applied.take(0));
        let form = match radicand.form {
            Form::Literal(literal) => {
                let value = literal
                    .value
                    .zip(degree)
                    .map(|(value, degree)| value.powf(f64::from(degree).recip()));
                Form::Literal(value.map_or(
                    Literal {
                        is_integer: false,
                        value: None,
                        ..literal
                    },
                    |value| Literal::of(value, false),
                ))
            }
            Form::Quantity(term) => {
                self.raise(*term, degree.map(|degree| Exponent::new(1, degree)))
            }
            _ => Form::Any,
        };
        applied.result(form, radicand.rank)
    }

    pub(super) fn shared_arguments(
        &mut self,
        applied: &mut Applied<'_, 'a>,
        count: usize,
    ) -> Operand<'a> {
        let arguments = (0..count).map(|at| applied.take(at)).collect();
        self.shared(arguments, applied.side.clone())
    }
}
