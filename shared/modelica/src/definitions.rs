//! `defineunit`: which definitions hold in a class, and the unit system that they make.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_config::Config;
use unitcheck_frontend::tree::{ById, Class, Tree};
use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_syntax::ast::{self, ExprKind, Name, UnitDefinition};
use unitcheck_units::{
    Definition, DefinitionProblem, Parsed, ProblemKind, SyntaxError, UnitSystem,
};

/// A `defineunit`, and the class that it stands in.
#[derive(Clone, Copy)]
struct Defined<'a> {
    text: &'a UnitDefinition,
    class: &'a Class<'a>,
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

/// A list of them. Most classes have none, or share the list of their package.
#[derive(Clone, Default)]
pub(crate) struct Definitions<'a>(Option<Rc<[Defined<'a>]>>);

impl<'a> Definitions<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn all(&self) -> &[Defined<'a>] {
        self.0.as_deref().unwrap_or_default()
    }

    /// Adds those of `more` that the list lacks.
    pub fn merge(&mut self, more: &Self) {
        match (&self.0, &more.0) {
            (None, _) => self.clone_from(more),
            (Some(own), Some(more)) if !Rc::ptr_eq(own, more) => {
                let known: FxHashSet<_> = own.iter().map(|defined| ById(defined.text)).collect();
                let mut new = more
                    .iter()
                    .filter(|defined| !known.contains(&ById(defined.text)))
                    .peekable();
                if new.peek().is_some() {
                    self.0 = Some(own.iter().chain(new).copied().collect());
                }
            }
            _ => {}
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
            .or_insert_with(|| Rc::new(self.units.parse_with_spellings(text)))
            .clone()
    }
}

/// The natural system, if any, and the definitions on top of it.
type SystemKey<'a> = (Option<usize>, Vec<ById<'a, UnitDefinition>>);

#[derive(Default)]
pub(crate) struct Systems<'a> {
    in_scope: RefCell<FxHashMap<ById<'a, Class<'a>>, Definitions<'a>>>,
    around: RefCell<FxHashMap<ById<'a, ast::Class>, Definitions<'a>>>,
    systems: RefCell<FxHashMap<SystemKey<'a>, Rc<System<'a>>>>,
    /// By the address of a list, which is kept so that no other gets it.
    by_list: RefCell<FxHashMap<(Option<usize>, usize), ListedSystem<'a>>>,
}

type ListedSystem<'a> = (Definitions<'a>, Rc<System<'a>>);

impl<'a> Systems<'a> {
    pub fn in_scope(&self, tree: &Tree<'a>, class: &'a Class<'a>) -> Definitions<'a> {
        if let Some(known) = self.in_scope.borrow().get(&ById(class)) {
            return known.clone();
        }
        let layout = tree.layout(class);
        let enclosing = class
            .enclosing
            .map(|scope| self.in_scope(tree, scope.class));
        let mut all = enclosing.unwrap_or_default();
        layout
            .levels
            .iter()
            .for_each(|level| all.merge(&self.around(level)));
        self.in_scope.borrow_mut().insert(ById(class), all.clone());
        all
    }

    /// Those in the text of a class, and of the classes around it.
    fn around(&self, class: &'a Class<'a>) -> Definitions<'a> {
        if class
            .outwards()
            .all(|class| class.definition.units.is_empty())
        {
            return Definitions::default();
        }
        if let Some(known) = self.around.borrow().get(&ById(class.definition)) {
            return known.clone();
        }
        let mut all = class
            .enclosing
            .map(|scope| self.around(scope.class))
            .unwrap_or_default();
        let own: Rc<[_]> = class
            .definition
            .units
            .iter()
            .map(|text| Defined { text, class })
            .collect();
        all.merge(&Definitions(Some(own).filter(|own| !own.is_empty())));
        self.around
            .borrow_mut()
            .insert(ById(class.definition), all.clone());
        all
    }

    pub fn get(
        &self,
        config: &Config,
        natural: Option<usize>,
        list: &Definitions<'a>,
    ) -> Rc<System<'a>> {
        let address = list.0.as_ref().map_or(0, |list| list.as_ptr().addr());
        let mut known = self.by_list.borrow_mut();
        let make = || (list.clone(), self.make(config, natural, list.all()));
        known
            .entry((natural, address))
            .or_insert_with(make)
            .1
            .clone()
    }

    fn make(
        &self,
        config: &Config,
        natural: Option<usize>,
        definitions: &[Defined<'a>],
    ) -> Rc<System<'a>> {
        let key = (
            natural,
            definitions
                .iter()
                .map(|defined| ById(defined.text))
                .collect(),
        );
        let build = || {
            let base = natural.map_or_else(
                || config.units.clone(),
                |at| UnitSystem::natural(&config.unit_systems[at].bases),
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
