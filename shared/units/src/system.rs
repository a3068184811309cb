//! The names in force, and the two readers over them.

use crate::{Parsed, SyntaxError, Unit, catalogue, strict};

/// The meaning of unit names. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct UnitSystem {}

impl UnitSystem {
    /// The SI and the units in common use beside it.
    pub fn si() -> Self {
        Self::default()
    }

    /// Reads a unit in Modelica's grammar. The empty string is outside it.
    pub fn parse(&self, text: &str) -> Result<Parsed, SyntaxError> {
        strict::parse(text, &|name| self.lookup(name))
    }

    /// Every meaning of a name in an FMU or a system, likeliest first; none if not understood.
    pub fn readings(&self, text: &str) -> Vec<Unit> {
        self.parse(text)
            .into_iter()
            .filter(|parsed| parsed.unknown.is_empty())
            .map(|parsed| parsed.unit)
            .collect()
    }

    fn lookup(&self, name: &str) -> Option<Unit> {
        catalogue::symbol(name)
            .map(|symbol| symbol.unit.clone())
            .or_else(|| {
                catalogue::split_prefix(name).find_map(|(scale, rest)| {
                    catalogue::symbol(rest)
                        .filter(|symbol| symbol.takes_prefixes)
                        .map(|symbol| symbol.unit.scaled(scale))
                })
            })
    }
}
