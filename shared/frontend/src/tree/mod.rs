//! Classes and instances, built as far as they are looked at. Each thread has its own tree.

mod attribute;
mod callee;
mod class;
mod instance;
mod layout;
mod lookup;
mod member;

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use rustc_hash::FxHashMap;
use typed_arena::Arena;
use unitcheck_report::Span;
use unitcheck_syntax::ast::{Expr, Range};

pub use attribute::Attribute;
pub use callee::Callee;
pub use class::{Class, Primitive, covers};
pub use instance::{Binding, Instance, Modifier};
pub use layout::Layout;
pub use lookup::{Cause, Found, Unresolved};
pub use member::Member;

use crate::library::{Library, Root};

/// How deep classes may extend, alias or contain one another.
pub const MAX_DEPTH: u32 = 2_000;

#[derive(Default)]
pub struct Arenas<'a> {
    classes: Arena<Class<'a>>,
    instances: Arena<Instance<'a>>,
}

pub struct Tree<'a> {
    pub library: &'a Library,
    arenas: &'a Arenas<'a>,
    roots: RefCell<FxHashMap<ById<'a, Root>, Option<&'a Class<'a>>>>,
    predefined: Vec<&'a Class<'a>>,
    visible: RefCell<lookup::Visible<'a>>,
    wide: RefCell<member::WideModifications<'a>>,
    /// How many layouts and members are being built, one inside the other.
    depth: Cell<u32>,
    /// How many instances were made.
    count: Cell<u32>,
}

impl<'a> Tree<'a> {
    pub fn new(library: &'a Library, arenas: &'a Arenas<'a>) -> Self {
        let predefined = library.prelude.ast.classes.iter();
        let predefined = predefined.map(|definition| {
            &*arenas
                .classes
                .alloc(Class::new(definition, &library.prelude, None, None))
        });
        Self {
            library,
            arenas,
            roots: RefCell::default(),
            visible: RefCell::default(),
            wide: RefCell::default(),
            predefined: predefined.collect(),
            depth: 0.into(),
            count: 0.into(),
        }
    }

    pub fn instance_count(&self) -> usize {
        self.count.get() as usize
    }

    /// Runs `build` one level deeper; `None` beyond the limit.
    pub fn deeper<T>(&self, build: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        (depth < MAX_DEPTH).then(|| {
            self.depth.set(depth + 1);
            let built = build();
            self.depth.set(depth);
            built
        })
    }
}

/// Where text was written: in `class`, which is the class of `instance` or one of its bases.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub instance: &'a Instance<'a>,
    pub class: &'a Class<'a>,
}

impl Scope<'_> {
    pub fn span(&self, range: Range) -> Span {
        self.class.file.span(range)
    }
}

/// An expression, with the scope that gives its names their meaning.
#[derive(Clone, Copy)]
pub struct Scoped<'a> {
    pub expr: &'a Expr,
    pub scope: Scope<'a>,
}

/// A reference that is compared and hashed by its address.
pub struct ById<'a, T>(pub &'a T);

impl<T> Clone for ById<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ById<'_, T> {}

impl<T> PartialEq for ById<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for ById<'_, T> {}

impl<T> Hash for ById<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl<T> Deref for ById<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}
