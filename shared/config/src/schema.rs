//! The keys as they are written. This is a stored format: add keys, and never change one.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::Levels;

/// The newest `version` that this build reads.
pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Table {
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub sources: Option<Vec<Spanned<String>>>,
    pub libraries: Vec<Spanned<String>>,
    pub fmus: Option<Vec<Spanned<String>>>,
    pub systems: Option<Vec<Spanned<String>>>,
    pub exclude: Vec<Spanned<String>>,
    pub baseline: Option<Spanned<String>>,
    pub rules: Levels,
    pub literals: Option<Literals>,
    pub homogeneous_arrays: Option<bool>,
    pub overrides: Vec<Spanned<Override>>,
    pub units: BTreeMap<Spanned<String>, UnitEntry>,
    pub unit_systems: Vec<Spanned<NaturalUnits>>,
    pub fmu_units: Vec<Spanned<crate::fmu_units::Entry>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Override {
    pub paths: Vec<Spanned<String>>,
    pub classes: Vec<Spanned<String>>,
    pub rules: Levels,
    pub check: Option<bool>,
    pub literals: Option<Literals>,
    pub homogeneous_arrays: Option<bool>,
}

/// The unit of a literal in a product.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Literals {
    #[default]
    Dimensionless,
    /// Whatever fits, as in an empirical correlation.
    Any,
}

/// A base of its own without `exp`; otherwise, value in `exp` = `scale` * value + `offset`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct UnitEntry {
    pub exp: Option<String>,
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    pub weight: Option<f64>,
}

/// A system of natural units, in which `unit` holds a dimension over the system's own bases.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NaturalUnits {
    /// The libraries or classes that use it, each with all that it contains.
    pub classes: Vec<String>,
    /// The names of its base dimensions.
    pub bases: Vec<String>,
    /// The package whose constants are its units.
    pub constants: Option<String>,
}

/// A table read for its version alone, since a newer one may hold keys that are unknown here.
#[derive(Deserialize)]
pub(crate) struct Versioned {
    pub version: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
pub(crate) struct Manifest<T> {
    pub workspace: Option<Section<T>>,
    pub package: Option<Section<T>>,
}

#[derive(Deserialize)]
pub(crate) struct Section<T> {
    pub metadata: Option<Metadata<T>>,
}

#[derive(Deserialize)]
pub(crate) struct Metadata<T> {
    pub modelica: Option<T>,
}
