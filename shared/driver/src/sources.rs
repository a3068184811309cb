//! Answers from Modelica source, when FMUs and systems ask for units.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use unitcheck_config::Config;
use unitcheck_files::Place;
use unitcheck_fmi::{Declaration, Elsewhere, Known, KnownVariable, Model, Supply};
use unitcheck_modelica::{ClassUnits, Modelica, Parsed};
use unitcheck_report::{Diagnostic, Origin, Report, Rule, Severity, Verdict};
use unitcheck_ssp::Context;

use crate::component;
use crate::supplied::Supplied;

/// Which class an FMU is compared with.
pub(crate) enum Pairing {
    /// The source just lies beside the FMUs, so a class must have exactly the `modelName`.
    ByFullName,
    /// The user named the source, but not all FMUs need come from it.
    WhereFound,
    /// Each FMU comes from the source: from `class`, or else from the one that it names.
    Each {
        class: Option<String>,
        /// There is one FMU and one file, whose class is meant if it has only one.
        is_one_pair: bool,
    },
}

/// Modelica source, which is not read until it is asked for.
pub(crate) struct Sources<'a> {
    paths: Vec<PathBuf>,
    pairing: Pairing,
    pub supplied: Supplied<'a>,
    config: &'a Config,
    parsed: &'a Parsed,
    modelica: OnceLock<Modelica<'a>>,
    names: OnceLock<Vec<String>>,
}

impl<'a> Sources<'a> {
    pub fn new(
        paths: &[PathBuf],
        pairing: Pairing,
        config: &'a Config,
        parsed: &'a Parsed,
    ) -> Self {
        Self {
            paths: paths.to_vec(),
            pairing,
            supplied: Supplied::new(config),
            config,
            parsed,
            modelica: OnceLock::new(),
            names: OnceLock::new(),
        }
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            config: self.config,
            elsewhere: self,
        }
    }

    pub fn modelica(&self) -> &Modelica<'a> {
        once(&self.modelica, || {
            Modelica::of_paths(&self.paths, self.config, self.parsed)
        })
    }

    /// The files that were needed so far and could not be read or parsed.
    pub fn read_errors(&self) -> Report {
        (self.modelica.get()).map_or_else(Report::new, Modelica::read_errors)
    }

    /// The full names of the classes in the inputs, not in their libraries.
    fn names(&self) -> &[String] {
        once::<Vec<_>>(&self.names, || self.modelica().class_names())
    }

    /// The class that an FMU was exported from.
    fn class_of(&self, model: &Model) -> Result<Option<ClassUnits>, Box<Diagnostic>> {
        let chosen = match &self.pairing {
            Pairing::ByFullName if self.paths.is_empty() || !self.names().contains(&model.name) => {
                return Ok(None);
            }
            Pairing::Each { class, is_one_pair } => class.as_ref().or_else(|| {
                (is_one_pair.then(|| self.names())?)
                    .first()
                    .filter(|_| self.names().len() == 1)
            }),
            _ => None,
        };
        let name = chosen.unwrap_or(&model.name);
        if let Some(class) = self.find(name)? {
            return Ok(Some(class));
        }
        let message =
            format!("the source has no class `{name}`, so the FMU was not compared with it");
        let absence =
            Diagnostic::new(Rule::UnresolvedName, model.root_span(), message).subject(name);
        let help = "give the full name of the exported class with `--class`";
        Err(Box::new(match (&self.pairing, chosen) {
            (_, Some(_)) => absence.help(help).severity(Severity::Error).fatal(),
            (Pairing::Each { .. }, None) => absence.help(help),
            _ => absence.severity(Severity::Note),
        }))
    }

    /// Exporters write the full name, its last part, or the full name with `_` for each dot.
    fn find(&self, name: &str) -> Result<Option<ClassUnits>, Box<Diagnostic>> {
        if let Some(found) = self.modelica().units(name, None)? {
            return Ok(Some(found));
        }
        let is_meant = |full: &&String| {
            full.strip_suffix(name)
                .is_some_and(|rest| rest.ends_with('.'))
                || full.replace('.', "_") == name
        };
        match self.names().iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [full] => self.modelica().units(full, None),
            _ => Ok(None),
        }
    }
}

impl Elsewhere for Sources<'_> {
    fn supplied(&self, model: &Model, report: &mut Report) -> Vec<(usize, Arc<Supply>)> {
        self.supplied.units(model, report)
    }

    fn of_fmu(&self, model: &Model, report: &mut Report) -> Vec<Known> {
        let class = self
            .class_of(model)
            .map_err(|finding| report.push(*finding));
        class
            .into_iter()
            .flatten()
            .map(|class| known(class, report))
            .collect()
    }

    fn of_class(
        &self,
        source: Option<&Place>,
        name: Option<&str>,
        report: &mut Report,
    ) -> Result<Option<Known>, Box<Diagnostic>> {
        let own = source.map(|source| {
            let mut config = self.config.clone();
            config.libraries.extend_from_slice(&self.paths);
            component::class_in(source, name, &config, self.parsed, report)
        });
        let class = match (own.transpose()?.flatten(), name) {
            (None, Some(name)) => self.modelica().units(name, None)?,
            (own, _) => own,
        };
        Ok(class.map(|class| known(class, report)))
    }
}

/// Not `get_or_init`: a thread that waits for parallel work may be handed another FMU.
fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let made = make();
        cell.get_or_init(|| made)
    })
}

/// The units of a class, as far as they can be relied on.
fn known(class: ClassUnits, report: &mut Report) -> Known {
    if class.is_truncated {
        let message = format!(
            "`{}` has more variables than the limit of 1,000,000, so not all are compared",
            class.name
        );
        report.push(
            Diagnostic::new(Rule::LimitExceeded, class.span.clone(), message).subject(&class.name),
        );
    }
    let variables = class.variables.into_iter().map(|variable| {
        let is_declared = variable.origin == Origin::Declared;
        // What is inferred in a class with a fault may rest on that fault.
        let is_sound = is_declared || variable.is_certain && class.verdict != Verdict::Inconsistent;
        let declaration = variable.unit.filter(|_| is_sound).map(|unit| Declaration {
            unit,
            is_declared,
            has_zero_point: variable.is_plain && !variable.is_relative,
            display_unit: variable.display_unit,
            relative: Some(variable.is_relative).filter(|&relative| relative || is_declared),
            span: variable.span.clone(),
        });
        let known = KnownVariable {
            span: variable.span,
            quantity: variable.quantity,
            declaration,
        };
        (variable.name, known)
    });
    Known {
        variables: variables.collect(),
        name: class.name,
    }
}
