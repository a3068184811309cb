//! The solver of one instance, and what its components' summaries bring into it.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_solver::{Solver, Var};
use unitcheck_units::Overflow;

use crate::constrain::{Known, Position};
use crate::env::Env;
use crate::site::{Conflict, Constraint, Side, Site, Term};
use crate::summary::{Kind, Segment, Summary};

/// Beyond this, relations between a component's arrays are left behind, which can only hide a fault.
const MAX_RELATIONS: usize = 20_000;

#[derive(Default)]
pub(super) struct Unknowns {
    solver: RefCell<Solver<Site>>,
    /// The variables that were asked for, as far as the components determine them.
    terms: RefCell<FxHashMap<Var, Term>>,
    imported: FxHashSet<Var>,
    touched: FxHashSet<Var>,
    /// The unknowns whose waiting relations were brought in.
    complete: FxHashSet<Var>,
    relations: usize,
}

/// What a statement may know while its instance is being solved.
pub(super) struct SoFar<'s, 'a> {
    env: &'a Env<'a>,
    summary: &'s Summary<'a>,
    unknowns: &'s Unknowns,
}

impl Known for SoFar<'_, '_> {
    fn variable(&self, path: Var) -> Result<Term, Overflow> {
        let mut terms = self.unknowns.terms.borrow_mut();
        if let Some(term) = terms.get(&path) {
            return Ok(term.clone());
        }
        let term = self
            .summary
            .term_below(&mut self.env.paths.borrow_mut(), path)?;
        terms.insert(path, term.clone());
        Ok(term)
    }

    fn resolved(&self, term: &Term) -> Option<Term> {
        self.unknowns.solver.borrow_mut().resolve(term).ok()
    }
}

impl Unknowns {
    pub fn solver(&mut self) -> &mut Solver<Site> {
        self.solver.get_mut()
    }

    pub fn known<'s, 'a>(&'s self, env: &'a Env<'a>, summary: &'s Summary<'a>) -> SoFar<'s, 'a> {
        SoFar {
            env,
            summary,
            unknowns: self,
        }
    }

    /// Whether a variable that was asked for has a zero point of its own, as far as is known.
    pub fn has_offset(&mut self, path: Var) -> bool {
        let (solver, has_offset) = (self.solver.get_mut(), |term: &Term| term.unit.has_offset());
        self.terms.get_mut().get(&path).is_some_and(|term| {
            let is_solved = term
                .as_unknown()
                .is_some_and(|unknown| solver.is_solved(unknown));
            has_offset(term) || (is_solved && solver.resolve(term).as_ref().is_ok_and(has_offset))
        })
    }

    /// Tells the solver of a variable. That holds whatever becomes of the statement that names it.
    pub fn import<'a>(
        &mut self,
        env: &'a Env<'a>,
        summary: &mut Summary<'a>,
        path: Var,
        position: &Position<'a>,
    ) -> Vec<Conflict> {
        if !self.imported.insert(path) {
            return Vec::new();
        }
        let Ok(term) = self.known(env, summary).variable(path) else {
            return Vec::new();
        };
        let mut conflicts = self.touch(env, summary, term.unknowns().collect());
        if matches!(env.paths.borrow().split(path).0, Segment::Outer(_)) {
            summary.outers.push(path);
        }
        let whole = env
            .paths
            .borrow_mut()
            .whole(path)
            .filter(|_| !term.is_known());
        if let Some(whole) = whole
            && let Ok(whole_term) = self.known(env, summary).variable(whole)
        {
            conflicts.extend(self.import(env, summary, whole, position));
            let name = env.paths.borrow().display(path);
            let site = Site::new(
                position.span(),
                [
                    Side::Unnamed,
                    name.map_or(Side::Unnamed, |name| Side::Variable(name.into())),
                ],
            );
            conflicts.extend(
                self.solver()
                    .add([Constraint::part(whole_term, term, site)]),
            );
        }
        conflicts
    }

    /// Makes unknowns known to the solver, with the relations that wait for them.
    fn touch<'a>(
        &mut self,
        env: &Env<'a>,
        summary: &mut Summary<'a>,
        mut unknowns: Vec<Var>,
    ) -> Vec<Conflict> {
        let (mut paths, mut relations) = (env.paths.borrow_mut(), Vec::new());
        while let Some(unknown) = unknowns.pop() {
            if !self.touched.insert(unknown) {
                continue;
            }
            summary.touched.push(unknown);
            if paths.kind(unknown) != Kind::Temporary {
                self.solver().rank(unknown, paths.rank(unknown));
            }
            if self.relations < MAX_RELATIONS {
                for relation in summary.waiting_below(&mut paths, unknown) {
                    let held: Vec<_> = relation.terms().iter().flat_map(Term::unknowns).collect();
                    if !held.iter().any(|other| self.complete.contains(other)) {
                        self.relations += 1;
                        unknowns.extend(held);
                        relations.push(relation);
                    }
                }
            }
            self.complete.insert(unknown);
        }
        relations
            .into_iter()
            .flat_map(|relation| self.solver().add([relation]))
            .collect()
    }
}
