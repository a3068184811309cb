//! Propagation, then elimination.

use std::collections::VecDeque;

use num_traits::{CheckedSub, One, Signed, Zero};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unitcheck_units::{Overflow, Unit};

use crate::comparison::compare;
use crate::constraint::Resolved;
use crate::substitution::Substitution;
use crate::term::bounded;
use crate::{Conflict, Constraint, Problem, Relation, Step, Term, Trace, Var};

struct Entry<S> {
    constraint: Constraint<S>,
    group: usize,
    /// It has neither been used nor dropped.
    open: bool,
}

pub struct Solver<S> {
    substitution: Substitution<S>,
    entries: Vec<Entry<S>>,
    /// For each group, whether it has had its one conflict.
    failed: Vec<bool>,
    /// The entries to look at again when an unknown is solved.
    watchers: FxHashMap<Var, Vec<usize>>,
    ranks: FxHashMap<Var, u32>,
    /// How many equations each unknown stands in; counted when elimination begins.
    uses: Option<FxHashMap<Var, u32>>,
    /// The entries that were used since the last commit.
    used: Vec<usize>,
    agreements: Vec<Trace>,
}

impl<S: Clone> Default for Solver<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Clone> Solver<S> {
    pub fn new() -> Self {
        Self {
            substitution: Substitution::new(),
            entries: Vec::new(),
            failed: Vec::new(),
            watchers: FxHashMap::default(),
            ranks: FxHashMap::default(),
            uses: None,
            used: Vec::new(),
            agreements: Vec::new(),
        }
    }

    /// An unknown is never expressed through one of a lower rank. The default is 0.
    pub fn rank(&mut self, variable: Var, rank: u32) {
        self.ranks.insert(variable, rank);
    }

    /// Adds the constraints of one equation, and propagates. If they contradict what came before,
    /// the last conflict says so, and they are all dropped.
    pub fn add(
        &mut self,
        constraints: impl IntoIterator<Item = Constraint<S>>,
    ) -> Vec<Conflict<S>> {
        let (first, mut conflicts) = (self.entries.len(), Vec::new());
        if self.propagate(constraints, &mut conflicts).is_some() {
            self.take_back(first);
            return conflicts.split_off(conflicts.len() - 1);
        }
        self.commit();
        conflicts
    }

    /// The first of these constraints that would contradict what is known, with its index. None of
    /// them is added.
    pub fn first_contradiction(
        &mut self,
        constraints: &[Constraint<S>],
    ) -> Option<(usize, Conflict<S>)> {
        let (first, mut conflicts) = (self.entries.len(), Vec::new());
        let failed = self.propagate(constraints.iter().cloned(), &mut conflicts);
        self.take_back(first);
        Some((failed? - first, conflicts.pop()?))
    }

    /// Gives the entry that closed a contradiction, if one did.
    fn propagate(
        &mut self,
        constraints: impl IntoIterator<Item = Constraint<S>>,
        conflicts: &mut Vec<Conflict<S>>,
    ) -> Option<usize> {
        let (group, first) = (self.failed.len(), self.entries.len());
        self.failed.push(false);
        let entry = |constraint| Entry {
            constraint,
            group,
            open: true,
        };
        self.entries.extend(constraints.into_iter().map(entry));
        (first..self.entries.len())
            .find(|&id| !self.entries[id].constraint.tentative && !self.settle(id, conflicts))
    }

    fn take_back(&mut self, first: usize) {
        self.roll_back();
        self.entries[first..]
            .iter_mut()
            .for_each(|entry| entry.open = false);
    }

