//! Bindings and attributes: those of the instance's own variables, and those that its
//! modifiers give to variables inside its components.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::tree::Attribute;
use unitcheck_syntax::ast::{self, Argument, Causality, Change, Element, Form, Name, Restriction};

use super::place::Place;
use super::{Declared, Lowering};
use crate::site::Side;
use crate::summary::{Child, is_literal};
use unitcheck_frontend::tree::{
    Binding, ById, Cause, Class, Instance, Member, Primitive, Scope, Unresolved,
};

#[derive(Clone, Copy)]
enum Role {
    Value,
    Bound(Attribute),
    Unit,
    DisplayUnit,
    Quantity,
}

pub(super) struct Modification<'a> {
    variable: &'a Instance<'a>,
    role: Role,
    /// The text that is checked, and where a fault is shown.
    binding: Binding<'a>,
}

/// By the class that they are written in.
#[derive(Default)]
pub(super) struct Modifications<'a>(FxHashMap<ById<'a, Class<'a>>, Vec<Modification<'a>>>);

impl<'a> Modifications<'a> {
    /// In source order.
    pub fn remove(&mut self, class: &'a Class<'a>) -> Vec<Modification<'a>> {
        let mut modifications = self.0.remove(&ById(class)).unwrap_or_default();
        modifications.sort_by_key(|modification| modification.binding.value.expr.range.start);
        modifications
    }
}

