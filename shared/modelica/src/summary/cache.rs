//! Solves a class once for each set of modifications that matter (Broman 2008).

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Summary;
use super::key::{self, Key};
use crate::checker::Checker;
use crate::lower;
use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{ById, Class, Instance};

/// How deep components may lie inside one another.
pub(crate) const MAX_COMPONENT_DEPTH: u32 = 256;
/// How many different instances one class may hold.
const MAX_INSTANCES: usize = 250_000;
/// How many of them may lie inside instances of their own declaration.
const MAX_RECURSIVE_INSTANCES: usize = 5_000;
/// How many solutions of one key are tried. Where every instance differs, none would fit.
const MAX_VARIANTS: usize = 24;
/// How deep calls are followed for their signatures.
const MAX_CALL_DEPTH: usize = 200;

/// Why a component was not solved.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    ContainsItself,
    TooDeep,
    TooMany,
    TooRecursive,
}

impl Refusal {
    pub fn reason(self) -> String {
        match self {
            Self::ContainsItself => "its class contains itself".to_owned(),
            Self::TooDeep => {
                format!("components nest deeper than the limit of {MAX_COMPONENT_DEPTH}")
            }
            Self::TooMany => {
                format!("the class has more than the limit of {MAX_INSTANCES} different instances")
            }
            Self::TooRecursive => format!(
                "the class has more than the limit of {MAX_RECURSIVE_INSTANCES} instances that lie inside themselves"
            ),
        }
    }
}

#[derive(Default)]
pub(crate) struct Cache<'a> {
    /// How many instances were solved for the class at hand, and how many were recursive.
    solved: Cell<usize>,
    recursive: Cell<usize>,
    /// The newest last.
    variants: RefCell<FxHashMap<Key<'a>, Vec<&'a Summary<'a>>>>,
    plain: RefCell<FxHashMap<ById<'a, Class<'a>>, &'a Summary<'a>>>,
    in_progress: RefCell<FxHashSet<ById<'a, Class<'a>>>>,
}

impl Cache<'_> {
    /// Each class has the limits to itself.
    pub fn begin_class(&self) {
        self.solved.set(0);
        self.recursive.set(0);
    }
}

impl<'a> Checker<'a> {
    /// The solution of a class as it stands. `None` for a function that is being solved.
    pub fn solve_class(&'a self, class: &'a Class<'a>) -> Option<&'a Summary<'a>> {
        if let Some(&known) = self.cache.plain.borrow().get(&ById(class)) {
            return Some(known);
        }
        if self.cache.in_progress.borrow().len() >= MAX_CALL_DEPTH
            || !self.cache.in_progress.borrow_mut().insert(ById(class))
        {
            return None;
        }
        let instance = self.tree.plain(class);
        let summary = self.solve_once(
            (ById(class), Vec::new()),
            instance,
            &mut Evaluator::new(self.tree, instance),
        );
        self.cache.in_progress.borrow_mut().remove(&ById(class));
        self.cache.plain.borrow_mut().insert(ById(class), summary);
        Some(summary)
    }

    /// `evaluator` is that of the component's holder, which comes to depend on what it reads.
    pub fn solve_component(
        &'a self,
        component: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
    ) -> Result<&'a Summary<'a>, Refusal> {
        let again = recurrence(component);
        self.cache
            .recursive
            .update(|count| count + usize::from(again.is_some()));
        if again.is_some() && self.cache.recursive.get() > MAX_RECURSIVE_INSTANCES {
            Err(Refusal::TooRecursive)
        } else if again.is_some_and(|again| !may_end(component, again, evaluator)) {
            Err(Refusal::ContainsItself)
        } else if component.depth > MAX_COMPONENT_DEPTH {
            Err(Refusal::TooDeep)
        } else if self.cache.solved.get() > MAX_INSTANCES {
            Err(Refusal::TooMany)
        } else {
            let key = key::of(self.tree, evaluator, component);
            Ok(self.solve_once(key, component, evaluator))
        }
    }

    fn solve_once(
        &'a self,
        key: Key<'a>,
        instance: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
    ) -> &'a Summary<'a> {
        let variants = self
            .cache
            .variants
            .borrow()
            .get(&key)
            .cloned()
            .unwrap_or_default();
        if let Some(known) = variants
            .into_iter()
            .rev()
            .find(|known| evaluator.replay(instance, &known.reads))
        {
            return known;
        }
        self.cache.solved.update(|count| count + 1);
        let summary = &*self.summaries.alloc(lower::solve(self, instance));
        evaluator.replay(instance, &summary.reads);
        let mut cache = self.cache.variants.borrow_mut();
        let variants = cache.entry(key).or_default();
        if variants.len() == MAX_VARIANTS {
            variants.remove(0);
        }
        variants.push(summary);
        summary
    }
}

/// The instance of the same declaration that lies two rounds above. One round is no proof of
/// recursion: a redeclaration can put a class inside itself.
fn recurrence<'a>(component: &'a Instance<'a>) -> Option<&'a Instance<'a>> {
    let declaration = |instance: &Instance<'a>| {
        instance
            .declaration
            .map(|(declaration, _)| ById(declaration))
    };
    component
        .upwards()
        .filter(|above| declaration(above) == declaration(component))
        .nth(2)
}

/// Whether a condition on the way down from `again` could end the recursion.
fn may_end<'a>(
    component: &'a Instance<'a>,
    again: &'a Instance<'a>,
    evaluator: &mut Evaluator<'a>,
) -> bool {
    let mut conditions = component
        .path_from(again)
        .into_iter()
        .filter_map(|instance| instance.condition);
    conditions.any(|condition| evaluator.evaluate(condition) == Some(Value::Boolean(true)))
}