    /// Solves what propagation left, in the order of adding: equations, then relations between
    /// arrays, then tentative constraints.
    pub fn finish(&mut self) -> Vec<Conflict<S>> {
        let mut order: Vec<usize> = (0..self.entries.len())
            .filter(|&id| self.entries[id].open)
            .collect();
        let mut uses = FxHashMap::default();
        for term in order
            .iter()
            .flat_map(|&id| &self.entries[id].constraint.terms)
        {
            term.unknowns()
                .for_each(|variable| *uses.entry(variable).or_default() += 1);
        }
        self.uses = Some(uses);
        self.watchers.clear();
        order.sort_by_key(|&id| {
            let constraint = &self.entries[id].constraint;
            (
                constraint.tentative,
                !matches!(constraint.relation, Relation::Equal),
            )
        });
        let mut conflicts = Vec::new();
        for id in order {
            if self.failed[self.entries[id].group] || self.settle(id, &mut conflicts) {
                self.commit();
            } else {
                self.roll_back();
                self.entries[id].open = false;
            }
        }
        conflicts
    }

    /// The term with everything solved so far put in.
    pub fn resolve(&mut self, term: &Term<S>) -> Result<Term<S>, Overflow> {
        let resolved = self.substitution.resolve(term);
        self.substitution.commit();
        resolved
    }

    /// The quotient of the sides of each comparison of marked terms that held.
    pub fn take_agreements(&mut self) -> Vec<Trace> {
        std::mem::take(&mut self.agreements)
    }

    pub fn is_solved(&self, variable: Var) -> bool {
        self.substitution.contains(variable)
    }

    /// The relations between arrays that still wait for a unit, resolved.
    pub fn waiting(&mut self) -> Vec<Constraint<S>> {
        let open = self
            .entries
            .iter()
            .filter(|entry| entry.open && !self.failed[entry.group]);
        let resolved = open.filter_map(|entry| {
            entry
                .constraint
                .map_terms(|term| self.substitution.resolve(term))
                .ok()
        });
        resolved.collect()
    }

    fn commit(&mut self) {
        self.substitution.commit();
        self.used.clear();
    }

    fn roll_back(&mut self) {
        self.substitution.roll_back();
        for id in self.used.drain(..) {
            self.entries[id].open = true;
        }
    }

    /// Applies one constraint and all that follows from it. False on a contradiction.
    fn settle(&mut self, closing: usize, conflicts: &mut Vec<Conflict<S>>) -> bool {
        let mut queue = VecDeque::new();
        let mut next = Some(closing);
        let tentative = self.entries[closing].constraint.tentative;
        while let Some(id) = next {
            let overflow = |_| Some((Problem::Overflow, [Unit::one(), Unit::one()].map(Term::of)));
            if let Some((problem, [left, right])) = self
                .apply(id, id == closing, &mut queue)
                .unwrap_or_else(overflow)
            {
                let site = |id: usize| self.entries[id].constraint.site.clone();
                let tentative = tentative || left.tentative || right.tentative;
                let earlier = (id != closing).then(|| site(id));
                conflicts.push(Conflict {
                    problem,
                    site: site(closing),
                    earlier,
                    left,
                    right,
                    tentative,
                });
                if problem.is_contradiction() {
                    self.failed[self.entries[closing].group] = true;
                    return false;
                }
            }
            next = queue.pop_front();
        }
        true
    }

    /// Uses one constraint if enough is known, and queues those that may follow.
    fn apply(
        &mut self,
        id: usize,
        is_new: bool,
        queue: &mut VecDeque<usize>,
    ) -> Result<Option<Objection<S>>, Overflow> {
        if !self.entries[id].open {
            return Ok(None);
        }
        let constraint = &self.entries[id].constraint;
        let terms = constraint
            .terms
            .iter()
            .map(|term| self.substitution.resolve(term));
        let terms: Resolved<S> = terms.collect::<Result<_, _>>()?;
        let held: SmallVec<[Var; 4]> = terms.iter().flat_map(Term::unknowns).collect();
        let (sides, is_tentative) = (constraint.relation.equation(terms)?, constraint.tentative);
        let unknowns = sides
            .as_ref()
            .map(|[left, right]| net_unknowns(left, right))
            .unwrap_or_default();
        let eliminating = self.uses.is_some();
        let Some([left, right]) = sides.filter(|_| unknowns.len() <= 1 || eliminating) else {
            // Under propagation, an equation's unknowns only ever become fewer.
            if is_new || eliminating {
                held.into_iter()
                    .for_each(|variable| self.watch(variable, id));
            }
            return Ok(None);
        };
        self.entries[id].open = false;
        self.used.push(id);
        let Some(pivot) = self.pivot(&unknowns) else {
            let problem = compare(&left, &right);
            if !matches!(problem, Some(Problem::Dimension | Problem::Scale(_))) {
                let trace = Some(left.trace.over(&right.trace));
                self.agreements.extend(trace.filter(|own| !own.is_empty()));
            }
            if problem.is_none() {
                self.sharpen(id, &left, &right);
            }
            return Ok(problem.map(|problem| (problem, [left, right])));
        };
        let mut value = isolate(pivot, left, right)?;
        value.eliminated |= eliminating && value.is_known() && !is_tentative;
        value.tentative |= is_tentative;
        self.bind(pivot, value, self.entries[id].constraint.site.clone());
        queue.extend(self.watchers.get(&pivot).into_iter().flatten());
        Ok(None)
    }

