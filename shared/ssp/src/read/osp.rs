//! The files of the Open Simulation Platform: `OspSystemStructure` and `OspModelDescription`.

use std::collections::BTreeMap;
use std::sync::Arc;

use unitcheck_artifact::Element;
use unitcheck_report::{Diagnostic, Rule, Span};

use super::parameters::number_span;
use super::scope::Scope;
use super::{Reader, items, linear_transformation, reference, site, span_through};
use crate::group::{Group, Matching, Member};
use crate::model::{Declared, Format, Name, Parameter, ParameterSet, Reference, Site, Transfer};

#[derive(Debug)]
pub struct Structure {
    pub span: Span,
    pub simulators: Vec<(Name, Reference)>,
    /// Of each simulator that has any.
    pub initial_values: Vec<(Name, Arc<ParameterSet>, Site)>,
    pub functions: Vec<Function>,
    pub connections: Vec<Connection>,
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    /// That of a `LinearTransformation`; the other functions are sums.
    pub transfer: Option<Transfer>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Connection {
    pub ends: [End; 2],
    pub span: Span,
}

#[derive(Debug)]
pub struct End {
    /// The simulator or the function.
    pub owner: Name,
    pub name: Name,
    pub is_function: bool,
    pub is_group: bool,
}

#[derive(Debug, Default)]
pub struct ModelDescription {
    pub groups: Vec<Group>,
    pub variables: BTreeMap<Name, Annotation>,
}

/// What the groups say about one variable of the FMU.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub unit: Option<Declared>,
    /// The type of its group, such as `Force`.
    pub quantity: Option<Name>,
    pub span: Span,
}

impl ModelDescription {
    /// The group of this name, at any depth.
    pub fn group(&self, name: &str) -> Option<&Group> {
        fn find<'g>(groups: &'g [Group], name: &str) -> Option<&'g Group> {
            let own = groups.iter().find(|group| &*group.name == name);
            own.or_else(|| groups.iter().find_map(|group| find(&group.groups, name)))
        }
        find(&self.groups, name)
    }
}

impl Reader<'_> {
    pub(super) fn osp_structure(&mut self) -> Structure {
        let root = self.root;
        let simulators = items(root, "Simulators")
            .filter_map(|xml| Some((self.required(xml, "name")?, model_reference(xml))))
            .collect();
        let initial_values = items(root, "Simulators")
            .filter_map(|xml| self.initial_values(xml))
            .collect();
        let functions = items(root, "Functions")
            .filter_map(|xml| self.osp_function(xml))
            .collect();
        let connections = items(root, "Connections").filter_map(|xml| {
            let [first, second] = &xml.children[..] else {
                let message = format!("`<{}>` must have two ends", xml.name);
                self.findings.diagnostics.push(Diagnostic::new(
                    Rule::SyntaxError,
                    xml.span(),
                    message,
                ));
                return None;
            };
            Some(Connection {
                ends: [self.osp_end(first)?, self.osp_end(second)?],
                span: span_through(xml, Some(second)),
            })
        });
        Structure {
            span: root.span(),
            simulators,
            initial_values,
            functions,
            connections: connections.collect(),
        }
    }

    /// They state no unit, and so are in that of their variable.
    fn initial_values(&mut self, simulator: &Element) -> Option<(Name, Arc<ParameterSet>, Site)> {
        let list = simulator.child("InitialValues")?;
        let values = list.all("InitialValue").filter_map(|xml| {
            let real = xml.child("Real")?;
            Some(Parameter {
                name: self.required(xml, "variable")?,
                is_float: true,
                unit: None,
                values: real
                    .number("value", &mut self.findings.diagnostics)
                    .map(|value| (value, value)),
                number: number_span(real),
                span: span_through(xml, Some(real)),
            })
        });
        let set = ParameterSet::new(values.collect());
        Some((
            simulator.get("name")?.into(),
            Arc::new(set),
            site(list, None),
        ))
    }

    fn osp_function(&mut self, xml: &Element) -> Option<Function> {
        let faults = &mut self.findings.diagnostics;
        let before = faults.len();
        let is_sum = matches!(xml.name, "Sum" | "VectorSum");
        if !is_sum && xml.name != "LinearTransformation" {
            let message = format!(
                "the function `<{}>` is not known, so its signals were not compared",
                xml.name
            );
            faults.push(Diagnostic::new(Rule::Unsupported, xml.span(), message));
        }
        // The platform converts nothing, so the function stands in place of a conversion.
        let transfer = (!is_sum).then(|| Transfer {
            suppressed: true,
            linear: Some(linear_transformation(xml, faults)),
            malformed: faults.len() > before,
        });
        Some(Function {
            name: self.required(xml, "name")?,
            transfer,
            span: xml.span(),
        })
    }

    fn osp_end(&mut self, xml: &Element) -> Option<End> {
        let is_function = xml.name.starts_with("Signal");
        Some(End {
            owner: self.required(xml, if is_function { "function" } else { "simulator" })?,
            name: self.required(xml, "name")?,
            is_function,
            is_group: xml.name.ends_with("Group"),
        })
    }

    pub(super) fn osp_model(&mut self) -> ModelDescription {
        let mut scope = self.open_scope(self.root, None);
        let mut variables = BTreeMap::new();
        let groups = items(self.root, "VariableGroups")
            .map(|xml| group(xml, &mut scope, &mut variables))
            .collect();
        self.close_scope(scope);
        ModelDescription { groups, variables }
    }
}

/// `proxyfmu://HOST?file=PATH` runs the FMU in another process, but takes it from the local PATH.
fn model_reference(xml: &Element) -> Reference {
    let mut reference = reference(xml, Format::Fmu);
    let proxied = reference
        .source
        .trim()
        .split_once("://")
        .and_then(|(scheme, rest)| {
            let mut query = rest.split_once('?')?.1.split('&');
            let file = query.find_map(|pair| pair.strip_prefix("file="))?;
            matches!(scheme, "proxyfmu" | "fmu-proxy").then(|| Name::from(file))
        });
    reference.source = proxied.unwrap_or(reference.source);
    reference
}

fn group(xml: &Element, scope: &mut Scope, variables: &mut BTreeMap<Name, Annotation>) -> Group {
    let mut members = Vec::new();
    for member in xml.all("Variable") {
        let Some(name) = member.get("ref").map(Name::from) else {
            continue;
        };
        let annotation = Annotation {
            unit: scope.declared(member, &name, &member.span()),
            quantity: (xml.name != "Generic").then(|| xml.name.into()),
            span: member.span(),
        };
        // A variable may stand in several groups.
        let known = variables
            .entry(name.clone())
            .or_insert_with(|| annotation.clone());
        if known.unit.is_none() && annotation.unit.is_some() {
            (known.unit, known.span) = (annotation.unit, annotation.span);
        }
        known.quantity = known.quantity.take().or(annotation.quantity);
        members.push(Member {
            name: name.clone(),
            variable: name,
        });
    }
    let groups = xml.children.iter().filter(|child| child.name != "Variable");
    Group {
        name: xml.get("name").unwrap_or(xml.name).into(),
        matching: Matching::Sequence,
        members,
        streams: Vec::new(),
        groups: groups.map(|xml| group(xml, scope, variables)).collect(),
        span: xml.span(),
    }
}
