//! A variable as the judge of values and hints sees it.

use std::borrow::Cow;

use crate::{Model, Variable};

impl Model {
    /// The variable's `description`; empty if it has none.
    pub fn description(&self, variable: &Variable) -> Cow<'_, str> {
        let range = variable.description.start as usize..variable.description.end as usize;
        let written = &self.document.text()[range];
        if !written.contains('&') {
            return written.into();
        }
        let element = self.document.element_at(variable.range.start as usize).ok();
        let unescaped = element.and_then(|element| Some(element.get("description")?.to_owned()));
        unescaped.map_or(written.into(), Cow::Owned)
    }

    pub fn described<'a>(
        &'a self,
        variable: &'a Variable,
        description: &'a str,
    ) -> unitcheck_values::Variable<'a> {
        let (attributes, meaning) = (&variable.attributes, self.unit_meaning(variable));
        let shown = attributes
            .display_meaning
            .and_then(|place| self.meanings[place as usize].as_ref());
        unitcheck_values::Variable {
            name: &variable.name,
            description,
            quantity: variable.quantity().unwrap_or_default(),
            unit: meaning.map(|meaning| &meaning.unit),
            alternatives: meaning.map_or(&[], |meaning| &meaning.alternatives),
            display_unit: shown.map(|shown| &shown.unit),
            min: attributes.min,
            max: attributes.max,
            nominal: attributes.nominal,
            // `relativeQuantity="false"` is the default, and says nothing.
            is_absolute: variable.is_relative().then_some(false),
        }
    }

    /// Whether the component that holds the variable `name` has a temperature that is declared cold.
    pub fn has_cold_neighbour(&self, name: &str) -> bool {
        let cold = self.cold.get_or_init(|| {
            let variables = self.variables.iter();
            let cold =
                variables.filter(|own| self.described(own, &self.description(own)).is_cold());
            cold.map(|own| component(&own.name).into()).collect()
        });
        cold.contains(component(name))
    }
}

fn component(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(component, _)| component)
}
