//! Solves an instance again, to learn what each conflict and each agreement depends on.

use rustc_hash::FxHashMap;
use unitcheck_report::Span;
use unitcheck_solver::Trace;

use super::members;
use super::unknowns::Unknowns;
use crate::constrain::{self, Kind, Mark, Marks, Part, Reading, Statement};
use crate::frame::Frame;
use crate::site::{Conflict, Term};
use crate::statements::{Listing, Selection};

pub(crate) struct Traced<'a> {
    pub statements: Vec<Statement<'a>>,
    /// The terms of the parts are resolved.
    pub marks: Vec<Mark<'a>>,
    pub conflicts: Vec<Conflict>,
    /// For each comparison whose dimensions agree, the quotient of its sides.
    pub agreements: Vec<Trace>,
}

/// A conflict drops only its own comparison here, and not its statement. `left_out` adds a
/// statement that the parameters leave out, with the branch to take in it.
pub(crate) fn traced<'a>(frame: &mut Frame<'a>, left_out: Option<(&Span, usize)>) -> Traced<'a> {
    let (mut summary, mut statements) = members::solve(frame);
    statements.extend(Listing::of(frame, Selection::ToSolve).statements);
    members::add_unit_variables(frame, &statements, &mut summary);
    let is_left_out = |statement: &Statement<'a>| {
        left_out.is_some_and(|(span, _)| statement.position.span() == *span)
    };
    if left_out.is_some() {
        statements.retain(|statement| !is_left_out(statement));
        let all = Listing::of(frame, Selection::AllBranches).statements;
        statements.splice(..0, all.into_iter().filter(is_left_out));
    }
    let (env, mut unknowns, mut conflicts) = (frame.env, Unknowns::default(), Vec::new());
    frame.marks = Some(Marks::default());
    for (at, statement) in statements.iter().enumerate() {
        frame
            .marks
            .iter_mut()
            .for_each(|marks| marks.statement = at);
        let reading = Reading {
            branch: left_out
                .filter(|_| is_left_out(statement))
                .map(|(_, branch)| branch),
            ..Reading::default()
        };
        let known = unknowns.known(env, &summary);
        let outcome = constrain::statement(frame, &known, statement, reading);
        for path in outcome.variables {
            conflicts.extend(unknowns.import(env, &mut summary, path, &statement.position));
        }
        for constraint in outcome.constraints {
            conflicts.extend(unknowns.solver().add([constraint]));
        }
        if let (Kind::Loop(own), Some(index)) = (&statement.kind, outcome.index) {
            own.index.get_or_init(|| index);
        }
    }
    let solver = unknowns.solver();
    conflicts.extend(solver.finish());
    let mut marks = frame.marks.take().unwrap_or_default().all;
    let mut solutions = FxHashMap::default();
    for mark in &mut marks {
        if let Mark::Part(Part { term: own, .. }) = mark
            && let Some(term) = own.take_if(|term| !term.is_known())
        {
            let solution = |unknown| {
                let solve = || {
                    solver
                        .resolve(&Term::unknown(unknown))
                        .ok()
                        .map(|term| term.bare())
                };
                solutions.entry(unknown).or_insert_with(solve).clone()
            };
            *own = term.substitute(solution).ok();
        }
    }
    Traced {
        statements,
        marks,
        conflicts,
        agreements: solver.take_agreements(),
    }
}
