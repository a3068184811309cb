//! The Real signals that `connect` joins in a class and its bases.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::tree::{ById, Instance, Scope};
use unitcheck_syntax::ast::{Causality, ExprKind, Reference, Statement, StatementKind};

use super::facts::{Facts, Profile};

/// A signal with more ends than this is followed no further.
const MAX_ENDS: usize = 64;

/// A connector, or one element of it. 0 stands for all of it.
pub(super) type End<'a> = (ById<'a, Instance<'a>>, i64);

#[derive(Default)]
pub(super) struct Signals<'a> {
    partners: FxHashMap<End<'a>, Vec<End<'a>>>,
}

impl<'a> Signals<'a> {
    pub fn of(facts: &Facts<'_, 'a>) -> Self {
        let mut signals = Self::default();
        for &class in &facts.tree.layout_of(facts.root).levels {
            signals.add(
                facts,
                Scope {
                    instance: facts.root,
                    class,
                },
                &class.definition.body,
            );
        }
        signals
    }

    fn add(&mut self, facts: &Facts<'_, 'a>, scope: Scope<'a>, statements: &'a [Statement]) {
        let end = |name: &Reference| {
            let connector = facts
                .component(scope, name)
                .filter(|found| facts.is_real(found))?;
            match &*name.parts.last()?.subscripts {
                [] => Some((ById(connector), 0)),
                [index] if let ExprKind::Integer(index) = index.kind => {
                    Some((ById(connector), index))
                }
                _ => None,
            }
        };
        for statement in statements {
            match &statement.kind {
                StatementKind::Connect(ends) => {
                    if let Some(from) = end(&ends[0])
                        && let Some(to) = end(&ends[1])
                    {
                        self.partners.entry(from).or_default().push(to);
                        self.partners.entry(to).or_default().push(from);
                    }
                }
                StatementKind::For(_, body) => self.add(facts, scope, body),
                StatementKind::If(branches) => branches
                    .iter()
                    .for_each(|branch| self.add(facts, scope, &branch.body)),
                _ => {}
            }
        }
    }

    /// All connectors on the signal, this one first.
    pub fn ends(&self, start: End<'a>) -> Vec<&'a Instance<'a>> {
        let (mut ends, mut seen, mut next) = (vec![start], FxHashSet::from_iter([start]), 0);
        while let Some(end) = ends.get(next).filter(|_| ends.len() < MAX_ENDS) {
            let partners = self.partners.get(end).into_iter().flatten().take(MAX_ENDS);
            ends.extend(partners.filter(|partner| seen.insert(**partner)));
            next += 1;
        }
        ends.into_iter().map(|(connector, _)| connector.0).collect()
    }
}

/// What declarations say about a signal: on the signal itself, or on what it is a plain copy of.
pub(super) fn declared<'a>(facts: &Facts<'_, 'a>, start: End<'a>) -> Option<Profile<'a>> {
    let ends = facts.signals().ends(start);
    let profiles = ends
        .iter()
        .filter(|end| facts.unit(end).is_some())
        .map(|end| facts.profile(end));
    let telling = |profile: &Profile| {
        let variable = profile.variable();
        (
            !variable.is_declared_difference(),
            !variable.is_declared_absolute(),
        )
    };
    profiles.min_by_key(telling).or_else(|| {
        let copy = ends
            .iter()
            .filter_map(|end| facts.inferred(end))
            .find(|inferred| inferred.is_copy)?;
        Some(Profile {
            unit: Some(copy.unit),
            ..Profile::default()
        })
    })
}

/// The Real inputs and outputs of a block.
pub(super) fn connectors<'a>(
    facts: &Facts<'_, 'a>,
    block: &'a Instance<'a>,
) -> Vec<&'a Instance<'a>> {
    let mut members = facts.tree.components(block);
    members
        .retain(|member| facts.is_real(member) && facts.tree.causality(member) != Causality::None);
    members
}
