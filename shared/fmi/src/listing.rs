//! Each variable with its unit, and where that came from.

use rustc_hash::FxHashMap;
use unitcheck_report::{FmuVariable, Listing, Provenance};
use unitcheck_values::UnitHint;

use crate::{Causality, Fmu};

impl Fmu {
    /// Adds the variables to the report.
    pub fn list(&mut self) {
        let model = &self.model;
        let source: FxHashMap<_, _> = self
            .source_units
            .iter()
            .map(|(name, own)| (&**name, &own.unit))
            .collect();
        let variables = model.variables.iter().map(|variable| {
            let (unit, origin) = match (variable.unit(), source.get(&*variable.name)) {
                (Some(unit), _) if variable.own_unit().is_some() => {
                    (Some(unit.into()), Provenance::Declared)
                }
                (Some(unit), _) => (Some(unit.into()), Provenance::Configuration),
                (_, Some(unit)) => (Some(unit.to_string()), Provenance::Source),
                _ if !variable.kind.is_float() => (None, Provenance::NotApplicable),
                _ if variable.causality == Causality::Independent => {
                    (Some("s".into()), Provenance::Default)
                }
                _ => (None, Provenance::Missing),
            };
            let hint = (origin == Provenance::Missing)
                .then(|| UnitHint::read(&variable.name, &model.description(variable)));
            FmuVariable {
                name: variable.name.to_string(),
                causality: variable.causality.name(),
                unit,
                origin,
                hint: hint.flatten().map(|hint| hint.unit().to_string()),
            }
        });
        self.report.listings.push(Listing {
            span: model.root_span(),
            model: model.name.clone(),
            variables: variables.collect(),
        });
    }
}
