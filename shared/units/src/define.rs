//! Units that a library or the configuration defines.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::system::Names;
use crate::{Scale, SyntaxError, Unit, UnitSystem, catalogue, strict};

/// `x` in the unit `name` is `scale * x + offset` in the unit `expression`.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: String,
    /// In Modelica's grammar. Without it, `name` is a new base.
    pub expression: Option<String>,
    pub scale: f64,
    pub offset: f64,
    /// How much to prefer the name when showing units. Repeated weights multiply.
    pub weight: Option<f64>,
}

impl Definition {
    pub fn base(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            expression: None,
            scale: 1.0,
            offset: 0.0,
            weight: None,
        }
    }

    pub fn derived(name: impl Into<String>, expression: impl Into<String>) -> Self {
        Self {
            expression: Some(expression.into()),
            ..Self::base(name)
        }
    }

    pub fn weighted(self, weight: f64) -> Self {
        Self {
            weight: Some(weight),
            ..self
        }
    }
}

/// What is wrong with one definition. `Display` gives a message that names the unit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("unit `{name}` {kind}")]
pub struct DefinitionProblem {
    /// Into the list of definitions.
    pub index: usize,
    pub name: String,
    pub kind: ProblemKind,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ProblemKind {
    /// The earlier meaning stays in force. `first` is `None` if the extended system had it.
    #[error("is defined as {stated}, but is already {in_force}")]
    Conflict {
        first: Option<usize>,
        stated: String,
        in_force: String,
    },
    /// Each member uses the next, and the last the first. All of them stand as bases.
    #[error("is defined in terms of itself: {path}")]
    Cycle { members: Vec<usize>, path: String },
    /// The name stands as a base.
    #[error("has an invalid expression: {0}")]
    Syntax(SyntaxError),
    /// The unknown name stands as a base.
    #[error("uses `{0}`, which nothing defines")]
    Unknown(String),
    /// The number is ignored.
    #[error("{0}")]
    Number(&'static str),
}

impl UnitSystem {
    /// This system and the definitions, which may use each other in any order.
    ///
    /// An SI unit may be restated but not changed. Other built-in names, such as `t`, give way.
    /// Problems come in the order of their definitions, and the system is usable whatever they are.
    pub fn define(&self, definitions: &[Definition]) -> (Self, Vec<DefinitionProblem>) {
        if definitions.is_empty() {
            return (self.clone(), Vec::new());
        }
        let mut extension = Extension {
            definitions,
            names: (*self.names).clone(),
            first: FxHashMap::default(),
            problems: Vec::new(),
        };
        let restated = extension.choose_first_definitions();
        extension.evaluate_in_dependency_order();
        for index in restated {
            extension.compare(index);
        }
        for index in 0..definitions.len() {
            extension.weigh(index);
        }
        extension.problems.sort_by_key(|problem| problem.index);
        (Self::from_names(extension.names), extension.problems)
    }
}

struct Extension<'a> {
    definitions: &'a [Definition],
    names: Names,
    /// The definition that gives each new name its meaning.
    first: FxHashMap<&'a str, usize>,
    problems: Vec<DefinitionProblem>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    /// On the path, at this depth.
    Open(usize),
    Done,
}

impl Extension<'_> {
    /// Returns the others, which restate a name.
    fn choose_first_definitions(&mut self) -> Vec<usize> {
        let mut restated = Vec::new();
        for (index, Definition { name, .. }) in self.definitions.iter().enumerate() {
            let is_taken = self.names.defined.contains_key(name)
                || (!self.names.natural && catalogue::is_reserved(name));
            if is_taken || *self.first.entry(name).or_insert(index) != index {
                restated.push(index);
            }
        }
        restated
    }

    /// Depth first, on a stack of its own, since a chain of definitions may be long.
    fn evaluate_in_dependency_order(&mut self) {
        let mut states = vec![State::Done; self.definitions.len()];
        for index in self.first.values() {
            states[*index] = State::Waiting;
        }
        let mut path: Vec<(usize, Vec<usize>)> = Vec::new();
        for root in 0..states.len() {
            let mut next = Some(root);
            loop {
                match next.map(|index| (index, states[index])) {
                    Some((index, State::Waiting)) => {
                        states[index] = State::Open(path.len());
                        path.push((index, self.dependencies(index)));
                    }
                    Some((_, State::Open(depth))) => self.break_cycle(&path[depth..]),
                    Some((_, State::Done)) => {}
                    None => {
                        let Some((index, _)) = path.pop() else { break };
                        states[index] = State::Done;
                        self.settle(index);
                    }
                }
                next = path
                    .last_mut()
                    .and_then(|(_, dependencies)| dependencies.pop());
            }
        }
    }

    fn dependencies(&self, index: usize) -> Vec<usize> {
        let used = RefCell::new(Vec::new());
        let record = |name: &str| {
            if !self.names.defined.contains_key(name) || self.first.contains_key(name) {
                used.borrow_mut().extend(
                    self.names
                        .resolve(name, |name| self.first.get(name))
                        .map(|(_, index)| *index),
                );
            }
            Some(Unit::one())
        };
        let expression = self.definitions[index].expression.as_deref();
        let is_valid =
            expression.is_some_and(|expression| strict::parse(expression, &record).is_ok());
        if is_valid {
            used.into_inner()
        } else {
            Vec::new()
        }
    }

