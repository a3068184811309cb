//! System structure descriptions and signal dictionaries.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unitcheck_artifact::{Cause, Element as Xml, Error, parse_integer};

use super::scope::Scope;
use super::{Reader, items, non_empty, reference, span_through};
use crate::model::{
    Connection, ConnectionEnd, Connector, Description, Dictionary, Element, Flow, Format, Header,
    Reference, System, ValueType, class_of_uri,
};

/// What is gathered from all levels of a description.
struct Gathered<'s> {
    scope: Scope<'s>,
    by_id: FxHashMap<String, Arc<System>>,
    references: Vec<Reference>,
}

impl Reader<'_> {
    pub(super) fn description(&mut self) -> Result<Description, Error> {
        let Some(system) = self.root.child("System") else {
            let cause = Cause::Other("it holds no `<System>`".into());
            return Err(self.root.document.error(cause));
        };
        let mut all = Gathered {
            scope: self.open_scope(self.root, None),
            by_id: FxHashMap::default(),
            references: Vec::new(),
        };
        let root = self.system(system, &mut all);
        self.close_scope(all.scope);
        Ok(Description {
            root,
            by_id: all.by_id,
            references: all.references,
        })
    }

    fn system(&mut self, xml: &Xml, all: &mut Gathered) -> Arc<System> {
        let header = self.header(xml, &mut all.scope);
        let elements = items(xml, "Elements").filter_map(|element| self.element(element, all));
        let elements = elements.collect();
        let connections = items(xml, "Connections").filter_map(|xml| self.connection(xml));
        let connections = connections.collect();
        let dictionaries = items(xml, "SignalDictionaries").filter_map(|xml| {
            let inline = xml.child("SignalDictionary");
            let content = self.content(xml, inline, "signal-dictionary", |reader, inline| {
                reader.dictionary(inline, Some(&all.scope))
            });
            Some((self.required(xml, "name")?, content?))
        });
        let system = Arc::new(System {
            header,
            elements,
            connections,
            dictionaries: dictionaries.collect(),
        });
        all.by_id
            .extend(xml.get("id").map(|id| (id.to_owned(), system.clone())));
        system
    }

    fn element(&mut self, xml: &Xml, all: &mut Gathered) -> Option<Element> {
        match xml.name {
            "System" => Some(Element::System(self.system(xml, all))),
            "Component" => {
                let format = component_format(xml);
                let names_class = matches!(format, Format::Modelica(Some(_)));
                let has_source = names_class || non_empty(xml, "source").is_some();
                let reference = has_source.then(|| reference(xml, format));
                all.references.extend(reference.clone());
                Some(Element::Component(
                    self.header(xml, &mut all.scope),
                    reference,
                ))
            }
            "SignalDictionaryReference" => {
                let dictionary = self.required(xml, "dictionary")?;
                Some(Element::DictionaryReference(
                    self.header(xml, &mut all.scope),
                    dictionary,
                ))
            }
            _ => None,
        }
    }

    fn header(&mut self, xml: &Xml, scope: &mut Scope) -> Header {
        let connectors = items(xml, "Connectors").filter(|child| child.name == "Connector");
        let connectors = connectors
            .filter_map(|xml| self.connector(xml, scope))
            .collect();
        let bindings = items(xml, "ParameterBindings").filter_map(|xml| self.binding(xml, scope));
        Header {
            name: xml.get("name").unwrap_or_default().into(),
            span: xml.span(),
            connectors,
            bindings: bindings.collect(),
        }
    }

    fn connector(&mut self, xml: &Xml, scope: &mut Scope) -> Option<Connector> {
        let name = self.required(xml, "name")?;
        let typed = typed_child(xml);
        let span = span_through(xml, typed.map(|(child, _)| child));
        let float = typed.filter(|&(_, value_type)| value_type == ValueType::Float);
        let sizes = xml.all("Dimension").map(|dimension| {
            let size = dimension.integer("size", &mut self.findings.diagnostics)?;
            u64::try_from(size).ok()
        });
        Some(Connector {
            flow: match xml.get("kind").unwrap_or_default().trim() {
                "input" | "parameter" | "structuralParameter" => Flow::In,
                "output" | "calculatedParameter" | "constant" | "local" => Flow::Out,
                _ => Flow::Either,
            },
            value_type: typed.map_or(ValueType::Unstated, |(_, value_type)| value_type),
            unit: float.and_then(|(child, _)| scope.declared(child, &name, &span)),
            shape: sizes.collect(),
            name,
            span,
        })
    }

    fn connection(&mut self, xml: &Xml) -> Option<Connection> {
        if xml.name != "Connection" {
            return None;
        }
        let ends = [
            self.end(xml, ["startElement", "startConnector", "startIndices"])?,
            self.end(xml, ["endElement", "endConnector", "endIndices"])?,
        ];
        let (transfer, site) = self.transfer(xml);
        Some(Connection {
            ends,
            transfer,
            site,
        })
    }

    fn end(
        &mut self,
        xml: &Xml,
        [element, connector, indices]: [&str; 3],
    ) -> Option<ConnectionEnd> {
        let parse = |list: &str| {
            let indices = list.split_whitespace();
            indices
                .map(|index| parse_integer(index).map(|index| index as u64))
                .collect()
        };
        Some(ConnectionEnd {
            element: non_empty(xml, element).map(Into::into),
            connector: self.required(xml, connector)?,
            indices: xml
                .parsed(indices, parse, &mut self.findings.diagnostics)
                .unwrap_or_default(),
        })
    }

    pub(super) fn dictionary(&mut self, xml: &Xml, outer: Option<&Scope>) -> Dictionary {
        let mut scope = self.open_scope(xml, outer);
        let entries = xml.all("DictionaryEntry");
        let entries = entries
            .filter_map(|entry| self.connector(entry, &mut scope))
            .collect();
        self.close_scope(scope);
        Dictionary { entries }
    }
}

