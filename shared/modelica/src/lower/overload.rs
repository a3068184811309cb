//! Operators and constructors of operator records, such as `Complex`.

use unitcheck_syntax::ast::{Call, Restriction};
use unitcheck_units::Unit;

use super::Lowering;
use super::call::Arguments;
use super::operand::{Form, Literal, Operand};
use crate::site::Side;
use unitcheck_frontend::tree::{Class, Instance, Primitive};

impl<'a> Lowering<'a> {
    /// The functions that overload `symbol` for a record.
    fn overloads(&self, record: &'a Class<'a>, symbol: &str) -> Vec<&'a Class<'a>> {
        let Some(operator) = self.tree.nested_class(record, symbol) else {
            return Vec::new();
        };
        if operator.is(Restriction::Function) {
            return vec![operator];
        }
        let functions = self
            .tree
            .layout(operator)
            .slots
            .iter()
            .filter_map(|slot| self.tree.nested_class(operator, &slot.name));
        functions
            .filter(|function| function.is(Restriction::Function))
            .collect()
    }

    /// How badly the operands fit a function's inputs; `None` if they do not.
    fn misfit(&self, function: &'a Class<'a>, operands: &[&Operand<'a>]) -> Option<usize> {
        let inputs = self.tree.inputs(function);
        inputs
            .get(operands.len()..)
            .filter(|rest| rest.iter().all(|input| input.binding().is_some()))?;
        let each = inputs.iter().zip(operands).map(|(input, operand)| {
            let rank = usize::from(
                operand
                    .rank
                    .is_some_and(|rank| rank != self.tree.rank(input)),
            );
            let is_real = operand.literal().is_none_or(|literal| !literal.is_integer);
            match (self.tree.primitive(input), self.record_class(operand)) {
                (Some(_), Some(_)) => None,
                (Some(Primitive::Integer), None) if is_real => None,
                (None, None) => Some(2 + rank),
                _ => Some(rank),
            }
        });
        each.sum()
    }

    fn best_overload(
        &self,
        functions: Vec<&'a Class<'a>>,
        operands: &[&Operand<'a>],
    ) -> Option<&'a Class<'a>> {
        let fitting = functions
            .into_iter()
            .filter_map(|function| Some((self.misfit(function, operands)?, function)));
        fitting
            .min_by_key(|(misfit, _)| *misfit)
            .map(|(_, function)| function)
    }

    pub(super) fn overloaded(
        &mut self,
        symbol: &str,
        left: Operand<'a>,
        right: Operand<'a>,
        side: Side,
    ) -> Operand<'a> {
        let records = [&left, &right]
            .into_iter()
            .filter_map(|operand| self.record_class(operand));
        let function = self.best_overload(
            records
                .flat_map(|record| self.overloads(record, symbol))
                .collect(),
            &[&left, &right],
        );
        let is_product = matches!(symbol, "'*'" | "'/'");
        let has_elements = [&left, &right]
            .iter()
            .any(|operand| matches!(operand.form, Form::Elements(_)));
        let Some(function) = function.filter(|_| !has_elements) else {
            self.settle(left);
            self.settle(right);
            return Operand::any(side);
        };
        let is_literal = self.is_all_literal(&left) && self.is_all_literal(&right);
        let mut arguments = Vec::new();
        for (input, operand) in self.tree.inputs(function).into_iter().zip([left, right]) {
            let operand = if is_product {
                self.as_factor(operand)
            } else {
                operand
            };
            let needs_record =
                self.tree.primitive(input).is_none() && self.record_class(&operand).is_none();
            arguments.push((
                input,
                if needs_record {
                    self.converted(input.class, operand)
                } else {
                    operand
                },
            ));
        }
        self.apply_operator(function, arguments, is_literal, side)
    }

    fn apply_operator(
        &mut self,
        function: &'a Class<'a>,
        arguments: Arguments<'a>,
        is_literal: bool,
        side: Side,
    ) -> Operand<'a> {
        let result = self.apply(function, arguments, true, side).single();
        let Some(class) = self.record_class(&result).filter(|_| is_literal) else {
            return result;
        };
        let field = |name| (name, result.with(Form::Literal(Literal::unknown(false))));
        result.with(Form::Record(
            class,
            self.field_names(&result).into_iter().map(field).collect(),
        ))
    }

    /// Literals, and records of them, are dimensionless in a product.
    fn as_factor(&mut self, operand: Operand<'a>) -> Operand<'a> {
        if !self.is_all_literal(&operand) {
            return operand;
        }
        let Some(class) = self.record_class(&operand) else {
            let factor = self.factor(operand.clone());
            return operand.with(Form::of(factor));
        };
        let one = if self.settings.any_literals {
            Form::Any
        } else {
            Form::fixed(Unit::one())
        };
        let fields = self
            .field_names(&operand)
            .into_iter()
            .map(|name| (name, operand.with(one.clone())));
        operand.with(Form::Record(class, fields.collect()))
    }

    pub(super) fn is_all_literal(&mut self, operand: &Operand<'a>) -> bool {
        match &operand.form {
            Form::Literal(_) => true,
            Form::Variable(place) if !super::is_package_constant(place.instance) => false,
            Form::Record(..) | Form::Variable(_) => {
                let names = self.field_names(operand);
                !names.is_empty()
                    && names.iter().all(|name| {
                        self.field(operand, name)
                            .is_some_and(|field| self.is_all_literal(&field))
                    })
            }
            _ => false,
        }
    }

    /// A number where a record is needed is passed to the record's constructor.
    fn converted(&mut self, record: &'a Class<'a>, number: Operand<'a>) -> Operand<'a> {
        let side = number.side.clone();
        match self
            .best_overload(self.overloads(record, "'constructor'"), &[&number])
            .filter(|_| !number.is_open())
        {
            Some(constructor) => self.apply_operator(
                constructor,
                vec![(self.tree.inputs(constructor)[0], number)],
                false,
                side,
            ),
            None => {
                self.settle(number);
                Operand::any(side)
            }
        }
    }

    /// An equation between a record and a number.
    pub(super) fn equate_converted(&mut self, left: Operand<'a>, right: Operand<'a>) {
        let Some(record) = self.record_class(&left).or(self.record_class(&right)) else {
            return;
        };
        let [left, right] = [left, right].map(|operand| {
            if self.record_class(&operand).is_some() {
                operand
            } else {
                self.converted(record, operand)
            }
        });
        if self.record_class(&left).is_some() && self.record_class(&right).is_some() {
            self.equate(left, right);
        }
    }

    /// `None` if the record has no constructor of its own that fits.
    pub(super) fn overloaded_constructor(
        &mut self,
        record: &'a Class<'a>,
        call: &'a Call,
        side: &Side,
    ) -> Option<Operand<'a>> {
        let fits = |inputs: &[&Instance<'a>]| {
            let is_given = |(at, input): (usize, &&Instance<'a>)| {
                call.argument(at, &input.name).is_some() || input.binding().is_some()
            };
            call.positional.len() <= inputs.len()
                && call
                    .named
                    .iter()
                    .all(|(name, _)| inputs.iter().any(|input| input.name == *name))
                && inputs.iter().enumerate().all(is_given)
        };
        let constructor = self
            .overloads(record, "'constructor'")
            .into_iter()
            .find(|function| fits(&self.tree.inputs(function)))?;
        let arguments = self.arguments(constructor, call);
        let is_literal = arguments
            .iter()
            .all(|(_, argument)| argument.literal().is_some());
        Some(self.apply_operator(constructor, arguments, is_literal, side.clone()))
    }
}
