//! Takes each instance through the steps: constrain and solve, then the rules.

use std::cell::RefCell;
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;
use unitcheck_config::Config;
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::library::Library;
use unitcheck_frontend::tree::{Arenas, ById, Class, Instance, Tree};

use crate::cache::Cache;
use crate::env::Env;
use crate::fault::{Fault, Key, Refusal};
use crate::frame::Frame;
use crate::summary::{Summaries, Summary};
use crate::triage::Supported;
use crate::{rules, solve};

/// One thread's checker.
pub(crate) struct Checker<'a> {
    pub env: Env<'a>,
    pub cache: Cache<'a>,
    /// The faults that this thread has put into words already, and where.
    pub shown: RefCell<FxHashSet<(ById<'a, Fault<'a>>, Key)>>,
    /// For each class that the triage has asked about.
    pub supported: RefCell<FxHashMap<ById<'a, Class<'a>>, Supported>>,
}

impl<'a> Deref for Checker<'a> {
    type Target = Env<'a>;

    fn deref(&self) -> &Env<'a> {
        &self.env
    }
}

impl<'a> Summaries<'a> for Checker<'a> {
    fn of_class(&'a self, class: &'a Class<'a>) -> Option<&'a Summary<'a>> {
        self.cache
            .of_class(self.tree, class, &|instance| self.summarize(instance))
    }

    fn of_component(
        &'a self,
        component: &'a Instance<'a>,
        holder: &mut Evaluator<'a>,
    ) -> Result<&'a Summary<'a>, Refusal> {
        self.cache
            .of_component(self.tree, component, holder, &|instance| {
                self.summarize(instance)
            })
    }
}

impl<'a> Checker<'a> {
    /// The solution of a class as it stands.
    pub fn solve_class(&'a self, class: &'a Class<'a>) -> Option<&'a Summary<'a>> {
        self.of_class(class)
    }

    /// A frame for looking at a solved class again. What it reads splits no cache.
    pub fn frame(&'a self, class: &'a Class<'a>, summary: &Summary<'a>) -> Frame<'a> {
        Frame::new(&self.env, self, self.tree.plain(class)).after(summary)
    }

    fn summarize(&'a self, instance: &'a Instance<'a>) -> Summary<'a> {
        let mut frame = Frame::new(&self.env, self, instance);
        let solution = solve::instance(&mut frame);
        let mut summary = rules::judge_instance(&mut frame, solution);
        summary.reads = frame.evaluator.reads;
        summary
    }
}

/// Makes a checker, lends it to `work`, and frees all that it built.
pub(crate) fn with_checker<'l, T>(
    library: &'l Library,
    config: &'l Config,
    work: impl for<'a> FnOnce(&'a Checker<'a>, &'a &'l ()) -> T,
) -> T {
    let (arenas, summaries, faults) = (Arenas::default(), Arena::new(), Arena::new());
    let tree = Tree::new(library, &arenas);
    let checker = Checker {
        env: Env::new(&tree, config, &faults),
        cache: Cache::new(&summaries),
        shown: RefCell::default(),
        supported: RefCell::default(),
    };
    // The second argument tells `work` that the library outlives the checker.
    work(&checker, &&())
}
