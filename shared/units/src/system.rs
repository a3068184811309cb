//! The names in force, and the two readers over them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::show::Cache;
use crate::{Dimension, Parsed, Scale, SyntaxError, Unit, catalogue, lenient, strict};

/// The meaning of unit names. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct UnitSystem {
    pub(crate) names: Arc<Names>,
    pub(crate) cache: Arc<Cache>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// No SI symbol and no prefix applies.
    pub natural: bool,
    pub defined: BTreeMap<String, Unit>,
    /// Of defined and of built-in names, where a definition gave one.
    pub weights: BTreeMap<String, f64>,
}

impl Names {
    /// A whole symbol comes before a prefixed one, and among either a definition comes first.
    pub fn lookup(&self, name: &str) -> Option<Unit> {
        match self.resolve(name, |name| self.defined.get(name)) {
            Some((scale, unit)) if scale == Scale::ONE => Some(unit.clone()),
            Some((scale, unit)) => Some(unit.scaled(scale)),
            None if self.natural => None,
            None => catalogue::lookup(name),
        }
    }

    /// The prefix and the definition that `name` refers to, if it refers to one.
    pub fn resolve<T>(&self, name: &str, find: impl Fn(&str) -> Option<T>) -> Option<(Scale, T)> {
        if let Some(found) = find(name) {
            return Some((Scale::ONE, found));
        }
        if self.natural || catalogue::symbol(name).is_some() || catalogue::is_reserved(name) {
            return None;
        }
        catalogue::split_prefix(name).find_map(|(scale, stem)| Some((scale, find(stem)?)))
    }
}

impl UnitSystem {
    /// The SI and the units in common use beside it.
    pub fn si() -> Self {
        Self::default()
    }

    /// A system whose only names are these bases, without prefixes: `L` and `N` are not the litre
    /// and the newton. Read real units, such as a `displayUnit`, with another system.
    pub fn natural<S: AsRef<str>>(bases: impl IntoIterator<Item = S>) -> Self {
        let defined = bases
            .into_iter()
            .map(|base| {
                (
                    base.as_ref().to_owned(),
                    Dimension::own_base(base.as_ref()).into(),
                )
            })
            .collect();
        Self::from_names(Names {
            natural: true,
            defined,
            weights: BTreeMap::new(),
        })
    }

    pub(crate) fn from_names(names: Names) -> Self {
        Self {
            names: Arc::new(names),
            cache: Arc::default(),
        }
    }

    pub fn is_natural(&self) -> bool {
        self.names.natural
    }

    /// Reads a unit in Modelica's grammar. The empty string is outside it.
    pub fn parse(&self, text: &str) -> Result<Parsed, SyntaxError> {
        self.parse_plainly(text).map_err(|error| SyntaxError {
            suggestion: self.suggest(text),
            ..error
        })
    }

    /// Like [`parse`](Self::parse), but a name such as `hour` or `percent` has the one meaning that
    /// it can have, unless its exponent could belong to a part of it, as in `kgm2`.
    pub fn parse_with_spellings(&self, text: &str) -> Result<Parsed, SyntaxError> {
        let only_meaning = |name: &str| match &self.readings(name)[..] {
            [only] if !self.is_natural() => Some(only.clone().without_spelling()),
            _ => None,
        };
        let is_meant = |parsed: &Parsed| {
            parsed.respelled.is_empty()
                || !parsed.unknown.is_empty()
                || self
                    .readings(text)
                    .first()
                    .is_some_and(|whole| whole.equivalent(&parsed.unit))
        };
        let parsed = strict::parse_with(text, &|name| self.lookup(name), &only_meaning);
        parsed
            .ok()
            .filter(is_meant)
            .map_or_else(|| self.parse(text), Ok)
    }

    /// Without a suggestion.
    pub(crate) fn parse_plainly(&self, text: &str) -> Result<Parsed, SyntaxError> {
        strict::parse(text, &|name| self.lookup(name))
    }

    /// What to write in Modelica for a unit that is invalid or has an unknown name: `N.m` for `Nm`.
    pub fn suggest(&self, text: &str) -> Option<String> {
        lenient::respell(self, text).filter(|suggestion| suggestion != text)
    }

    /// Every meaning of a name in an FMU or a system, likeliest first; none if not understood.
    pub fn readings(&self, text: &str) -> Vec<Unit> {
        lenient::readings(self, text)
    }

    /// What a user means who states this unit: its meaning in Modelica, or else its likeliest
    /// reading if the others differ only in how they count a turn.
    pub fn stated(&self, text: &str) -> Option<Unit> {
        if let Some(parsed) = self
            .parse_plainly(text)
            .ok()
            .filter(|own| own.unknown.is_empty())
        {
            return Some(parsed.unit).filter(|_| !crate::is_logarithmic(text));
        }
        let readings = self.readings(text);
        let first = readings.first()?;
        let is_alike = |other: &Unit| {
            first.equivalent(other)
                || first.same_dimension(other) && first.dimension() != other.dimension()
        };
        readings.iter().all(is_alike).then(|| first.clone())
    }

    /// The limit that keeps [`readings`](Self::readings) from understanding a name, if one does.
    pub fn exceeded_limit(&self, text: &str) -> Option<String> {
        lenient::exceeded_limit(self, text)
    }

    pub(crate) fn lookup(&self, name: &str) -> Option<Unit> {
        self.names.lookup(name)
    }

    pub(crate) fn defined(&self, name: &str) -> Option<&Unit> {
        self.names.defined.get(name)
    }

    pub(crate) fn defined_with_prefix(&self, name: &str) -> Option<Unit> {
        self.names
            .resolve(name, |name| self.defined(name))
            .and_then(|_| self.lookup(name))
    }
}