    fn watch(&mut self, variable: Var, id: usize) {
        let watchers = self.watchers.entry(variable).or_default();
        if watchers.last() != Some(&id) {
            watchers.push(id);
        }
    }

    /// The unknown to solve for. Choosing a little-used one keeps the other equations short.
    fn pivot(&self, unknowns: &[Var]) -> Option<Var> {
        let cost = |variable: &Var| {
            (
                self.ranks.get(variable).unwrap_or(&0),
                self.uses.as_ref().and_then(|uses| uses.get(variable)),
            )
        };
        unknowns.iter().copied().min_by_key(cost)
    }

    fn bind(&mut self, variable: Var, mut value: Term<S>, site: S) {
        if !value.plain && value.unit.has_offset() {
            value.unit = value.unit.without_offset().without_spelling();
        }
        let unit = value.is_known().then(|| value.unit.clone());
        value.derivation = value.derivation.then(Step::Inferred {
            site,
            variable,
            unit,
        });
        self.substitution.set(variable, value);
    }

    /// After `y = 1000*x`, `y` may be in m or in mm. A copy to a variable in mm settles it.
    fn sharpen(&mut self, id: usize, left: &Term<S>, right: &Term<S>) {
        let constraint = &self.entries[id].constraint;
        if !matches!(constraint.relation, Relation::Equal)
            || constraint.tentative
            || left.unit.same_scale(&right.unit)
        {
            return;
        }
        let mut sides = constraint.terms.iter().zip([right, left]);
        let exact =
            |other: &Term<S>| other.is_known() && other.factors.is_none() && !other.tentative;
        if let Some((variable, other)) = sides
            .find_map(|(side, other)| Some((side.as_unknown()?, exact(other).then_some(other)?)))
        {
            self.bind(variable, other.clone().computed(), constraint.site.clone());
        }
    }
}

type Objection<S> = (Problem, [Term<S>; 2]);

/// The unknowns that do not cancel between the two sides.
fn net_unknowns<S: Clone>(left: &Term<S>, right: &Term<S>) -> SmallVec<[Var; 4]> {
    let on_left = left
        .unknowns
        .iter()
        .filter(|unknown| !right.unknowns.contains(unknown));
    let on_right = right
        .unknowns()
        .filter(|&variable| !left.unknowns().any(|own| own == variable));
    on_left
        .map(|&(variable, _)| variable)
        .chain(on_right)
        .collect()
}

/// Solves `left = right` for `variable`, in the way that keeps a spelling if there is one.
fn isolate<S: Clone>(
    variable: Var,
    mut left: Term<S>,
    mut right: Term<S>,
) -> Result<Term<S>, Overflow> {
    let (on_left, on_right) = (left.remove(variable), right.remove(variable));
    let exponent = bounded(on_left.checked_sub(&on_right))?;
    let (own, other) = if exponent.is_positive() {
        (left, right)
    } else {
        (right, left)
    };
    let plain = own.plain && other.plain && exponent.abs().is_one();
    let mut value = other.over(&own)?.pow(exponent.abs().recip())?;
    value.plain = plain;
    value.eliminated |= !on_left.is_zero() && !on_right.is_zero();
    Ok(value)
}
