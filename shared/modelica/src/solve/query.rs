//! Asks a finished solution for the unit of any expression in its instance.

use unitcheck_solver::{Solver, Var};
use unitcheck_units::Overflow;

use crate::constrain::{self, Asked, Kind, Known, Position, Reading, Statement};
use crate::env::Env;
use crate::frame::Frame;
use crate::site::Term;
use crate::summary::Summary;

#[derive(Clone, Copy)]
pub(crate) struct Query<'s, 'a> {
    env: &'a Env<'a>,
    summary: &'s Summary<'a>,
}

impl Known for Query<'_, '_> {
    fn variable(&self, path: Var) -> Result<Term, Overflow> {
        self.summary.term(&mut self.env.paths.borrow_mut(), path)
    }

    fn resolved(&self, term: &Term) -> Option<Term> {
        Some(term.clone())
    }
}

impl<'s, 'a> Query<'s, 'a> {
    pub fn new(env: &'a Env<'a>, summary: &'s Summary<'a>) -> Self {
        Self { env, summary }
    }

    /// `None` if it takes any unit. A term that is not known holds the unknowns that are left.
    pub fn unit(
        self,
        frame: &mut Frame<'a>,
        position: &Position<'a>,
        asked: Asked<'a>,
    ) -> Option<Term> {
        let (term, outcome) = constrain::unit(frame, &self, position, asked);
        if term.as_ref()?.is_known() || outcome.constraints.is_empty() {
            return term;
        }
        let mut solver = Solver::new();
        solver.add(outcome.constraints);
        solver.finish();
        solver.resolve(&term?).ok()
    }

    /// Gives the indices of freshly listed loops their meaning.
    pub fn enter_loops(self, frame: &mut Frame<'a>, statements: &[Statement<'a>]) {
        for statement in statements {
            if let Kind::Loop(own) = &statement.kind
                && let Some(index) =
                    constrain::statement(frame, &self, statement, Reading::default()).index
            {
                own.index.get_or_init(|| index);
            }
        }
    }
}
