//! The variables behind a component: those of an FMU, of a Modelica class, or of both.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use unitcheck_fmi::{Causality, Declaration, Extent, Model};
use unitcheck_report::Span;
use unitcheck_units::{Unit, UnitSystem};

use crate::group::{Group, Matching, Member};
use crate::model::{Declared, Flow, Name, NamedUnit};

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub flow: Flow,
    pub is_float: bool,
    pub unit: Option<Declared>,
    pub quantity: Option<Name>,
    /// `relativeQuantity`, if the variable's file has a way to say it.
    pub relative: Option<bool>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub nominal: Option<f64>,
    pub display_unit: Option<Unit>,
    pub description: Name,
    /// A temperature beside it is declared to be cold.
    pub has_cold_neighbour: bool,
    /// The sizes of an array, each if it is fixed. `None` if not even the rank is known.
    pub shape: Option<Vec<Option<u64>>>,
    pub span: Span,
}

impl Variable {
    /// A variable of which no more is known.
    pub fn new(name: Name, span: Span) -> Self {
        Self {
            name,
            flow: Flow::Either,
            is_float: true,
            unit: None,
            quantity: None,
            relative: None,
            min: None,
            max: None,
            nominal: None,
            display_unit: None,
            description: Name::default(),
            has_cold_neighbour: false,
            shape: None,
            span,
        }
    }
}

/// The variables of a Modelica class, by their dotted names.
pub type ClassVariables = BTreeMap<Name, Variable>;

pub enum Implementation {
    Fmu(Box<Exported>),
    Class(ClassVariables),
}

/// An FMU.
pub struct Exported {
    pub model: Model,
    terminals: FxHashMap<Name, Arc<Group>>,
    /// The variables that have a unit only in the FMU's Modelica source.
    source: FxHashMap<Name, Variable>,
    /// The supplied units, and the FMU's own.
    units: [FxHashMap<Name, Arc<NamedUnit>>; 2],
    /// The indices of the variables, in the order of their names.
    sorted: OnceLock<Vec<usize>>,
}

impl Exported {
    pub fn new(
        model: Model,
        terminals: Vec<Group>,
        source: Vec<(String, Declaration)>,
        system: &UnitSystem,
    ) -> Self {
        let source = source.into_iter().map(|(name, declaration)| {
            let mut variable = Variable::new(name.into(), declaration.span.clone());
            variable.take_unit(&declaration, system);
            (variable.name.clone(), variable)
        });
        let mut units: [FxHashMap<Name, _>; 2] = Default::default();
        for variable in &model.variables {
            let Some(name) = variable.unit() else {
                continue;
            };
            let known = &mut units[usize::from(variable.own_unit().is_some())];
            if !known.contains_key(name) {
                let meaning = model.unit_meaning(variable).cloned();
                known.insert(
                    name.into(),
                    Arc::new(NamedUnit {
                        name: name.into(),
                        meaning,
                    }),
                );
            }
        }
        let terminals = terminals
            .into_iter()
            .map(|group| (group.name.clone(), Arc::new(group)));
        Self {
            model,
            terminals: terminals.collect(),
            source: source.collect(),
            units,
            sorted: OnceLock::new(),
        }
    }

    fn variable(&self, name: &str) -> Option<Variable> {
        let found = self.model.variable(name)?;
        let (name, span) = (Name::from(&*found.name), self.model.span(found));
        let unit = found
            .unit()
            .and_then(|unit| self.units[usize::from(found.own_unit().is_some())].get(unit));
        let sizes = found.dimensions.iter().map(|extent| match *extent {
            Extent::Fixed(size) => Some(size),
            _ => None,
        });
        let mut variable = Variable {
            flow: match found.causality {
                Causality::Input | Causality::Parameter | Causality::StructuralParameter => {
                    Flow::In
                }
                _ => Flow::Out,
            },
            is_float: found.kind.is_float(),
            unit: unit.map(|unit| Declared {
                unit: unit.clone(),
                owner: name.clone(),
                span: span.clone(),
                outside: found.own_unit().is_none().then_some("the configuration"),
            }),
            quantity: found
                .attributes
                .quantity
                .as_ref()
                .map(|text| text.value.clone()),
            relative: (found.own_unit().is_some() || found.is_relative())
                .then(|| found.is_relative()),
            min: found.attributes.min,
            max: found.attributes.max,
            nominal: found.attributes.nominal,
            display_unit: self.model.described(found, "").display_unit.cloned(),
            description: self.model.description(found).into(),
            has_cold_neighbour: self.model.has_cold_neighbour(&found.name),
            shape: Some(sizes.collect()),
            name,
            span,
        };
        if variable.is_float && variable.unit.is_none() {
            self.take_from_source(&mut variable);
        }
        Some(variable)
    }

