//! Keeps what the users of a solved instance need.

use rustc_hash::FxHashMap;
use unitcheck_solver::Var;

use super::unknowns::Unknowns;
use crate::frame::Frame;
use crate::site::{Constraint, Term};
use crate::summary::{Kind, Paths, Summary};

/// `spread` holds the arrays that are set element by element, with those elements.
pub(super) fn keep<'a>(
    frame: &Frame<'a>,
    mut unknowns: Unknowns,
    spread: Vec<(Var, Vec<Term>)>,
    summary: &mut Summary<'a>,
) {
    let (solver, paths) = (unknowns.solver(), frame.env.paths.borrow());
    let mut settled = 0;
    for &unknown in &summary.touched {
        let term = solver
            .is_solved(unknown)
            .then(|| solver.resolve(&Term::unknown(unknown)).ok());
        match term.flatten() {
            Some(term) => {
                settled += usize::from(paths.kind(unknown) == Kind::Declared);
                summary.solved.insert(unknown, term);
            }
            None => drop(summary.free.insert(unknown, Vec::new())),
        }
    }
    // A matrix is listed before its rows.
    for (whole, parts) in spread.into_iter().rev() {
        let is_settled = |part: &Term| {
            part.as_unknown()
                .is_some_and(|row| summary.mixed.contains(&row))
                || solver.resolve(part).is_ok_and(|part| part.is_known())
        };
        if parts.iter().all(is_settled) && !solver.is_solved(whole) && summary.mixed.insert(whole) {
            settled += usize::from(paths.kind(whole) == Kind::Declared);
        }
    }
    // A constant that no product has made an unknown stays a number.
    let is_unknown =
        |path: &Var| summary.solved.contains_key(path) || summary.free.contains_key(path);
    summary.named_numbers.retain(|path| !is_unknown(path));
    let count = summary.undeclared.len();
    summary
        .undeclared
        .retain(|(path, _)| !summary.named_numbers.contains(path));
    let numbers = count - summary.undeclared.len();
    settled += numbers;
    summary.variables.scalars -= numbers;
    summary.own_variables.scalars -= numbers;
    summary.freedom = summary.freedom.saturating_sub(settled);
    summary.has_scales = summary
        .solved
        .values()
        .any(|term| !term.unit.scale().is_one())
        || summary
            .children
            .iter()
            .any(|child| child.summary.has_scales);
    summary.temporaries = frame.temporaries;
    summary.inactive.dedup();
    keep_waiting(solver.waiting(), &paths, summary);
}

/// A relation with a temporary that stands nowhere else can never matter, and is dropped.
fn keep_waiting(mut waiting: Vec<Constraint>, paths: &Paths, summary: &mut Summary<'_>) {
    fn unknowns(constraint: &Constraint) -> impl Iterator<Item = Var> {
        constraint.terms().iter().flat_map(Term::unknowns)
    }
    let mut uses = FxHashMap::<Var, usize>::default();
    for unknown in waiting.iter().flat_map(unknowns) {
        *uses.entry(unknown).or_default() += 1;
    }
    waiting.retain(|constraint| {
        unknowns(constraint)
            .all(|unknown| uses[&unknown] > 1 || paths.kind(unknown) != Kind::Temporary)
    });
    waiting.shrink_to_fit();
    for (at, constraint) in waiting.iter().enumerate() {
        for unknown in unknowns(constraint) {
            let indices = summary.free.entry(unknown).or_default();
            if indices.last() != Some(&at) {
                indices.push(at);
            }
        }
    }
    summary.waiting = waiting;
}
