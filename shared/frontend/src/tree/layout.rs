//! The elements of a class, its own and those it inherits, with the changes made to each.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_syntax::ast::{
    self, Argument, Causality, Change, Declaration, Declared, Element, Expr, Form, Name, Range,
    Reference, Restriction,
};

use super::lookup::Cause;
use super::{ById, Class, Instance, MAX_DEPTH, Primitive, Scope, Tree, Unresolved};
use crate::library::Entry;

/// Where a part of a layout was written.
#[derive(Clone, Copy)]
pub(super) enum Written<'a> {
    /// In the class or one of its bases.
    Inside(&'a Class<'a>),
    /// In a modification to the class.
    Outside(Scope<'a>),
}

impl<'a> Written<'a> {
    pub fn scope(self, instance: &'a Instance<'a>) -> Scope<'a> {
        match self {
            Self::Inside(class) => Scope { instance, class },
            Self::Outside(scope) => scope,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Text<'a> {
    Declaration(&'a Declaration),
    Stored(&'a Entry),
    Modification(&'a ast::Modification),
}

impl<'a> Text<'a> {
    pub fn of(argument: &'a Argument) -> Option<Self> {
        match &argument.change {
            Change::Modify(modification) => Some(Self::Modification(modification)),
            Change::Redeclare(declaration) => Some(Self::Declaration(declaration)),
            Change::Remove | Change::Disconnect(_) => None,
        }
    }

    fn is_same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Declaration(a), Self::Declaration(b)) => std::ptr::eq(a, b),
            (Self::Modification(a), Self::Modification(b)) => std::ptr::eq(a, b),
            _ => false,
        }
    }
}

#[derive(Clone)]
pub struct Slot<'a> {
    pub name: Name,
    pub(super) original: (Text<'a>, Written<'a>),
    /// Modifications and redeclarations, innermost first.
    pub(super) changes: Vec<(Text<'a>, Written<'a>)>,
    /// The class of the original declaration, once it is known to be the same in all instances.
    pub(super) class: Cell<Option<&'a Class<'a>>>,
}

impl Slot<'_> {
    pub fn is_component(&self) -> bool {
        matches!(
            self.original.0,
            Text::Declaration(Declaration {
                declared: Declared::Component(_),
                ..
            })
        )
    }
}

#[derive(Default)]
pub struct Layout<'a> {
    /// Every base once, each before what extends it, and last the class itself.
    pub levels: Vec<&'a Class<'a>>,
    /// The direct bases, with the clause that names each.
    pub bases: Vec<(&'a Class<'a>, Range)>,
    /// The length of its longest line of bases.
    height: u32,
    pub slots: Vec<Slot<'a>>,
    pub(super) index: FxHashMap<Name, usize>,
    pub primitive: Option<Primitive>,
    /// The modifications of a primitive's attributes, innermost first.
    pub(super) attributes: Vec<(&'a [Argument], Written<'a>)>,
    pub enumeration: &'a [Name],
    /// The array dimensions of a short class, with the class that gives them.
    pub dimensions: Vec<(&'a Expr, &'a Class<'a>)>,
    pub causality: Causality,
    pub is_operator_record: bool,
    pub is_expandable: bool,
    /// The elements and connections that `break` leaves out.
    removed: Vec<&'a Name>,
    pub disconnected: Vec<&'a [Reference; 2]>,
    /// An element may be missing, for a reason that is reported on its own.
    pub is_damaged: bool,
    pub unresolved: Vec<Unresolved<'a>>,
}

