//! Operators of time, events, clocks and connections.

use unitcheck_syntax::ast::Operator;
use unitcheck_units::Unit;

use super::Applied;
use crate::lower::Lowering;
use crate::lower::operand::{Form, Literal, Operand};
use crate::site::{Side, Term};

impl<'a> Lowering<'a> {
    pub(super) fn temporal(&mut self, applied: &mut Applied<'_, 'a>) -> Option<Operand<'a>> {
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

    pub(in crate::lower) fn derivative(&mut self, operand: Operand<'a>) -> Operand<'a> {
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
}
