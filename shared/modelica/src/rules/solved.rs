//! What a rule sees.

use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Attribute, Binding, Class, Instance, Scoped};
use unitcheck_report::Diagnostic;
use unitcheck_syntax::ast::Expr;
use unitcheck_units::Unit;

use crate::constrain::{Asked, Fact, Kind, Position, Statement};
use crate::declared::Declared;
use crate::frame::Frame;
use crate::site::Term;
use crate::solve::Query;
use crate::summary::Summary;

type Findings<'a> = Vec<(&'a Class<'a>, Diagnostic)>;

pub(crate) struct Solved<'s, 'a> {
    pub frame: &'s mut Frame<'a>,
    pub summary: &'s Summary<'a>,
    pub statements: &'s [Statement<'a>],
    facts: &'s [(usize, Fact<'a>)],
    findings: Findings<'a>,
    /// How many equations turned out not to be checked.
    unchecked: usize,
}

impl<'s, 'a> Solved<'s, 'a> {
    pub(super) fn new(
        frame: &'s mut Frame<'a>,
        summary: &'s Summary<'a>,
        statements: &'s [Statement<'a>],
        facts: &'s [(usize, Fact<'a>)],
    ) -> Self {
        Self {
            frame,
            summary,
            statements,
            facts,
            findings: Vec::new(),
            unchecked: 0,
        }
    }

    pub(super) fn finish(self) -> (Findings<'a>, usize) {
        (self.findings, self.unchecked)
    }

    pub fn facts(&self) -> impl Iterator<Item = (&'s Statement<'a>, &'s Fact<'a>)> + use<'s, 'a> {
        let statements = self.statements;
        self.facts
            .iter()
            .map(move |(at, fact)| (&statements[*at], fact))
    }

    /// The variables that are given this attribute, or a `unit` that it must fit.
    pub fn attributes(
        &self,
        wanted: Attribute,
    ) -> impl Iterator<Item = (&'s Position<'a>, &'a Instance<'a>, Binding<'a>)> + use<'s, 'a> {
        self.statements
            .iter()
            .filter_map(move |statement| match statement.kind {
                Kind::Attribute(variable, attribute, binding) if attribute == wanted => {
                    Some((&statement.position, variable, binding))
                }
                _ => None,
            })
    }

    /// Whether the statement's units fit. One that conflicts has its finding already.
    pub fn holds(&self, statement: &Statement<'a>) -> bool {
        !self.summary.has_dropped(&statement.position.span())
    }

    /// The declared or inferred unit, if it is known.
    pub fn unit(&mut self, position: &Position<'a>, asked: Asked<'a>) -> Option<Term> {
        let query = Query::new(self.frame.env, self.summary);
        query
            .unit(self.frame, position, asked)
            .filter(Term::is_known)
    }

    /// The one unit that a variable declares.
    pub fn declared_unit(&mut self, variable: &'a Instance<'a>) -> Option<Unit> {
        match self.frame.declared(variable) {
            Declared::Unit(term) => Some(term.unit.clone()),
            _ => None,
        }
    }

    pub fn evaluate(&mut self, position: &Position<'a>, expr: &'a Expr) -> Option<Value<'a>> {
        position.enter(self.frame);
        let scope = position.scope;
        self.frame.evaluator.evaluate(Scoped { expr, scope })
    }

    pub fn report(&mut self, position: &Position<'a>, finding: Diagnostic) {
        self.report_in(position.scope.class, finding);
    }

    pub fn report_in(&mut self, class: &'a Class<'a>, finding: Diagnostic) {
        self.findings.push((class, finding));
    }

    /// Reports why a statement is not checked after all.
    pub fn leave(&mut self, statement: &Statement<'a>, finding: Diagnostic) {
        self.unchecked += usize::from(statement.is_counted);
        self.report(&statement.position, finding);
    }
}
