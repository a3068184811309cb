//! An FMU against the Modelica class that it was exported from.

mod compare;
mod declaration;
pub(crate) mod names;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use unitcheck_config::{Config, Inputs, Kind, Search};
use unitcheck_modelica::{ClassUnits, Modelica};
use unitcheck_report::{Diagnostic, Report, Rule, Severity};
use unitcheck_units::UnitSystem;

use crate::{Causality, Fmu, Model};
use compare::Pair;
pub use declaration::Declaration;

/// Modelica source in which the classes of FMUs are looked for.
pub struct Sources<'a> {
    modelica: Modelica<'a>,
    paths: Vec<PathBuf>,
    /// The user named this source for the FMUs, which did not just happen to lie beside it.
    is_named: bool,
    names: OnceLock<Vec<String>>,
}

impl<'a> Sources<'a> {
    /// The `.mo` files and package folders of a project.
    pub fn new(paths: &[PathBuf], config: &'a Config) -> Self {
        Self {
            modelica: Modelica::load(paths, &[], config),
            paths: paths.to_vec(),
            is_named: false,
            names: OnceLock::new(),
        }
    }

    /// Runs `work` with the source that `--source` names, and adds what could not be read of it.
    pub fn with_named(
        path: Option<&Path>,
        config: &Config,
        work: impl FnOnce(Option<&Sources>) -> Report,
    ) -> Report {
        let Some(path) = path else {
            return work(None);
        };
        let mut inputs = Inputs::default();
        inputs.add(path, Search::of(&[Kind::Modelica]), config);
        let mut report = inputs.report;
        if !inputs.modelica.is_empty() {
            let sources = Sources {
                is_named: true,
                ..Sources::new(&inputs.modelica, config)
            };
            report.merge(work(Some(&sources)));
            report.merge(sources.modelica.read_errors());
        } else if report.diagnostics.is_empty() {
            report.unreadable(path, "it holds no Modelica source");
        }
        report
    }

    pub fn modelica(&self) -> &Modelica<'a> {
        &self.modelica
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The full names of the classes in the inputs, not in their libraries.
    pub fn names(&self) -> &[String] {
        // Not `get_or_init`: a thread that waits for parallel work may be handed another FMU.
        self.names.get().unwrap_or_else(|| {
            let names = self.modelica.class_names();
            self.names.get_or_init(|| names)
        })
    }

    /// Compares one of many FMUs, which need not all come from this source. Unless the user named
    /// the source, a class must have exactly the FMU's `modelName`.
    pub fn compare_if_held(&self, fmu: &mut Fmu, system: &UnitSystem) {
        if self.is_named || self.names().contains(&fmu.model.name) {
            let absence = self.compare_with(fmu, None, system);
            fmu.report
                .extend(absence.map(|finding| finding.severity(Severity::Note)));
        }
    }

    /// Compares the FMU with `class`, or else with the class that it names.
    pub fn compare(&self, fmu: &mut Fmu, class: Option<&str>, system: &UnitSystem) {
        if let Some(absence) = self.compare_with(fmu, class, system) {
            let absence = absence.help("give the full name of the exported class with `--class`");
            fmu.report.push(match class {
                Some(_) => absence.severity(Severity::Error).fatal(),
                None => absence,
            });
        }
    }

    /// Returns a finding if there is no such class.
    fn compare_with(
        &self,
        fmu: &mut Fmu,
        class: Option<&str>,
        system: &UnitSystem,
    ) -> Option<Diagnostic> {
        let name = class.unwrap_or(&fmu.model.name);
        match self.find(name) {
            Ok(Some(found)) => fmu.compare(&found, system),
            Ok(None) => {
                let message = format!(
                    "the source has no class `{name}`, so the FMU was not compared with it"
                );
                let finding = Diagnostic::new(Rule::UnresolvedName, fmu.model.root_span(), message);
                return Some(finding.subject(name));
            }
            Err(bug) => fmu.report.push(*bug),
        }
        None
    }

    /// Exporters write the full name, its last part, or the full name with `_` for each dot.
    fn find(&self, name: &str) -> Result<Option<ClassUnits>, Box<Diagnostic>> {
        if let Some(found) = self.modelica.units(name, None)? {
            return Ok(Some(found));
        }
        let is_meant = |full: &&String| {
            full.strip_suffix(name)
                .is_some_and(|rest| rest.ends_with('.'))
                || full.replace('.', "_") == name
        };
        match self.names().iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [full] => self.modelica.units(full, None),
            _ => Ok(None),
        }
    }
}

impl Fmu {
    /// Adds what differs from `class` to the report, and what was lost to the repairs.
    pub fn compare(&mut self, class: &ClassUnits, system: &UnitSystem) {
        let model = &self.model;
        let mut uncompared = Vec::new();
        // A derivative that contradicts its own state has its finding already.
        let wrong_rates = self
            .report
            .diagnostics
            .iter()
            .filter(|found| found.rule == Rule::DerivativeUnitMismatch);
        let wrong_rates: FxHashSet<_> = wrong_rates
            .filter_map(|found| found.subject.clone())
            .collect();
        for (index, variable) in model.variables.iter().enumerate() {
            if !variable.kind.is_float()
                || variable.causality == Causality::Independent
                || wrong_rates.contains(&*variable.name)
            {
                continue;
            }
            let source = Declaration::of_exported(class, &variable.name, model, system);
            let is_opaque = variable.unit().is_some() && model.unit_meaning(variable).is_none();
            if variable.unit().is_some() && (source.is_none() || is_opaque) {
                uncompared.push(&*variable.name);
            }
            if let Some(source) = &source {
                let restored = Pair {
                    model,
                    system,
                    variable,
                    source,
                }
                .compare(&mut self.report.diagnostics);
                self.restored
                    .extend(restored.map(|assignment| (index, assignment)));
            }
            if let Some(source) = source.filter(|_| variable.unit().is_none()) {
                self.source_units.push((variable.name.to_string(), source));
            }
        }
        self.report.extend(gap(model, class, &uncompared));
    }
}

/// Says which variables have a unit that the source could not confirm.
fn gap(model: &Model, class: &ClassUnits, uncompared: &[&str]) -> Option<Diagnostic> {
    let floats = model
        .variables
        .iter()
        .filter(|v| v.kind.is_float() && v.causality != Causality::Independent);
    let mut known = floats
        .map(|variable| class.variable(&variable.name).is_some())
        .peekable();
    let (severity, message) = if known.peek().is_some() && !known.any(|is_known| is_known) {
        (
            Severity::Warning,
            format!(
                "`{}` has none of the FMU's variables, so nothing was compared",
                class.name
            ),
        )
    } else {
        let more = match uncompared.len().checked_sub(1)? {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        (
            Severity::Note,
            format!(
                "`{}` gives no unit to compare with for `{}`{more}",
                class.name, uncompared[0]
            ),
        )
    };
    let finding = Diagnostic::new(Rule::Unsupported, model.root_span(), message);
    Some(
        finding
            .severity(severity)
            .subject(&class.name)
            .help("if the class needs a library, point at it with `--lib`"),
    )
}
