//! From XML to a [`Model`], in one pass that keeps no tree.

use std::ops::Range;
use std::sync::OnceLock;

use memchr::memmem;
use rayon::prelude::*;
use unitcheck_artifact::xml::Reader;
use unitcheck_artifact::{Cause, Document, Error, Findings, Home, Tag, UnitTable};
use unitcheck_report::{Diagnostic, Severity};
use unitcheck_units::UnitSystem;

use crate::attributes::{SharedAttributes, numbers};
use crate::{Alias, Attributes, Causality, Extent, Kind, Model, Text, Type, Variable, Version};

/// A shorter list of variables is not worth a second thread.
const PARALLEL_BYTES: usize = 1 << 20;

struct ModelReader<'a> {
    xml: Reader<'a>,
    version: Version,
    shared: SharedAttributes,
    faults: Vec<Diagnostic>,
}

impl Model {
    /// Reads a model description, and checks its unit definitions on the way.
    pub fn read(
        document: &Document,
        system: &UnitSystem,
        findings: &mut Findings,
    ) -> Result<Self, Error> {
        let mut xml = Reader::new(document);
        let root = xml.root()?;
        let version = version(&root).map_err(|cause| document.error(Cause::Other(cause)))?;
        let mut reader = ModelReader::new(xml, version);
        let mut units_home = Home {
            at: root.range.end,
            indentation: String::new(),
            list_name: format!("{}UnitDefinitions", root.prefix),
            unit_prefix: root.prefix.to_owned(),
            unit_attributes: String::new(),
        };
        let (mut list, mut types, mut variables) = (None, Vec::new(), Vec::new());
        while let Some(section) = reader.xml.child_of(&root)? {
            section
                .indentation()
                .clone_into(&mut units_home.indentation);
            match section.name {
                "ModelExchange" | "CoSimulation" | "ScheduledExecution" => {
                    units_home.at = reader.xml.subtree(section)?.end
                }
                "UnitDefinitions" => {
                    let more = reader.xml.subtree(section)?;
                    match &mut list {
                        None => list = Some(more),
                        Some(first) => first.children.extend(more.children),
                    }
                }
                "TypeDefinitions" => reader.types(&section, &mut types)?,
                "ModelVariables" => reader.variables(&section, &mut variables)?,
                _ => {}
            }
        }
        let undeclared = reader.xml.finish()?;
        findings
            .diagnostics
            .extend(undeclared.into_iter().chain(reader.faults));
        let mut model = Self {
            document: document.clone(),
            version,
            name: root.get("modelName").unwrap_or_default().to_owned(),
            units: UnitTable::read(document, list.as_ref(), version.dialect(), system, findings),
            structured: root.get("variableNamingConvention") == Some("structured"),
            root_range: root.span_of("modelName").range(),
            units_home,
            meanings: Vec::new(),
            independent: variables
                .iter()
                .position(|v| v.causality == Causality::Independent),
            by_name: OnceLock::new(),
            by_reference: OnceLock::new(),
            cold: OnceLock::new(),
            types,
            variables,
        };
        model.resolve(&mut findings.diagnostics);
        Ok(model)
    }
}

fn version(root: &Tag) -> Result<Version, String> {
    if root.name != "fmiModelDescription" {
        return Err(format!(
            "it is no FMI model description: its root element is `{}`",
            root.name
        ));
    }
    let written = root
        .get("fmiVersion")
        .ok_or("its root element lacks `fmiVersion`")?;
    match written.trim().split('.').next() {
        Some("1") => Ok(Version::One),
        Some("2") => Ok(Version::Two),
        Some("3") => Ok(Version::Three),
        _ => Err(format!(
            "its `fmiVersion` is `{written}`, and only FMI 1, 2 and 3 are known"
        )),
    }
}

/// The kind that an element such as `Real`, `UInt8` or `Float32Type` declares.
fn kind(element: &str) -> Option<Kind> {
    Some(match element.strip_suffix("Type").unwrap_or(element) {
        "Real" | "Float64" => Kind::Float64,
        "Float32" => Kind::Float32,
        "Integer" | "Int8" | "Int16" | "Int32" | "Int64" => Kind::Integer,
        "UInt8" | "UInt16" | "UInt32" | "UInt64" => Kind::Integer,
        "Enumeration" => Kind::Enumeration,
        "Boolean" => Kind::Boolean,
        "String" | "Binary" | "Clock" => Kind::Other,
        _ => return None,
    })
}

fn causality(tag: &Tag, version: Version) -> Causality {
    match tag.get("causality") {
        Some("input") => Causality::Input,
        Some("output") => Causality::Output,
        Some("parameter") => Causality::Parameter,
        Some("calculatedParameter") => Causality::CalculatedParameter,
        Some("structuralParameter") => Causality::StructuralParameter,
        Some("independent") => Causality::Independent,
        _ if version == Version::One && tag.get("variability") == Some("parameter") => {
            Causality::Parameter
        }
        _ => Causality::Local,
    }
}

/// Where a variable seems to start, halfway through a long list.
fn middle_variable(section: &Tag, version: Version) -> Option<usize> {
    let list = &section.document.text().as_bytes()[section.range.end..];
    let half =
        memmem::rfind(list, b"ModelVariables>").filter(|&length| length >= PARALLEL_BYTES)? / 2;
    let element = if version == Version::Three {
        "Float64"
    } else {
        "ScalarVariable"
    };
    let start = memmem::find(
        &list[half..],
        format!("<{}{element}", section.prefix).as_bytes(),
    )?;
    Some(section.range.end + half + start)
}

