//! A class definition in its place: inside an instance, with the modifications made to it there.

use std::cell::{Cell, OnceCell};

use unitcheck_report::Span;
use unitcheck_syntax::ast::{self, Argument, Form, Name, Restriction};

use super::layout::Layout;
use super::{Instance, Scope};
use crate::library::{Entry, File, Root};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Real,
    Integer,
    /// Boolean, String, Clock or an enumeration.
    Other,
}

/// The arguments of a modification to a class, and where they were written.
pub(super) type ClassModifier<'a> = (&'a [Argument], Scope<'a>);

pub struct Class<'a> {
    pub definition: &'a ast::Class,
    pub file: &'a File,
    /// The top-level class that it is written in; `None` if it is predefined.
    pub root: Option<&'a Root>,
    pub enclosing: Option<Scope<'a>>,
    /// Where further members are stored, if it is a folder.
    pub(super) entry: Option<&'a Entry>,
    /// Outermost first. These override the class's own modifications.
    pub(super) modifiers: Vec<ClassModifier<'a>>,
    /// Those of its constraining clause, which its own modifications override.
    pub(super) defaults: Vec<ClassModifier<'a>>,
    /// The inherited class that `model extends` builds on.
    pub(super) replaced: Option<&'a Class<'a>>,
    pub(super) layout: OnceCell<Layout<'a>>,
    pub(super) in_progress: Cell<bool>,
    pub(super) plain: OnceCell<&'a Instance<'a>>,
}

impl<'a> Class<'a> {
    pub(super) fn new(
        definition: &'a ast::Class,
        file: &'a File,
        root: Option<&'a Root>,
        enclosing: Option<Scope<'a>>,
    ) -> Self {
        Self {
            definition,
            file,
            root,
            enclosing,
            entry: None,
            modifiers: Vec::new(),
            defaults: Vec::new(),
            replaced: None,
            layout: OnceCell::new(),
            in_progress: Cell::new(false),
            plain: OnceCell::new(),
        }
    }

    pub fn name(&self) -> &'a Name {
        &self.definition.name.name
    }

    /// This class, then those that it is written in.
    pub fn outwards(&self) -> impl Iterator<Item = &Class<'a>> {
        std::iter::successors(Some(self), |class| Some(class.enclosing?.class))
    }

    /// The dotted name of the place where it is written.
    pub fn full_name(&self) -> String {
        let mut names: Vec<&str> = self.outwards().map(|class| class.name().as_str()).collect();
        if let Some(root) = self.outwards().last().and_then(|top| top.root) {
            names.extend(root.within.iter().rev().map(Name::as_str));
        }
        names.reverse();
        names.join(".")
    }

    pub fn is(&self, restriction: Restriction) -> bool {
        self.definition.restriction == restriction
    }

    pub fn is_record(&self) -> bool {
        self.is(Restriction::Record) || self.is(Restriction::OperatorRecord)
    }

    pub fn is_short(&self) -> bool {
        matches!(self.definition.form, Form::Short { .. })
    }

    pub fn is_modified(&self) -> bool {
        !self.modifiers.is_empty() || !self.defaults.is_empty()
    }

    pub fn span(&self) -> Span {
        self.file.span(self.definition.range)
    }

    /// Whether `span` lies in the text of the definition.
    pub fn holds(&self, span: &Span) -> bool {
        covers(&self.span(), span)
    }
}

pub fn covers(outer: &Span, inner: &Span) -> bool {
    outer.range().start <= inner.range().start
        && inner.range().end <= outer.range().end
        && outer.same_source(inner)
}
