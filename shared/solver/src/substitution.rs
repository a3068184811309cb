//! The unknowns that are solved, with a way to take changes back.

use rustc_hash::FxHashMap;
use unitcheck_units::Overflow;

use crate::{Term, Var};

pub(crate) struct Substitution<S> {
    /// A value may hold unknowns that were solved later.
    values: FxHashMap<Var, Term<S>>,
    /// What each change since the last commit replaced.
    trail: Vec<(Var, Option<Term<S>>)>,
}

impl<S: Clone> Substitution<S> {
    pub fn new() -> Self {
        Self {
            values: FxHashMap::default(),
            trail: Vec::new(),
        }
    }

    pub fn contains(&self, variable: Var) -> bool {
        self.values.contains_key(&variable)
    }

    pub fn set(&mut self, variable: Var, value: Term<S>) {
        self.trail
            .push((variable, self.values.insert(variable, value)));
    }

    pub fn commit(&mut self) {
        self.trail.clear();
    }

    pub fn roll_back(&mut self) {
        for (variable, previous) in self.trail.drain(..).rev() {
            match previous {
                Some(value) => self.values.insert(variable, value),
                None => self.values.remove(&variable),
            };
        }
    }

    /// The term with only unsolved unknowns left in it.
    pub fn resolve(&mut self, term: &Term<S>) -> Result<Term<S>, Overflow> {
        if !term.unknowns().any(|variable| self.contains(variable)) {
            return Ok(term.clone());
        }
        for variable in term.unknowns() {
            self.refresh(variable)?;
        }
        term.substitute(|variable| self.values.get(&variable).cloned())
    }

    /// Whether the variable's value holds an unknown that has been solved since.
    fn is_stale(&self, variable: Var) -> bool {
        self.values
            .get(&variable)
            .is_some_and(|value| value.unknowns().any(|inner| self.contains(inner)))
    }

    /// Brings a value up to date, without recursion: chains can be very long.
    fn refresh(&mut self, variable: Var) -> Result<(), Overflow> {
        if !self.is_stale(variable) {
            return Ok(());
        }
        let mut stack = vec![variable];
        while let Some(&top) = stack.last() {
            let value = &self.values[&top];
            let depth = stack.len();
            stack.extend(value.unknowns().filter(|&inner| self.is_stale(inner)));
            if stack.len() == depth {
                let fresh = value.substitute(|inner| self.values.get(&inner).cloned())?;
                self.set(top, fresh);
                stack.pop();
            }
        }
        Ok(())
    }
}
