//! `defineunit`: which definitions hold in a class, and the unit system that they make.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_syntax::ast::{self, ExprKind, Name, UnitDefinition};
use unitcheck_units::{
    Definition, DefinitionProblem, Parsed, ProblemKind, SyntaxError, UnitSystem,
};

use crate::checker::Checker;
use unitcheck_frontend::tree::{ById, Class};

/// A `defineunit`, and the class that it stands in.
#[derive(Clone, Copy)]
pub(crate) struct Defined<'a> {
    text: &'a UnitDefinition,
    pub class: &'a Class<'a>,
}

impl Defined<'_> {
    fn span(&self) -> Span {
        self.class.file.span(self.text.range)
    }

    fn definition(&self) -> Definition {
        let value = |name| ast::value_of(&self.text.arguments, name);
        let expression = value("exp").map(|kind| {
            if let ExprKind::String(text) = kind {
                text.to_string()
            } else {
                String::new()
            }
        });
        let weight = value("weight").map(|kind| match *kind {
            ExprKind::Integer(integer) => integer as f64,
            ExprKind::Real(real) => real,
            _ => f64::NAN,
        });
        Definition {
            expression,
            weight,
            ..Definition::base(self.text.name.name.as_str())
        }
    }

    fn unknown_arguments(&self) -> impl Iterator<Item = Diagnostic> {
        let unknown = self
            .text
            .arguments
            .iter()
            .filter(|argument| !["exp", "weight"].contains(&argument.name.as_str()));
        unknown.map(|argument| {
            let message = format!("`defineunit` has no argument `{}`", argument.name);
            Diagnostic::new(Rule::Unsupported, self.class.file.span(argument.range), message)
                .help("it takes `exp` and `weight`; a unit with a scale or an offset is defined in the configuration")
        })
    }
}

/// Adds those of `more` that the list lacks.
pub(crate) fn merge<'a>(list: &mut Vec<Defined<'a>>, more: &[Defined<'a>]) {
    for defined in more {
        if !list
            .iter()
            .any(|known| std::ptr::eq(known.text, defined.text))
        {
            list.push(*defined);
        }
    }
}

pub(crate) struct System<'a> {
    pub units: UnitSystem,
    /// What is wrong with the definitions, and the class that each stands in.
    pub problems: Vec<(Diagnostic, &'a Class<'a>)>,
    parsed: RefCell<FxHashMap<Name, Rc<Result<Parsed, SyntaxError>>>>,
}

impl System<'_> {
    pub fn parse(&self, text: &Name) -> Rc<Result<Parsed, SyntaxError>> {
        self.parsed
            .borrow_mut()
            .entry(text.clone())
            .or_insert_with(|| Rc::new(self.units.parse(text)))
            .clone()
    }
}

/// The natural system, if any, and the definitions on top of it.
type SystemKey<'a> = (Option<usize>, Vec<ById<'a, UnitDefinition>>);

#[derive(Default)]
pub(crate) struct Systems<'a> {
    in_scope: RefCell<FxHashMap<ById<'a, Class<'a>>, Rc<[Defined<'a>]>>>,
    systems: RefCell<FxHashMap<SystemKey<'a>, Rc<System<'a>>>>,
}

impl<'a> Checker<'a> {
    /// The definitions of a class, its bases and the classes around them, outermost first.
    pub fn definitions(&self, class: &'a Class<'a>) -> Rc<[Defined<'a>]> {
        if let Some(known) = self.systems.in_scope.borrow().get(&ById(class)) {
            return known.clone();
        }
        let own = |class: &'a Class<'a>| {
            class
                .definition
                .units
                .iter()
                .map(move |text| Defined { text, class })
                .collect::<Vec<_>>()
        };
        let layout = self.tree.layout(class);
        let mut all = Vec::new();
        if let Some(enclosing) = class.enclosing {
            all.extend_from_slice(&self.definitions(enclosing.class));
        }
        for &level in &layout.levels {
            let around: Vec<_> =
                std::iter::successors(Some(level), |class| Some(class.enclosing?.class)).collect();
            around
                .into_iter()
                .rev()
                .filter(|class| !class.definition.units.is_empty())
                .for_each(|class| merge(&mut all, &own(class)));
        }
        self.systems
            .in_scope
            .borrow_mut()
            .entry(ById(class))
            .or_insert(all.into())
            .clone()
    }

    /// The system in which the unit strings of a class's own text are read.
    pub fn lexical_system(&self, class: &'a Class<'a>) -> Rc<System<'a>> {
        self.system(self.settings(class).natural, &self.definitions(class))
    }

    pub fn system(&self, natural: Option<usize>, definitions: &[Defined<'a>]) -> Rc<System<'a>> {
        let key = (
            natural,
            definitions
                .iter()
                .map(|defined| ById(defined.text))
                .collect(),
        );
        let build = || {
            let base = natural.map_or_else(
                || self.config.units.clone(),
                |at| UnitSystem::natural(&self.config.unit_systems[at].bases),
            );
            let (units, problems) = base.define(
                &definitions
                    .iter()
                    .map(Defined::definition)
                    .collect::<Vec<_>>(),
            );
            let problems = problems.iter().map(|problem| {
                (
                    explain(problem, definitions),
                    definitions[problem.index].class,
                )
            });
            let unknown = definitions.iter().flat_map(|defined| {
                defined
                    .unknown_arguments()
                    .map(|finding| (finding, defined.class))
            });
            Rc::new(System {
                units,
                problems: problems.chain(unknown).collect(),
                parsed: RefCell::default(),
            })
        };
        self.systems
            .systems
            .borrow_mut()
            .entry(key)
            .or_insert_with(build)
            .clone()
    }
}

fn explain(problem: &DefinitionProblem, definitions: &[Defined<'_>]) -> Diagnostic {
    let finding =
        |rule| Diagnostic::new(rule, definitions[problem.index].span(), problem.to_string());
    match &problem.kind {
        ProblemKind::Conflict {
            first: Some(first), ..
        } => finding(Rule::DefineunitConflict)
            .label(definitions[*first].span(), "first defined here")
            .help("make the two agree, or rename one"),
        ProblemKind::Conflict { .. } => finding(Rule::DefineunitConflict)
            .note("the name is an SI unit, or the configuration defines it"),
        ProblemKind::Cycle { members, .. } => {
            let others = members
                .iter()
                .filter(|&&member| member != problem.index)
                .map(|&member| &definitions[member]);
            let cycle = finding(Rule::DefineunitCycle)
                .help("leave out `exp` from one of them, to make it a base unit");
            others.fold(cycle, |cycle, other| {
                cycle.label(
                    other.span(),
                    format!("`{}` is defined here", other.text.name.name),
                )
            })
        }
        ProblemKind::Unknown { .. } => finding(Rule::UnknownUnit),
        _ => finding(Rule::InvalidUnit),
    }
}
