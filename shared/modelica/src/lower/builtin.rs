//! The unit rules of the built-in functions and operators (Olsson 2025, Appendix A).

use unitcheck_syntax::ast::{Call, Operator};
use unitcheck_units::{Exponent, Unit};

use super::Lowering;
use super::operand::{Form, Literal, Operand};
use crate::evaluate::real_function;
use crate::site::{Side, Term};

/// The names of the first arguments, for the few built-ins that are called with named ones.
fn argument_names(function: &str) -> [&'static str; 4] {
    match function {
        "homotopy" => ["actual", "simplified", "", ""],
        "delay" => ["expr", "delayTime", "delayMax", ""],
        "spatialDistribution" => ["in0", "in1", "x", "positiveVelocity"],
        "atan2" => ["u1", "u2", "", ""],
        _ => ["u", "", "", ""],
    }
}

impl<'a> Lowering<'a> {
    /// In natural units, time is a plain number.
    pub(super) fn time_unit(&self) -> Unit {
        if self.natural_system().is_some() {
            Unit::one()
        } else {
            Unit::base("s").with_spelling("s")
        }
    }

    fn angle_unit(&self) -> Unit {
        if self.natural_system().is_some() {
            Unit::one()
        } else {
            Unit::base("rad").with_spelling("rad")
        }
    }

