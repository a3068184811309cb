//! Solves what remains, and keeps what the instance's users need.

use rustc_hash::FxHashMap;
use unitcheck_solver::Var;

use super::Lowering;
use crate::site::{Constraint, Term};
use crate::summary::{Kind, Summary};

impl<'a> Lowering<'a> {
    pub(super) fn finish(mut self) -> Summary<'a> {
        let conflicts = self.solver.finish();
        self.report_conflicts(conflicts);
        self.judge_offsets();
        let mut settled = 0;
        for &unknown in &self.summary.touched {
            let term = self
                .solver
                .is_solved(unknown)
                .then(|| self.solver.resolve(&Term::unknown(unknown)).ok())
                .flatten();
            match term {
                Some(term) => {
                    settled +=
                        usize::from(self.checker.paths.borrow().kind(unknown) == Kind::Declared);
                    self.summary.solved.insert(unknown, term);
                }
                None => drop(self.summary.free.insert(unknown, Vec::new())),
            }
        }
        settled += self.find_mixed_arrays();
        self.summary.freedom = self.summary.freedom.saturating_sub(settled);
        self.keep_waiting();
        self.summary.inactive.dedup();
        self.summary.reads = self.evaluator.reads;
        self.summary
    }

    /// Arrays without a unit, whose elements all have theirs. Gives how many there are.
    fn find_mixed_arrays(&mut self) -> usize {
        let mut count = 0;
        // A matrix is listed before its rows.
        for (whole, parts) in std::mem::take(&mut self.spread).into_iter().rev() {
            let is_settled = |part: &Term| {
                part.as_unknown()
                    .is_some_and(|row| self.summary.mixed.contains(&row))
                    || self.solver.resolve(part).is_ok_and(|part| part.is_known())
            };
            if parts.iter().all(is_settled)
                && !self.solver.is_solved(whole)
                && self.summary.mixed.insert(whole)
            {
                count += usize::from(self.checker.paths.borrow().kind(whole) == Kind::Declared);
            }
        }
        count
    }

    /// A relation with a temporary that stands nowhere else can never matter, and is dropped.
    fn keep_waiting(&mut self) {
        let unknowns = |constraint: &Constraint| {
            constraint
                .terms()
                .iter()
                .flat_map(Term::unknowns)
                .collect::<Vec<_>>()
        };
        let mut waiting = self.solver.waiting();
        let mut uses = FxHashMap::<Var, usize>::default();
        waiting
            .iter()
            .flat_map(unknowns)
            .for_each(|unknown| *uses.entry(unknown).or_default() += 1);
        let paths = self.checker.paths.borrow();
        waiting.retain(|constraint| {
            unknowns(constraint)
                .iter()
                .all(|unknown| uses[unknown] > 1 || paths.kind(*unknown) != Kind::Temporary)
        });
        for (at, constraint) in waiting.iter().enumerate() {
            for unknown in unknowns(constraint) {
                let indices = self.summary.free.entry(unknown).or_default();
                if indices.last() != Some(&at) {
                    indices.push(at);
                }
            }
        }
        self.summary.waiting = waiting;
    }
}
