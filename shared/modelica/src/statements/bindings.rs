//! Bindings and attributes: those of the instance's own variables, and those that its
//! modifiers give to variables inside its components.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::tree::{
    Attribute, Binding, ById, Cause, Class, Instance, Member, Primitive, Scope, Unresolved,
};
use unitcheck_syntax::ast::{self, Argument, Causality, Change, Element, Form, Restriction};

use super::{Listing, Selection};
use crate::constrain::{Kind, Position, Statement, is_literal};
use crate::declared::Declared;
use crate::fault::Gap;
use crate::frame::Frame;
use crate::natural::is_base_constant;

/// A variable, the attribute if it is not the value, and the text that is checked.
type Given<'a> = (&'a Instance<'a>, Option<Attribute>, Binding<'a>);

/// By the class that they are written in.
#[derive(Default)]
pub(super) struct Bindings<'a>(FxHashMap<ById<'a, Class<'a>>, Vec<Given<'a>>>);

impl<'a> Bindings<'a> {
    /// All that the instance's own text sets, and that nothing further out overrides.
    pub fn of(
        frame: &mut Frame<'a>,
        components: &[&'a Instance<'a>],
        selection: Selection,
        listing: &mut Listing<'a>,
    ) -> Self {
        let root = frame.root;
        let mut search = Search {
            keeps_literals: selection == Selection::Own,
            found: Self::default(),
            frame,
            listing,
        };
        if search.frame.env.tree.primitive(root).is_some() {
            search.variable(root);
        }
        for &component in components.iter().filter(|component| !component.is_outer()) {
            search.variable(component);
        }
        for element in &root.class.definition.elements {
            if let Element::Extends(clause) = element {
                let arguments = clause.modification.arguments.iter();
                arguments.for_each(|argument| search.package(root, argument));
            }
        }
        search.found
    }

    /// Lists those that are written in `class`, in source order.
    pub fn list(&mut self, frame: &mut Frame<'a>, class: &'a Class<'a>, listing: &mut Listing<'a>) {
        let mut all = self.0.remove(&ById(class)).unwrap_or_default();
        all.sort_by_key(|(_, _, binding)| binding.value.expr.range.start);
        for (variable, attribute, binding) in all {
            let mut position = Position::new(frame, binding.value.scope, binding.range);
            if let Some((component, _)) = variable.declaration
                && component.modification.range.contains(binding.range)
            {
                position.settings = position.settings.annotated(&component.annotation);
            }
            let is_own = std::ptr::eq(position.scope.class, frame.root.class);
            if !position.settings.check {
                listing.equations.switched_off += usize::from(is_own && attribute.is_none());
                continue;
            }
            let (kind, is_counted) = match attribute {
                Some(attribute) => (Kind::Attribute(variable, attribute, binding), false),
                None if is_base_constant(frame.env, position.scope.class, variable) => {
                    (Kind::Expression(binding.value.expr), false)
                }
                None if is_open_default(frame, variable) => {
                    (Kind::Expression(binding.value.expr), is_own)
                }
                None => (Kind::Value(variable, binding), is_own),
            };
            listing.statements.push(Statement {
                kind,
                position,
                is_counted,
            });
        }
    }
}

/// A default holds only for the calls that leave the argument out, so it gives the input no unit.
fn is_open_default<'a>(frame: &mut Frame<'a>, variable: &'a Instance<'a>) -> bool {
    frame.is_function()
        && frame.env.tree.causality(variable) == Causality::Input
        && matches!(frame.declared(variable), Declared::Nothing)
}

struct Search<'s, 'a> {
    frame: &'s mut Frame<'a>,
    listing: &'s mut Listing<'a>,
    keeps_literals: bool,
    found: Bindings<'a>,
}

impl<'a> Search<'_, 'a> {
    fn add(
        &mut self,
        variable: &'a Instance<'a>,
        attribute: Option<Attribute>,
        binding: Option<Binding<'a>>,
    ) {
        let root = self.frame.root;
        if let Some(binding) = binding {
            let Scope { instance, class } = binding.value.scope;
            let level = if instance.is(root) { class } else { root.class };
            let list = self.found.0.entry(ById(level)).or_default();
            list.push((variable, attribute, binding));
        }
    }

    fn variable(&mut self, variable: &'a Instance<'a>) {
        let (root, tree, keeps_literals) =
            (self.frame.root, self.frame.env.tree, self.keeps_literals);
        let own = || {
            variable
                .modifiers
                .iter()
                .filter(|modifier| modifier.owner.is(root))
        };
        let is_own = |binding: &Binding<'a>| binding.owner.is(root);
        let is_wanted = |binding: &Binding<'a>| {
            is_own(binding) && (keeps_literals || !is_literal(binding.value.expr))
        };
        let value = variable.binding().filter(|binding| !binding.is_projected);
        self.add(variable, None, value.filter(is_wanted));
        match tree.primitive(variable) {
            Some(Primitive::Real)
                if variable.is(root) || own().any(|modifier| !modifier.arguments.is_empty()) =>
            {
                for bound in Attribute::BOUNDS {
                    self.add(
                        variable,
                        Some(bound),
                        tree.attribute(variable, bound).filter(is_wanted),
                    );
                }
                let own_unit = tree.attribute(variable, Attribute::Unit).filter(is_own);
                self.add(variable, Some(Attribute::Unit), own_unit);
                for attribute in [Attribute::DisplayUnit, Attribute::Quantity] {
                    // What is set from further out is checked there.
                    let given = tree
                        .attribute(variable, attribute)
                        .filter(|given| given.owner.is_within(root));
                    let changed = given.and_then(|given| Some(given).filter(is_own).or(own_unit));
                    self.add(variable, Some(attribute), changed);
                }
            }
            Some(_) => {}
            None => {
                let mut seen = FxHashSet::default();
                for modifier in own() {
                    for argument in modifier
                        .arguments
                        .iter()
                        .filter(|argument| seen.insert(&argument.name))
                    {
                        self.member(variable, argument, modifier.scope);
                    }
                }
            }
        }
    }

    fn member(&mut self, holder: &'a Instance<'a>, argument: &'a Argument, scope: Scope<'a>) {
        let tree = self.frame.env.tree;
        match tree.member(holder, &argument.name) {
            Some(Member::Component(member)) if self.frame.evaluator.is_enabled(member) => {
                self.variable(member)
            }
            Some(Member::Class(_)) => self.package(holder, argument),
            // A modifier of a replaced declaration may name what its replacement lacks.
            None if !tree.layout_of(holder).is_damaged
                && holder
                    .upwards()
                    .all(|instance| instance.redeclared_by.is_none())
                && scope.instance.is(self.frame.root) =>
            {
                let gap = Gap::Unresolved(Unresolved {
                    name: argument.name.clone(),
                    range: argument.range,
                    class: scope.class,
                    cause: Cause::NoMember(holder.class),
                });
                self.listing
                    .gaps
                    .push((gap, scope.class, scope.span(argument.range)));
            }
            _ => {}
        }
    }

    fn package(&mut self, holder: &'a Instance<'a>, argument: &'a Argument) {
        if let Change::Redeclare(declaration) = &argument.change
            && let ast::Declared::Class(written) = &declaration.declared
            && let Some(Member::Class(class)) = self.frame.env.tree.member(holder, &argument.name)
            && std::ptr::eq(class.definition, &**written)
            && class.is(Restriction::Package)
            && matches!(written.form, Form::Short { .. })
        {
            self.listing.packages.push(class);
        }
    }
}
