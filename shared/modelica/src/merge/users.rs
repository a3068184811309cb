//! Asks the other classes that can see a doubted declaration whether its unit fits them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Target};
use unitcheck_frontend::tree::ById;
use unitcheck_syntax::ast::{Declared, Element, Restriction};

use crate::triage::{Assessor, DeclarationKey, Reach};
use crate::workers;

/// How many levels of components and bases may lie between a user and the declaring class.
const MAX_DEPTH: usize = 4;
/// A declaration with more users than this is taken to be right.
const MAX_USERS: usize = 400;

/// Those of the declarations on which an agreement in one of `targets` rests. Each comes with
/// the classes that doubt it, which need not be asked.
pub(super) fn borne_out<'l>(
    library: &'l Library,
    config: &'l Config,
    targets: &'l [Target<'l>],
    declarations: BTreeMap<&Reach, BTreeSet<&str>>,
) -> FxHashSet<DeclarationKey> {
    if declarations.is_empty() {
        return FxHashSet::default();
    }
    let holders = holders(targets);
    let users = declarations.par_iter().map(|(reach, doubters)| {
        let mut users = users(targets, &holders, reach);
        users.retain(|&at| !doubters.contains(targets[at].name().as_str()));
        (reach.key, users)
    });
    let (mut borne_out, mut questions) = (FxHashSet::default(), BTreeMap::<_, Vec<_>>::new());
    for (key, users) in users.collect::<Vec<_>>() {
        match users.len() > MAX_USERS {
            true => drop(borne_out.insert(key)),
            false => (users.into_iter()).for_each(|at| questions.entry(at).or_default().push(key)),
        }
    }
    let asked: Vec<_> = questions.keys().map(|&at| targets[at].clone()).collect();
    let by_class: FxHashMap<_, _> = (questions.into_iter())
        .map(|(at, keys)| (ById(targets[at].definition), keys))
        .collect();
    // One user is enough for each declaration, so which thread comes first changes no answer.
    let borne_out = Mutex::new(borne_out);
    let answers = || borne_out.lock().unwrap_or_else(PoisonError::into_inner);
    workers::for_each(library, config, &asked, |checker, target| {
        let keys = &by_class[&ById(target.definition)];
        let is_open = keys.iter().any(|key| !answers().contains(key));
        if is_open && let Some(class) = checker.tree.class_below(target.root, &target.names) {
            let supported = Assessor::new(checker).supported(class);
            answers().extend(keys.iter().filter(|key| supported.contains(key)));
        }
    });
    std::mem::take(&mut answers())
}

/// For the last part of each class name, the targets that extend it or have a component of it.
fn holders<'l>(targets: &[Target<'l>]) -> FxHashMap<&'l str, Vec<usize>> {
    let mut holders = FxHashMap::<_, Vec<_>>::default();
    for (at, target) in targets.iter().enumerate() {
        let used = target
            .definition
            .elements
            .iter()
            .filter_map(|element| match element {
                Element::Extends(clause) => clause.base.parts.last(),
                Element::Declaration(declaration) => match &declaration.declared {
                    Declared::Component(component) => component.class.parts.last(),
                    Declared::Class(_) => None,
                },
            });
        used.for_each(|part| holders.entry(part.name.as_str()).or_default().push(at));
    }
    holders
}

/// The targets that may name the variable. Going by names alone, this errs toward too many.
fn users(
    targets: &[Target<'_>],
    holders: &FxHashMap<&str, Vec<usize>>,
    reach: &Reach,
) -> Vec<usize> {
    let names = |at: usize, name: &str| {
        let Target {
            file, definition, ..
        } = &targets[at];
        let text = &file.source.text()[definition.range.bytes()];
        let is_word = |start: usize| {
            let continues = |c: char| c.is_alphanumeric() || c == '_';
            !text[..start].ends_with(continues)
                && !text[start + name.len()..].starts_with(continues)
        };
        definition.restriction != Restriction::Package
            && memchr::memmem::find_iter(text.as_bytes(), name).any(is_word)
    };
    if reach.is_global {
        return (0..targets.len())
            .filter(|&at| names(at, &reach.name))
            .collect();
    }
    let (mut found, mut classes) = (BTreeSet::new(), vec![reach.class.as_str()]);
    for _ in 0..MAX_DEPTH {
        let next = classes
            .iter()
            .filter_map(|class| holders.get(class))
            .flatten();
        let next = next.filter(|&&at| found.insert(at));
        classes = next
            .map(|&at| targets[at].definition.name.name.as_str())
            .collect();
    }
    found
        .into_iter()
        .filter(|&at| names(at, &reach.name))
        .collect()
}
