//! `--explicit-conversions`: needed conversions, written so that every master applies them.

use std::collections::BTreeMap;
use std::sync::Arc;

use unitcheck_artifact::xml::{deeper, escape};
use unitcheck_artifact::{Change, Edit, Element, Repairs};
use unitcheck_report::Span;
use unitcheck_units::{Conversion, format_number};

use crate::model::{Name, ParameterSet, Site};
use crate::network::AppliedBinding;
use crate::read::{common_prefix, declaration};

const SUPPRESS: &str = "suppressUnitConversion";

/// What each use of an element needs. One element may serve several instances, and is changed
/// only if they all need the same.
#[derive(Default)]
pub struct Conversions {
    /// Only keep a transformation that converts from being repeated once its units are defined.
    pub only_guards: bool,
    /// Connections and mapping entries.
    elements: BTreeMap<Span, (Site, Need)>,
    /// Bindings without a mapping.
    bindings: BTreeMap<Span, Unmapped>,
}

struct Unmapped {
    site: Site,
    prefix: Name,
    set: Arc<ParameterSet>,
    needs: BTreeMap<Name, Need>,
}

struct Need {
    subject: String,
    conversion: Option<Conversion>,
}

impl Need {
    fn new(subject: &str, conversion: Option<Conversion>) -> Self {
        let subject = subject.to_owned();
        Self {
            subject,
            conversion,
        }
    }

    fn also(&mut self, conversion: Option<Conversion>) {
        self.conversion.take_if(|own| Some(*own) != conversion);
    }
}

impl Conversions {
    pub fn guards() -> Self {
        Self {
            only_guards: true,
            ..Self::default()
        }
    }

    /// Records one use of a connection or a mapping entry. `None` leaves it alone.
    pub fn element(&mut self, site: &Site, subject: &str, conversion: Option<Conversion>) {
        let entry = self.elements.entry(site.span.clone());
        let (_, need) = entry.or_insert_with(|| (site.clone(), Need::new(subject, conversion)));
        need.also(conversion);
    }

    /// Records one use of a parameter that is bound without a mapping.
    pub fn parameter(
        &mut self,
        binding: &AppliedBinding,
        name: &Name,
        conversion: Option<Conversion>,
    ) {
        let unmapped = self
            .bindings
            .entry(binding.site.span.clone())
            .or_insert_with(|| Unmapped {
                site: binding.site.clone(),
                prefix: binding.prefix.clone(),
                set: binding.set.clone(),
                needs: BTreeMap::new(),
            });
        let need = unmapped.needs.entry(name.clone());
        need.or_insert_with(|| Need::new(name, conversion))
            .also(conversion);
    }

    pub fn add_to(self, repairs: &mut Repairs) {
        let mut by_file = BTreeMap::new();
        let elements = self
            .elements
            .values()
            .map(|(site, need)| (site, transform(site, need)));
        let bindings = self
            .bindings
            .values()
            .map(|binding| (&binding.site, binding.add_mapping()));
        for (site, changes) in elements.chain(bindings) {
            let file = by_file.entry(site.document.source().span(0..0));
            let (_, all): &mut (_, Vec<Change>) = file.or_insert((&site.document, Vec::new()));
            all.extend(changes.into_iter().flatten());
        }
        for (document, changes) in by_file.into_values() {
            repairs.add(document, changes);
        }
    }
}

fn element(site: &Site) -> Option<Element<'_>> {
    site.document.element_at(site.span.range().start).ok()
}

/// The attributes of a `LinearTransformation`, without an offset of zero.
pub fn attributes(conversion: Conversion) -> String {
    let factor = format!("factor=\"{}\"", format_number(conversion.factor));
    match conversion.offset == 0.0 {
        true => factor,
        false => format!("{factor} offset=\"{}\"", format_number(conversion.offset)),
    }
}

fn transformation(site: &Site, conversion: Conversion) -> Option<String> {
    let root = unitcheck_artifact::xml::Reader::new(&site.document)
        .root()
        .ok()?;
    let (prefix, declared) = common_prefix(&[&root]);
    Some(format!(
        "<{prefix}LinearTransformation {}{declared}/>",
        attributes(conversion)
    ))
}

fn change(site: &Site, need: &Need, conversion: Conversion, edits: Vec<Edit>) -> Change {
    let (subject, attributes) = (need.subject.clone(), attributes(conversion));
    Change {
        span: site.span.clone(),
        description: format!(
            "wrote the conversion of `{subject}` as a transformation with {attributes}"
        ),
        subject,
        edits,
    }
}

fn transform(site: &Site, need: &Need) -> Option<Vec<Change>> {
    let conversion = need.conversion?;
    let xml = element(site)?;
    let mut edits = vec![xml.set(SUPPRESS, "true")];
    match xml.child("LinearTransformation") {
        Some(linear) => {
            edits.push(linear.set("factor", &format_number(conversion.factor)));
            if conversion.offset != 0.0 || linear.get("offset").is_some() {
                edits.push(linear.set("offset", &format_number(conversion.offset)));
            }
        }
        None if xml
            .children
            .iter()
            .any(|child| child.name.ends_with("Transformation")) =>
        {
            return None;
        }
        None => edits.push(xml.prepend(&[transformation(site, conversion)?])),
    }
    Some(vec![change(site, need, conversion, edits)])
}

impl Unmapped {
    /// A mapping applies only what it lists, so the new one lists every parameter.
    fn add_mapping(&self) -> Option<Vec<Change>> {
        let needed = self
            .needs
            .values()
            .filter_map(|need| Some((need, need.conversion?)));
        let mut changes: Vec<_> = needed
            .map(|(need, conversion)| change(&self.site, need, conversion, Vec::new()))
            .collect();
        let first = changes.first_mut()?;
        let xml = element(&self.site).filter(|xml| xml.child("ParameterMapping").is_none())?;
        let outer = deeper(xml.indentation());
        let middle = deeper(&outer);
        let inner = deeper(&middle);
        let mut entries = String::new();
        for parameter in &self.set.parameters {
            let name = escape(&format!("{}{}", self.prefix, parameter.name));
            entries += &format!("{inner}<ssm:MappingEntry source=\"{name}\" target=\"{name}\"");
            entries += &match self
                .needs
                .get(&parameter.name)
                .and_then(|need| need.conversion)
            {
                Some(conversion) => {
                    let linear = transformation(&self.site, conversion)?;
                    format!(" {SUPPRESS}=\"true\">{linear}</ssm:MappingEntry>")
                }
                None => "/>".to_owned(),
            };
        }
        let (ssd, ssm) = (
            xml.prefix,
            declaration("ssm", "SystemStructureParameterMapping"),
        );
        let mapping = [format!(
            "<{ssd}ParameterMapping>{middle}<ssm:ParameterMapping version=\"1.0\"{ssm}>{entries}\
             {middle}</ssm:ParameterMapping>{outer}</{ssd}ParameterMapping>"
        )];
        first.edits.push(match xml.child("ParameterValues") {
            Some(values) => values.insert_after(&mapping),
            None => xml.prepend(&mapping),
        });
        Some(changes)
    }
}
