//! Makes one element of an instance, by merging all that is said about it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unitcheck_syntax::ast::{
    self, Argument, Causality, Component, Declaration, Declared, Element, Form, Name, Restriction,
};

use super::class::ClassModifier;
use super::layout::{Layout, Slot, Text, Written};
use super::{ById, Class, Instance, Modifier, Scope, Scoped, Tree, Unresolved};

/// A modification with more arguments than this is searched through an index.
const MAX_SCANNED: usize = 32;

/// The arguments of such modifications by their names, under the address of the first.
pub(super) type WideModifications<'a> =
    FxHashMap<ById<'a, Argument>, FxHashMap<&'a str, Vec<&'a Argument>>>;

#[derive(Clone, Copy)]
pub enum Member<'a> {
    Class(&'a Class<'a>),
    Component(&'a Instance<'a>),
    /// It is declared, but could not be read, or is defined through itself.
    Broken,
}

/// The members of an instance that were made so far.
#[derive(Default)]
pub(super) struct Members<'a> {
    by_slot: Box<[Option<Member<'a>>]>,
    /// Classes that were needed while the layout was being built.
    early: Box<[(Name, Member<'a>)]>,
}

impl<'a> Members<'a> {
    fn early(&self, name: &str) -> Option<Member<'a>> {
        self.early
            .iter()
            .rfind(|(own, _)| own == name)
            .map(|&(_, member)| member)
    }
}

/// One thing said about an element.
#[derive(Clone, Copy)]
struct Layer<'a> {
    text: Text<'a>,
    /// The value of the record that holds the element. If there is one, the text does not count.
    projected: Option<&'a ast::Expr>,
    scope: Scope<'a>,
    owner: &'a Instance<'a>,
}

impl<'a> Layer<'a> {
    fn modifier(&self, modification: &'a ast::Modification) -> Option<Modifier<'a>> {
        let (arguments, value) = (&*modification.arguments, modification.value.as_deref());
        (!modification.is_empty()).then_some(Modifier {
            arguments,
            value,
            range: modification.range,
            is_projected: false,
            scope: self.scope,
            owner: self.owner,
        })
    }
}

impl<'a> Tree<'a> {
    pub fn member(&self, instance: &'a Instance<'a>, name: &str) -> Option<Member<'a>> {
        let Some(layout) = self.try_layout(instance.class) else {
            return self.local_class(instance, name);
        };
        Some(self.member_at(instance, layout, *layout.index.get(name)?))
    }

