//! What one thread has worked out about the source, and keeps from class to class.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use typed_arena::Arena;
use unitcheck_config::Config;
use unitcheck_frontend::tree::{ById, Class, Instance, Tree};
use unitcheck_syntax::ast::{self, Name};

use crate::definitions::{Definitions, System, Systems};
use crate::fault::Fault;
use crate::settings::Settings;
use crate::site::Term;
use crate::summary::Paths;

type Table<K, V> = RefCell<FxHashMap<K, V>>;

/// A declaration, its type, its `unit`, and whether it is a block's parameter.
type Declaration<'a> = (
    ById<'a, ast::Component>,
    ById<'a, ast::Class>,
    ById<'a, ast::Expr>,
    bool,
);

pub(crate) struct Env<'a> {
    pub tree: &'a Tree<'a>,
    pub config: &'a Config,
    pub paths: RefCell<Paths>,
    pub faults: &'a Arena<Fault<'a>>,
    /// For two classes of connectors or records: the members whose units may differ.
    pub counterparts: Table<[ById<'a, Class<'a>>; 2], Rc<[Name]>>,
    /// For constants without a unit: whether the value is made of literals alone.
    pub literal_constants: Table<ById<'a, Instance<'a>>, bool>,
    /// For those that hold a quantity: its unit.
    pub constant_units: Table<ById<'a, Instance<'a>>, Option<Term>>,
    systems: Systems<'a>,
    settings: Table<ById<'a, ast::Class>, Settings>,
    /// The instances of one declaration share the unit that a plain string gives them.
    pub shared_units: Table<Declaration<'a>, Rc<Term>>,
    /// By the number of the instance.
    fixed_units: RefCell<Vec<Option<Rc<Term>>>>,
}

impl<'a> Env<'a> {
    pub fn new(tree: &'a Tree<'a>, config: &'a Config, faults: &'a Arena<Fault<'a>>) -> Self {
        Self {
            tree,
            config,
            paths: RefCell::default(),
            faults,
            counterparts: Table::default(),
            literal_constants: Table::default(),
            constant_units: Table::default(),
            systems: Systems::default(),
            settings: Table::default(),
            shared_units: Table::default(),
            fixed_units: RefCell::default(),
        }
    }

    pub fn settings(&self, class: &'a Class<'a>) -> Settings {
        let mut known = self.settings.borrow_mut();
        let entry = known.entry(ById(class.definition));
        *entry.or_insert_with(|| Settings::of(class, self.config))
    }

    /// The definitions of a class, its bases and the classes around them, outermost first.
    pub fn definitions(&self, class: &'a Class<'a>) -> Definitions<'a> {
        self.systems.in_scope(self.tree, class)
    }

    pub fn system(&self, natural: Option<usize>, definitions: &Definitions<'a>) -> Rc<System<'a>> {
        self.systems.get(self.config, natural, definitions)
    }

    /// The system in which the unit strings of a class's own text are read.
    pub fn lexical_system(&self, class: &'a Class<'a>) -> Rc<System<'a>> {
        self.system(self.settings(class).natural, &self.definitions(class))
    }

    /// The unit that a plain string declares, if it has been read.
    pub fn fixed_unit(&self, variable: &Instance<'a>) -> Option<Rc<Term>> {
        self.fixed_units
            .borrow()
            .get(variable.number as usize)?
            .clone()
    }

    pub fn keep_fixed_unit(&self, variable: &Instance<'a>, term: Rc<Term>) {
        let (mut known, at) = (self.fixed_units.borrow_mut(), variable.number as usize);
        if known.len() <= at {
            known.resize(at + 1, None);
        }
        known[at] = Some(term);
    }
}