    fn take_from_source(&self, variable: &mut Variable) {
        if let Some(original) = self.source.get(&variable.name) {
            variable.relative = original.relative;
            variable.unit = original.unit.clone().map(|unit| Declared {
                outside: Some("its Modelica source"),
                ..unit
            });
        }
    }

    fn names_from<'a>(&'a self, start: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let name = |&index: &usize| &*self.model.variables[index].name;
        let sorted = self.sorted.get_or_init(|| {
            let mut indices: Vec<_> = (0..self.model.variables.len()).collect();
            indices.sort_by_key(name);
            indices
        });
        sorted[sorted.partition_point(|index| name(index) < start)..]
            .iter()
            .map(name)
    }
}

/// An element of an array has the unit of the array, unless it has one of its own.
fn in_class<'a>(class: &'a ClassVariables, name: &str) -> Option<&'a Variable> {
    class.get(name).or_else(|| {
        let parts = name.split(['[', ']']).step_by(2);
        class.get(parts.collect::<String>().as_str())
    })
}

impl Implementation {
    /// The variable of this name or alias; also an element of an array, and an array whose
    /// elements are variables of one unit.
    pub fn variable(&self, name: &str) -> Option<Variable> {
        self.exactly(name)
            .or_else(|| self.element(name))
            .or_else(|| self.whole_array(name))
    }

    fn exactly(&self, name: &str) -> Option<Variable> {
        match self {
            Self::Fmu(fmu) => fmu.variable(name),
            Self::Class(class) => in_class(class, name).cloned(),
        }
    }

    fn element(&self, name: &str) -> Option<Variable> {
        let array = self.exactly(name.strip_suffix(']')?.rsplit_once('[')?.0)?;
        let is_array = array.shape.as_ref().is_some_and(|shape| !shape.is_empty());
        is_array.then(|| Variable {
            name: name.into(),
            shape: None,
            ..array
        })
    }

    fn whole_array(&self, name: &str) -> Option<Variable> {
        let names = self.names_after(&format!("{name}["));
        let mut elements = names.iter().map(|element| self.exactly(element));
        let first = elements.next()??;
        let unit = |variable: &Variable| variable.unit.as_ref().map(|own| own.unit.name.clone());
        let is_uniform = names.iter().all(|element| element.ends_with(']'))
            && elements.all(|other| other.is_some_and(|other| unit(&other) == unit(&first)));
        is_uniform.then(|| Variable {
            name: name.into(),
            shape: None,
            ..first
        })
    }

    /// The terminal of this name, or else the variables whose names continue this one.
    pub fn group(&self, name: &str, span: &Span) -> Option<Arc<Group>> {
        if let Self::Fmu(fmu) = self
            && let Some(terminal) = fmu.terminals.get(name)
        {
            return Some(terminal.clone());
        }
        let names = ['.', '['].map(|next| self.names_after(&format!("{name}{next}")));
        let members = names.into_iter().flatten().map(|variable| Member {
            name: variable[name.len()..].trim_start_matches('.').into(),
            variable: variable.into(),
        });
        let group = Group {
            name: name.into(),
            matching: Matching::Bus,
            members: members.collect(),
            streams: Vec::new(),
            groups: Vec::new(),
            span: span.clone(),
        };
        (!group.members.is_empty()).then(|| Arc::new(group))
    }

    /// The names of the variables that start with `prefix`.
    pub fn names_after(&self, prefix: &str) -> Vec<&str> {
        let matches = |name: &&str| name.starts_with(prefix);
        match self {
            Self::Fmu(fmu) => fmu.names_from(prefix).take_while(matches).collect(),
            Self::Class(class) => {
                let later = class.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
                later.map(|(name, _)| &**name).take_while(matches).collect()
            }
        }
    }
}
