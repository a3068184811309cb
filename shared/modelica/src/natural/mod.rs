//! Natural units (Davies and Paredis 2012): `unit` holds a dimension, and units are constants.
//!
//! This module knows the package of those constants. `constrain` and `rules` each have a part of that name.

mod meaning;
mod table;

pub(crate) use meaning::{Meaning, Meanings, real_readings};
pub(crate) use table::tables;
pub use table::{Constant, ConstantTable, Scaling};
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Attribute, Class, Instance, Primitive};
use unitcheck_syntax::ast::{Declaration, Element, Name, Variability};
use unitcheck_units::Dimension;

use crate::declared::{Declared, read_declared};
use crate::env::Env;

/// The system that a variable's `unit` is written in.
pub(crate) fn system_of<'a>(env: &Env<'a>, variable: &'a Instance<'a>) -> Option<usize> {
    let unit = env.tree.attribute(variable, Attribute::Unit)?;
    env.settings(unit.value.scope.class).natural
}

/// A base constant is a number of the author's choice, however the text of `class` computes it.
pub(crate) fn is_base_constant<'a>(
    env: &'a Env<'a>,
    class: &'a Class<'a>,
    variable: &Instance<'a>,
) -> bool {
    let record = variable.parent.filter(|parent| parent.class.is_record());
    record.is_some_and(|record| {
        let constants = env
            .settings(class)
            .natural
            .and_then(|system| Constants::of(env, system, Some(class)));
        constants.is_some_and(|constants| constants.is_bases(record.class))
    })
}

/// The package whose constants are the units of a system.
#[derive(Clone, Copy)]
pub(crate) struct Constants<'a> {
    env: &'a Env<'a>,
    bases: &'a [String],
    pub package: &'a Instance<'a>,
}

impl<'a> Constants<'a> {
    /// `None` if the configuration names no package for the system, or the package is not there.
    pub fn of(env: &'a Env<'a>, system: usize, from: Option<&Class<'a>>) -> Option<Self> {
        let system = &env.config.unit_systems[system];
        let names = crate::split_name(system.constants.as_ref()?);
        let root = from.and_then(|class| class.root);
        let package = env.tree.plain(env.tree.global_class(&names, root)?);
        Some(Self {
            env,
            bases: &system.bases,
            package,
        })
    }

    pub fn has_base(&self, name: &str) -> bool {
        self.bases.iter().any(|base| base == name)
    }

    /// The scalar Real constants, in the order of their declarations.
    pub fn all(&self) -> Vec<&'a Instance<'a>> {
        let mut components = self.env.tree.components(self.package);
        components.retain(|component| self.is_scalar_constant(component));
        components
    }

    /// The constant of this name, quoted or not.
    pub fn named(&self, name: &str) -> Option<&'a Instance<'a>> {
        let find = |name: &str| self.env.tree.component(self.package, name);
        find(name)
            .or_else(|| find(&format!("'{name}'")))
            .filter(|constant| self.is_scalar_constant(constant))
    }

    fn is_scalar_constant(&self, component: &Instance<'a>) -> bool {
        let tree = self.env.tree;
        component.variability == Variability::Constant
            && tree.primitive(component) == Some(Primitive::Real)
            && tree.rank(component) == 0
    }

    /// The dimension that a constant is declared with.
    pub fn dimension(&self, constant: &'a Instance<'a>) -> Option<Dimension> {
        match read_declared(
            self.env,
            &mut self.evaluator(None),
            &Default::default(),
            constant,
        ) {
            Declared::Unit(term) => Some(term.unit.dimension().clone()),
            _ => None,
        }
    }

    /// Evaluates under a record of base constants, or else under the one that the source declares.
    pub fn evaluator(&self, bases: Option<&'a Class<'a>>) -> Evaluator<'a> {
        let tree = self.env.tree;
        let evaluator = Evaluator::new(tree, self.package);
        match bases.and_then(|bases| Some((self.holder_for(bases)?, bases))) {
            Some((holder, bases)) => evaluator.replacing(holder, tree.plain(bases)),
            None => evaluator,
        }
    }

    /// The replaceable records of the package, which hold its base constants.
    fn holders(&self) -> impl Iterator<Item = &'a Instance<'a>> + use<'a> {
        let (tree, package) = (self.env.tree, self.package);
        let levels = tree.layout_of(package).levels.iter();
        levels
            .flat_map(|level| &level.definition.elements)
            .filter_map(move |element| match element {
                Element::Declaration(declaration @ Declaration { prefixes, .. })
                    if prefixes.replaceable =>
                {
                    tree.component(package, &declaration.name().name)
                }
                _ => None,
            })
            .filter(|component| component.class.is_record())
    }

    /// The record of base constants that the source declares.
    pub fn declared_bases(&self) -> Option<&'a Class<'a>> {
        self.holders().next().map(|holder| holder.class)
    }

    /// Whether the class is a record that can stand for the base constants.
    pub fn is_bases(&self, class: &'a Class<'a>) -> bool {
        self.holder_for(class).is_some()
    }

    /// A record fits if it has all the holder's fields, or inherits fields from where that does.
    fn holder_for(&self, record: &'a Class<'a>) -> Option<&'a Instance<'a>> {
        if !record.is_record() {
            return None;
        }
        let tree = self.env.tree;
        let own = tree.plain(record);
        self.holders().find(|holder| {
            let fields = tree.components(holder);
            let twins = || {
                let twin =
                    |field: &&'a Instance<'a>| Some((*field, tree.component(own, &field.name)?));
                fields.iter().filter_map(twin)
            };
            let is_inherited = |(field, twin): (&Instance<'a>, &Instance<'a>)| {
                let both = field.declaration.zip(twin.declaration);
                both.is_some_and(|((one, _), (other, _))| std::ptr::eq(one, other))
            };
            (!fields.is_empty() && twins().count() == fields.len()) || twins().any(is_inherited)
        })
    }

    /// The records of base constants that stand beside the declared one.
    pub fn choices(&self) -> Vec<&'a Class<'a>> {
        let tree = self.env.tree;
        let Some(around) = self.declared_bases().and_then(|record| record.enclosing) else {
            return Vec::new();
        };
        let slots = tree.layout(around.class).slots.iter();
        let names = slots
            .filter(|slot| !slot.is_component())
            .map(|slot| &slot.name);
        names
            .filter_map(|name: &Name| tree.nested_class(around.class, name))
            .filter(|class| !class.definition.partial && self.is_bases(class))
            .collect()
    }

    /// The dimension of an angle: that of the constant `rad`, where it is a base.
    pub fn angle(&self) -> Option<(&'a Instance<'a>, Dimension)> {
        let radian = self.named("rad").or_else(|| self.named("radian"))?;
        let dimension = self.dimension(radian)?;
        (dimension.iter().count() == 1).then_some((radian, dimension))
    }
}
