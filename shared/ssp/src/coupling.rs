//! The conversion for a program that is its own master, and passes values between FMUs itself.

use std::sync::Arc;

use unitcheck_artifact::Meaning;
use unitcheck_files::Place;
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_units::{Conversion, UnitSystem, is_logarithmic};

use crate::Context;
use crate::files::{Files, Repairing};
use crate::implementation::Variable;
use crate::model::NamedUnit;
use crate::network::Budget;
use crate::rules::{Meeting, Relation, relate_with_angles};

/// How the values of one variable become those of another.
pub struct Coupling {
    pub conversion: Conversion,
    /// `None` for a type without units.
    pub units: [Option<String>; 2],
}

/// From the first FMU's variable to the second's. It is a fault unless the conversion is certain.
pub fn couple(ends: [(&Place, &str); 2], context: Context) -> Result<Coupling, Box<Diagnostic>> {
    let mut files = Files::new(context, Repairing::No);
    let [from, to] = ends.map(|(fmu, name)| variable(&mut files, fmu, name));
    let variables = [from?, to?];
    let fault = |variable: &Variable, message| {
        Diagnostic::new(Rule::ConnectionMismatch, variable.span.clone(), message)
    };
    let [from, to] = &variables;
    if !from.is_float && !to.is_float {
        return Ok(Coupling {
            conversion: Conversion::IDENTITY,
            units: [None, None],
        });
    }
    let [sent, received] = variables.each_ref().map(|variable| {
        let absence = || {
            fault(variable, format!("`{}` has no unit", variable.name))
                .help("supply one in `[[fmu-units]]`")
        };
        variable
            .unit
            .as_ref()
            .map(|own| &*own.unit)
            .ok_or_else(|| Box::new(absence()))
    });
    let units = [sent?, received?];
    let refuse = |cause: String| {
        let message = format!(
            "`{}` cannot be connected to `{}`: {cause}",
            from.name, to.name
        );
        fault(to, message).label(from.span.clone(), "the sender")
    };
    let relative = variables.iter().any(|own| own.relative == Some(true));
    let conversion = between(units, relative, files.units).map_err(refuse)?;
    let differs = from
        .relative
        .zip(to.relative)
        .is_some_and(|(from, to)| from != to);
    if differs && between(units, false, files.units) != Ok(conversion) {
        return Err(refuse("one is a difference, and the other an absolute value".into()).into());
    }
    Ok(Coupling {
        conversion,
        units: units.map(|unit| Some(unit.name.to_string())),
    })
}

/// A variable whose unit neither the configuration nor anything else contradicts.
fn variable(files: &mut Files, fmu: &Place, name: &str) -> Result<Variable, Box<Diagnostic>> {
    let implementation = files.fmu(fmu).map_err(Arc::unwrap_or_clone)?;
    let Some(variable) = implementation.variable(name) else {
        let absence = Diagnostic::new(
            Rule::UnknownConnector,
            fmu.span(),
            format!("`{fmu}` has no variable `{name}`"),
        );
        return Err(Budget::default()
            .suggest(absence, name, || implementation.names_after(""))
            .into());
    };
    let mut findings = files.report.diagnostics.iter();
    match findings.find(|own| own.rule == Rule::SourceMismatch && own.span == variable.span) {
        Some(contradiction) => Err(contradiction.clone().into()),
        None => Ok(variable),
    }
}

/// The conversion between two units that a user states. `relative` is for differences.
pub fn convert(
    names: [&str; 2],
    relative: bool,
    system: &UnitSystem,
) -> Result<Conversion, String> {
    let [from, to] = names.map(|name| {
        let meaning = match system.stated(name) {
            None if is_logarithmic(name) => None,
            None if system.readings(name).is_empty() => {
                return Err(format!("the unit `{name}` is not known"));
            }
            None => return Err(format!("the unit `{name}` has several meanings")),
            Some(unit) => Some(Meaning::of(unit)),
        };
        Ok(NamedUnit {
            name: name.into(),
            meaning,
        })
    });
    between([&from?, &to?], relative, system)
}

fn between(
    units: [&NamedUnit; 2],
    relative: bool,
    system: &UnitSystem,
) -> Result<Conversion, String> {
    let [from, to] = units.map(|unit| &unit.name);
    let (relation, angles) = relate_with_angles(units, relative, system);
    let automatic = match relation {
        Relation::Same(_) if from == to => return Ok(Conversion::IDENTITY),
        Relation::Same(rounding) => vec![rounding],
        Relation::Convertible(conversions) => conversions,
        Relation::Incompatible => return Err(format!("`{from}` and `{to}` differ in dimension")),
        Relation::Unknown => return Err(format!("it is not known how `{from}` relates to `{to}`")),
    };
    let meeting = Meeting {
        units,
        relative,
        automatic,
        angles,
    };
    meeting
        .certain()
        .ok_or_else(|| format!("from `{from}` to `{to}`, {}", meeting.remedy()))
}
