//! One thing to constrain: an equation, a binding, a condition.

use std::cell::OnceCell;
use std::rc::Rc;

use unitcheck_frontend::tree::{Attribute, Binding, Class, Instance, Scope};
use unitcheck_report::Span;
use unitcheck_solver::Var;
use unitcheck_syntax::ast::{Expr, ExprKind, Iteration, Modification, Name, Range, Reference};

use super::connect::End;
use super::operand::Operand;
use crate::frame::Frame;
use crate::settings::Settings;

#[derive(Clone)]
pub(crate) struct Statement<'a> {
    pub kind: Kind<'a>,
    pub position: Position<'a>,
    /// It counts among the equations of the report's summary.
    pub is_counted: bool,
}

#[derive(Clone)]
pub(crate) enum Kind<'a> {
    /// `a = b` or `a := b`.
    Equation(&'a Expr, &'a Expr),
    /// One whose own unit does not matter: a condition, or a call.
    Expression(&'a Expr),
    /// The range of a `for`.
    Loop(Rc<Loop<'a>>),
    Connect(&'a [Reference; 2]),
    /// A variable's binding.
    Value(&'a Instance<'a>, Binding<'a>),
    /// The binding is the text that sets the attribute, or the `unit` that it must now fit.
    Attribute(&'a Instance<'a>, Attribute, Binding<'a>),
    /// A `derivative` annotation, and the function that it names.
    Derivative(&'a Class<'a>, &'a Modification),
    /// One signal that passes between two buses.
    Signal(Rc<[End<'a>; 2]>, Vec<Name>),
    /// An `outer` Real, which may declare a unit.
    OuterVariable(&'a Instance<'a>),
    /// A component, and the path of an `outer` variable that it constrains.
    OuterOf(&'a Instance<'a>, Var),
}

/// Where a text stands, and how it is checked.
#[derive(Clone)]
pub(crate) struct Position<'a> {
    pub scope: Scope<'a>,
    pub settings: Settings,
    pub range: Range,
    /// The innermost loop around it.
    pub in_loop: Option<Rc<Loop<'a>>>,
}

pub(crate) struct Loop<'a> {
    pub iteration: &'a Iteration,
    pub outer: Option<Rc<Loop<'a>>>,
    /// What its index stands for, once its range is constrained.
    pub index: OnceCell<Operand<'a>>,
}

impl<'a> Position<'a> {
    pub fn new(frame: &Frame<'a>, scope: Scope<'a>, range: Range) -> Self {
        Self {
            scope,
            settings: frame.env.settings(scope.class),
            range,
            in_loop: None,
        }
    }

    /// The name of the frame's class, or of one of its bases.
    pub fn in_class(frame: &Frame<'a>, class: &'a Class<'a>) -> Self {
        let instance = frame.root;
        Self::new(
            frame,
            Scope { instance, class },
            class.definition.name.range,
        )
    }

    pub fn at(&self, range: Range) -> Self {
        Self {
            range,
            ..self.clone()
        }
    }

    pub fn span(&self) -> Span {
        self.scope.span(self.range)
    }

    /// Innermost first.
    pub fn loops(&self) -> impl Iterator<Item = &Loop<'a>> {
        std::iter::successors(self.in_loop.as_deref(), |inner| inner.outer.as_deref())
    }

    /// Makes the evaluator see the loops' indices, which have no one value.
    pub fn enter(&self, frame: &mut Frame<'a>) {
        let indices = self.loops().map(|own| (own.iteration.name.clone(), None));
        frame.evaluator.locals.clear();
        frame.evaluator.locals.extend(indices);
    }
}

impl<'a> Statement<'a> {
    pub fn new(kind: Kind<'a>, position: Position<'a>) -> Self {
        Self {
            kind,
            position,
            is_counted: false,
        }
    }
}

/// Whether the expression plainly says nothing about units.
pub(crate) fn is_literal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Boolean(_) | ExprKind::String(_) => {
            true
        }
        ExprKind::Negate(operand) => is_literal(operand),
        ExprKind::Array(elements) => elements.iter().all(is_literal),
        ExprKind::Matrix(rows) => rows.iter().flatten().all(is_literal),
        _ => false,
    }
}
