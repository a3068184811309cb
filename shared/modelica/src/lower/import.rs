//! Brings what the components' summaries know about a variable into the solver.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_solver::Var;

use super::Lowering;
use crate::site::{Constraint, Side, Term};
use crate::summary::{Kind, Segment};

/// Beyond this, relations between a component's arrays are left behind, which can only hide a fault.
const MAX_RELATIONS: usize = 20_000;

#[derive(Default)]
pub(super) struct Imports {
    terms: FxHashMap<Var, Term>,
    touched: FxHashSet<Var>,
    /// The unknowns whose waiting relations were brought in.
    complete: FxHashSet<Var>,
    relations: usize,
}

impl Lowering<'_> {
    /// The unit of the variable at `path`, in terms of unknowns that the solver may solve for.
    pub(super) fn import(&mut self, path: Var) -> Option<Term> {
        let term = match self.imports.terms.get(&path) {
            Some(term) => term.clone(),
            None => self.first_import(path)?,
        };
        let solved = term
            .as_unknown()
            .filter(|&unknown| self.solver.is_solved(unknown));
        let has_offset = |term: &Term| term.unit.has_offset();
        self.statement.has_offset |= has_offset(&term)
            || solved.is_some_and(|_| self.solver.resolve(&term).as_ref().is_ok_and(has_offset));
        Some(term)
    }

    fn first_import(&mut self, path: Var) -> Option<Term> {
        let term = self
            .summary
            .term_below(&mut self.checker.paths.borrow_mut(), path);
        let term = self.within_limits(term)?;
        self.imports.terms.insert(path, term.clone());
        self.touch(term.unknowns().collect());
        let (first, _) = self.checker.paths.borrow().split(path);
        if matches!(first, Segment::Outer(_)) {
            self.summary.outers.push(path);
        }
        let whole = self.checker.paths.borrow_mut().whole(path);
        if let Some(whole) = whole
            .filter(|_| !term.is_known())
            .and_then(|whole| self.import(whole))
        {
            let element = self
                .checker
                .paths
                .borrow()
                .display(path)
                .map_or(Side::Unnamed, |name| Side::Variable(name.into()));
            self.assume(Constraint::part(
                whole,
                term.clone(),
                self.site(&Side::Unnamed, &element),
            ));
        }
        Some(term)
    }

    /// Makes unknowns known to the solver, with the relations that wait for them.
    fn touch(&mut self, mut unknowns: Vec<Var>) {
        let mut relations = Vec::new();
        while let Some(unknown) = unknowns.pop() {
            if !self.imports.touched.insert(unknown) {
                continue;
            }
            let mut paths = self.checker.paths.borrow_mut();
            self.summary.touched.push(unknown);
            if paths.kind(unknown) != Kind::Temporary {
                self.solver.rank(unknown, paths.rank(unknown));
            }
            if self.imports.relations < MAX_RELATIONS {
                for relation in self.summary.waiting_below(&mut paths, unknown) {
                    let held: Vec<_> = relation.terms().iter().flat_map(Term::unknowns).collect();
                    if !held
                        .iter()
                        .any(|other| self.imports.complete.contains(other))
                    {
                        self.imports.relations += 1;
                        unknowns.extend(held);
                        relations.push(relation);
                    }
                }
            }
            self.imports.complete.insert(unknown);
        }
        relations
            .into_iter()
            .for_each(|relation| self.assume(relation));
    }
}
