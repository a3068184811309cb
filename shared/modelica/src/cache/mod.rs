//! Solves a class once for each set of modifications that matter (Broman 2008).

mod key;

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;
use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{ById, Class, Instance, Tree};

use self::key::Key;
use crate::fault::{MAX_COMPONENT_DEPTH, MAX_INSTANCES, MAX_RECURSIVE_INSTANCES, Refusal};
use crate::summary::Summary;

/// How many solutions of one key are tried. Where every instance differs, none would fit.
const MAX_VARIANTS: usize = 24;
/// How deep calls are followed for their signatures.
const MAX_CALL_DEPTH: usize = 200;

type Solve<'s, 'a> = &'s dyn Fn(&'a Instance<'a>) -> Summary<'a>;

pub(crate) struct Cache<'a> {
    summaries: &'a Arena<Summary<'a>>,
    /// How many instances were solved for the class at hand, and how many were recursive.
    solved: Cell<usize>,
    recursive: Cell<usize>,
    /// The newest last.
    variants: RefCell<FxHashMap<Key<'a>, Vec<&'a Summary<'a>>>>,
    plain: RefCell<FxHashMap<ById<'a, Class<'a>>, &'a Summary<'a>>>,
    in_progress: RefCell<FxHashSet<ById<'a, Class<'a>>>>,
}

impl<'a> Cache<'a> {
    pub fn new(summaries: &'a Arena<Summary<'a>>) -> Self {
        Self {
            summaries,
            solved: Cell::new(0),
            recursive: Cell::new(0),
            variants: RefCell::default(),
            plain: RefCell::default(),
            in_progress: RefCell::default(),
        }
    }

    /// Each class has the limits to itself.
    pub fn begin_class(&self) {
        self.solved.set(0);
        self.recursive.set(0);
    }

    pub fn of_class(
        &self,
        tree: &'a Tree<'a>,
        class: &'a Class<'a>,
        solve: Solve<'_, 'a>,
    ) -> Option<&'a Summary<'a>> {
        if let Some(&known) = self.plain.borrow().get(&ById(class)) {
            return Some(known);
        }
        if self.in_progress.borrow().len() >= MAX_CALL_DEPTH
            || !self.in_progress.borrow_mut().insert(ById(class))
        {
            return None;
        }
        let (instance, key) = (tree.plain(class), (ById(class), Vec::new()));
        let summary = self.solve_once(key, instance, &mut Evaluator::new(tree, instance), solve);
        self.in_progress.borrow_mut().remove(&ById(class));
        self.plain.borrow_mut().insert(ById(class), summary);
        Some(summary)
    }

    pub fn of_component(
        &self,
        tree: &'a Tree<'a>,
        component: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
        solve: Solve<'_, 'a>,
    ) -> Result<&'a Summary<'a>, Refusal> {
        let again = recurrence(component);
        self.recursive
            .update(|count| count + usize::from(again.is_some()));
        if again.is_some() && self.recursive.get() > MAX_RECURSIVE_INSTANCES {
            Err(Refusal::TooRecursive)
        } else if again.is_some_and(|again| !may_end(component, again, evaluator)) {
            Err(Refusal::ContainsItself)
        } else if component.depth > MAX_COMPONENT_DEPTH {
            Err(Refusal::TooDeep)
        } else if self.solved.get() > MAX_INSTANCES {
            Err(Refusal::TooMany)
        } else {
            let key = key::of(tree, evaluator, component);
            Ok(self.solve_once(key, component, evaluator, solve))
        }
    }

    fn solve_once(
        &self,
        key: Key<'a>,
        instance: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
        solve: Solve<'_, 'a>,
    ) -> &'a Summary<'a> {
        if let Some(variants) = self.variants.borrow().get(&key)
            && let Some(known) = variants
                .iter()
                .rev()
                .find(|known| evaluator.replay(instance, &known.reads))
        {
            return known;
        }
        self.solved.update(|count| count + 1);
        let summary = &*self.summaries.alloc(solve(instance));
        evaluator.replay(instance, &summary.reads);
        let mut cache = self.variants.borrow_mut();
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