    /// `None` if there is no such built-in.
    pub(super) fn builtin(
        &mut self,
        name: &str,
        call: &'a Call,
        side: Side,
    ) -> Option<Operand<'a>> {
        if self.display_definition(name, call) {
            return Some(Operand::any(side));
        }
        if name == "array" {
            return Some(match &*call.positional {
                [only]
                    if matches!(
                        only.kind,
                        unitcheck_syntax::ast::ExprKind::Comprehension(..)
                    ) =>
                {
                    self.expression(only)
                }
                elements => self.constructor(elements, side),
            });
        }
        let names = argument_names(name);
        let count = call.positional.len().max(names.len());
        let exprs: Vec<_> = (0..count)
            .map_while(|at| call.argument(at, names.get(at).unwrap_or(&"")))
            .collect();
        call.arguments()
            .filter(|given| !exprs.iter().any(|used| std::ptr::eq(*used, *given)))
            .for_each(|other| self.discard(other));
        let arguments: Vec<_> = exprs.iter().map(|expr| self.expression(expr)).collect();
        let mut applied = Applied {
            name,
            call,
            arguments,
            side,
        };
        let result = self
            .natural_function(name, &mut applied.arguments, &applied.side)
            .or_else(|| self.mathematical(&mut applied))
            .map(|result| self.natural_result(name, result))
            .or_else(|| self.temporal(&mut applied))
            .or_else(|| self.structural(&mut applied));
        applied
            .arguments
            .into_iter()
            .for_each(|unused| self.settle(unused));
        result
    }

    fn mathematical(&mut self, applied: &mut Applied<'_, 'a>) -> Option<Operand<'a>> {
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

    fn shared_arguments(&mut self, applied: &mut Applied<'_, 'a>, count: usize) -> Operand<'a> {
        let arguments = (0..count).map(|at| applied.take(at)).collect();
        self.shared(arguments, applied.side.clone())
    }

    fn temporal(&mut self, applied: &mut Applied<'_, 'a>) -> Option<Operand<'a>> {
        let name = applied.name;
        Some(match (name, applied.arguments.len()) {
            ("der", 1) => Operand {
                side: applied.side.clone(),
                ..self.derivative(applied.take(0))
            },
            ("sample", 2) if self.is_periodic(applied) => self.of_times(applied, 0),
            ("Clock", 1) if !matches!(applied.arguments[0].form, Form::Any) => {
                self.of_times(applied, 0)
            }
            ("delay", 2..) => {
                self.of_times(applied, 1);
                applied.first()
            }
            (
                "pre" | "previous" | "hold" | "sample" | "subSample" | "superSample"
                | "shiftSample" | "backSample" | "noClock" | "noEvent" | "pure" | "inStream"
                | "actualStream",
                1..,
            ) => applied.first(),
            ("smooth", 2) => applied.take(1),
            ("interval" | "timeInState", _) => {
                applied.result(Form::fixed(self.time_unit()), Some(0))
            }
            ("reinit", 2) => {
                self.equate(applied.take(0), applied.take(1));
                Operand::any(applied.side.clone())
            }
            ("spatialDistribution", 3..) => {
                self.demand("`spatialDistribution`", Unit::one(), applied.take(2));
                let carried = self.shared_arguments(applied, 2);
                let carried = self.whole(carried);
                applied.result(Form::Outputs(vec![carried.clone(), carried]), None)
            }
            ("ticksInState" | "cardinality" | "Integer", _) => {
                applied.result(Form::Literal(Literal::integer()), Some(0))
            }
            (
                "Clock" | "firstTick" | "initial" | "terminal" | "edge" | "change" | "assert"
                | "terminate" | "String" | "getInstanceName" | "transition" | "initialState"
                | "activeState" | "root" | "potentialRoot" | "branch" | "isRoot" | "rooted"
                | "uniqueRoot" | "uniqueRootIndices",
                _,
            ) => Operand::any(applied.side.clone()),
            _ => return None,
        })
    }

    /// Tells `sample(start, interval)` from the clocked `sample(u, clock)`.
    fn is_periodic(&self, applied: &Applied<'_, 'a>) -> bool {
        !matches!(applied.arguments[1].form, Form::Any)
    }

    /// Demands seconds of the arguments from `first` on.
    fn of_times(&mut self, applied: &mut Applied<'_, 'a>, first: usize) -> Operand<'a> {
        for at in first..applied.arguments.len() {
            self.demand(
                &format!("`{}`", applied.name),
                self.time_unit(),
                applied.take(at),
            );
        }
        Operand::any(applied.side.clone())
    }

    pub(super) fn derivative(&mut self, operand: Operand<'a>) -> Operand<'a> {
        if let Some(class) = self.record_class(&operand) {
            let fields = self.field_names(&operand).into_iter().filter_map(|name| {
                let field = self.field(&operand, &name)?;
                Some((name, self.derivative(field)))
            });
            return operand.with(Form::Record(class, fields.collect()));
        }
        if operand.is_open() {
            return operand.with(Form::Any);
        }
        let time = Operand::new(
            Form::quantity(Term::of(self.time_unit())),
            Side::Unnamed,
            Some(0),
        );
        let side = operand.side.clone();
        self.multiply(operand, Operator::Divide, time, side)
    }

    fn structural(&mut self, applied: &mut Applied<'_, 'a>) -> Option<Operand<'a>> {
        let count = applied.arguments.len();
        let rank = applied.arguments.first().and_then(|first| first.rank);
        Some(match (applied.name, count) {
            ("size", 1 | 2) | ("ndims", 1) => applied.result(
                Form::Literal(Literal::integer()),
                Some(usize::from(applied.name == "size" && count == 1)),
            ),
            ("zeros", _) => applied.result(Form::Literal(Literal::of(0.0, true)), Some(count)),
            ("ones", _) => applied.result(Form::Literal(Literal::integer()), Some(count)),
            ("identity", 1) => applied.result(Form::Literal(Literal::integer()), Some(2)),
            ("fill", 1..) => self.reshaped(applied, rank.map(|rank| rank + count - 1)),
            ("scalar", 1) => self.reshaped(applied, Some(0)),
            ("vector", 1) => self.reshaped(applied, Some(1)),
            ("matrix" | "skew" | "diagonal" | "symmetric", 1) => self.reshaped(applied, Some(2)),
            ("transpose", 1) => self.reshaped(applied, rank),
            ("promote", 2) => self.reshaped(applied, None),
            ("sum" | "min" | "max", 1) => self.reduced(applied),
            ("product", 1) => {
                let factors = self.reduced(applied);
                let is_number = factors.is_open()
                    || matches!(&factors.form, Form::Quantity(term) if term.is_known() && term.unit.is_one());
                if is_number {
                    factors
                } else {
                    factors.with(Form::Any)
                }
            }
            ("linspace", 3) => {
                let ends = self.shared_arguments(applied, 2);
                Operand {
                    rank: Some(1),
                    ..ends
                }
            }
            ("cat", 2..) => {
                let parts: Vec<_> = (1..count).map(|at| applied.take(at)).collect();
                let rank = parts[0].rank;
                self.concatenation(parts, applied.side.clone(), rank)
            }
            ("cross" | "outerProduct", 2) => {
                let [left, right] = [0, 1].map(|at| self.whole(applied.take(at)));
                let is_cross = applied.name == "cross";
                let product = match is_cross {
                    true => self.multiply(
                        left,
                        Operator::MultiplyElements,
                        right,
                        applied.side.clone(),
                    ),
                    false => self.multiply(
                        Operand {
                            rank: Some(2),
                            ..left
                        },
                        Operator::Multiply,
                        Operand {
                            rank: Some(2),
                            ..right
                        },
                        applied.side.clone(),
                    ),
                };
                Operand {
                    rank: Some(if is_cross { 1 } else { 2 }),
                    ..product
                }
            }
            _ => return None,
        })
    }

    fn reshaped(&mut self, applied: &mut Applied<'_, 'a>, rank: Option<usize>) -> Operand<'a> {
        let array = self.whole(applied.first());
        match array.form {
            Form::Elements(_) => Operand::any(array.side),
            _ => Operand { rank, ..array },
        }
    }

    /// A sum or an extreme of all elements, which must therefore agree.
    fn reduced(&mut self, applied: &mut Applied<'_, 'a>) -> Operand<'a> {
        fn scalars<'a>(operand: Operand<'a>) -> Vec<Operand<'a>> {
            if let Form::Elements(elements) = operand.form {
                elements.into_iter().flat_map(scalars).collect()
            } else {
                vec![operand]
            }
        }
        let all = self.shared(scalars(applied.first()), applied.side.clone());
        let all = match all.form {
            Form::Literal(Literal { is_integer, .. }) => {
                all.with(Form::Literal(Literal::unknown(is_integer)))
            }
            _ => self.whole(all),
        };
        Operand {
            rank: Some(0),
            ..if applied.name == "sum" {
                all.computed()
            } else {
                all
            }
        }
    }
}

/// One call of a built-in. Its rule takes the arguments that it uses.
struct Applied<'n, 'a> {
    name: &'n str,
    call: &'a Call,
    arguments: Vec<Operand<'a>>,
    side: Side,
}

impl<'a> Applied<'_, 'a> {
    fn take(&mut self, at: usize) -> Operand<'a> {
        std::mem::replace(&mut self.arguments[at], Operand::any(Side::Unnamed))
    }

    /// The first argument, as the result.
    fn first(&mut self) -> Operand<'a> {
        Operand {
            side: self.side.clone(),
            ..self.take(0)
        }
    }

    fn result(&self, form: Form<'a>, rank: Option<usize>) -> Operand<'a> {
        Operand::new(form, self.side.clone(), rank)
    }
}
