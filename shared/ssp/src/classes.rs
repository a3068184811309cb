//! Classes as components, and the units that a source gives to variables.

use std::sync::Arc;

use unitcheck_artifact::Meaning;
use unitcheck_files::Place;
use unitcheck_fmi::{Declaration, Known};
use unitcheck_units::{Dimension, Unit, UnitSystem};

use crate::files::{Failure, Files};
use crate::implementation::{ClassVariables, Implementation, Variable};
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
        let elsewhere = self.context.elsewhere;
        let class = elsewhere.of_class(place, name.map(|name| &**name), &mut self.report)?;
        let variables = class.map(|class| variables(class, self.units));
        Ok(variables.map(|variables| Arc::new(Implementation::Class(variables))))
    }
}

fn variables(class: Known, system: &UnitSystem) -> ClassVariables {
    let variables = class.variables.into_iter().map(|(name, own)| {
        let mut variable = Variable::new(name.into(), own.span);
        variable.quantity = own.quantity.map(Name::from);
        if let Some(declaration) = &own.declaration {
            variable.take_unit(declaration, system);
        }
        (variable.name.clone(), variable)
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
            outside: None,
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