impl<'a> Layout<'a> {
    pub fn slot(&self, name: &str) -> Option<&Slot<'a>> {
        self.index.get(name).map(|&at| &self.slots[at])
    }

    pub fn component_names(&self) -> impl Iterator<Item = Name> + Clone {
        let components = self.slots.iter().filter(|slot| slot.is_component());
        components.map(|slot| slot.name.clone())
    }

    /// Whether `break` has taken out the element that `base` knows by this name.
    pub fn has_removed(&self, name: &Name, base: &Self) -> bool {
        let is_kept =
            |(own, inherited): (&Slot<'a>, &Slot<'a>)| own.original.0.is_same(inherited.original.0);
        self.removed.contains(&name) && !self.slot(name).zip(base.slot(name)).is_some_and(is_kept)
    }

    fn add(&mut self, slot: Slot<'a>) {
        match self.index.get(&slot.name) {
            // Inherited twice: the changes of both ways apply.
            Some(&at) => {
                let known = &mut self.slots[at].changes;
                let new: Vec<_> = slot
                    .changes
                    .into_iter()
                    .filter(|(text, _)| !known.iter().any(|(old, _)| old.is_same(*text)))
                    .collect();
                known.extend(new);
            }
            None => {
                self.index.insert(slot.name.clone(), self.slots.len());
                self.slots.push(slot);
            }
        }
    }

    fn inherit(&mut self, base: &Layout<'a>, arguments: &'a [Argument]) {
        self.height = self.height.max(base.height + 1);
        let known: FxHashSet<_> = self.levels.iter().map(|&level| ById(level)).collect();
        self.levels.extend(
            base.levels
                .iter()
                .filter(|&&level| !known.contains(&ById(level))),
        );
        for argument in arguments {
            match &argument.change {
                Change::Remove => self.removed.push(&argument.name),
                Change::Disconnect(ends) => self.disconnected.push(ends),
                _ => {}
            }
        }
        let removals = arguments
            .iter()
            .filter(|argument| matches!(argument.change, Change::Remove));
        let removed: FxHashSet<_> = removals.map(|argument| &argument.name).collect();
        self.slots.reserve(base.slots.len());
        self.index.reserve(base.slots.len());
        for slot in base
            .slots
            .iter()
            .filter(|slot| !removed.contains(&slot.name))
        {
            self.add(slot.clone());
        }
        if base.primitive.is_some() {
            (self.primitive, self.enumeration) = (base.primitive, base.enumeration);
            self.attributes.clone_from(&base.attributes);
        }
        self.dimensions.extend(&base.dimensions);
        if self.causality == Causality::None {
            self.causality = base.causality;
        }
        self.is_operator_record |= base.is_operator_record;
        self.is_expandable |= base.is_expandable;
        self.is_damaged |= base.is_damaged;
        extend_once(&mut self.removed, &base.removed);
        extend_once(&mut self.disconnected, &base.disconnected);
    }

    /// Gives the arguments that name no element.
    fn modify(&mut self, arguments: &'a [Argument], written: Written<'a>) -> Vec<&'a Argument> {
        if self.primitive.is_some() {
            self.attributes
                .extend((!arguments.is_empty()).then_some((arguments, written)));
            return Vec::new();
        }
        let mut strays = Vec::new();
        for (argument, text) in arguments
            .iter()
            .filter_map(|argument| Some((argument, Text::of(argument)?)))
        {
            match self.index.get(&argument.name) {
                Some(&at) => self.slots[at].changes.push((text, written)),
                None => strays.push(argument),
            }
        }
        strays
    }
}

fn extend_once<'a, T>(list: &mut Vec<&'a T>, more: &[&'a T]) {
    for &item in more {
        if !list.iter().any(|&known| std::ptr::eq(known, item)) {
            list.push(item);
        }
    }
}

impl<'a> Tree<'a> {
    /// `None` while it is being built, which only a class that needs itself sees.
    pub(super) fn try_layout(&self, class: &'a Class<'a>) -> Option<&'a Layout<'a>> {
        if let Some(layout) = class.layout.get() {
            return Some(layout);
        }
        if class.in_progress.get() {
            return None;
        }
        // A package may extend a class inside itself. Starting outside makes the order fixed.
        if let Some(enclosing) = class.enclosing {
            self.try_layout(enclosing.class);
        }
        if class.layout.get().is_none() {
            self.build_far_bases(class);
            class.in_progress.set(true);
            let layout = self.deeper(|| self.build_layout(class));
            class.in_progress.set(false);
            return layout.map(|layout| class.layout.get_or_init(|| layout));
        }
        class.layout.get()
    }

