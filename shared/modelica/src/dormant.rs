//! Checks the text that a class's default parameters leave out.
//!
//! Other parameter values may change what is inferred, so each statement is taken on its own, with
//! declared units and the bindings of its variables. One whose units depend on the value of a parameter is passed over.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::tree::{Class, covers};
use unitcheck_report::Span;
use unitcheck_solver::Var;

use crate::checker::Checker;
use crate::constrain::{self, Kind, Reading, Statement};
use crate::fault::Fault;
use crate::frame::Frame;
use crate::solve::Query;
use crate::statements::{Listing, Selection};
use crate::summary::Summary;
use crate::{rules, solve};

/// How many branches of one if-expression are tried.
const MAX_BRANCHES: usize = 64;
/// How many bindings one statement is taken with.
const MAX_BINDINGS: usize = 32;

/// The faults that the class would have with other parameter values. `summary` is its solution.
pub(crate) fn faults<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    summary: &Summary<'a>,
) -> Vec<&'a Fault<'a>> {
    let text = class.span();
    let own = summary.inactive.iter().filter(|span| covers(&text, span));
    let mut places: Vec<_> = own.map(Span::range).collect();
    if places.is_empty() {
        return Vec::new();
    }
    places.sort_by_key(|place| (place.start, usize::MAX - place.end));
    places.dedup_by(|inner, outer| inner.end <= outer.end);
    let is_left_out = |span: &Span| {
        let before = &places[..places.partition_point(|place| place.start <= span.range().start)];
        covers(&text, span)
            && before
                .last()
                .is_some_and(|place| span.range().end <= place.end)
    };
    let (mut found, bindings) = (Summary::default(), Bindings::new(checker, class, summary));
    let listing = Listing::of(&mut checker.frame(class, summary), Selection::AllBranches);
    for statement in listing
        .statements
        .iter()
        .filter(|statement| is_left_out(&statement.position.span()))
    {
        for fault in faults_alone(&bindings, statement) {
            if fault.is_inconsistency()
                && summary.fault(fault).is_none()
                && is_left_out(fault.span())
            {
                found.add_fault(fault, None);
            }
        }
    }
    found.faults.into_iter().map(|(fault, _)| fault).collect()
}

/// The bindings of a class's variables without a declared unit.
struct Bindings<'s, 'a> {
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    summary: &'s Summary<'a>,
    by_variable: OnceCell<FxHashMap<Var, Statement<'a>>>,
}

impl<'s, 'a> Bindings<'s, 'a> {
    fn new(checker: &'a Checker<'a>, class: &'a Class<'a>, summary: &'s Summary<'a>) -> Self {
        Self {
            checker,
            class,
            summary,
            by_variable: OnceCell::new(),
        }
    }

    fn frame(&self) -> Frame<'a> {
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
        let statements = Listing::of(&mut self.frame(), Selection::ToSolve)
            .statements
            .into_iter();
        let bound = |statement: Statement<'a>| match statement.kind {
            Kind::Value(variable, _)
                if variable.depth == 1 && !self.summary.has_dropped(&statement.position.span()) =>
            {
                Some((*paths.get(&variable.name)?, statement))
            }
            _ => None,
        };
        statements.filter_map(bound).collect()
    }

    /// The statement, after the bindings that it rests on and that no parameter's value can change.
    fn before(&self, statement: &Statement<'a>, reading: Reading) -> Vec<Statement<'a>> {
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
        while let Some(path) = open.pop().filter(|_| all.len() <= MAX_BINDINGS) {
            if seen.insert(path)
                && let Some(binding) = self.by_variable.get_or_init(|| self.list()).get(&path)
                && binding.position.span() != statement.position.span()
                && let (variables, true) = constrain(binding)
            {
                all.push(binding.clone());
                open.extend(variables);
            }
        }
        all.reverse();
        all
    }
}

/// The faults of one statement, in each branch of its if-expression.
fn faults_alone<'a>(bindings: &Bindings<'_, 'a>, statement: &Statement<'a>) -> Vec<&'a Fault<'a>> {
    let (mut faults, mut branch, mut branches) = (Vec::new(), 0, 1);
    while branch < branches {
        let mut frame = bindings.frame();
        let reading = Reading {
            branch: Some(branch),
            ..Reading::default()
        };
        let statements = bindings.before(statement, reading);
        let solution = solve::statements(
            &mut frame,
            Summary {
                variables: bindings.summary.variables,
                ..Summary::default()
            },
            statements,
            reading,
        );
        // Two conditions may exclude each other.
        let is_possible = solution.choices.len() <= 1;
        if let [count] = solution.choices[..] {
            branches = count.min(MAX_BRANCHES);
        }
        let alone = rules::judge_instance(&mut frame, solution);
        if is_possible && frame.evaluator.reads.is_empty() {
            faults.extend(alone.faults.iter().map(|&(fault, _)| fault));
        }
        branch += 1;
    }
    faults
}
