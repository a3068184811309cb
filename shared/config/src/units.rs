//! The units and the systems of natural units that tables define.

use unitcheck_report::{Rule, Span};
use unitcheck_units::{Definition, DefinitionProblem, ProblemKind, UnitSystem};

use crate::file::invalid;
use crate::{ConfigFile, Error, NaturalUnits};

/// The SI with the units of all `files`, which may use each other in any order.
pub(crate) fn define(files: &[&ConfigFile]) -> Result<UnitSystem, Error> {
    let (mut definitions, mut spans) = (Vec::new(), Vec::new());
    for file in files {
        for (name, entry) in &file.table.units {
            spans.push(file.source.span(name.span()));
            definitions.push(Definition {
                name: name.get_ref().clone(),
                expression: entry.exp.clone(),
                scale: entry.scale.unwrap_or(1.0),
                offset: entry.offset.unwrap_or(0.0),
                weight: entry.weight,
            });
        }
    }
    let (system, problems) = UnitSystem::si().define(&definitions);
    match problems.first() {
        None => Ok(system),
        Some(problem) => Err(fault(problem, &spans)),
    }
}

fn fault(problem: &DefinitionProblem, spans: &[Span]) -> Error {
    let mut fault = invalid(spans[problem.index].clone(), problem.to_string());
    match &problem.kind {
        ProblemKind::Conflict { first, .. } => {
            fault.rule = Rule::DefineunitConflict;
            if let Some(first) = *first {
                fault = fault.label(spans[first].clone(), "first defined here");
            }
        }
        ProblemKind::Cycle { members, .. } => {
            fault.rule = Rule::DefineunitCycle;
            for &member in members.iter().filter(|&&member| member != problem.index) {
                fault = fault.label(spans[member].clone(), "part of the cycle");
            }
        }
        _ => {}
    }
    fault.subject(&problem.name).into()
}

/// The systems of natural units of all `files`.
pub(crate) fn natural(files: &[&ConfigFile]) -> Result<Vec<NaturalUnits>, Error> {
    let systems = files.iter().flat_map(|file| {
        let entries = file.table.unit_systems.iter();
        entries.map(|entry| match flaw(entry.get_ref()) {
            Some(flaw) => Err(file.error(entry.span(), flaw)),
            None => Ok(entry.get_ref().clone()),
        })
    });
    systems.collect()
}

fn flaw(NaturalUnits { classes, bases, .. }: &NaturalUnits) -> Option<String> {
    if classes.is_empty() {
        return Some("a unit system needs `classes`".to_owned());
    }
    bases.iter().enumerate().find_map(|(at, base)| {
        if base.is_empty() || !base.chars().all(|c| c.is_alphabetic() || c == '_') {
            return Some(format!("the base `{base}` is not a name of letters"));
        }
        (bases[..at].contains(base)).then(|| format!("the base `{base}` is listed twice"))
    })
}
