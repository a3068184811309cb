//! An FMU against the Modelica class that it was exported from.

mod compare;
pub(crate) mod names;

use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use unitcheck_modelica::{ClassUnits, Modelica};
use unitcheck_report::{Diagnostic, Origin, Rule, Severity, Verdict};
use unitcheck_units::{Exponent, UnitSystem};

use crate::{Causality, Fmu, Model};
use compare::{Declaration, Pair};

/// Modelica source in which the classes of FMUs are looked for.
pub struct Sources<'a> {
    modelica: &'a Modelica<'a>,
    names: OnceLock<Vec<String>>,
}

impl<'a> Sources<'a> {
    pub fn new(modelica: &'a Modelica<'a>) -> Self {
        Self {
            modelica,
            names: OnceLock::new(),
        }
    }

    /// The full names of the classes in the inputs, not in their libraries.
    pub fn names(&self) -> &[String] {
        // Not `get_or_init`: a thread that waits for parallel work may be handed another FMU.
        self.names.get().unwrap_or_else(|| {
            let names = self.modelica.class_names();
            self.names.get_or_init(|| names)
        })
    }

    /// Compares the FMU with the class of the inputs that has exactly its `modelName`, if any.
    pub fn compare_if_held(&self, fmu: &mut Fmu, system: &UnitSystem) {
        if self.names().contains(&fmu.model.name) {
            self.compare(fmu, None, system);
        }
    }

    /// Compares the FMU with `class`, or else with the class that it names.
    pub fn compare(&self, fmu: &mut Fmu, class: Option<&str>, system: &UnitSystem) {
        let name = class.unwrap_or(&fmu.model.name);
        match self.find(name) {
            Ok(Some(found)) => fmu.compare(&found, system),
            Ok(None) => {
                let message = format!(
                    "the source has no class `{name}`, so the FMU was not compared with it"
                );
                let finding = Diagnostic::new(Rule::UnresolvedName, fmu.model.root_span(), message)
                    .subject(name)
                    .help("give the full name of the exported class with `--class`");
                fmu.report.push(if class.is_some() {
                    finding.severity(Severity::Error).fatal()
                } else {
                    finding
                });
            }
            Err(bug) => fmu.report.push(*bug),
        }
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
            let source = declaration(class, &variable.name, model, system);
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
        }
        self.report.extend(gap(model, class, &uncompared));
    }
}

fn declaration(
    class: &ClassUnits,
    name: &str,
    model: &Model,
    system: &UnitSystem,
) -> Option<Declaration> {
    let (state, order) = names::underived(name);
    let variable = class.variable(&state)?;
    let is_declared = variable.origin == Origin::Declared;
    // What is inferred in a class with a fault may rest on that fault.
    let is_sound = is_declared || variable.is_certain && class.verdict != Verdict::Inconsistent;
    let unit = variable.unit.clone().filter(|_| is_sound)?;
    let span = variable.span.clone();
    if order == 0 {
        let relative = Some(variable.is_relative).filter(|&relative| relative || is_declared);
        return Some(Declaration {
            unit,
            is_declared,
            has_zero_point: variable.is_plain && !variable.is_relative,
            display_unit: variable.display_unit.clone(),
            relative,
            span,
        });
    }
    let per = model.time()?.unit.pow(Exponent::from(order)).ok()?;
    let rate = unit.div(&per).ok()?.without_offset();
    let name = model.units.name_of(&rate).map(str::to_owned);
    let name = name.unwrap_or_else(|| system.show(&rate, &Default::default()));
    Some(Declaration {
        unit: rate.with_spelling(name),
        is_declared: false,
        has_zero_point: false,
        display_unit: None,
        relative: None,
        span,
    })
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