/// The child that gives a connector, an entry or a parameter its type.
pub(super) fn typed_child<'e, 'a>(xml: &'e Xml<'a>) -> Option<(&'e Xml<'a>, ValueType)> {
    xml.children.iter().find_map(|child| {
        let value_type = match child.name {
            "Real" | "Float64" | "Float32" => ValueType::Float,
            "Binary"
                if child
                    .get("mime-type")
                    .is_some_and(|own| own.contains("x-modelica")) =>
            {
                ValueType::Structured
            }
            "Binary" => ValueType::Binary,
            "Boolean" | "String" | "Enumeration" => ValueType::Other,
            // With a name, it says which clock the connector belongs to.
            "Clock" if child.get("name").is_none() => ValueType::Other,
            integer if integer.trim_start_matches('U').starts_with("Int") => ValueType::Other,
            _ => return None,
        };
        Some((child, value_type))
    })
}

/// Tools leave out the `type`, or write the default one, so the extension has a say.
fn component_format(xml: &Xml) -> Format {
    let media_type = xml.get("type").unwrap_or_default();
    let (essence, parameters) = media_type.split_once(';').unwrap_or((media_type, ""));
    let source = xml.get("source").unwrap_or_default().trim().to_lowercase();
    let file = source.split('#').next().unwrap_or_default();
    let extension = file.rsplit('.').next().unwrap_or_default();
    match essence.trim().to_lowercase().as_str() {
        "text/x-modelica" => {
            let path = parameters.split(';').find_map(|parameter| {
                let (key, value) = parameter.split_once('=')?;
                (key.trim().eq_ignore_ascii_case("path")).then(|| value.trim().trim_matches('"'))
            });
            let class = path.or_else(|| class_of_uri(xml.get("source")?));
            Format::Modelica(class.map(Into::into))
        }
        "application/x-ssp-definition" | "application/x-ssp-package" => Format::System,
        _ if matches!(extension, "ssd" | "ssp") || source.starts_with('#') => Format::System,
        "" if extension == "mo" => Format::Modelica(None),
        "" | "application/x-fmu-sharedlibrary" => Format::Fmu,
        _ if extension == "fmu" => Format::Fmu,
        other => Format::Foreign(other.into()),
    }
}
