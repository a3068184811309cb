//! From XML to a [`Model`], in one pass that keeps no tree.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_artifact::xml::{Attribute, Reader};
use unitcheck_artifact::{
    Cause, Document, Error, Findings, Home, Tag, UnitTable, ValueError, parse_number,
};
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_units::UnitSystem;

use crate::model::{
    Alias, Attributes, Causality, Extent, Kind, Model, Text, Type, Variable, Version,
};

struct ModelReader<'a, 'f> {
    xml: Reader<'a>,
    version: Version,
    /// Each unit, quantity and type name once.
    words: FxHashSet<Arc<str>>,
    faults: &'f mut Vec<Diagnostic>,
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
        let mut reader = ModelReader {
            xml,
            version,
            words: FxHashSet::default(),
            faults: &mut findings.diagnostics,
        };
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
        findings.diagnostics.extend(undeclared);
        let mut model = Self {
            document: document.clone(),
            version,
            name: root.get("modelName").unwrap_or_default().to_owned(),
            units: UnitTable::read(document, list.as_ref(), version.dialect(), system, findings),
            structured: root.get("variableNamingConvention") == Some("structured"),
            root_range: root.span_of("modelName").range(),
            units_home,
            meanings: FxHashMap::default(),
            independent: variables
                .iter()
                .position(|v| v.causality == Causality::Independent),
            by_name: OnceLock::new(),
            by_reference: OnceLock::new(),
            types,
            variables,
        };
        model.resolve(&mut findings.diagnostics);
        Ok(model)
    }

    /// Gives variables what their types declare, and units their meaning.
    fn resolve(&mut self, faults: &mut Vec<Diagnostic>) {
        self.types
            .iter_mut()
            .for_each(|declared| declared.attributes.inherit(None));
        let types: FxHashMap<_, _> = self
            .types
            .iter()
            .rev()
            .map(|t| (&*t.name, &t.attributes))
            .collect();
        let mut unresolved = FxHashSet::default();
        for variable in &mut self.variables {
            let declared = variable
                .declared_type
                .as_ref()
                .filter(|name| !name.value.is_empty());
            let parent = declared.and_then(|name| types.get(&*name.value).copied());
            if let (Some(name), None, true) = (declared, parent, variable.kind.is_float())
                && unresolved.insert(name.value.clone())
            {
                let message = format!(
                    "the type `{}` is not defined, so its unit is unknown",
                    name.value
                );
                let span = self.document.source().span(name.range());
                let fault = Diagnostic::new(Rule::UnresolvedName, span, message);
                faults.push(fault.subject(&*name.value).group("an undefined type"));
            }
            variable.attributes.inherit(parent);
            if let Some(unit) = &variable.attributes.unit
                && !self.meanings.contains_key(&unit.value)
            {
                self.meanings
                    .insert(unit.value.clone(), self.units.meaning(&unit.value));
            }
        }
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

/// The least and the greatest of a list of numbers.
fn extremes(list: &str) -> Result<Option<(f64, f64)>, ValueError> {
    list.split_whitespace()
        .try_fold(None, |extremes: Option<(f64, f64)>, word| {
            let value = parse_number(word).map_err(|error| match error {
                ValueError::DecimalComma(_) => {
                    ValueError::DecimalComma(list.trim().replace(',', "."))
                }
                other => other,
            })?;
            Ok(Some(extremes.map_or((value, value), |(low, high)| {
                (low.min(value), high.max(value))
            })))
        })
}

fn narrow(range: &Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

impl<'a> ModelReader<'a, '_> {
    fn types(&mut self, section: &Tag, types: &mut Vec<Type>) -> Result<(), Error> {
        while let Some(tag) = self.xml.child_of(section)? {
            let element = self.xml.subtree(tag)?;
            let mut tags = std::iter::once(&element).chain(&element.children);
            if let Some((typed, kind)) = tags.find_map(|tag| Some((tag, kind(tag.name)?))) {
                let name = element.get("name").unwrap_or_default().into();
                types.push(Type {
                    name,
                    attributes: self.attributes(typed, kind),
                });
            }
        }
        Ok(())
    }

    fn variables(&mut self, section: &Tag, variables: &mut Vec<Variable>) -> Result<(), Error> {
        while let Some(tag) = self.xml.child_of(section)? {
            if tag.name == "ScalarVariable" || kind(tag.name).is_some() {
                variables.push(self.variable(&tag)?);
            }
        }
        Ok(())
    }

    fn variable(&mut self, tag: &Tag) -> Result<Variable, Error> {
        let earlier_faults = self.faults.len();
        let (mut inner, mut dimensions, mut aliases) = (None, Vec::new(), Vec::new());
        while let Some(child) = self.xml.child_of(tag)? {
            match child.name {
                "Dimension" => dimensions.push(self.extent(&child)),
                "Alias" => aliases.push(Alias {
                    name: child.get("name").unwrap_or_default().into(),
                    display_unit: self
                        .text(&child, "displayUnit")
                        .filter(|text| !text.value.trim().is_empty()),
                }),
                name if inner.is_none() && kind(name).is_some() => inner = Some(child),
                _ => {}
            }
        }
        let typed = inner.as_ref().unwrap_or(tag);
        let kind = kind(typed.name).unwrap_or(Kind::Other);
        let is_number = kind.is_float() || kind == Kind::Integer;
        let variable = Variable {
            name: tag.get("name").unwrap_or_default().into(),
            kind,
            causality: causality(tag, self.version),
            // Some exporters write -1 for a variable that cannot be read.
            value_reference: tag
                .get("valueReference")
                .and_then(|text| text.trim().parse().ok()),
            declared_type: self.text(typed, "declaredType"),
            attributes: self.attributes(typed, kind),
            start: is_number
                .then(|| self.numbers(typed, "start", kind))
                .flatten(),
            derivative: typed
                .integer("derivative", self.faults)
                .map(|n| u32::try_from(n).unwrap_or(u32::MAX)),
            dimensions: dimensions.into(),
            aliases: aliases.into(),
            range: narrow(&(tag.range.start..typed.range.end)),
            typed_tag: typed.range.start as u32,
        };
        for fault in &mut self.faults[earlier_faults..] {
            fault.subject = Some(variable.name.to_string());
        }
        Ok(variable)
    }

    fn extent(&mut self, tag: &Tag) -> Extent {
        let size = tag
            .integer("start", self.faults)
            .and_then(|size| size.try_into().ok());
        let reference = tag
            .integer("valueReference", self.faults)
            .and_then(|n| n.try_into().ok());
        size.map(Extent::Fixed)
            .or(reference.map(Extent::Of))
            .unwrap_or(Extent::Unknown)
    }

    fn attributes(&mut self, tag: &Tag, kind: Kind) -> Attributes {
        let mut attributes = Attributes::default();
        if kind.is_float() {
            attributes.unit = self.text(tag, "unit");
            attributes.display_unit = self.text(tag, "displayUnit");
            attributes.relative = tag.boolean("relativeQuantity", self.faults);
        }
        if kind.is_float() || kind == Kind::Integer {
            attributes.quantity = self.text(tag, "quantity");
            attributes.min = self.numbers(tag, "min", kind).map(|(low, _)| low);
            attributes.max = self.numbers(tag, "max", kind).map(|(_, high)| high);
        }
        attributes
    }

    /// A malformed integer has no bearing on units, so it is left to a schema validator.
    fn numbers(&mut self, tag: &Tag, name: &str, kind: Kind) -> Option<(f64, f64)> {
        match kind.is_float() {
            true => tag.parsed(name, extremes, self.faults)?,
            false => extremes(tag.get(name)?).ok()?,
        }
    }

    fn text(&mut self, tag: &Tag, name: &str) -> Option<Text> {
        let Attribute { value, range, .. } = tag.attribute(name)?;
        let value = self.words.get(&**value).cloned().unwrap_or_else(|| {
            let word = Arc::<str>::from(&**value);
            self.words.insert(word.clone());
            word
        });
        Some(Text {
            value,
            range: narrow(range),
        })
    }
}
