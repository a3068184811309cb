//! What gives a unit to each of a class's variables that declares none: its binding, or the only
//! equation that has it alone on the left and more than a number on the right.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::tree::Class;
use unitcheck_solver::Var;
use unitcheck_syntax::ast::{self, ExprKind, Range, StatementKind};

use crate::checker::Checker;
use crate::constrain::{self, Kind, Reading, Statement, is_literal};
use crate::frame::Frame;
use crate::solve::Query;
use crate::statements::{Listing, Selection};
use crate::summary::Summary;

/// How many definitions one statement is taken with.
const MAX_DEFINITIONS: usize = 32;

pub(super) struct Definitions<'s, 'a> {
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    pub summary: &'s Summary<'a>,
    by_variable: OnceCell<FxHashMap<Var, Statement<'a>>>,
}

impl<'s, 'a> Definitions<'s, 'a> {
    pub fn new(checker: &'a Checker<'a>, class: &'a Class<'a>, summary: &'s Summary<'a>) -> Self {
        Self {
            checker,
            class,
            summary,
            by_variable: OnceCell::new(),
        }
    }

    pub fn frame(&self) -> Frame<'a> {
        Frame {
            has_unknowns: false,
            ..self.checker.frame(self.class, self.summary)
        }
    }

    fn list(&self) -> FxHashMap<Var, Statement<'a>> {
        let paths: FxHashMap<_, _> = self
            .summary
            .undeclared
            .iter()
            .map(|&(path, variable)| (&variable.name, path))
            .collect();
        let mut all = FxHashMap::<_, Vec<_>>::default();
        for statement in Listing::of(&mut self.frame(), Selection::Everything).statements {
            let name = match statement.kind {
                Kind::Value(variable, _) if variable.depth == 1 => Some(&variable.name),
                Kind::Equation(left, right) if !is_literal(right) => match &left.kind {
                    ExprKind::Reference(name) => name.simple(),
                    _ => None,
                },
                _ => None,
            };
            if let Some(&path) = name.and_then(|name| paths.get(name)) {
                all.entry(path).or_default().push(statement);
            }
        }
        let only = |(path, mut own): (Var, Vec<Statement<'a>>)| {
            let last = own.pop().filter(|_| own.is_empty())?;
            (!self.summary.has_dropped(&last.position.span())).then_some((path, last))
        };
        all.into_iter().filter_map(only).collect()
    }

    /// The statement, after the definitions that it rests on and that no parameter's value can change.
    pub fn before(&self, statement: &Statement<'a>, reading: Reading) -> Vec<Statement<'a>> {
        let nothing = Summary::default();
        let constrain = |statement| {
            let mut frame = self.frame();
            let outcome = constrain::statement(
                &mut frame,
                &Query::new(self.checker, &nothing),
                statement,
                reading,
            );
            (
                outcome.variables,
                outcome.choices.is_empty() && frame.evaluator.reads.is_empty(),
            )
        };
        let (mut all, mut seen, mut open) = (
            vec![statement.clone()],
            FxHashSet::default(),
            constrain(statement).0,
        );
        while let Some(path) = open.pop().filter(|_| all.len() <= MAX_DEFINITIONS) {
            if seen.insert(path)
                && let Some(definition) = self.by_variable.get_or_init(|| self.list()).get(&path)
                && definition.position.span() != statement.position.span()
                && !exclude_each_other(definition, statement)
                && let (variables, true) = constrain(definition)
            {
                all.push(definition.clone());
                open.extend(variables);
            }
        }
        all.reverse();
        all
    }
}

/// Whether they stand in different branches of one `if`, and so never hold together.
fn exclude_each_other<'a>(first: &Statement<'a>, second: &Statement<'a>) -> bool {
    let (first, second) = (&first.position, &second.position);
    std::ptr::eq(first.scope.class, second.scope.class)
        && are_apart(
            &first.scope.class.definition.body,
            [first.range, second.range],
        )
}

fn are_apart(body: &[ast::Statement], places: [Range; 2]) -> bool {
    let holder = |body: &[ast::Statement], place: Range| {
        let at = body.partition_point(|own| own.range.end < place.end);
        body.get(at)
            .filter(|own| own.range.contains(place))
            .map(|_| at)
    };
    let Some(at) = holder(body, places[0]).filter(|&at| holder(body, places[1]) == Some(at)) else {
        return false;
    };
    match &body[at].kind {
        StatementKind::If(branches) => {
            let branch = |place| {
                branches
                    .iter()
                    .position(|own| holder(&own.body, place).is_some())
            };
            match places.map(branch) {
                [Some(first), Some(second)] => {
                    first != second || are_apart(&branches[first].body, places)
                }
                _ => false,
            }
        }
        StatementKind::For(_, body) => are_apart(body, places),
        _ => false,
    }
}
