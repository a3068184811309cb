//! A component with all its modifications, or a class taken as it stands.

use std::cell::{OnceCell, RefCell};

use smallvec::SmallVec;
use unitcheck_report::Span;
use unitcheck_syntax::ast::{
    Argument, Causality, Component, Expr, ExprKind, Name, Prefixes, Range, Restriction, Variability,
};

use super::layout::Layout;
use super::member::Members;
use super::{Class, Member, Primitive, Scope, Scoped, Tree, Unresolved};
use crate::evaluate::Value;

#[derive(Clone, Copy)]
pub struct Modifier<'a> {
    pub arguments: &'a [Argument],
    pub value: Option<&'a Expr>,
    pub range: Range,
    /// The value is that of a record above; this instance takes its field.
    pub is_projected: bool,
    pub scope: Scope<'a>,
    /// The instance whose class holds the text, and which therefore checks it.
    pub owner: &'a Instance<'a>,
}

/// The expression that gives an instance or one of its attributes its value.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub value: Scoped<'a>,
    /// From the modified name to the end of the value.
    pub range: Range,
    pub is_projected: bool,
    pub owner: &'a Instance<'a>,
}

pub struct Instance<'a> {
    pub class: &'a Class<'a>,
    pub name: Name,
    /// `None` for a class taken as it stands.
    pub parent: Option<&'a Instance<'a>>,
    pub depth: u32,
    /// The declaration in force.
    pub declaration: Option<(&'a Component, Scope<'a>)>,
    /// The owner of the redeclaration, if it has one.
    pub redeclared_by: Option<&'a Instance<'a>>,
    /// Outermost first.
    pub modifiers: Box<[Modifier<'a>]>,
    pub dimensions: Box<[Scoped<'a>]>,
    pub condition: Option<Scoped<'a>>,
    pub variability: Variability,
    pub causality: Causality,
    pub prefixes: Prefixes,
    /// Why its class is unknown.
    pub unresolved: Option<Box<Unresolved<'a>>>,
    /// It lies in a package that no model holds, so that nothing can modify it.
    pub is_global: bool,
    pub(super) members: RefCell<Members<'a>>,
    /// The value, if it is global.
    pub(crate) value: OnceCell<Box<Option<Value<'a>>>>,
    /// Counts from 0 in its tree, so that a user can keep a table of instances.
    pub number: u32,
}

impl<'a> Instance<'a> {
    pub(super) fn new(class: &'a Class<'a>, name: Name, parent: Option<&'a Instance<'a>>) -> Self {
        let is_global_package = || {
            class.is(Restriction::Package)
                && class.enclosing.is_none_or(|scope| scope.instance.is_global)
        };
        Self {
            class,
            name,
            parent,
            depth: parent.map_or(0, |parent| parent.depth + 1),
            declaration: None,
            redeclared_by: None,
            modifiers: Box::default(),
            dimensions: Box::default(),
            condition: None,
            variability: parent.map_or(Variability::Varying, |parent| parent.variability),
            causality: Causality::None,
            prefixes: Prefixes::default(),
            unresolved: None,
            is_global: parent.map_or_else(is_global_package, |parent| parent.is_global),
            members: RefCell::default(),
            value: OnceCell::new(),
            number: 0,
        }
    }

    pub fn is(&self, other: &Instance<'a>) -> bool {
        std::ptr::eq(self, other)
    }

    /// This instance, then those that hold it.
    pub fn upwards(&'a self) -> impl Iterator<Item = &'a Instance<'a>> {
        std::iter::successors(Some(self), |instance| instance.parent)
    }

    /// Whether this is `ancestor`, or lies inside it.
    pub fn is_within(&'a self, ancestor: &Instance<'a>) -> bool {
        self.upwards()
            .find(|instance| instance.depth <= ancestor.depth)
            .is_some_and(|instance| instance.is(ancestor))
    }

    /// The instances from below `ancestor` down to this one.
    pub fn path_from(&'a self, ancestor: &Instance<'a>) -> SmallVec<[&'a Instance<'a>; 4]> {
        let mut path: SmallVec<_> = self
            .upwards()
            .take_while(|instance| instance.depth > ancestor.depth)
            .collect();
        path.reverse();
        path
    }

    /// Whether it stands for an `inner` component further out.
    pub fn is_outer(&self) -> bool {
        self.prefixes.outer && !self.prefixes.inner
    }

    /// Whether it is a constant of a package, or a field of one.
    pub fn is_package_constant(&'a self) -> bool {
        let top = || self.upwards().last().unwrap_or(self);
        self.variability == Variability::Constant && top().class.is(Restriction::Package)
    }

    /// Whether a record or connector lies inside one of its own class, and so has no end.
    pub fn is_recursive(&'a self) -> bool {
        let mut above = self.upwards().skip(1);
        above.any(|above| std::ptr::eq(above.class.definition, self.class.definition))
    }

    /// Its dotted name from `ancestor`, or its own name if it is that.
    pub fn name_from(&'a self, ancestor: &Instance<'a>) -> Name {
        if self.depth <= ancestor.depth + 1 {
            return self.name.clone();
        }
        let path = self.path_from(ancestor);
        let names: Vec<_> = path.iter().map(|instance| instance.name.as_str()).collect();
        names.join(".").into()
    }

    /// The declaration, from the name to the end of the modification.
    pub fn span(&self) -> Span {
        self.declaration.map_or_else(
            || self.class.span(),
            |(component, scope)| scope.span(component.modification.range),
        )
    }

    pub fn binding(&self) -> Option<Binding<'a>> {
        let modifier = self
            .modifiers
            .iter()
            .find(|modifier| modifier.value.is_some())?;
        let expr = modifier
            .value
            .filter(|expr| !matches!(expr.kind, ExprKind::Break))?;
        Some(Binding {
            value: Scoped {
                expr,
                scope: modifier.scope,
            },
            range: modifier.range,
            is_projected: modifier.is_projected,
            owner: modifier.owner,
        })
    }
}

