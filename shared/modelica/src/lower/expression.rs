//! The unit of an expression, by its kind.

use unitcheck_syntax::ast::{Expr, ExprKind, Iteration, Part, Reference};

use super::operand::{Form, Literal, Operand};
use super::place::Place;
use super::{Lowering, Statement};
use crate::site::Side;
use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Cause, Found, Instance, Scoped, Unresolved};

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Operand<'a> {
        self.outputs(expr).single()
    }

    /// Checks an expression whose own unit does not matter.
    pub(super) fn discard(&mut self, expr: &'a Expr) {
        let operand = self.expression(expr);
        self.settle(operand);
    }

    /// Looks at an expression of another scope, and keeps nothing of it.
    pub(super) fn aside<T>(
        &mut self,
        text: Scoped<'a>,
        look: impl FnOnce(&mut Self, Operand<'a>) -> T,
    ) -> T {
        let (scope, settings, faults, has_gaps) = (
            self.scope,
            self.settings,
            self.summary.faults.len(),
            self.summary.has_gaps,
        );
        let statement = std::mem::replace(
            &mut self.statement,
            Statement {
                range: text.expr.range,
                ..Statement::default()
            },
        );
        let (indices, locals) = (
            std::mem::take(&mut self.indices),
            std::mem::take(&mut self.evaluator.locals),
        );
        self.enter(text.scope);
        let operand = self.expression(text.expr);
        let result = look(self, operand);
        self.forget_faults(faults);
        (
            self.scope,
            self.settings,
            self.statement,
            self.summary.has_gaps,
        ) = (scope, settings, statement, has_gaps);
        (self.indices, self.evaluator.locals) = (indices, locals);
        result
    }

    /// Like `expression`, but a call keeps all its outputs.
    pub(super) fn outputs(&mut self, expr: &'a Expr) -> Operand<'a> {
        let side = Side::Text(expr.range);
        let scalar = |form| Operand::new(form, Side::Text(expr.range), Some(0));
        match &expr.kind {
            ExprKind::Integer(integer) => scalar(Form::Literal(Literal::of(*integer as f64, true))),
            ExprKind::Real(real) => scalar(Form::Literal(Literal::of(*real, false))),
            ExprKind::End => scalar(Form::Literal(Literal::integer())),
            ExprKind::Boolean(_) | ExprKind::String(_) => scalar(Form::Any),
            ExprKind::Reference(reference) => self.reference(reference, side),
            ExprKind::Call(call) => self.call(call, side),
            ExprKind::PartialCall(call) => self.partial_call(call, side),
            ExprKind::Negate(operand) => self.negation(operand, side),
            ExprKind::Sum(terms) => self.sum(terms, side),
            ExprKind::Product(factors) => self.product(factors, side),
            ExprKind::Power(operands) => {
                let base = self.expression(&operands[0]);
                self.power(base, &operands[1], side)
            }
            ExprKind::Compare(_, operands) => {
                let (left, right) = (self.expression(&operands[0]), self.expression(&operands[1]));
                self.equate(left.computed(), right.computed());
                scalar(Form::Any)
            }
            ExprKind::Not(operand) => self.logical(std::slice::from_ref(operand), side),
            ExprKind::And(operands) | ExprKind::Or(operands) => self.logical(operands, side),
            ExprKind::If(branches, otherwise) => self.conditional(branches, otherwise, side),
            ExprKind::Range(bounds) => {
                let bounds = bounds
                    .iter()
                    .map(|bound| self.expression(bound).computed())
                    .collect();
                Operand {
                    rank: Some(1),
                    ..self.shared(bounds, side)
                }
            }
            ExprKind::Array(elements) => self.constructor(elements, side),
            ExprKind::Matrix(rows) => self.matrix(rows, side),
            ExprKind::Comprehension(element, iterations) => {
                self.comprehension(element, iterations, side)
            }
            ExprKind::Index(array, subscripts) => self.subscripted(array, subscripts, side),
            ExprKind::Field(record, name) => {
                let record = self.expression(record);
                self.field(&record, name).unwrap_or(Operand::any(side))
            }
            ExprKind::Tuple(_) | ExprKind::Colon | ExprKind::Break => Operand::any(side),
        }
    }

    fn logical(&mut self, operands: &'a [Expr], side: Side) -> Operand<'a> {
        operands.iter().for_each(|operand| self.discard(operand));
        Operand::any(side)
    }

    fn negation(&mut self, operand: &'a Expr, side: Side) -> Operand<'a> {
        let mut negated = Operand {
            side,
            ..self.expression(operand)
        };
        if let Form::Literal(literal) = &mut negated.form {
            literal.value = literal.value.map(|value| -value);
        }
        self.numeric(negated).computed()
    }

    fn conditional(
        &mut self,
        branches: &'a [(Expr, Expr)],
        otherwise: &'a Expr,
        side: Side,
    ) -> Operand<'a> {
        if let Some(branch) = self.dormant_branch(branches, otherwise) {
            return self.expression(branch);
        }
        let mut values = Vec::new();
        let mut last = otherwise;
        for (condition, value) in branches {
            self.discard(condition);
            match self.evaluate(condition) {
                Some(Value::Boolean(false)) => self.summary.inactive.push(self.span()),
                Some(_) => {
                    self.summary.inactive.push(self.span());
                    last = value;
                    break;
                }
                None => values.push(self.expression(value)),
            }
        }
        values.push(self.expression(last));
        self.shared(values, side)
    }

    pub(super) fn constructor(&mut self, elements: &'a [Expr], side: Side) -> Operand<'a> {
        let elements: Vec<_> = elements
            .iter()
            .map(|element| self.expression(element))
            .collect();
        self.array(elements, side)
    }

    fn array(&mut self, elements: Vec<Operand<'a>>, side: Side) -> Operand<'a> {
        let rank = elements
            .first()
            .map_or(Some(1), |first| first.rank.map(|rank| rank + 1));
        if self.settings.homogeneous_arrays || elements.iter().all(Operand::is_open) {
            return Operand {
                rank,
                ..self.shared(elements, side)
            };
        }
        Operand::new(Form::Elements(elements), side, rank)
    }

    fn matrix(&mut self, rows: &'a [Box<[Expr]>], side: Side) -> Operand<'a> {
        let rows: Vec<Vec<_>> = rows
            .iter()
            .map(|row| row.iter().map(|element| self.expression(element)).collect())
            .collect();
        if rows.iter().flatten().all(Operand::is_scalar) {
            let rows = rows
                .into_iter()
                .map(|row| self.array(row, side.clone()))
                .collect();
            return self.array(rows, side);
        }
        self.concatenation(rows.concat(), side, Some(2))
    }

    /// An array whose parts have sizes that are not known.
    pub(super) fn concatenation(
        &mut self,
        parts: Vec<Operand<'a>>,
        side: Side,
        rank: Option<usize>,
    ) -> Operand<'a> {
        let parts = self.array(parts, side);
        Operand {
            rank,
            ..self.whole(parts)
        }
    }

    fn comprehension(
        &mut self,
        element: &'a Expr,
        iterations: &'a [Iteration],
        side: Side,
    ) -> Operand<'a> {
        let outside = self.indices.len();
        for iteration in iterations {
            let index = self.index_of(iteration);
            self.push_index(iteration, Some(index));
        }
        let element = self.expression(element);
        let rank = element.rank.map(|rank| rank + iterations.len());
        let array = Operand {
            side,
            rank,
            ..self.whole(element)
        };
        self.pop_indices(outside);
        array
    }

    /// What a loop's index stands for.
    pub(super) fn index_of(&mut self, iteration: &'a Iteration) -> Operand<'a> {
        let count = Operand::new(
            Form::Literal(Literal::integer()),
            Side::Variable(iteration.name.clone()),
            Some(0),
        );
        let Some(range) = iteration.range.as_ref().map(|range| self.expression(range)) else {
            return count;
        };
        let form = match range.form {
            Form::Literal(Literal { is_integer, .. }) => Form::Literal(Literal {
                is_integer,
                ..Literal::default()
            }),
            _ => Form::of(
                self.term(range)
                    .map(|whole| self.some_element(whole, &Side::Unnamed)),
            ),
        };
        count.with(form)
    }

    pub(super) fn push_index(&mut self, iteration: &'a Iteration, index: Option<Operand<'a>>) {
        self.indices.push((
            &iteration.name,
            index.unwrap_or(Operand::any(Side::Unnamed)),
        ));
        self.evaluator.locals.push((iteration.name.clone(), None));
    }

    pub(super) fn pop_indices(&mut self, keep: usize) {
        self.indices.truncate(keep);
        self.evaluator.locals.truncate(keep);
    }

    fn subscripted(&mut self, array: &'a Expr, subscripts: &'a [Expr], side: Side) -> Operand<'a> {
        let array = self.expression(array);
        let rank = array
            .rank
            .zip(self.dropped_dimensions(subscripts))
            .and_then(|(rank, dropped)| rank.checked_sub(dropped));
        let form = match array.form {
            Form::Literal(_) => array.form,
            _ => Form::of(
                self.term(array)
                    .map(|whole| self.some_element(whole, &side)),
            ),
        };
        Operand::new(form, side, rank)
    }

    /// Checks subscripts, and counts the scalar ones.
    fn dropped_dimensions(&mut self, subscripts: &'a [Expr]) -> Option<usize> {
        let mut dropped = Some(0);
        for subscript in subscripts
            .iter()
            .filter(|subscript| !matches!(subscript.kind, ExprKind::Colon))
        {
            let rank = self.expression(subscript).rank;
            dropped = dropped
                .zip(rank)
                .map(|(dropped, rank)| dropped + usize::from(rank == 0));
        }
        dropped
    }

    fn reference(&mut self, reference: &'a Reference, side: Side) -> Operand<'a> {
        let first = &reference.parts[0].name;
        if let Some((_, index)) = self.indices.iter().rfind(|(name, _)| *name == first) {
            return if reference.simple().is_some() {
                Operand {
                    side,
                    ..index.clone()
                }
            } else {
                Operand::any(side)
            };
        }
        match self.place(reference) {
            Ok(Some((place, rank))) => {
                let instance = place.instance;
                let operand = self.variable(place, side, rank);
                self.mark_gain(instance, operand)
            }
            Ok(None) => Operand::new(
                Form::Any,
                side,
                Some(usize::from(reference.parts.len() == 1)),
            ),
            Err(_) if reference.simple().is_some_and(|name| name == "time") => {
                Operand::new(Form::fixed(self.time_unit()), side, Some(0))
            }
            Err(unresolved) => {
                self.report_unresolved(&unresolved);
                Operand::any(side)
            }
        }
    }

    /// The variable that a reference names, and the rank of what it selects. `None` for a class
    /// or an enumeration literal.
    pub(super) fn place(
        &mut self,
        reference: &'a Reference,
    ) -> Result<Option<(Place<'a>, Option<usize>)>, Unresolved<'a>> {
        match self.tree.lookup_partly(self.scope, reference) {
            Ok(Found::Component(instance)) => {
                Ok(Some(self.subscripted_place(instance, &reference.parts)))
            }
            Ok(_) => Ok(None),
            Err((Some(bus), _)) if self.tree.layout_of(bus).is_expandable => {
                let declared = bus
                    .upwards()
                    .take_while(|instance| !instance.is(self.scope.instance))
                    .count()
                    .min(reference.parts.len());
                let (declared, signal) = reference.parts.split_at(declared);
                let (place, _) = self.subscripted_place(bus, declared);
                let is_whole = signal.iter().all(|part| part.subscripts.is_empty());
                let signal = signal.iter().map(|part| part.name.clone()).collect();
                Ok(is_whole.then_some((Place { signal, ..place }, None)))
            }
            Err((holder, unresolved))
                if holder.is_some_and(|holder| self.may_gain_members(holder)) =>
            {
                Err(Unresolved {
                    cause: Cause::Reported,
                    ..unresolved
                })
            }
            Err((_, unresolved)) => Err(unresolved),
        }
    }

    /// Whether the class is a placeholder in a partial package, whose replacement has more.
    fn may_gain_members(&self, holder: &'a Instance<'a>) -> bool {
        holder.class.definition.partial
            || holder
                .class
                .enclosing
                .is_some_and(|package| package.instance.class.definition.partial)
    }

    fn subscripted_place(
        &mut self,
        instance: &'a Instance<'a>,
        parts: &'a [Part],
    ) -> (Place<'a>, Option<usize>) {
        let (mut place, mut rank) = (Place::of(instance), Some(0));
        for (part, instance) in parts.iter().rev().zip(
            instance
                .upwards()
                .filter(|instance| instance.parent.is_some()),
        ) {
            let kept = self
                .dropped_dimensions(&part.subscripts)
                .and_then(|dropped| self.tree.rank(instance).checked_sub(dropped));
            rank = rank.zip(kept).map(|(rank, kept)| rank + kept);
            if !part.subscripts.is_empty() {
                place.indices.push((
                    instance.depth,
                    part.subscripts
                        .iter()
                        .map(|subscript| self.written_index(subscript))
                        .collect(),
                ));
            }
        }
        (place, rank)
    }
}
