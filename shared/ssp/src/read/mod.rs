//! From XML to the plain model. Unit definitions are checked as they are read.

pub mod osp;
mod parameters;
mod scope;
mod system;
pub mod terminals;

use std::sync::Arc;

use unitcheck_artifact::{Cause, Document, Element, Error, Findings, Tag};
use unitcheck_report::{Diagnostic, Report, Rule, Span};
use unitcheck_units::{Conversion, UnitSystem};

use crate::model::{
    Description, Dictionary, Format, Mapping, Name, ParameterSet, Reference, Site, Transfer,
};

/// A file, by its root element.
#[derive(Clone, Debug)]
pub enum File {
    Description(Arc<Description>),
    Parameters(Arc<ParameterSet>),
    Mapping(Arc<Mapping>),
    Dictionary(Arc<Dictionary>),
    OspSystem(Arc<osp::Structure>),
    OspModel(Arc<osp::ModelDescription>),
}

/// A file with its findings, its counts and its repairs.
pub struct Reading {
    pub file: File,
    pub findings: Findings,
    pub counts: Report,
}

pub fn read(document: &Document, units: &UnitSystem) -> Result<Reading, Error> {
    let mut findings = Findings::default();
    let root = document.tree(&mut findings.diagnostics)?;
    let mut reader = Reader {
        root: &root,
        units,
        findings,
        counts: Report::new(),
    };
    let file = match root.name {
        "SystemStructureDescription" => File::Description(Arc::new(reader.description()?)),
        "ParameterSet" => File::Parameters(Arc::new(reader.parameter_set(&root, None))),
        "ParameterMapping" => File::Mapping(Arc::new(reader.mapping(&root))),
        "SignalDictionary" => File::Dictionary(Arc::new(reader.dictionary(&root, None))),
        "OspSystemStructure" => File::OspSystem(Arc::new(reader.osp_structure())),
        "OspModelDescription" => File::OspModel(Arc::new(reader.osp_model())),
        other => {
            let cause = format!("its root element is `<{other}>`, which is no part of SSP or OSP");
            return Err(document.error(Cause::Other(cause)));
        }
    };
    Ok(Reading {
        file,
        findings: reader.findings,
        counts: reader.counts,
    })
}

struct Reader<'a> {
    root: &'a Element<'a>,
    units: &'a UnitSystem,
    findings: Findings,
    counts: Report,
}

impl Reader<'_> {
    /// The suppression and the transformation of a connection or a mapping entry.
    fn transfer(&mut self, element: &Element) -> (Transfer, Site) {
        let faults = &mut self.findings.diagnostics;
        let before = faults.len();
        let suppressed = element.boolean("suppressUnitConversion", faults) == Some(true);
        let child = element.child("LinearTransformation");
        let linear = child.map(|linear| linear_transformation(linear, faults));
        let transfer = Transfer {
            suppressed,
            linear,
            malformed: faults.len() > before,
        };
        (transfer, site(element, child))
    }

    /// An attribute without which the element means nothing.
    fn required(&mut self, element: &Element, attribute: &str) -> Option<Name> {
        let value = element.get(attribute);
        if value.is_none() {
            let message = format!("`<{}>` lacks its attribute `{attribute}`", element.name);
            let fault = Diagnostic::new(Rule::SyntaxError, element.span(), message)
                .note("the element was left unchecked")
                .group(format!("no `{attribute}`"));
            self.findings.diagnostics.push(fault);
        }
        value.map(Name::from)
    }
}

fn linear_transformation(element: &Element, faults: &mut Vec<Diagnostic>) -> Conversion {
    let mut number = |name| {
        let value = element.number(name, faults)?;
        if !value.is_finite() {
            let message = format!("the {name} of a `LinearTransformation` is not finite");
            faults.push(Diagnostic::new(
                Rule::InvalidFactor,
                element.span_of(name),
                message,
            ));
        }
        Some(value)
    };
    Conversion::new(
        number("factor").unwrap_or(1.0),
        number("offset").unwrap_or(0.0),
    )
}

/// From an element's start to the end of the child that matters, which leaves out its geometry.
fn span_through(element: &Element, child: Option<&Element>) -> Span {
    let end = child.unwrap_or(element).range.end;
    element.document.source().span(element.range.start..end)
}

fn site(element: &Element, child: Option<&Element>) -> Site {
    Site {
        document: element.document.clone(),
        span: span_through(element, child),
    }
}

/// The children of every child that is named `list`.
fn items<'e, 'a>(parent: &'e Element<'a>, list: &'e str) -> impl Iterator<Item = &'e Element<'a>> {
    parent.all(list).flat_map(|list| &list.children)
}

fn non_empty<'e>(element: &'e Element, attribute: &str) -> Option<&'e str> {
    element
        .get(attribute)
        .filter(|value| !value.trim().is_empty())
}

fn reference(element: &Element, format: Format) -> Reference {
    Reference {
        source: element.get("source").unwrap_or_default().into(),
        format,
        in_component: element.get("sourceBase").map(str::trim) == Some("component"),
        span: element.span(),
    }
}

/// The prefix, with its colon, that the innermost of `elements` gives to a namespace of SSP.
fn prefix_for(namespace: &str, elements: &[&Tag]) -> Option<String> {
    let attributes = elements.iter().flat_map(|element| &element.attributes);
    attributes
        .filter(|attribute| attribute.value.contains(namespace))
        .find_map(|attribute| Some(format!("{}:", attribute.name.strip_prefix("xmlns:")?)))
}

/// The attribute that declares a namespace of SSP, after a space.
pub fn declaration(prefix: &str, namespace: &str) -> String {
    format!(" xmlns:{prefix}=\"http://ssp-standard.org/SSP1/{namespace}\"")
}

/// The prefix for a new element of the common namespace, and its declaration if there is none yet.
pub fn common_prefix(elements: &[&Tag]) -> (String, String) {
    const COMMON: &str = "SystemStructureCommon";
    match prefix_for(COMMON, elements) {
        Some(prefix) => (prefix, String::new()),
        None => ("ssc:".to_owned(), declaration("ssc", COMMON)),
    }
}
