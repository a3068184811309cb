//! Units that the configuration gives to variables. They count in every rule, as if declared.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unitcheck_artifact::Meaning;
use unitcheck_report::{Diagnostic, Report, Rule, Span};
use unitcheck_units::{Conversion, is_logarithmic};

use crate::rules::with_caveats;
use crate::{Model, Variable};

/// A unit, and where the configuration gives it.
#[derive(Debug)]
pub struct Supply {
    pub unit: String,
    pub span: Span,
}

impl Model {
    /// A variable that has a unit of its own keeps it, and is compared.
    pub(crate) fn supply(&mut self, supplies: Vec<(usize, Arc<Supply>)>, report: &mut Report) {
        let mut places = FxHashMap::default();
        for (index, supply) in supplies {
            let place = *places.entry(supply.unit.clone()).or_insert_with(|| {
                let meaning = self.units.supplied_meaning(&supply.unit);
                report.extend(self.doubt(&supply, meaning.as_ref()));
                self.meanings.push(meaning);
                self.meanings.len() - 1
            });
            let variable = &self.variables[index];
            if variable.own_unit().is_some() {
                report.extend(self.contradiction(variable, &supply, self.meanings[place].as_ref()));
                continue;
            }
            let attributes = Arc::make_mut(&mut self.variables[index].attributes);
            (attributes.supplied, attributes.meaning) = (Some(supply), Some(place as u32));
        }
    }

    fn doubt(
        &self,
        Supply { unit, span }: &Supply,
        meaning: Option<&Meaning>,
    ) -> Option<Diagnostic> {
        let message = match meaning {
            None if is_logarithmic(unit) => return None,
            None => format!("the unit `{unit}` is not known, so it is compared only by its name"),
            Some(meaning) if meaning.by_name => {
                let forms: Vec<_> = meaning
                    .readings()
                    .map(|own| format!("`{}`", own.base_form()))
                    .collect();
                format!("the unit `{unit}` may mean {}", forms.join(" or "))
            }
            Some(_) => return None,
        };
        let finding = Diagnostic::new(Rule::UnknownUnit, span.clone(), message).subject(unit);
        let finding = finding.help("write it as in Modelica, or define it under `[units]`");
        Some(
            self.units
                .beyond_limit(unit, span.clone())
                .unwrap_or(finding),
        )
    }

    fn contradiction(
        &self,
        variable: &Variable,
        supply: &Supply,
        supplied: Option<&Meaning>,
    ) -> Option<Diagnostic> {
        let (name, unit) = (&*variable.name, &supply.unit);
        let declared = variable.own_unit().filter(|own| own != unit)?;
        let Some((own, supplied)) = self.unit_meaning(variable).zip(supplied) else {
            let message = format!(
                "the unit `{declared}` of `{name}` cannot be compared with the supplied `{unit}`"
            );
            return Some(
                Diagnostic::new(Rule::Unsupported, supply.span.clone(), message).subject(name),
            );
        };
        let pairs = own.readings().flat_map(|a| {
            supplied
                .readings()
                .filter_map(|b| Conversion::between(a, b))
        });
        let mut ways = pairs.map(|way| {
            if variable.is_relative() {
                way.without_offset()
            } else {
                way
            }
        });
        if ways.any(|way| !Conversion::IDENTITY.check(way).is_wrong()) {
            return None;
        }
        let message =
            format!("`{name}` is in `{declared}`, but the configuration gives it `{unit}`");
        let finding = Diagnostic::new(Rule::SourceMismatch, self.span(variable), message)
            .subject(name)
            .label(supply.span.clone(), "supplied here")
            .note("the FMU's own unit holds")
            .help("correct the entry in `fmu-units`, or the FMU")
            .group(format!("`{declared}`, but `{unit}` is supplied"));
        Some(with_caveats(finding, [own]))
    }
}