/// A document is far below 4 GB, and there may be a million variables.
fn narrow(range: &Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

impl<'a> ModelReader<'a> {
    fn new(xml: Reader<'a>, version: Version) -> Self {
        Self {
            xml,
            version,
            shared: SharedAttributes::default(),
            faults: Vec::new(),
        }
    }

    fn types(&mut self, section: &Tag, types: &mut Vec<Type>) -> Result<(), Error> {
        while let Some(tag) = self.xml.child_of(section)? {
            let element = self.xml.subtree(tag)?;
            let mut tags = std::iter::once(&element).chain(&element.children);
            if let Some((typed, kind)) = tags.find_map(|tag| Some((tag, kind(tag.name)?))) {
                let name: Box<str> = element.get("name").unwrap_or_default().into();
                let earlier_faults = self.faults.len();
                let attributes = Attributes::read(typed, kind, &mut self.faults);
                self.attribute_faults(earlier_faults, &name);
                types.push(Type { name, attributes });
            }
        }
        Ok(())
    }

    /// Reads a long list on two threads. The second starts at a guess, and its work counts only if
    /// the first arrives there, which it does not if the guess lies in a comment or an annotation.
    fn variables(&mut self, section: &Tag, variables: &mut Vec<Variable>) -> Result<(), Error> {
        let Some(middle) = middle_variable(section, self.version) else {
            return self.variables_until(section, None, variables).map(drop);
        };
        let (mut ahead, mut later) = (Self::new(self.xml.ahead(middle), self.version), Vec::new());
        let (arrived, rest) = rayon::join(
            || self.variables_until(section, Some(middle), variables),
            || ahead.variables_until(section, None, &mut later),
        );
        if arrived? {
            rest?;
            variables.par_extend(later);
            self.faults.append(&mut ahead.faults);
            self.xml.catch_up(ahead.xml);
        }
        Ok(())
    }

    /// Returns whether it stopped at a variable that starts at `stop`.
    fn variables_until(
        &mut self,
        section: &Tag,
        stop: Option<usize>,
        variables: &mut Vec<Variable>,
    ) -> Result<bool, Error> {
        while let Some(tag) = self.xml.child_of(section)? {
            if Some(tag.range.start) == stop {
                return Ok(true);
            }
            if tag.name == "ScalarVariable" || kind(tag.name).is_some() {
                variables.push(self.variable(&tag)?);
            }
        }
        Ok(false)
    }

    fn variable(&mut self, tag: &Tag) -> Result<Variable, Error> {
        let earlier_faults = self.faults.len();
        let (mut inner, mut dimensions, mut aliases) = (None, Vec::new(), Vec::new());
        while let Some(child) = self.xml.child_of(tag)? {
            match child.name {
                "Dimension" => dimensions.push(self.extent(&child)),
                "Alias" => aliases.push(Alias {
                    name: child.get("name").unwrap_or_default().into(),
                    display_unit: Text::read(&child, "displayUnit").filter(|text| !text.is_blank()),
                }),
                name if inner.is_none() && kind(name).is_some() => inner = Some(child),
                _ => {}
            }
        }
        let typed = inner.as_ref().unwrap_or(tag);
        let kind = kind(typed.name).unwrap_or(Kind::Other);
        let variable = Variable {
            name: tag.get("name").unwrap_or_default().into(),
            kind,
            causality: causality(tag, self.version),
            // Some exporters write -1 for a variable that cannot be read.
            value_reference: tag
                .get("valueReference")
                .and_then(|text| text.trim().parse().ok()),
            attributes: self.shared.read(typed, kind, &mut self.faults),
            start: numbers(typed, "start", kind, &mut self.faults),
            derivative: self.reference(typed, "derivative"),
            previous: self.reference(typed, "previous"),
            is_constant: tag.get("variability") == Some("constant"),
            dimensions: dimensions.into(),
            aliases: aliases.into(),
            range: narrow(&(tag.range.start..typed.range.end)),
            typed_tag: typed.range.start as u32,
            description: tag
                .attribute("description")
                .map_or(0..0, |text| narrow(&text.value_range)),
        };
        self.attribute_faults(earlier_faults, &variable.name);
        Ok(variable)
    }

    /// One that is out of range names no variable.
    #[inline]
    fn reference(&mut self, tag: &Tag, name: &str) -> Option<u32> {
        let number = tag.integer(name, &mut self.faults)?;
        Some(u32::try_from(number).unwrap_or(u32::MAX))
    }

    /// Names the owner of the latest faults. A malformed value is left out of the checks; only
    /// a decimal comma, which silently gives importers another number, is an error.
    fn attribute_faults(&mut self, from: usize, owner: &str) {
        for fault in &mut self.faults[from..] {
            fault.subject = Some(owner.to_owned());
            if fault.help.is_none() {
                fault.severity = Severity::Warning;
            }
        }
    }

    fn extent(&mut self, tag: &Tag) -> Extent {
        let size = tag
            .integer("start", &mut self.faults)
            .and_then(|size| size.try_into().ok());
        let reference = tag
            .integer("valueReference", &mut self.faults)
            .and_then(|n| n.try_into().ok());
        size.map(Extent::Fixed)
            .or(reference.map(Extent::Of))
            .unwrap_or(Extent::Unknown)
    }
}