impl<'a> Lowering<'a> {
    /// All that the instance's own text sets, and that nothing further out overrides.
    pub(super) fn modifications(&mut self, components: &[&'a Instance<'a>]) -> Modifications<'a> {
        let mut found = Modifications::default();
        if self.tree.primitive(self.root).is_some() {
            self.collect(self.root, &mut found);
        }
        for &component in components.iter().filter(|component| !component.is_outer()) {
            self.collect(component, &mut found);
        }
        for element in &self.root.class.definition.elements {
            if let Element::Extends(clause) = element {
                clause
                    .modification
                    .arguments
                    .iter()
                    .for_each(|argument| self.check_package(self.root, argument));
            }
        }
        found
    }

    fn collect(&mut self, variable: &'a Instance<'a>, found: &mut Modifications<'a>) {
        let (root, tree) = (self.root, self.tree);
        let own = || {
            variable
                .modifiers
                .iter()
                .filter(|modifier| modifier.owner.is(root))
        };
        let is_own = |binding: &Binding<'a>| binding.owner.is(root);
        let mut add = |role, binding: Binding<'a>| {
            let Scope { instance, class } = binding.value.scope;
            let level = if instance.is(root) { class } else { root.class };
            found.0.entry(ById(level)).or_default().push(Modification {
                variable,
                role,
                binding,
            });
        };
        let says_something =
            |binding: &Binding<'a>| is_own(binding) && !is_literal(binding.value.expr);
        if let Some(binding) = variable
            .binding()
            .filter(|binding| !binding.is_projected)
            .filter(says_something)
        {
            add(Role::Value, binding);
        }
        match tree.primitive(variable) {
            Some(Primitive::Real)
                if variable.is(root) || own().any(|modifier| !modifier.arguments.is_empty()) =>
            {
                for name in Attribute::BOUNDS {
                    tree.attribute(variable, name)
                        .filter(says_something)
                        .into_iter()
                        .for_each(|binding| add(Role::Bound(name), binding));
                }
                let own_unit = tree.attribute(variable, Attribute::Unit).filter(is_own);
                own_unit
                    .into_iter()
                    .for_each(|binding| add(Role::Unit, binding));
                for (role, name) in [
                    (Role::DisplayUnit, Attribute::DisplayUnit),
                    (Role::Quantity, Attribute::Quantity),
                ] {
                    let changed = tree
                        .attribute(variable, name)
                        .and_then(|attribute| Some(attribute).filter(is_own).or(own_unit));
                    changed.into_iter().for_each(|binding| add(role, binding));
                }
            }
            Some(_) => {}
            None => {
                let mut seen = FxHashSet::default();
                let arguments = own().flat_map(|modifier| {
                    modifier
                        .arguments
                        .iter()
                        .map(|argument| (argument, modifier.scope))
                });
                for (argument, scope) in
                    arguments.filter(|(argument, _)| seen.insert(&argument.name))
                {
                    self.collect_member(variable, argument, scope, found);
                }
            }
        }
    }

    fn collect_member(
        &mut self,
        holder: &'a Instance<'a>,
        argument: &'a Argument,
        scope: Scope<'a>,
        found: &mut Modifications<'a>,
    ) {
        let layout = self.tree.layout_of(holder);
        match self.tree.member(holder, &argument.name) {
            Some(Member::Component(member)) if self.evaluator.is_enabled(member) => {
                self.collect(member, found)
            }
            Some(Member::Class(_)) => self.check_package(holder, argument),
            // A modifier of a replaced declaration may name what its replacement lacks.
            None if !layout.is_damaged
                && holder
                    .upwards()
                    .all(|instance| instance.redeclared_by.is_none())
                && scope.instance.is(self.root) =>
            {
                let cause = Cause::NoMember(holder.class);
                self.report_unresolved(&Unresolved {
                    name: argument.name.clone(),
                    range: argument.range,
                    class: scope.class,
                    cause,
                });
            }
            _ => {}
        }
    }

    /// A package that a modifier makes, as in `redeclare package Medium = Air(p_default = p)`,
    /// has no instance in which its modifications would be checked.
    fn check_package(&mut self, holder: &'a Instance<'a>, argument: &'a Argument) {
        let Change::Redeclare(ast::Declaration {
            declared: ast::Declared::Class(written),
            ..
        }) = &argument.change
        else {
            return;
        };
        let Some(Member::Class(class)) = self.tree.member(holder, &argument.name) else {
            return;
        };
        let is_new_package = std::ptr::eq(class.definition, &**written)
            && class.is(Restriction::Package)
            && matches!(written.form, Form::Short { .. });
        if let Some(summary) = is_new_package
            .then(|| self.checker.solve_class(class))
            .flatten()
        {
            self.adopt_faults(Child {
                instance: self.tree.plain(class),
                summary,
            });
        }
    }

    pub(super) fn modification(
        &mut self,
        Modification {
            variable,
            role,
            binding,
        }: Modification<'a>,
    ) {
        self.enter(binding.value.scope);
        let declaration = variable
            .declaration
            .filter(|(component, _)| component.modification.range.contains(binding.range));
        let outside = self.settings;
        self.settings = declaration.map_or(outside, |(component, _)| {
            outside.annotated(&component.annotation)
        });
        self.statement.range = binding.range;
        match role {
            _ if !self.settings.check => {
                self.summary.equations.switched_off +=
                    usize::from(self.is_own_text() && matches!(role, Role::Value))
            }
            Role::Value if self.is_base_constant(variable) => {
                self.check(binding.range, |this| this.discard(binding.value.expr));
            }
            Role::Value => self.check_value(variable, binding),
            Role::Bound(attribute) => {
                let name = format!("{}.{}", self.name_of(variable), attribute.name());
                self.check(binding.range, |this| {
                    this.bind(variable, name.as_str().into(), binding)
                });
            }
            Role::Unit => self.check_unit(variable, binding),
            Role::DisplayUnit => self.check_display_unit(variable, binding),
            Role::Quantity => self.check_quantity(variable, binding),
        }
        self.settings = outside;
    }

    pub(super) fn name_of(&self, variable: &'a Instance<'a>) -> Name {
        match variable.depth.saturating_sub(self.root.depth) {
            0 | 1 => variable.name.clone(),
            _ => variable
                .path_from(self.root)
                .iter()
                .map(|instance| instance.name.as_str())
                .collect::<Vec<_>>()
                .join(".")
                .into(),
        }
    }

    fn check_value(&mut self, variable: &'a Instance<'a>, binding: Binding<'a>) {
        // A default holds only for the calls that leave the argument out.
        let is_default = self.is_function && self.tree.causality(variable) == Causality::Input;
        if is_default && matches!(self.declared(variable), Declared::Nothing) {
            self.check(binding.range, |this| this.discard(binding.value.expr));
        } else if self.check(binding.range, |this| {
            this.bind(variable, this.name_of(variable), binding)
        }) {
            self.note_affine_binding(variable, binding.value.expr);
            self.check_unit_constant(variable);
        }
        self.count_equation();
    }

    fn bind(&mut self, variable: &'a Instance<'a>, name: Name, binding: Binding<'a>) {
        let rank = variable
            .path_from(self.root)
            .iter()
            .map(|instance| self.tree.rank(instance))
            .sum();
        let target = self.variable(Place::of(variable), Side::Variable(name), Some(rank));
        let value = self.expression(binding.value.expr);
        self.equate(target, value);
    }
}