    fn break_cycle(&mut self, cycle: &[(usize, Vec<usize>)]) {
        let definitions = self.definitions;
        let name = |index: &usize| definitions[*index].name.as_str();
        // One report for each knot of cycles is enough.
        if [cycle.first(), cycle.last()]
            .into_iter()
            .flatten()
            .all(|(index, _)| self.names.defined.contains_key(name(index)))
        {
            return;
        }
        let mut members: Vec<usize> = cycle.iter().map(|(index, _)| *index).collect();
        let earliest = (0..members.len())
            .min_by_key(|position| members[*position])
            .unwrap_or(0);
        members.rotate_left(earliest);
        self.names.defined.extend(
            members
                .iter()
                .map(|index| (name(index).to_owned(), Unit::base(name(index)))),
        );
        let path = members
            .iter()
            .chain(members.first())
            .map(name)
            .collect::<Vec<_>>()
            .join(" -> ");
        self.report(members[0], ProblemKind::Cycle { members, path });
    }

    fn settle(&mut self, index: usize) {
        let name = &self.definitions[index].name;
        if !self.names.defined.contains_key(name) {
            let unit = self.evaluate(index).unwrap_or_else(|| Unit::base(name));
            self.names.defined.insert(name.clone(), unit);
        }
    }

    fn evaluate(&mut self, index: usize) -> Option<Unit> {
        let Definition {
            name,
            expression,
            scale,
            offset,
            ..
        } = &self.definitions[index];
        let Some(expression) = expression else {
            if *scale != 1.0 || *offset != 0.0 {
                self.report(
                    index,
                    ProblemKind::Number("has a scale or an offset, but no expression"),
                );
            }
            return Some(Unit::base(name));
        };
        let parsed = strict::parse(expression, &|name| self.names.lookup(name));
        let parsed = parsed
            .map_err(|error| {
                let suggestion = UnitSystem::si().suggest(expression);
                self.report(
                    index,
                    ProblemKind::Syntax(SyntaxError {
                        suggestion,
                        ..error
                    }),
                );
            })
            .ok()?;
        for unknown in parsed.unknown {
            self.report(index, ProblemKind::Unknown(unknown));
        }
        let shift = if *offset == 0.0 {
            0.0
        } else {
            offset * parsed.unit.scale().to_f64()
        };
        let Some(scale) = Scale::from_f64(*scale).filter(|_| shift.is_finite()) else {
            self.report(
                index,
                ProblemKind::Number("needs a positive, finite scale and a finite offset"),
            );
            return Some(parsed.unit.without_spelling());
        };
        Some(
            parsed
                .unit
                .scaled(scale)
                .with_offset(parsed.unit.offset() + shift),
        )
    }

    fn compare(&mut self, index: usize) {
        let definition = &self.definitions[index];
        let first = self.first.get(definition.name.as_str()).copied();
        if first.is_some_and(|first| meaning(&self.definitions[first]) == meaning(definition)) {
            return;
        }
        let (Some(stated), Some(in_force)) =
            (self.evaluate(index), self.names.lookup(&definition.name))
        else {
            return;
        };
        // `defineunit` cannot state an offset, so `degC` may be restated as `K`.
        let offset_agrees =
            stated.same_offset(&in_force) || (first.is_none() && !stated.has_offset());
        if !(stated.same_dimension(&in_force) && stated.same_scale(&in_force) && offset_agrees) {
            let describe = |unit: &Unit| {
                if unit.dimension().is_base(&definition.name) && unit.scale().is_one() {
                    "a base unit".to_owned()
                } else {
                    format!("`{}`", describe_multiple(unit))
                }
            };
            self.report(
                index,
                ProblemKind::Conflict {
                    first,
                    stated: describe(&stated),
                    in_force: describe(&in_force),
                },
            );
        }
    }

    fn weigh(&mut self, index: usize) {
        let Definition {
            name,
            weight: Some(weight),
            ..
        } = &self.definitions[index]
        else {
            return;
        };
        if *weight > 0.0 && weight.is_finite() {
            *self.names.weights.entry(name.clone()).or_insert(1.0) *= weight;
        } else {
            self.report(
                index,
                ProblemKind::Number("needs a positive, finite weight"),
            );
        }
    }

    fn report(&mut self, index: usize, kind: ProblemKind) {
        self.problems.push(DefinitionProblem {
            index,
            name: self.definitions[index].name.clone(),
            kind,
        });
    }
}

fn meaning(definition: &Definition) -> (Option<&str>, f64, f64) {
    (
        definition.expression.as_deref(),
        definition.scale,
        definition.offset,
    )
}

/// With the scale as a number, since "`km` is already `km`" would say nothing.
fn describe_multiple(unit: &Unit) -> String {
    if unit.scale().is_one() || unit.has_offset() {
        unit.base_form()
    } else {
        format!("{} {}", unit.scale(), unit.dimension())
    }
}
