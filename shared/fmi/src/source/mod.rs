//! An FMU against what is known of it from elsewhere, such as the class that it was exported from.

mod compare;
mod declaration;
mod elsewhere;
pub(crate) mod names;
mod supply;

use rustc_hash::FxHashSet;
use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_units::UnitSystem;

use crate::{Causality, Fmu, Model};
use compare::Pair;
pub use declaration::Declaration;
pub use elsewhere::{Elsewhere, Known, KnownVariable};
pub use supply::Supply;

impl Fmu {
    /// Compares the FMU with all that is known of it.
    pub(crate) fn consult(&mut self, elsewhere: &dyn Elsewhere, system: &UnitSystem) {
        for known in elsewhere.of_fmu(&self.model, &mut self.report) {
            self.compare(&known, system);
        }
    }

    /// Adds what differs from `class` to the report, and what was lost to the repairs.
    fn compare(&mut self, class: &Known, system: &UnitSystem) {
        let model = &self.model;
        let file = model.document.source().path().to_owned();
        self.report.ran.push((Rule::SourceMismatch, file));
        let mut uncompared = Vec::new();
        let is_related = is_related(model, class);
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
            if !variable.kind.is_float() || variable.causality == Causality::Independent {
                continue;
            }
            let source = Declaration::of_exported(class, &variable.name, model, system);
            let has_finding = wrong_rates.contains(&*variable.name);
            let added = || Declaration::of_added_rate(class, &variable.name, model, system);
            let source = source.or_else(|| (has_finding && is_related).then(added)?);
            if has_finding && source.is_none() {
                continue;
            }
            let is_opaque = variable.unit().is_some() && model.unit_meaning(variable).is_none();
            if variable.unit().is_some() && (source.is_none() || is_opaque) {
                uncompared.push(&*variable.name);
            }
            if let Some(source) = &source {
                let pair = Pair {
                    model,
                    system,
                    class,
                    variable,
                    source,
                };
                let mut findings = Vec::new();
                let restored = pair.compare(&mut findings);
                self.report
                    .extend(findings.into_iter().filter(|_| !has_finding));
                self.restored
                    .extend(restored.map(|assignment| (index, assignment)));
            }
            if let Some(source) = source.filter(|_| variable.unit().is_none()) {
                self.source_units.push((variable.name.to_string(), source));
            }
        }
        self.report
            .extend(gap(model, class, is_related, &uncompared));
    }
}

/// Whether the class has any of the FMU's variables, if there are any.
fn is_related(model: &Model, class: &Known) -> bool {
    let floats = model
        .variables
        .iter()
        .filter(|v| v.kind.is_float() && v.causality != Causality::Independent);
    let mut known = floats
        .map(|variable| class.variable(&variable.name).is_some())
        .peekable();
    known.peek().is_none() || known.any(|is_known| is_known)
}

/// Says which variables have a unit that the source could not confirm.
fn gap(model: &Model, class: &Known, is_related: bool, uncompared: &[&str]) -> Option<Diagnostic> {
    let (severity, message) = if !is_related {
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
