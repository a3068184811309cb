//! Solves a class once for each set of modifications that matter (Broman 2008).

mod key;
mod limits;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{ById, Class, Instance, Tree};

use self::key::Key;
use self::limits::{Limits, Validity};
use crate::fault::Refusal;
use crate::summary::Summary;

/// How many solutions of one key are tried. Where every instance differs, none would fit.
const MAX_VARIANTS: usize = 24;

type Solve<'s, 'a> = &'s dyn Fn(&'a Instance<'a>) -> Summary<'a>;
type Entry<'a> = (&'a Summary<'a>, Validity);

pub(crate) struct Cache<'a> {
    summaries: &'a Arena<Summary<'a>>,
    limits: Limits,
    /// The newest last.
    variants: RefCell<FxHashMap<Key<'a>, Vec<Entry<'a>>>>,
    plain: RefCell<FxHashMap<ById<'a, Class<'a>>, Entry<'a>>>,
    in_progress: RefCell<FxHashSet<ById<'a, Class<'a>>>>,
}

impl<'a> Cache<'a> {
    pub fn new(summaries: &'a Arena<Summary<'a>>) -> Self {
        Self {
            summaries,
            limits: Limits::default(),
            variants: RefCell::default(),
            plain: RefCell::default(),
            in_progress: RefCell::default(),
        }
    }

    /// Each class has the limits to itself.
    pub fn begin_class(&self) {
        self.limits.begin_class();
    }

    pub fn of_class(
        &self,
        tree: &'a Tree<'a>,
        class: &'a Class<'a>,
        solve: Solve<'_, 'a>,
    ) -> Option<&'a Summary<'a>> {
        let instance = tree.plain(class);
        let find = || {
            let known = self.plain.borrow().get(&ById(class)).copied();
            if let Some((summary, validity)) =
                known.filter(|&(_, validity)| self.limits.allows(instance, validity))
            {
                self.limits.include(instance, validity);
                return Some(summary);
            }
            self.in_progress
                .borrow_mut()
                .insert(ById(class))
                .then_some(())?;
            let key = (ById(class), Vec::new());
            let entry = self.solve_once(key, instance, &mut Evaluator::new(tree, instance), solve);
            self.in_progress.borrow_mut().remove(&ById(class));
            self.plain.borrow_mut().insert(ById(class), entry);
            Some(entry.0)
        };
        self.limits.call(find)?
    }

    pub fn of_component(
        &self,
        tree: &'a Tree<'a>,
        component: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
        solve: Solve<'_, 'a>,
    ) -> Result<&'a Summary<'a>, Refusal> {
        self.limits.admit(component, evaluator)?;
        let key = key::of(tree, evaluator, component);
        Ok(self.solve_once(key, component, evaluator, solve).0)
    }

    fn solve_once(
        &self,
        key: Key<'a>,
        instance: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
        solve: Solve<'_, 'a>,
    ) -> Entry<'a> {
        let fits = |(summary, validity): &Entry<'a>| {
            self.limits.allows(instance, *validity) && evaluator.replay(instance, &summary.reads)
        };
        let known = self
            .variants
            .borrow()
            .get(&key)
            .and_then(|all| all.iter().copied().rfind(fits));
        #[cfg(test)]
        let known = known.filter(|_| !tests::IS_OFF.get());
        let entry = known.unwrap_or_else(|| {
            let (summary, validity) = self.limits.measure(instance, || solve(instance));
            let entry = (&*self.summaries.alloc(summary), validity);
            evaluator.replay(instance, &entry.0.reads);
            let mut cache = self.variants.borrow_mut();
            let variants = cache.entry(key).or_default();
            variants.push(entry);
            variants.drain(..variants.len().saturating_sub(MAX_VARIANTS));
            entry
        });
        self.limits.include(instance, entry.1);
        entry
    }
}