impl<'a> Tree<'a> {
    /// The class as an instance without modifications.
    pub fn plain(&self, class: &'a Class<'a>) -> &'a Instance<'a> {
        let make = || self.keep(Instance::new(class, class.name().clone(), None));
        class.plain.get_or_init(make)
    }

    pub(super) fn keep(&self, mut instance: Instance<'a>) -> &'a Instance<'a> {
        instance.number = self.count.replace(self.count.get() + 1);
        self.arenas.instances.alloc(instance)
    }

    pub fn layout_of(&self, instance: &Instance<'a>) -> &'a Layout<'a> {
        self.layout(instance.class)
    }

    pub fn primitive(&self, instance: &Instance<'a>) -> Option<Primitive> {
        self.layout_of(instance).primitive
    }

    /// The array dimensions of the declaration, then those of its type.
    pub fn dimensions(
        &self,
        instance: &'a Instance<'a>,
    ) -> impl Iterator<Item = Scoped<'a>> + use<'a> {
        let of_type = self.layout_of(instance).dimensions.iter();
        instance
            .dimensions
            .iter()
            .copied()
            .chain(of_type.map(move |&(expr, class)| Scoped {
                expr,
                scope: Scope { instance, class },
            }))
    }

    pub fn rank(&self, instance: &Instance<'a>) -> usize {
        instance.dimensions.len() + self.layout_of(instance).dimensions.len()
    }

    pub fn causality(&self, instance: &Instance<'a>) -> Causality {
        Some(instance.causality)
            .filter(|&own| own != Causality::None)
            .unwrap_or(self.layout_of(instance).causality)
    }

    /// The components, in the order of their declarations.
    pub fn components(&self, instance: &'a Instance<'a>) -> Vec<&'a Instance<'a>> {
        let layout = self.layout_of(instance);
        let slots = (0..layout.slots.len()).filter(|&at| layout.slots[at].is_component());
        let mut components = Vec::with_capacity(layout.slots.len());
        components.extend(
            slots.filter_map(|at| match self.member_at(instance, layout, at) {
                Member::Component(component) => Some(component),
                _ => None,
            }),
        );
        components
    }

    /// A function's inputs or outputs.
    pub fn parameters(
        &self,
        function: &'a Class<'a>,
        causality: Causality,
    ) -> Vec<&'a Instance<'a>> {
        let mut components = self.components(self.plain(function));
        components.retain(|component| self.causality(component) == causality);
        components
    }

    pub fn component(&self, instance: &'a Instance<'a>, name: &str) -> Option<&'a Instance<'a>> {
        match self.member(instance, name)? {
            Member::Component(component) => Some(component),
            _ => None,
        }
    }

    pub fn nested_class(&self, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        match self.member(self.plain(class), name)? {
            Member::Class(class) => Some(class),
            _ => None,
        }
    }

    pub fn descend(&self, instance: &'a Instance<'a>, names: &[Name]) -> Option<&'a Instance<'a>> {
        names
            .iter()
            .try_fold(instance, |instance, name| self.component(instance, name))
    }

    /// The `inner` component that an `outer` one stands for.
    pub fn inner(&self, outer: &'a Instance<'a>) -> Option<&'a Instance<'a>> {
        let mut holders = outer.upwards().skip(2);
        holders.find_map(|holder| {
            self.component(holder, &outer.name)
                .filter(|component| component.prefixes.inner)
        })
    }
}