    /// `layout` is the instance's, and `at` the number of a slot in it.
    pub(super) fn member_at(
        &self,
        instance: &'a Instance<'a>,
        layout: &Layout<'a>,
        at: usize,
    ) -> Member<'a> {
        let (slot, members) = (&layout.slots[at], instance.members.borrow());
        if let Some(known) = members
            .by_slot
            .get(at)
            .copied()
            .flatten()
            .or_else(|| members.early(&slot.name))
        {
            return known;
        }
        drop(members);
        self.fill(instance, slot, |members, member| {
            if members.by_slot.is_empty() {
                members.by_slot = vec![None; layout.slots.len()].into();
            }
            members.by_slot[at] = Some(member);
        })
    }

    /// A class that is written in the instance's own class. This needs no layout.
    pub(super) fn local_class(&self, instance: &'a Instance<'a>, name: &str) -> Option<Member<'a>> {
        let class = instance.class;
        let declared = class
            .definition
            .elements
            .iter()
            .find_map(|element| match element {
                Element::Declaration(
                    declaration @ Declaration {
                        declared: Declared::Class(local),
                        ..
                    },
                ) if local.name.name == name => Some(Text::Declaration(declaration)),
                _ => None,
            });
        let text = declared.or_else(|| class.entry?.child(name).map(Text::Stored))?;
        let known = instance.members.borrow().early(name);
        Some(known.unwrap_or_else(|| {
            self.fill(
                instance,
                &Slot {
                    name: name.into(),
                    original: (text, Written::Inside(class)),
                    changes: Vec::new(),
                    class: None.into(),
                },
                |members, member| {
                    members.early = [&members.early[..], &[(name.into(), member)]]
                        .concat()
                        .into()
                },
            )
        }))
    }

    fn fill(
        &self,
        instance: &'a Instance<'a>,
        slot: &Slot<'a>,
        keep: impl Fn(&mut Members<'a>, Member<'a>),
    ) -> Member<'a> {
        let layers = self.layers(instance, slot);
        let member = if slot.is_component() {
            self.deeper(|| self.make_component(instance, slot, &layers))
                .flatten()
                .map(Member::Component)
        } else {
            // A short class that leads back to itself finds this.
            keep(&mut instance.members.borrow_mut(), Member::Broken);
            self.deeper(|| self.make_class(&layers))
                .flatten()
                .map(Member::Class)
        };
        let member = member.unwrap_or(Member::Broken);
        keep(&mut instance.members.borrow_mut(), member);
        member
    }

    fn make_component(
        &self,
        parent: &'a Instance<'a>,
        slot: &Slot<'a>,
        layers: &[Layer<'a>],
    ) -> Option<&'a Instance<'a>> {
        let (first, component) = layers
            .iter()
            .enumerate()
            .find_map(|(at, layer)| Some((at, declared_component(layer)?.1)))?;
        let chosen = &layers[first];
        let class = match first + 1 == layers.len() {
            true => self.class_of_slot(slot, chosen.scope, component),
            false => self.class(chosen.scope, &component.class),
        };
        let mut modifiers = SmallVec::<[_; 4]>::new();
        let mut instance = Instance::new(
            class.as_ref().copied().unwrap_or(self.unknown_class()),
            slot.name.clone(),
            Some(parent),
        );
        instance.unresolved = class.err().map(Box::new);
        instance.declaration = Some((component, chosen.scope));
        instance.redeclared_by = (first + 1 < layers.len()).then_some(chosen.owner);
        for (at, layer) in layers.iter().enumerate() {
            if let Some(value) = layer.projected {
                modifiers.push(Modifier {
                    arguments: &[],
                    value: Some(value),
                    range: value.range,
                    is_projected: true,
                    scope: layer.scope,
                    owner: layer.owner,
                });
            } else if let Text::Modification(modification) = layer.text {
                modifiers.extend(layer.modifier(modification));
            } else if let Some((declaration, component)) = declared_component(layer) {
                // Without a constraining clause, the original's modification acts as one.
                if at == first || (at + 1 == layers.len() && declaration.constraint.is_none()) {
                    modifiers.extend(layer.modifier(&component.modification));
                }
                modifiers.extend(
                    declaration
                        .constraint
                        .as_ref()
                        .and_then(|constraint| layer.modifier(&constraint.modification)),
                );
                inherit_prefixes(&mut instance, declaration, component, layer.scope);
            }
        }
        instance.modifiers = modifiers[..].into();
        Some(self.keep(instance))
    }

    /// The class of a slot's own declaration. It is the same in every instance, unless the name
    /// starts with one of the instance's own classes.
    fn class_of_slot(
        &self,
        slot: &Slot<'a>,
        scope: Scope<'a>,
        component: &Component,
    ) -> Result<&'a Class<'a>, Unresolved<'a>> {
        if let Some(class) = slot.class.get() {
            return Ok(class);
        }
        let class = self.class(scope, &component.class)?;
        let is_outside = |layout: &Layout<'a>| {
            layout
                .slot(&component.class.parts[0].name)
                .is_none_or(Slot::is_component)
        };
        if scope.class.layout.get().is_some_and(is_outside) {
            slot.class.set(Some(class));
        }
        Ok(class)
    }

    /// Outermost first; the last is the original declaration.
    fn layers(&self, instance: &'a Instance<'a>, slot: &Slot<'a>) -> SmallVec<[Layer<'a>; 4]> {
        let mut layers = SmallVec::new();
        for modifier in &instance.modifiers {
            let (scope, owner) = (modifier.scope, modifier.owner);
            let layer = |text, projected| Layer {
                text,
                projected,
                scope,
                owner,
            };
            self.each_argument(modifier.arguments, &slot.name, |argument| {
                layers.extend(Text::of(argument).map(|text| layer(text, None)));
            });
            if modifier.value.is_some() && slot.is_component() {
                layers.push(layer(slot.original.0, modifier.value));
            }
        }
        let own = slot.changes.iter().rev().chain([&slot.original]);
        layers.extend(own.map(|&(text, written)| Layer {
            text,
            projected: None,
            scope: written.scope(instance),
            owner: instance,
        }));
        layers
    }

    fn each_argument(
        &self,
        arguments: &'a [Argument],
        name: &Name,
        visit: impl FnMut(&'a Argument),
    ) {
        if arguments.len() <= MAX_SCANNED {
            return arguments
                .iter()
                .filter(|argument| argument.name == *name)
                .for_each(visit);
        }
        let mut known = self.wide.borrow_mut();
        let index = known.entry(ById(&arguments[0])).or_insert_with(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            arguments.iter().for_each(|argument| {
                index
                    .entry(argument.name.as_str())
                    .or_default()
                    .push(argument)
            });
            index
        });
        index
            .get(name.as_str())
            .into_iter()
            .flatten()
            .copied()
            .for_each(visit);
    }

    fn make_class(&self, layers: &[Layer<'a>]) -> Option<&'a Class<'a>> {
        let first = layers
            .iter()
            .position(|layer| !matches!(layer.text, Text::Modification(_)))?;
        let scope = layers[first].scope;
        let mut class = match layers[first].text {
            Text::Declaration(Declaration {
                declared: Declared::Class(definition),
                ..
            }) => Class::new(definition, scope.class.file, scope.class.root, Some(scope)),
            Text::Stored(entry) => {
                let (file, definition) = entry.class()?;
                Class {
                    entry: Some(entry),
                    ..Class::new(definition, file, scope.class.root, Some(scope))
                }
            }
            _ => return None,
        };
        class.modifiers = class_modifiers(&layers[..first], false);
        if matches!(class.definition.form, Form::Extension(_)) {
            class.replaced = self.make_class(&layers[first + 1..]);
            class.defaults = class_modifiers(&layers[first..=first], false);
        } else {
            class.defaults = class_modifiers(&layers[first..], first + 1 < layers.len());
        }
        Some(
            self.alias(&class)
                .unwrap_or_else(|| self.arenas.classes.alloc(class)),
        )
    }

    /// The class that `package Medium = Water` merely renames. Sharing it shares its results.
    fn alias(&self, class: &Class<'a>) -> Option<&'a Class<'a>> {
        let (
            Form::Short {
                dimensions,
                causality: Causality::None,
            },
            [Element::Extends(clause)],
        ) = (&class.definition.form, &class.definition.elements[..])
        else {
            return None;
        };
        let adds_nothing = dimensions.is_empty()
            && clause.modification.is_empty()
            && !class.is_modified()
            && class.definition.annotation.is_empty();
        let base = self
            .class(
                class
                    .enclosing
                    .filter(|_| adds_nothing && !class.is(Restriction::Type))?,
                &clause.base,
            )
            .ok()?;
        base.is(class.definition.restriction).then_some(base)
    }
}