    /// Deep inside a line of bases, builds the rest of it from the far end. Otherwise the limit on
    /// recursion would cut the line at a place that depends on which class was looked at first.
    fn build_far_bases(&self, class: &'a Class<'a>) {
        if self.depth.get() != MAX_DEPTH / 2 {
            return;
        }
        let (mut line, mut open) = (Vec::new(), vec![class]);
        while let Some(next) = open.pop() {
            if next.layout.get().is_none() && !next.in_progress.replace(true) {
                line.push(next);
                open.extend(
                    next.definition
                        .elements
                        .iter()
                        .filter_map(|element| match element {
                            Element::Extends(clause) => self.base_class(next, &clause.base).ok(),
                            Element::Declaration(_) => None,
                        }),
                );
            }
        }
        line.iter().for_each(|class| class.in_progress.set(false));
        for base in line.iter().skip(1).rev() {
            self.deeper(|| self.try_layout(base));
        }
    }

    pub fn layout(&self, class: &'a Class<'a>) -> &'a Layout<'a> {
        let unknown = || {
            self.unknown_class().layout.get_or_init(|| Layout {
                is_damaged: true,
                ..Layout::default()
            })
        };
        self.try_layout(class).unwrap_or_else(unknown)
    }

    fn build_layout(&self, class: &'a Class<'a>) -> Layout<'a> {
        let mut layout = own_traits(class);
        let inside = Written::Inside(class);
        let (mut inherited, mut redeclared) = (Vec::new(), Vec::new());
        if let Form::Extension(modification) = &class.definition.form {
            let name = &class.definition.name;
            let missing = Unresolved {
                name: name.name.clone(),
                range: name.range,
                class,
                cause: Cause::NothingToExtend,
            };
            self.extend(
                &mut layout,
                class,
                class.replaced.ok_or(missing),
                &modification.arguments,
                name.range,
            );
            inherited.push(&*modification.arguments);
        }
        for element in &class.definition.elements {
            match element {
                Element::Extends(clause) => {
                    let base = self.base_class(class, &clause.base);
                    self.extend(
                        &mut layout,
                        class,
                        base,
                        &clause.modification.arguments,
                        clause.range,
                    );
                    inherited.push(&clause.modification.arguments);
                }
                Element::Declaration(declaration) if replaces(declaration) => {
                    redeclared.push(declaration)
                }
                Element::Declaration(declaration) => {
                    layout.add(Slot {
                        name: declaration.name().name.clone(),
                        original: (Text::Declaration(declaration), inside),
                        changes: Vec::new(),
                        class: Cell::default(),
                    });
                }
            }
        }
        for entry in class.entry.into_iter().flat_map(Entry::children) {
            layout.add(Slot {
                name: entry.name.clone(),
                original: (Text::Stored(entry), inside),
                changes: Vec::new(),
                class: Cell::default(),
            });
        }
        for &(arguments, scope) in class.defaults.iter().rev() {
            layout.modify(arguments, Written::Outside(scope));
        }
        let strays: Vec<_> = inherited
            .into_iter()
            .flat_map(|arguments| layout.modify(arguments, inside))
            .collect();
        redeclared.extend(passed_on(class.definition));
        for declaration in redeclared {
            let (name, change) = (
                &declaration.name().name,
                (Text::Declaration(declaration), inside),
            );
            match layout.index.get(name) {
                Some(&at) => layout.slots[at].changes.push(change),
                None => layout.add(Slot {
                    name: name.clone(),
                    original: change,
                    changes: Vec::new(),
                    class: Cell::default(),
                }),
            }
        }
        for &(arguments, scope) in class.modifiers.iter().rev() {
            layout.modify(arguments, Written::Outside(scope));
        }
        if !layout.is_damaged {
            let stray = |argument: &Argument| Unresolved {
                name: argument.name.clone(),
                range: argument.range,
                class,
                cause: Cause::NoMember(class),
            };
            layout.unresolved.extend(strays.into_iter().map(stray));
        }
        layout.levels.push(class);
        layout.slots.shrink_to_fit();
        layout
    }

    fn extend(
        &self,
        layout: &mut Layout<'a>,
        class: &'a Class<'a>,
        base: Result<&'a Class<'a>, Unresolved<'a>>,
        arguments: &'a [Argument],
        range: Range,
    ) {
        let with_layout = base.and_then(|base| {
            let cause = if base.in_progress.get() {
                Cause::Cycle
            } else {
                Cause::TooDeep
            };
            Ok((
                base,
                self.try_layout(base)
                    .filter(|base| base.height < MAX_DEPTH)
                    .ok_or_else(|| Unresolved {
                        name: base.name().clone(),
                        range,
                        class,
                        cause,
                    })?,
            ))
        });
        match with_layout {
            Ok((base, inherited)) => {
                layout.bases.push((base, range));
                layout.inherit(inherited, arguments);
            }
            Err(unresolved) => {
                layout.is_damaged = true;
                layout.unresolved.push(unresolved);
            }
        }
    }
}

