//! Components that count time in different units. The standard leaves them to the master.

use std::sync::Arc;

use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_units::Unit;

use super::transfer::in_words;
use super::{Relation, Rules, relate};
use crate::implementation::Implementation;
use crate::model::{Declared, NamedUnit};
use crate::network::Instance;

impl Rules<'_> {
    pub(super) fn time_units(&mut self) {
        let instances = self.network.instances.iter();
        let clocks: Vec<_> = instances
            .filter_map(|instance| Some((instance, time_of(instance)?)))
            .collect();
        let second = Unit::base("s");
        let in_seconds = clocks.iter().find(|(_, time)| {
            time.unit
                .meaning
                .as_ref()
                .is_some_and(|own| own.unit.equivalent(&second))
        });
        let Some((reference, usual)) = in_seconds.or(clocks.first()) else {
            return;
        };
        for (instance, time) in &clocks {
            let (name, unit) = (&instance.name, &time.unit.name);
            let message = format!(
                "`{name}` counts time in `{unit}`, but `{}` in `{}`",
                reference.name, usual.unit.name
            );
            let finding = |rule| Diagnostic::new(rule, instance.span.clone(), message);
            let finding = match relate(&usual.unit, &time.unit, true) {
                Relation::Convertible(conversions) => self
                    .unconverted(finding(Rule::ConversionRequired))
                    .note(format!(
                        "the master must give it times and step sizes with {}",
                        in_words(conversions[0])
                    )),
                Relation::Incompatible => finding(Rule::UnitMismatch).severity(Severity::Warning),
                Relation::Same(_) | Relation::Unknown => continue,
            };
            let finding = finding
                .subject(&**name)
                .group(format!("time in `{unit}`"))
                .help("export every FMU with the same unit of time");
            self.report.push(self.with_origins(finding, [time, usual]));
        }
    }
}

fn time_of(instance: &Instance) -> Option<Declared> {
    let Implementation::Fmu(fmu) = &**instance.implementation.as_ref()? else {
        return None;
    };
    let (meaning, independent) = (fmu.model.time()?, fmu.model.independent());
    Some(Declared {
        unit: Arc::new(NamedUnit {
            name: meaning.unit.to_string().into(),
            meaning: Some(meaning),
        }),
        owner: independent.map_or("time", |variable| &variable.name).into(),
        span: independent.map_or_else(
            || fmu.model.root_span(),
            |variable| fmu.model.span(variable),
        ),
        outside: None,
    })
}
