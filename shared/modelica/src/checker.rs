//! What one thread keeps from class to class.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;
use unitcheck_config::Config;
use unitcheck_syntax::ast;

use crate::definitions::Systems;
use crate::fault::{Fault, Key};
use crate::lower::Counterparts;
use crate::settings::Settings;
use crate::site::Term;
use crate::summary::{Cache, Paths, Summary};
use unitcheck_frontend::library::Library;
use unitcheck_frontend::tree::{Arenas, ById, Class, Instance, Tree};

pub(crate) struct Checker<'a> {
    pub tree: &'a Tree<'a>,
    pub config: &'a Config,
    pub paths: RefCell<Paths>,
    pub cache: Cache<'a>,
    pub systems: Systems<'a>,
    pub counterparts: Counterparts<'a>,
    pub summaries: &'a Arena<Summary<'a>>,
    pub faults: &'a Arena<Fault<'a>>,
    /// For package constants without a unit: whether the value is made of literals alone.
    pub literal_constants: RefCell<FxHashMap<ById<'a, Instance<'a>>, bool>>,
    /// The faults that this thread has put into words already, and where.
    pub shown: RefCell<FxHashSet<(ById<'a, Fault<'a>>, Key)>>,
    /// The units that plain strings declare, by the number of the instance.
    pub declared: RefCell<Vec<Option<Box<Term>>>>,
    settings: RefCell<FxHashMap<ById<'a, ast::Class>, Settings>>,
}

impl<'a> Checker<'a> {
    pub fn settings(&self, class: &'a Class<'a>) -> Settings {
        *self
            .settings
            .borrow_mut()
            .entry(ById(class.definition))
            .or_insert_with(|| Settings::of(class, self.config))
    }
}

/// Makes a checker, lends it to `work`, and frees all that it built.
pub(crate) fn with_checker<'l, T>(
    library: &'l Library,
    config: &'l Config,
    work: impl for<'a> FnOnce(&'a Checker<'a>, &'a &'l ()) -> T,
) -> T {
    let (arenas, summaries, faults) = (&Arenas::default(), &Arena::new(), &Arena::new());
    let tree = Tree::new(library, arenas);
    let checker = Checker {
        tree: &tree,
        config,
        paths: RefCell::default(),
        cache: Cache::default(),
        systems: Systems::default(),
        counterparts: Counterparts::default(),
        summaries,
        faults,
        declared: RefCell::default(),
        literal_constants: RefCell::default(),
        shown: RefCell::default(),
        settings: RefCell::default(),
    };
    // The second argument tells `work` that the library outlives the checker.
    work(&checker, &&())
}
