//! Marks each declaration and each part of an expression, so that the solver traces them.

use rustc_hash::FxHashMap;
use unitcheck_frontend::tree::{ById, Instance, Scope};
use unitcheck_report::Span;
use unitcheck_solver::{Step, Trace};
use unitcheck_syntax::ast::Expr;
use unitcheck_units::Unit;

use super::operand::{Form, Operand};
use crate::site::{Side, Term};

/// A place whose unit might be another.
pub(crate) enum Mark<'a> {
    Part(Part<'a>),
    Declaration(Declaration<'a>),
}

/// An expression in the text.
pub(crate) struct Part<'a> {
    pub expr: &'a Expr,
    pub scope: Scope<'a>,
    /// The index of its statement.
    pub statement: usize,
    /// The mark of the expression that holds it.
    pub parent: Option<usize>,
    /// Its unit, if it is a quantity with one.
    pub term: Option<Term>,
    pub number: Option<Number>,
    pub is_scalar: bool,
    /// What it names, if it is a reference.
    pub variable: Option<&'a Instance<'a>>,
}

/// A literal, or what counts as one.
#[derive(Clone, Copy)]
pub(crate) struct Number {
    pub value: Option<f64>,
    pub is_integer: bool,
}

/// The unit that one piece of text declares, for all instances that have it.
pub(crate) struct Declaration<'a> {
    pub variable: &'a Instance<'a>,
    pub span: Span,
    pub unit: Unit,
    /// The uses of one element of an array have a mark of their own too.
    pub element: Option<i64>,
}

#[derive(Default)]
pub(crate) struct Marks<'a> {
    /// A mark is an index into this.
    pub all: Vec<Mark<'a>>,
    /// The index of the statement at hand.
    pub statement: usize,
    parts: FxHashMap<ById<'a, Expr>, usize>,
    declarations: FxHashMap<(usize, Option<i64>), usize>,
    /// The expressions around the one at hand.
    open: Vec<usize>,
}

impl<'a> Marks<'a> {
    pub(super) fn enter(&mut self, expr: &'a Expr, scope: Scope<'a>) {
        let mark = *self.parts.entry(ById(expr)).or_insert_with(|| {
            self.all.push(Mark::Part(Part {
                expr,
                scope,
                statement: self.statement,
                parent: self.open.last().copied(),
                term: None,
                number: None,
                is_scalar: false,
                variable: None,
            }));
            self.all.len() - 1
        });
        self.open.push(mark);
    }

    pub(super) fn name(&mut self, variable: &'a Instance<'a>) {
        if let Some(part) = self.innermost() {
            part.variable = Some(variable);
        }
    }

    /// Ends the expression that was entered last, which gave `operand`.
    pub(super) fn leave(&mut self, operand: &mut Operand<'a>) {
        if let Some(part) = self.innermost() {
            let own = match &operand.form {
                Form::Outputs(outputs) => outputs.first().unwrap_or(operand),
                _ => operand,
            };
            part.is_scalar = own.is_scalar();
            part.number = own.literal().map(|literal| Number {
                value: literal.value,
                is_integer: literal.is_integer,
            });
            part.term = match &own.form {
                Form::Quantity(term) => Some(term.bare()),
                Form::Shared(terms) => terms.first().map(|(term, _)| term.bare()),
                _ => None,
            };
        }
        if let Some(mark) = self.open.pop().filter(|_| !operand.is_open()) {
            add_to(operand, &Trace::of(mark as u32));
        }
    }

    fn innermost(&mut self) -> Option<&mut Part<'a>> {
        match &mut self.all[*self.open.last()?] {
            Mark::Part(part) => Some(part),
            Mark::Declaration(_) => None,
        }
    }

    /// Marks the declared unit `term` of a variable, unless an expression gives it.
    pub(super) fn declare(&mut self, variable: &'a Instance<'a>, at: Option<i64>, term: &mut Term) {
        let Some(Step::Given { site, unit }) = term.derivation.steps().next() else {
            return;
        };
        if matches!(site.sides[0], Side::Configurable(_)) {
            return;
        }
        for element in [None].into_iter().chain(at.map(Some)) {
            let key = (site.span.text().as_ptr().addr(), element);
            let mark = *self.declarations.entry(key).or_insert_with(|| {
                self.all.push(Mark::Declaration(Declaration {
                    variable,
                    span: site.span.clone(),
                    unit: unit.clone(),
                    element,
                }));
                self.all.len() - 1
            });
            term.trace = term.trace.times(&Trace::of(mark as u32));
        }
    }
}

fn add_to(operand: &mut Operand<'_>, mark: &Trace) {
    match &mut operand.form {
        Form::Quantity(term) => term.trace = term.trace.times(mark),
        Form::Shared(terms) => {
            for (term, _) in terms {
                term.trace = term.trace.times(mark);
            }
        }
        Form::Elements(parts) | Form::Outputs(parts) => {
            parts.iter_mut().for_each(|part| add_to(part, mark));
        }
        _ => {}
    }
}
