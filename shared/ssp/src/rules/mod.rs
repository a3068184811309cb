//! The rules about a whole system. Those about `<Unit>` definitions are shared with FMI.

mod advice;
mod connections;
mod connectors;
mod hints;
mod meant;
mod onward;
mod parameters;
mod relation;
mod time;
mod transfer;
mod turns;
mod values;

use std::cell::OnceCell;

pub use meant::Meeting;
pub use relation::{Relation, relate, relate_with_angles};
use rustc_hash::FxHashSet;
use unitcheck_report::{Diagnostic, Report, Severity};
use unitcheck_units::{Context, UnitSystem, format_number};

use crate::explicit::Conversions;
use crate::model::{Declared, NamedUnit, Parameter};
use crate::network::{Backing, Network};

pub fn check(
    mut network: Network,
    units: &UnitSystem,
    report: &mut Report,
    conversions: Option<&mut Conversions>,
) {
    network.settle();
    let mut rules = Rules {
        backing: Backing::of(&network),
        onward: OnceCell::new(),
        left: FxHashSet::default(),
        network: &network,
        units,
        report,
        conversions,
    };
    rules.unbound_connectors();
    rules.connectors();
    rules.ambiguities();
    rules.connections();
    rules.parameters();
    rules.time_units();
}

struct Rules<'a> {
    network: &'a Network,
    backing: Backing,
    /// The parameters that are named as not checked.
    left: FxHashSet<*const Parameter>,
    onward: OnceCell<onward::Onward<'a>>,
    units: &'a UnitSystem,
    report: &'a mut Report,
    conversions: Option<&'a mut Conversions>,
}

impl Rules<'_> {
    /// The name in backticks, with the base form if that says more.
    fn describe(&self, unit: &NamedUnit) -> String {
        match &unit.meaning {
            Some(meaning) if meaning.unit.has_offset() => {
                let (zero, base) = (
                    format_number(meaning.unit.offset()),
                    meaning.unit.dimension(),
                );
                format!("`{}` (zero at {zero} {base})", unit.name)
            }
            Some(meaning) => self.units.describe(&meaning.unit, &Context::default()),
            None => format!("`{}`", unit.name),
        }
    }

    /// The finding for a needed conversion, which in an OSP system nothing will make.
    fn unconverted(&self, finding: Diagnostic) -> Diagnostic {
        match self.network.is_osp {
            true => finding
                .severity(Severity::Error)
                .note("the Open Simulation Platform converts no units"),
            false => finding.note("several masters convert nothing"),
        }
    }

    /// Shows where each unit comes from, and says what is doubtful about it.
    fn with_origins(&self, mut finding: Diagnostic, origins: [&Declared; 2]) -> Diagnostic {
        let is_homonym = origins[0].unit.name == origins[1].unit.name;
        for Declared {
            unit,
            owner,
            span,
            outside,
        } in origins
        {
            let label = format!("`{owner}` is in {}", self.describe(unit));
            finding = match *span == finding.span {
                true => finding.span_label(label),
                false => finding.label(span.clone(), label),
            };
            let Some(meaning) = &unit.meaning else {
                continue;
            };
            if let Some(definition) = meaning
                .definition
                .clone()
                .filter(|_| is_homonym || meaning.disputed)
            {
                let fault = if meaning.disputed {
                    ", against its name"
                } else {
                    ""
                };
                finding = finding.label(
                    definition,
                    format!("`{}` is defined here{fault}", unit.name),
                );
            }
            let note = outside
                .map(|origin| format!("the FMU gives `{owner}` no unit, so this goes by {origin}"));
            let note = note.or_else(|| meaning.caveat());
            if let Some(note) = note.filter(|note| !finding.notes.contains(note)) {
                finding = finding.note(note);
            }
        }
        finding
    }
}
