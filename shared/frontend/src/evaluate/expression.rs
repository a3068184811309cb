//! The value of an expression.

use unitcheck_syntax::ast::{Expr, ExprKind, Iteration, Operator, Part, Reference};

use super::value::MAX_ELEMENTS;
use super::{Evaluator, MAX_DEPTH, Query, Value};
use crate::tree::{Found, Instance, Scope};

impl<'a> Evaluator<'a> {
    pub(super) fn value(&mut self, scope: Scope<'a>, expr: &'a Expr) -> Option<Value<'a>> {
        self.spend(1).filter(|()| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let value = self.compute(scope, expr);
        self.depth -= 1;
        value
    }

    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.fuel.checked_sub(u32::try_from(steps).ok()?);
        self.fuel = left.unwrap_or(0);
        left.map(drop)
    }

    pub(super) fn values(
        &mut self,
        scope: Scope<'a>,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Option<Vec<Value<'a>>> {
        exprs
            .into_iter()
            .map(|expr| self.value(scope, expr))
            .collect()
    }

    /// An array costs fuel by its size, since copies of a shared array multiply without a loop.
    pub(super) fn array(&mut self, elements: Vec<Value<'a>>) -> Option<Value<'a>> {
        let array = Value::Array(elements.into());
        let count = array
            .sizes()
            .iter()
            .try_fold(1_i64, |count, &size| count.checked_mul(size.max(1)))?;
        self.spend(
            usize::try_from(count)
                .ok()
                .filter(|_| count <= MAX_ELEMENTS)?,
        )?;
        Some(array)
    }

    fn compute(&mut self, scope: Scope<'a>, expr: &'a Expr) -> Option<Value<'a>> {
        match &expr.kind {
            ExprKind::Integer(integer) => Some(Value::Integer(*integer)),
            ExprKind::Real(real) => Value::real(*real),
            ExprKind::Boolean(boolean) => Some(Value::Boolean(*boolean)),
            ExprKind::String(string) => Some(Value::String(string.clone())),
            ExprKind::Reference(reference) => self.reference(scope, reference),
            ExprKind::Call(call) => self.call(scope, call),
            ExprKind::Negate(operand) => {
                Value::Integer(-1).apply(Operator::Multiply, &self.value(scope, operand)?)
            }
            ExprKind::Not(operand) => self
                .value(scope, operand)?
                .map(&|value| Some(Value::Boolean(!value.boolean()?))),
            ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                let first = self.value(scope, &operands[0].1)?;
                operands[1..]
                    .iter()
                    .try_fold(first, |left, (operator, right)| {
                        left.apply(*operator, &self.value(scope, right)?)
                    })
            }
            ExprKind::Power(operands) => {
                let (base, exponent) = (
                    self.value(scope, &operands[0])?,
                    self.value(scope, &operands[1])?,
                );
                Value::real(base.number()?.powf(exponent.number()?))
            }
            ExprKind::Compare(comparison, operands) => {
                let left = self.value(scope, &operands[0])?;
                left.compare(*comparison, &self.value(scope, &operands[1])?)
                    .map(Value::Boolean)
            }
            ExprKind::And(operands) => self.logical(scope, operands, false),
            ExprKind::Or(operands) => self.logical(scope, operands, true),
            ExprKind::If(branches, otherwise) => {
                for (condition, value) in branches {
                    if self.value(scope, condition)?.boolean()? {
                        return self.value(scope, value);
                    }
                }
                self.value(scope, otherwise)
            }
            ExprKind::Range(bounds) => self.range(scope, bounds),
            ExprKind::Array(elements) => self
                .values(scope, elements)
                .and_then(|elements| self.array(elements)),
            ExprKind::Matrix(rows) => {
                let mut row = |row: &'a [Expr]| {
                    let scalars = self
                        .values(scope, row)
                        .filter(|row| row.iter().all(|value| value.elements().is_none()));
                    scalars.map(|row| Value::Array(row.into()))
                };
                rows.iter()
                    .map(|exprs| row(exprs))
                    .collect::<Option<_>>()
                    .map(Value::Array)
            }
            ExprKind::Comprehension(element, iterations) => {
                self.comprehension(scope, element, iterations)
            }
            ExprKind::Index(array, subscripts) => self
                .value(scope, array)
                .and_then(|array| self.subscript(scope, array, subscripts)),
            ExprKind::Field(record, name) => self
                .value(scope, record)
                .and_then(|record| self.field(&record, name)),
            ExprKind::End => self.end.map(Value::Integer),
            // The number of a measure depends on the unit of what takes it.
            ExprKind::Measure(..)
            | ExprKind::PartialCall(_)
            | ExprKind::Tuple(_)
            | ExprKind::Colon
            | ExprKind::Break => None,
        }
    }

    /// One operand that is `decisive` settles the result, whatever the others are.
    fn logical(
        &mut self,
        scope: Scope<'a>,
        operands: &'a [Expr],
        decisive: bool,
    ) -> Option<Value<'a>> {
        let mut all_known = true;
        for operand in operands {
            match self.value(scope, operand).and_then(|value| value.boolean()) {
                Some(value) if value == decisive => return Some(Value::Boolean(decisive)),
                value => all_known &= value.is_some(),
            }
        }
        all_known.then_some(Value::Boolean(!decisive))
    }

    fn range(&mut self, scope: Scope<'a>, bounds: &'a [Expr]) -> Option<Value<'a>> {
        let bounds: Vec<_> = self
            .values(scope, bounds)?
            .iter()
            .map(Value::integer)
            .collect::<Option<_>>()?;
        let (start, step, stop) = match bounds[..] {
            [start, stop] => (start, 1, stop),
            [start, step, stop] => (start, step, stop),
            _ => return None,
        };
        let steps = stop
            .checked_sub(start)?
            .checked_add(step)?
            .checked_div(step)?;
        let elements = (steps <= MAX_ELEMENTS).then(|| {
            (0..steps)
                .map(|at| Value::Integer(start + at * step))
                .collect()
        })?;
        self.array(elements)
    }

    fn comprehension(
        &mut self,
        scope: Scope<'a>,
        element: &'a Expr,
        iterations: &'a [Iteration],
    ) -> Option<Value<'a>> {
        let Some((last, inner)) = iterations.split_last() else {
            return self.value(scope, element);
        };
        let range = self.value(scope, last.range.as_ref()?)?;
        let elements = range.elements()?.iter().map(|index| {
            self.locals.push((last.name.clone(), Some(index.clone())));
            let value = self.comprehension(scope, element, inner);
            self.locals.pop();
            value
        });
        elements
            .collect::<Option<_>>()
            .and_then(|elements| self.array(elements))
    }

    fn subscript(
        &mut self,
        scope: Scope<'a>,
        array: Value<'a>,
        subscripts: &'a [Expr],
    ) -> Option<Value<'a>> {
        // The elements of an array of records are one instance.
        let Some((first, rest)) = subscripts
            .split_first()
            .filter(|_| !matches!(array, Value::Instance(_)))
        else {
            return Some(array);
        };
        let elements = array.elements()?;
        let picked = if matches!(first.kind, ExprKind::Colon) {
            elements.to_vec()
        } else {
            let outer = self.end.replace(elements.len() as i64);
            let index = self.value(scope, first);
            self.end = outer;
            let pick = |index: &Value<'a>| {
                elements
                    .get(usize::try_from(index.integer()?).ok()?.checked_sub(1)?)
                    .cloned()
            };
            match index? {
                Value::Array(indices) => indices.iter().map(pick).collect::<Option<_>>()?,
                index => return self.subscript(scope, pick(&index)?, rest),
            }
        };
        let picked = picked
            .into_iter()
            .map(|element| self.subscript(scope, element, rest))
            .collect::<Option<_>>()?;
        self.array(picked)
    }

    pub(super) fn local(&self, reference: &Reference) -> Option<usize> {
        self.locals
            .iter()
            .rposition(|(name, _)| *name == reference.parts[0].name)
            .filter(|_| !reference.global)
    }

    fn reference(&mut self, scope: Scope<'a>, reference: &'a Reference) -> Option<Value<'a>> {
        if let Some(at) = self.local(reference) {
            let first = self.subscript(
                scope,
                self.locals[at].1.clone()?,
                &reference.parts[0].subscripts,
            )?;
            return reference.parts[1..].iter().try_fold(first, |record, part| {
                self.field(&record, &part.name)
                    .and_then(|field| self.subscript(scope, field, &part.subscripts))
            });
        }
        match self.tree.lookup(scope, reference).ok()? {
            Found::Literal(number) => Some(Value::Integer(number as i64)),
            Found::Class(class) => {
                let count = self.tree.layout(class).enumeration.len() as i64;
                (count > 0).then(|| Value::Array((1..=count).map(Value::Integer).collect()))
            }
            Found::Component(variable) => {
                let last = self.last_part(reference, variable)?;
                self.read(variable, Query::Value)
                    .and_then(|value| self.subscript(scope, value, &last.subscripts))
            }
        }
    }

    /// The last part, unless an earlier one names a whole array of components.
    fn last_part(&self, reference: &'a Reference, variable: &'a Instance<'a>) -> Option<&'a Part> {
        let mut holders = reference.parts.iter().rev().zip(variable.upwards()).skip(1);
        reference.parts.last().filter(|_| {
            holders.all(|(part, holder)| part.subscripts.len() == self.tree.rank(holder))
        })
    }

    /// The sizes of an array, which may be known although its elements are not.
    pub(super) fn sizes_of(&mut self, scope: Scope<'a>, array: &'a Expr) -> Option<Value<'a>> {
        if let ExprKind::Reference(reference) = &array.kind
            && self.local(reference).is_none()
            && let Ok(Found::Component(variable)) = self.tree.lookup(scope, reference)
            && self.last_part(reference, variable)?.subscripts.is_empty()
        {
            return self.read(variable, Query::Sizes);
        }
        Some(Value::Array(
            self.value(scope, array)?
                .sizes()
                .into_iter()
                .map(Value::Integer)
                .collect(),
        ))
    }
}

/// The sizes that the braces of an array constructor show.
pub(super) fn written_sizes(expr: &Expr) -> Option<Vec<i64>> {
    let ExprKind::Array(elements) = &expr.kind else {
        return None;
    };
    let inner = elements.first().and_then(written_sizes).unwrap_or_default();
    Some([vec![elements.len() as i64], inner].concat())
}