/// The classes that a class declares once more, and passes to its base as `redeclare package M = M`.
/// The two are one element, so that is no definition through itself.
fn passed_on(class: &ast::Class) -> impl Iterator<Item = &Declaration> {
    let arguments = class.elements.iter().flat_map(|element| match element {
        Element::Extends(clause) => &clause.modification.arguments[..],
        Element::Declaration(_) => &[],
    });
    let names_itself = |argument: &&Argument| {
        matches!(&argument.change, Change::Redeclare(Declaration { declared: Declared::Class(short), .. })
            if matches!(&short.elements[..], [Element::Extends(base)] if base.base.simple() == Some(&argument.name)))
    };
    arguments.filter(names_itself).filter_map(|argument| {
        class.elements.iter().find_map(|element| match element {
            Element::Declaration(own) if own.name().name == argument.name && !replaces(own) => {
                Some(own)
            }
            _ => None,
        })
    })
}

/// Whether a declaration takes the place of an inherited one.
fn replaces(declaration: &Declaration) -> bool {
    declaration.prefixes.redeclare
        || matches!(&declaration.declared, Declared::Class(class) if matches!(class.form, Form::Extension(_)))
}

/// What a class has before it inherits anything.
fn own_traits<'a>(class: &'a Class<'a>) -> Layout<'a> {
    let mut layout = Layout {
        is_operator_record: class.is(Restriction::OperatorRecord),
        is_expandable: class.is(Restriction::ExpandableConnector),
        is_damaged: class.definition.damaged,
        ..Layout::default()
    };
    match (&class.definition.form, class.name().as_str()) {
        (Form::Enumeration(literals), _) => {
            (layout.primitive, layout.enumeration) = (Some(Primitive::Other), literals)
        }
        (
            Form::Short {
                dimensions,
                causality,
            },
            _,
        ) => {
            layout
                .dimensions
                .extend(dimensions.iter().map(|dimension| (dimension, class)));
            layout.causality = *causality;
        }
        _ if class.root.is_some() => {}
        (_, "Real") => layout.primitive = Some(Primitive::Real),
        (_, "Integer") => layout.primitive = Some(Primitive::Integer),
        (_, "Boolean" | "String" | "Clock") => layout.primitive = Some(Primitive::Other),
        (_, name) => layout.is_damaged = name != "ExternalObject",
    }
    layout
}
