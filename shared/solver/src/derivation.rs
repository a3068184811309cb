//! Why a term has its unit: a graph of shared steps.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use unitcheck_units::Unit;

use crate::Var;

#[derive(Debug)]
pub enum Step<S> {
    /// The unit was given at `site`.
    Given { site: S, unit: Unit },
    /// The equation at `site` gave `variable` its unit, or (`None`) tied it to other variables.
    Inferred {
        site: S,
        variable: Var,
        unit: Option<Unit>,
    },
}

#[derive(Debug)]
pub struct Derivation<S>(Option<Rc<Node<S>>>);

#[derive(Debug)]
struct Node<S> {
    step: Option<Box<Step<S>>>,
    premises: [Derivation<S>; 2],
}

impl<S> Derivation<S> {
    pub(crate) const EMPTY: Self = Self(None);

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn then(self, step: Step<S>) -> Self {
        Self(Some(Rc::new(Node {
            step: Some(Box::new(step)),
            premises: [self, Self::EMPTY],
        })))
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Some(first), Some(second)) if !Rc::ptr_eq(first, second) => {
                Self(Some(Rc::new(Node {
                    step: None,
                    premises: [self.clone(), other.clone()],
                })))
            }
            (None, _) => other.clone(),
            _ => self.clone(),
        }
    }

    /// Each step once, the nearest first.
    pub fn steps(&self) -> impl Iterator<Item = &Step<S>> {
        let mut queue: VecDeque<&Node<S>> = self.0.as_deref().into_iter().collect();
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            while let Some(node) = queue.pop_front() {
                let premises = node
                    .premises
                    .iter()
                    .filter_map(|premise| premise.0.as_deref());
                queue.extend(premises.filter(|&premise| seen.insert(std::ptr::from_ref(premise))));
                if let Some(step) = &node.step {
                    return Some(&**step);
                }
            }
            None
        })
    }
}

impl<S> Clone for Derivation<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// A chain of equations can be longer than the stack is deep.
impl<S> Drop for Node<S> {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        let release = |node: &mut Self, orphans: &mut Vec<Self>| {
            orphans.extend(
                node.premises
                    .iter_mut()
                    .filter_map(|premise| Rc::into_inner(premise.0.take()?)),
            );
        };
        release(self, &mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            release(&mut orphan, &mut orphans);
        }
    }
}
