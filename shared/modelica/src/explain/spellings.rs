//! The units that a class and its library declare, which decide how inferred units are shown.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use unitcheck_config::Config;
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::library::{Library, Root, Target};
use unitcheck_frontend::tree::{Class, Primitive};
use unitcheck_report::Report;
use unitcheck_syntax::ast::{self, Argument, Declared, Element, ExprKind, Name};
use unitcheck_units::{Context, UnitSystem};

use super::Describer;
use crate::checker::Checker;
use crate::declared::{self, read_declared};
use crate::summary::Paths;

/// For each checked library, its spellings; gathered when a unit is first shown.
pub(crate) struct Spellings<'l> {
    targets: &'l [Target<'l>],
    libraries: Vec<(&'l Root, OnceLock<Arc<Context>>)>,
    /// If the targets are one file's: the unit strings in the rest of their library.
    others: Vec<Name>,
}

impl<'l> Spellings<'l> {
    pub fn new(targets: &'l [Target<'l>]) -> Self {
        let mut roots: Vec<_> = targets.iter().map(|target| target.root).collect();
        roots.dedup_by(|a, b| std::ptr::eq(*a, *b));
        Self {
            targets,
            libraries: roots
                .into_iter()
                .map(|root| (root, OnceLock::new()))
                .collect(),
            others: Vec::new(),
        }
    }

    /// For the classes of one file, which are to read as in a check of all inputs.
    pub fn of_file(targets: &'l [Target<'l>], library: &Library, config: &Config) -> Self {
        let packed = targets.first().filter(|first| first.root.entry.is_folder());
        let others = packed.map(|Target { root, .. }| {
            library.unit_texts(root, || {
                texts(&library.targets(config, &mut Report::new()), root)
            })
        });
        Self {
            others: others.map_or(Vec::new(), |others| others.to_vec()),
            ..Self::new(targets)
        }
    }

    pub fn describer<'d, 'a>(
        &self,
        checker: &Checker<'a>,
        class: &'a Class<'a>,
        paths: &'d Paths,
    ) -> Describer<'d> {
        let units = checker.lexical_system(class).units.clone();
        let (instance, mut context) = (checker.tree.plain(class), Context::default());
        let mut evaluator = Evaluator::new(checker.tree, instance);
        let members = checker.tree.components(instance);
        let connected = members
            .iter()
            .filter(|member| member.class.is(ast::Restriction::Connector))
            .flat_map(|connector| checker.tree.components(connector));
        for variable in members
            .iter()
            .copied()
            .chain(connected)
            .filter(|member| checker.tree.primitive(member) == Some(Primitive::Real))
        {
            if let declared::Declared::Unit(term) =
                read_declared(checker, &mut evaluator, &Default::default(), variable)
            {
                context.add(&term.unit);
            }
        }
        let library = self
            .libraries
            .iter()
            .find(|(root, _)| class.root.is_some_and(|own| std::ptr::eq(own, *root)));
        if let Some((root, known)) = library {
            let top = class
                .root
                .and_then(|own| checker.tree.root_class(own))
                .map_or(units.clone(), |top| {
                    checker.lexical_system(top).units.clone()
                });
            context = context.within(
                known
                    .get_or_init(|| Arc::new(self.gather(root, &top)))
                    .clone(),
            );
        }
        Describer {
            units,
            context,
            paths,
        }
    }

    fn gather(&self, root: &Root, units: &UnitSystem) -> Context {
        let own = texts(self.targets, root);
        let texts: BTreeSet<_> = own.iter().chain(&self.others).collect();
        let mut context = Context::default();
        texts
            .into_iter()
            .filter_map(|text| units.parse(text).ok())
            .for_each(|parsed| context.add(&parsed.unit));
        context
    }
}

/// The unit strings that the classes of one library declare, in order.
fn texts(targets: &[Target<'_>], root: &Root) -> Vec<Name> {
    let classes = targets
        .iter()
        .filter(|target| std::ptr::eq(target.root, root));
    let elements = classes.flat_map(|target| &target.definition.elements);
    let texts: BTreeSet<_> = elements
        .filter_map(|own| unit_text(arguments(own)))
        .collect();
    texts.into_iter().cloned().collect()
}

fn arguments(element: &Element) -> &[Argument] {
    match element {
        Element::Extends(clause) => &clause.modification.arguments,
        Element::Declaration(ast::Declaration {
            declared: Declared::Component(component),
            ..
        }) => &component.modification.arguments,
        Element::Declaration(_) => &[],
    }
}

fn unit_text(arguments: &[Argument]) -> Option<&Name> {
    if let ExprKind::String(text) = ast::value_of(arguments, "unit")? {
        Some(text)
    } else {
        None
    }
}
