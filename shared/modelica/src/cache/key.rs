//! The modifications of a component that can change its units, other than through values.

use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{
    Attribute, Binding, ById, Class, Instance, Member, Primitive, Tree,
};
use unitcheck_syntax::ast::{Component, Expr, Name, Variability};

use crate::constrain::is_literal;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Part<'a> {
    /// The component's variability, which its members take, and whether it is a package constant.
    Invariant(Variability, bool),
    /// What follows, up to `End`, is about this member.
    Member(Name),
    End,
    Class(ById<'a, Class<'a>>),
    Declaration(ById<'a, Component>),
    /// A `unit` or `quantity`: where it is written, for labels, and its strings.
    Text(ById<'a, Expr>, Option<Vec<Name>>),
    /// The binding (`None`) or an attribute is set from outside.
    Overridden(Option<Attribute>),
}

pub(super) type Key<'a> = (ById<'a, Class<'a>>, Vec<Part<'a>>);

pub(super) fn of<'a>(
    tree: &'a Tree<'a>,
    evaluator: &mut Evaluator<'a>,
    component: &'a Instance<'a>,
) -> Key<'a> {
    let mut builder = Builder {
        tree,
        evaluator,
        root: component,
        parts: Vec::new(),
    };
    if component.variability != Variability::Varying {
        builder.parts.push(Part::Invariant(
            component.variability,
            component.is_package_constant(),
        ));
    }
    builder.structure(component);
    (ById(component.class), builder.parts)
}

struct Builder<'e, 'a> {
    tree: &'a Tree<'a>,
    evaluator: &'e mut Evaluator<'a>,
    root: &'a Instance<'a>,
    parts: Vec<Part<'a>>,
}

impl<'a> Builder<'_, 'a> {
    fn is_outside(&self, owner: &'a Instance<'a>) -> bool {
        !owner.is_within(self.root)
    }

    fn structure(&mut self, instance: &'a Instance<'a>) {
        let outside = || {
            instance
                .modifiers
                .iter()
                .filter(|modifier| self.is_outside(modifier.owner))
        };
        let mut names: Vec<_> = outside()
            .flat_map(|modifier| modifier.arguments)
            .map(|argument| &argument.name)
            .collect();
        if outside().any(|modifier| modifier.value.is_some()) {
            self.parts.push(Part::Overridden(None));
        }
        names.sort_unstable();
        names.dedup();
        for name in names {
            let start = self.parts.len();
            self.parts.push(Part::Member(name.clone()));
            match self.tree.member(instance, name) {
                Some(Member::Class(class)) => self.parts.push(Part::Class(ById(class))),
                Some(Member::Component(member)) => self.member(member),
                _ => {}
            }
            if self.parts.len() == start + 1 {
                self.parts.pop();
            } else {
                self.parts.push(Part::End);
            }
        }
    }

    fn member(&mut self, member: &'a Instance<'a>) {
        if let Some((declaration, _)) = member.declaration.filter(|_| {
            member
                .redeclared_by
                .is_some_and(|owner| self.is_outside(owner))
        }) {
            self.parts.extend([
                Part::Class(ById(member.class)),
                Part::Declaration(ById(declaration)),
            ]);
        }
        let Some(primitive) = self.tree.primitive(member) else {
            return self.structure(member);
        };
        let bindings = member
            .modifiers
            .iter()
            .filter_map(|modifier| Some((modifier.value?, modifier.owner)));
        // The evaluator records a deeper value only if it is set outside, so that must show here.
        let is_deep = member.depth > self.root.depth + 1;
        self.overridden(None, bindings, is_deep);
        if member
            .modifiers
            .iter()
            .all(|modifier| modifier.arguments.is_empty() || !self.is_outside(modifier.owner))
        {
            return;
        }
        let tree = self.tree;
        let attributes = |name| {
            tree.attributes(member, name)
                .map(|binding| (binding.value.expr, binding.owner))
        };
        for attribute in Attribute::ALL {
            let name = Some(attribute);
            match attribute {
                Attribute::Fixed => self.overridden(name, attributes(attribute), is_deep),
                _ if primitive != Primitive::Real => {}
                Attribute::Start | Attribute::Min | Attribute::Max | Attribute::Nominal => {
                    self.overridden(name, attributes(attribute), false)
                }
                Attribute::DisplayUnit => self.overridden(name, attributes(attribute), true),
                Attribute::Unit | Attribute::Quantity => tree
                    .attribute(member, attribute)
                    .into_iter()
                    .for_each(|binding| self.text(binding)),
            }
        }
    }

    /// Overriding a number changes no unit; overriding `k = 2*x` takes an equation away.
    fn overridden(
        &mut self,
        name: Option<Attribute>,
        mut values: impl Iterator<Item = (&'a Expr, &'a Instance<'a>)>,
        always: bool,
    ) {
        if values
            .next()
            .is_some_and(|(_, owner)| self.is_outside(owner))
            && (always
                || values
                    .find(|&(_, owner)| !self.is_outside(owner))
                    .is_some_and(|(default, _)| !is_literal(default)))
        {
            self.parts.push(Part::Overridden(name));
        }
    }

    fn text(&mut self, binding: Binding<'a>) {
        if self.is_outside(binding.owner) {
            let strings = |value: Value<'a>| {
                value
                    .flatten()
                    .iter()
                    .map(|scalar| scalar.string().cloned())
                    .collect()
            };
            self.parts.push(Part::Text(
                ById(binding.value.expr),
                self.evaluator.evaluate(binding.value).and_then(strings),
            ));
        }
    }
}
