//! Modelica classes as components, and the units that Modelica source gives to variables.

use std::sync::Arc;

use unitcheck_artifact::{Meaning, Place, decode};
use unitcheck_config::{Inputs, Kind, Search};
use unitcheck_fmi::{Declaration, Sources};
use unitcheck_modelica::{ClassUnits, Modelica};
use unitcheck_report::{Diagnostic, Rule, Source};
use unitcheck_units::{Dimension, Unit, UnitSystem};

use crate::files::{Failure, Files, failure, whole};
use crate::implementation::{ClassVariables, Implementation, Variable};
use crate::limits;
use crate::model::{Declared, Name, NamedUnit, Reference};
use crate::sources::{Gap, locate};

impl Files<'_> {
    /// The class that a component names, or else the only one in its source.
    pub fn class(
        &mut self,
        file: &Place,
        reference: &Reference,
        name: Option<&Name>,
    ) -> Result<Arc<Implementation>, Gap> {
        let has_source = !reference.source.trim().is_empty() && !reference.is_modelica_uri();
        let own = has_source.then(|| locate(file, reference));
        let place = own.as_ref().and_then(|own| own.as_ref().ok());
        let key = (place.map(Place::id), name.cloned());
        let found = match self.classes.get(&key) {
            Some(known) => known.clone(),
            None => self.find_class(place, name),
        };
        self.classes.insert(key, found.clone());
        match (found?, own, name) {
            (Some(class), ..) => Ok(class),
            (None, Some(Err(gap)), _) => Err(gap),
            (None, _, Some(name)) => Err(Gap::NoClass(name.clone())),
            (None, _, None) => Err(Gap::Missing(
                "does not hold exactly one class, and the component's `type` has no `path`".into(),
            )),
        }
    }

    fn find_class(
        &mut self,
        place: Option<&Place>,
        name: Option<&Name>,
    ) -> Result<Option<Arc<Implementation>>, Failure> {
        let own = place.map(|place| self.class_in(place, name)).transpose()?;
        let class = match (own.flatten(), name, self.context.sources) {
            (Some(class), ..) => Some(class),
            (None, None, _) => None,
            (None, Some(name), Some(sources)) => sources.modelica().units(name, None)?,
            (None, Some(name), None) => {
                let load = || Modelica::load(&[], &[], self.context.config);
                let libraries = self.libraries.get_or_insert_with(load);
                let class = libraries.units(name, None);
                self.report.merge(libraries.read_errors());
                class?
            }
        };
        let variables = class.map(|class| variables(&class, self.units));
        Ok(variables.map(|variables| Arc::new(Implementation::Class(variables))))
    }

    /// A class in the component's own source, which is checked as an FMU would be.
    fn class_in(
        &mut self,
        place: &Place,
        name: Option<&Name>,
    ) -> Result<Option<ClassUnits>, Failure> {
        let mut config = self.context.config.clone();
        let given = self.context.sources.map(Sources::paths).unwrap_or_default();
        config.libraries.extend_from_slice(given);
        let modelica = match place.entry() {
            None => {
                let mut inputs = Inputs::default();
                inputs.add(place.path(), Search::of(&[Kind::Modelica]), &config);
                Modelica::load(&inputs.modelica, &[], &config)
            }
            Some(_) => Modelica::load(&[], &packed_sources(place)?, &config),
        };
        let names = modelica.class_names();
        let errors = modelica.read_errors();
        if let ([], [cause, ..]) = (&names[..], &errors.diagnostics[..]) {
            return Err(cause.clone().into());
        }
        self.report.merge(errors);
        let name = match name {
            Some(name) => names.iter().find(|own| ***own == **name),
            None => names.first().filter(|first| {
                let inside = format!("{first}.");
                names[1..].iter().all(|other| other.starts_with(&inside))
            }),
        };
        let Some(name) = name else { return Ok(None) };
        self.report
            .extend(modelica.findings(Some(name)).diagnostics);
        Ok(modelica.units(name, None)?)
    }
}

/// A Modelica file in an archive, or the files of a package there.
fn packed_sources(place: &Place) -> Result<Vec<Arc<Source>>, Failure> {
    let is_package = place.name().eq_ignore_ascii_case("package.mo");
    let start = if is_package {
        place.parent()
    } else {
        place.clone()
    };
    let (mut sources, mut pending) = (Vec::new(), vec![(start, 0)]);
    let mut bytes = 0;
    while let Some((place, depth)) = pending.pop() {
        if !place.is_file() && depth < limits::FOLDER_DEPTH {
            let children = place.children().into_iter().rev();
            pending.extend(children.map(|child| (child, depth + 1)));
        } else if depth == 0 || place.has_extension("mo") && !place.name().starts_with("._") {
            let decoded = place
                .read()
                .and_then(|bytes| decode(bytes).map_err(|cause| place.error(cause)));
            let text = decoded.map_err(failure)?.text;
            bytes += text.len();
            if bytes > limits::MODELICA_BYTES {
                let message = format!(
                    "the Modelica source of a component is larger than the limit of {} MB",
                    limits::MODELICA_BYTES / 1_000_000
                );
                return Err(Diagnostic::new(Rule::LimitExceeded, whole(&place), message)
                    .fatal()
                    .into());
            }
            sources.push(Source::with_entry(place.path(), place.entry(), text));
        }
    }
    Ok(sources)
}

fn variables(class: &ClassUnits, system: &UnitSystem) -> ClassVariables {
    let variables = class.variables.iter().map(|own| {
        let name = Name::from(&*own.name);
        let mut variable = Variable::new(name.clone(), own.span.clone());
        variable.quantity = own.quantity.as_deref().map(Name::from);
        if let Some(declaration) = Declaration::of(class, own) {
            variable.take_unit(&declaration, system);
        }
        (name, variable)
    });
    variables.collect()
}

impl Variable {
    /// Gives the variable the unit that its Modelica source has for it.
    pub fn take_unit(&mut self, declaration: &Declaration, system: &UnitSystem) {
        let unit = NamedUnit {
            name: declaration.unit.to_string().into(),
            meaning: meaning(declaration, system),
        };
        self.unit = Some(Declared {
            unit: Arc::new(unit),
            owner: self.name.clone(),
            span: declaration.span.clone(),
            from_source: false,
        });
        // Modelica libraries mark differences only where a zero point is at stake.
        self.relative = declaration
            .relative
            .filter(|_| is_temperature(&declaration.unit));
    }
}

fn is_temperature(unit: &Unit) -> bool {
    *unit.dimension() == Dimension::base("K")
}

/// `None` for a unit that only the source knows, such as an unknown name or a natural unit.
fn meaning(declaration: &Declaration, system: &UnitSystem) -> Option<Meaning> {
    let unit = &declaration.unit;
    // An FMU may define `Hz` with or without 2 pi.
    let mut alternatives = system.readings(&unit.to_string());
    alternatives.retain(|reading| reading.same_dimension(unit));
    if unit.dimension().has_named_bases() && alternatives.is_empty() {
        return None;
    }
    // An inferred temperature may count from any zero point.
    if is_temperature(unit) && !declaration.has_zero_point && declaration.relative != Some(true) {
        let scales = ["K", "degC", "degRk", "degF"].map(|name| system.readings(name));
        let scales = scales.into_iter().flatten();
        alternatives.extend(scales.filter(|other| other.same_scale(unit)));
    }
    alternatives.retain(|other| !other.equivalent(unit));
    Some(Meaning {
        unit: unit.clone(),
        alternatives,
        by_name: false,
        disputed: false,
        definition: None,
    })
}
