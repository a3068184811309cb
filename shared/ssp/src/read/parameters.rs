//! Parameter bindings, sets and mappings.

use std::sync::Arc;

use unitcheck_artifact::{Element, parse_number};
use unitcheck_report::Span;

use super::scope::Scope;
use super::system::typed_child;
use super::{Reader, items, non_empty, reference, site, span_through};
use crate::model::{
    Binding, Content, Format, Mapping, MappingEntry, Parameter, ParameterSet, ValueType,
};

impl Reader<'_> {
    pub(super) fn binding(&mut self, xml: &Element, outer: &Scope) -> Option<Binding> {
        let inline = items(xml, "ParameterValues").find(|child| child.name == "ParameterSet");
        let values = self.content(xml, inline, "parameter-set", |reader, inline| {
            reader.parameter_set(inline, Some(outer))
        })?;
        let mapping = xml.child("ParameterMapping").and_then(|holder| {
            // Some tools leave out the inner `ParameterMapping`.
            let flat = holder.child("MappingEntry").map(|_| holder);
            let inline = holder.child("ParameterMapping").or(flat);
            self.content(holder, inline, "parameter-mapping", Self::mapping)
        });
        Some(Binding {
            prefix: xml.get("prefix").unwrap_or_default().into(),
            values,
            mapping,
            site: site(xml, None),
        })
    }

    /// What `holder` has inline or refers to. `standard` ends the name of its default type.
    pub(super) fn content<T>(
        &mut self,
        holder: &Element,
        inline: Option<&Element>,
        standard: &str,
        read: impl FnOnce(&mut Self, &Element) -> T,
    ) -> Option<Content<T>> {
        if let Some(inline) = inline {
            return Some(Content::Inline(Arc::new(read(self, inline))));
        }
        let is_foreign = |name: &&str| !name.to_lowercase().contains(standard);
        let format = match non_empty(holder, "type").filter(is_foreign) {
            Some(foreign) => Format::Foreign(foreign.into()),
            None => non_empty(holder, "source").map(|_| Format::Standard)?,
        };
        Some(Content::External(reference(holder, format)))
    }

    pub(super) fn parameter_set(&mut self, xml: &Element, outer: Option<&Scope>) -> ParameterSet {
        let mut scope = self.open_scope(xml, outer);
        let parameters = items(xml, "Parameters").filter(|child| child.name == "Parameter");
        let parameters: Vec<_> = parameters
            .filter_map(|xml| self.parameter(xml, &mut scope))
            .collect();
        self.close_scope(scope);
        ParameterSet::new(parameters)
    }

    fn parameter(&mut self, xml: &Element, scope: &mut Scope) -> Option<Parameter> {
        let name = self.required(xml, "name")?;
        let float = typed_child(xml).filter(|&(_, value_type)| value_type == ValueType::Float);
        let float = float.map(|(child, _)| child);
        let span = span_through(xml, float);
        let extremes = |list: &str| {
            let mut values = list.split_whitespace().map(parse_number);
            values.try_fold(None, |extremes: Option<(f64, f64)>, value| {
                let value = value?;
                let (least, greatest) = extremes.unwrap_or((value, value));
                Ok(Some((least.min(value), greatest.max(value))))
            })
        };
        let faults = &mut self.findings.diagnostics;
        Some(Parameter {
            is_float: float.is_some(),
            unit: float.and_then(|float| scope.declared(float, &name, &span)),
            values: float.and_then(|float| float.parsed("value", extremes, faults)?),
            number: float.and_then(number_span),
            name,
            span,
        })
    }

    pub(super) fn mapping(&mut self, xml: &Element) -> Mapping {
        let entries = xml.all("MappingEntry").filter_map(|entry| {
            let (source, target) = (
                self.required(entry, "source")?,
                self.required(entry, "target")?,
            );
            let (transfer, site) = self.transfer(entry);
            Some(MappingEntry {
                source,
                target,
                transfer,
                site,
            })
        });
        Mapping {
            entries: entries.collect(),
        }
    }
}

/// The text of the attribute `value`, if that is one number.
pub(super) fn number_span(float: &Element) -> Option<Span> {
    let value = float
        .attribute("value")
        .filter(|value| parse_number(&value.value).is_ok())?;
    Some(float.document.source().span(value.value_range.clone()))
}