fn declared_component<'a>(layer: &Layer<'a>) -> Option<(&'a Declaration, &'a Component)> {
    match layer.text {
        Text::Declaration(
            declaration @ Declaration {
                declared: Declared::Component(component),
                ..
            },
        ) if layer.projected.is_none() => Some((declaration, component)),
        _ => None,
    }
}

/// What a redeclaration leaves out, it takes from the declaration that it replaces.
fn inherit_prefixes<'a>(
    instance: &mut Instance<'a>,
    declaration: &Declaration,
    component: &'a Component,
    scope: Scope<'a>,
) {
    if instance.dimensions.is_empty() {
        instance.dimensions = component
            .dimensions
            .iter()
            .map(|expr| Scoped { expr, scope })
            .collect();
    }
    if instance.causality == Causality::None {
        instance.causality = component.causality;
    }
    instance.condition = instance.condition.or(component
        .condition
        .as_deref()
        .map(|expr| Scoped { expr, scope }));
    instance.variability = instance.variability.min(component.variability);
    instance.prefixes.inner |= declaration.prefixes.inner;
    instance.prefixes.outer |= declaration.prefixes.outer;
    instance.prefixes.protected |= declaration.prefixes.protected;
    instance.prefixes.is_final |= declaration.prefixes.is_final;
}

/// The modifications and constraining clauses among `layers`. If the original is replaced and
/// has no constraining clause, its own modification acts as one.
fn class_modifiers<'a>(layers: &[Layer<'a>], original_is_replaced: bool) -> Vec<ClassModifier<'a>> {
    let arguments = |(at, layer): (usize, &Layer<'a>)| {
        let modification = match layer.text {
            Text::Modification(modification) => modification,
            Text::Declaration(Declaration {
                constraint: Some(constraint),
                ..
            }) => &constraint.modification,
            Text::Declaration(Declaration {
                declared: Declared::Class(class),
                ..
            }) if original_is_replaced && at + 1 == layers.len() => {
                match (&class.form, &class.elements[..]) {
                    (Form::Short { .. }, [Element::Extends(clause)]) => &clause.modification,
                    _ => return None,
                }
            }
            _ => return None,
        };
        (!modification.arguments.is_empty()).then_some((&*modification.arguments, layer.scope))
    };
    layers.iter().enumerate().filter_map(arguments).collect()
}
