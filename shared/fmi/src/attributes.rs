//! What a variable may inherit from its declared type.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_artifact::{Tag, ValueError, parse_number};
use unitcheck_report::{Diagnostic, Rule};

use crate::{Kind, Model, Supply};

/// Beyond this many different sets of attributes, further ones are not shared.
const SHARED_SETS: usize = 10_000;

/// An attribute's value, and where it stands: for a shared one, on an early variable that has it.
#[derive(Clone, Debug)]
pub struct Text {
    pub value: Arc<str>,
    pub(crate) range: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub declared_type: Option<Text>,
    pub unit: Option<Text>,
    /// The unit that the configuration gives in place of `unit`.
    pub supplied: Option<Arc<Supply>>,
    pub display_unit: Option<Text>,
    pub quantity: Option<Text>,
    pub relative: Option<bool>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub nominal: Option<f64>,
    /// The unit's place among the model's meanings: equal for equal names.
    pub(crate) meaning: Option<u32>,
    pub(crate) display_meaning: Option<u32>,
}

impl Text {
    pub(crate) fn read(tag: &Tag, name: &str) -> Option<Self> {
        let attribute = tag.attribute(name)?;
        Some(Self {
            value: attribute.value.as_ref().into(),
            range: attribute.range.clone(),
        })
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.value.trim().is_empty()
    }

    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

impl Attributes {
    pub(crate) fn read(tag: &Tag, kind: Kind, faults: &mut Vec<Diagnostic>) -> Self {
        let mut attributes = Self::default();
        if kind.is_float() {
            attributes.unit = Text::read(tag, "unit");
            attributes.display_unit = Text::read(tag, "displayUnit");
            attributes.relative = tag.boolean("relativeQuantity", faults);
            attributes.nominal = tag.get("nominal").and_then(|text| parse_number(text).ok());
        }
        attributes.declared_type = Text::read(tag, "declaredType");
        attributes.quantity = Text::read(tag, "quantity");
        attributes.min = numbers(tag, "min", kind, faults).map(|(low, _)| low);
        attributes.max = numbers(tag, "max", kind, faults).map(|(_, high)| high);
        attributes
    }

    /// Fills what is absent from `parent`, and drops what is empty.
    fn inherit(&mut self, parent: Option<&Self>) {
        if let Some(parent) = parent {
            if !self.unit.as_ref().is_some_and(Text::is_blank) {
                self.display_unit = self
                    .display_unit
                    .take()
                    .or_else(|| parent.display_unit.clone());
            }
            self.unit = self.unit.take().or_else(|| parent.unit.clone());
            self.quantity = self.quantity.take().or_else(|| parent.quantity.clone());
            self.relative = self.relative.or(parent.relative);
            self.min = self.min.or(parent.min);
            self.max = self.max.or(parent.max);
            self.nominal = self.nominal.or(parent.nominal);
        }
        for text in [&mut self.unit, &mut self.display_unit, &mut self.quantity] {
            text.take_if(|text| text.is_blank());
        }
    }
}

/// The least and the greatest number in an attribute. A malformed integer has no bearing on
/// units, so it is left to a schema validator.
pub(crate) fn numbers(
    tag: &Tag,
    name: &str,
    kind: Kind,
    faults: &mut Vec<Diagnostic>,
) -> Option<(f64, f64)> {
    match kind {
        Kind::Float64 | Kind::Float32 => tag.parsed(name, extremes, faults)?,
        Kind::Integer => extremes(tag.get(name)?).ok()?,
        _ => None,
    }
}

fn extremes(list: &str) -> Result<Option<(f64, f64)>, ValueError> {
    if let Ok(value) = list.parse() {
        return Ok(Some((value, value)));
    }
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

/// Reads each set of attributes once. A large model has few different ones.
#[derive(Default)]
pub(crate) struct SharedAttributes {
    sets: FxHashMap<Box<[u8]>, Arc<Attributes>>,
    key: Vec<u8>,
}

impl SharedAttributes {
    pub fn read(&mut self, tag: &Tag, kind: Kind, faults: &mut Vec<Diagnostic>) -> Arc<Attributes> {
        self.key.clear();
        self.key.push(kind as u8);
        for attribute in &tag.attributes {
            if let "declaredType" | "unit" | "displayUnit" | "quantity" | "relativeQuantity"
            | "min" | "max" | "nominal" = attribute.name
            {
                self.key
                    .extend(&tag.document.text().as_bytes()[attribute.range.clone()]);
            }
        }
        if let Some(shared) = self.sets.get(&self.key[..]) {
            return Arc::clone(shared);
        }
        let earlier_faults = faults.len();
        let attributes = Arc::new(Attributes::read(tag, kind, faults));
        if faults.len() == earlier_faults && self.sets.len() < SHARED_SETS {
            self.sets
                .insert(self.key[..].into(), Arc::clone(&attributes));
        }
        attributes
    }
}

impl Model {
    /// Gives variables what their types declare, and units their meaning.
    pub(crate) fn resolve(&mut self, faults: &mut Vec<Diagnostic>) {
        self.types
            .iter_mut()
            .for_each(|declared| declared.attributes.inherit(None));
        let types: FxHashMap<_, _> = self
            .types
            .iter()
            .rev()
            .map(|t| (&*t.name, &t.attributes))
            .collect();
        let (mut unresolved, mut meaning_of) = (FxHashSet::default(), FxHashMap::default());
        let mut resolve = |attributes: &mut Attributes, kind: Kind| {
            let declared = attributes
                .declared_type
                .as_ref()
                .filter(|name| !name.is_blank());
            let parent = declared.and_then(|name| types.get(&*name.value).copied());
            if let (Some(name), None, true) = (declared, parent, kind.is_float())
                && unresolved.insert(name.value.clone())
            {
                let message = format!(
                    "the type `{}` is not defined, so its unit is unknown",
                    name.value
                );
                let fault = Diagnostic::new(
                    Rule::UnresolvedName,
                    self.document.source().span(name.range()),
                    message,
                );
                faults.push(fault.subject(&*name.value).group("an undefined type"));
            }
            attributes.inherit(parent);
            let mut place = |unit: &Text| {
                *meaning_of.entry(unit.value.clone()).or_insert_with(|| {
                    self.meanings.push(self.units.meaning(&unit.value));
                    self.meanings.len() as u32 - 1
                })
            };
            attributes.meaning = attributes.unit.as_ref().map(&mut place);
            attributes.display_meaning = attributes.display_unit.as_ref().map(place);
        };
        // Each entry keeps the set that it is keyed by alive, so that no other takes its address.
        let mut resolved = FxHashMap::default();
        for variable in &mut self.variables {
            if let Some(own) = Arc::get_mut(&mut variable.attributes) {
                resolve(own, variable.kind);
                continue;
            }
            let (_, complete) = resolved
                .entry(Arc::as_ptr(&variable.attributes))
                .or_insert_with(|| {
                    let mut complete = Attributes::clone(&variable.attributes);
                    resolve(&mut complete, variable.kind);
                    (Arc::clone(&variable.attributes), Arc::new(complete))
                });
            variable.attributes = Arc::clone(complete);
        }
    }
}
