//! The statement at hand, and the outcome so far.

use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Class, Scope, Scoped, Tree, Unresolved};
use unitcheck_solver::Var;
use unitcheck_syntax::ast::{Expr, Name, Range};
use unitcheck_units::Overflow;

use super::natural::Mixture;
use super::operand::{Form, Operand};
use super::outcome::Outcome;
use super::statement::Position;
use crate::env::Env;
use crate::fault::Gap;
use crate::frame::Frame;
use crate::settings::Settings;
use crate::site::{Constraint, Side, Site, Term};
use crate::summary::Segment;

/// What is solved already.
pub(crate) trait Known {
    /// The unit of the variable at `path`, in terms of the unknowns that are left to solve for.
    fn variable(&self, path: Var) -> Result<Term, Overflow>;

    /// The term with all that is solved put in.
    fn resolved(&self, term: &Term) -> Option<Term>;
}

/// How a statement is read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    /// Integers and dimensionless parameters are evaluated, in case they convert units.
    pub evaluates_factors: bool,
    /// A literal in a product takes any unit, whatever the settings say.
    pub any_literals: bool,
    /// The branch to take in an if-expression, whatever the parameters say. Conditional
    /// components are then there.
    pub branch: Option<usize>,
}

pub(super) struct Context<'c, 'a> {
    pub frame: &'c mut Frame<'a>,
    pub env: &'a Env<'a>,
    pub tree: &'a Tree<'a>,
    pub known: &'c dyn Known,
    pub scope: Scope<'a>,
    pub settings: Settings,
    pub range: Range,
    pub reading: Reading,
    pub is_connection: bool,
    pub mixture: Mixture,
    pub out: Outcome<'a>,
    position: &'c Position<'a>,
    /// The indices of the comprehensions around the expression at hand, innermost last.
    indices: Vec<(&'a Name, Operand<'a>)>,
}

impl<'a> Context<'_, 'a> {
    pub fn run<T>(
        frame: &mut Frame<'a>,
        known: &dyn Known,
        position: &Position<'a>,
        reading: Reading,
        constrain: impl Fn(&mut Context<'_, 'a>) -> T,
    ) -> (T, Outcome<'a>) {
        position.enter(frame);
        let mut settings = position.settings;
        settings.any_literals |= reading.any_literals;
        let mut cx = Context {
            env: frame.env,
            tree: frame.env.tree,
            frame,
            known,
            scope: position.scope,
            settings,
            range: position.range,
            reading,
            is_connection: false,
            mixture: Mixture::default(),
            out: Outcome::default(),
            position,
            indices: Vec::new(),
        };
        let mut result = constrain(&mut cx);
        if let Some(mixture) = cx.mixture.in_real_units() {
            (cx.mixture, cx.out) = (mixture, Outcome::default());
            result = constrain(&mut cx);
        }
        (result, cx.out)
    }

    /// Looks at an expression of another scope. Its outcome does not count.
    pub fn aside<T>(&mut self, text: Scoped<'a>, look: impl Fn(&mut Context<'_, 'a>) -> T) -> T {
        let position = Position::new(self.frame, text.scope, text.expr.range);
        let locals = std::mem::take(&mut self.frame.evaluator.locals);
        let marks = self.frame.marks.take();
        let (result, _) = Context::run(self.frame, self.known, &position, Reading::default(), look);
        (self.frame.evaluator.locals, self.frame.marks) = (locals, marks);
        result
    }

    pub fn require(&mut self, constraint: Constraint) {
        self.out.constraints.push(constraint);
    }

    pub fn leave(&mut self, gap: Gap<'a>, range: Range) {
        self.out.gaps.push((gap, range));
    }

    pub fn unresolved(&mut self, unresolved: Unresolved<'a>) {
        self.leave(Gap::Unresolved(unresolved), self.range);
    }

    /// Notes what a class lacks. A constant's type or a function is solved nowhere else.
    pub fn rely_on(&mut self, class: &'a Class<'a>) {
        let (tree, layout) = (self.tree, self.tree.layout(class));
        if layout.is_damaged {
            self.out.has_gaps = true;
            let missing = layout
                .levels
                .iter()
                .flat_map(|level| &tree.layout(level).unresolved);
            missing.for_each(|unresolved| self.unresolved(unresolved.clone()));
        }
    }

    /// Stands for a unit that cannot be worked out, so that the statement is not wholly checked.
    pub fn unchecked(&mut self) -> Form<'a> {
        self.out.has_gaps = true;
        Form::Any
    }

    /// The term, unless its exponents overflowed.
    pub fn within_limits(&mut self, term: Result<Term, Overflow>) -> Option<Term> {
        term.map_err(|Overflow| self.leave(Gap::Overflow, self.range))
            .ok()
    }

    /// The unit of the variable at `path`, which declares none.
    pub fn undeclared(&mut self, path: Var) -> Option<Term> {
        let term = self.within_limits(self.known.variable(path))?;
        self.out.variables.push(path);
        Some(term)
    }

    pub fn site(&self, left: &Side, right: &Side) -> Site {
        Site {
            span: self.scope.span(self.range),
            sides: [left.clone(), right.clone()],
            is_connection: self.is_connection,
        }
    }

    pub fn fresh_segment(&mut self) -> Segment {
        self.frame.temporaries += 1;
        Segment::Temporary(self.frame.temporaries)
    }

    pub fn temporary(&mut self) -> Term {
        let segment = self.fresh_segment();
        Term::unknown(self.env.paths.borrow_mut().prepend(segment, None))
    }

    pub fn evaluate(&mut self, expr: &'a Expr) -> Option<Value<'a>> {
        let scope = self.scope;
        self.frame.evaluator.evaluate(Scoped { expr, scope })
    }

    /// What the index of this name stands for, if a loop or comprehension has one.
    pub fn loop_index(&self, name: &Name) -> Option<Operand<'a>> {
        if let Some((_, index)) = self.indices.iter().rfind(|(own, _)| *own == name) {
            return Some(index.clone());
        }
        let own = self
            .position
            .loops()
            .find(|own| own.iteration.name == *name)?;
        Some(
            own.index
                .get()
                .cloned()
                .unwrap_or(Operand::any(Side::Unnamed)),
        )
    }

    pub fn push_index(&mut self, name: &'a Name, index: Operand<'a>) {
        self.indices.push((name, index));
        self.frame.evaluator.locals.push((name.clone(), None));
    }

    pub fn pop_indices(&mut self, count: usize) {
        let locals = &mut self.frame.evaluator.locals;
        locals.truncate(locals.len() - count);
        self.indices.truncate(self.indices.len() - count);
    }
}
