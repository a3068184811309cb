//! The units of a class's variables, as plain data.

mod collect;
mod edits;

pub(crate) use collect::class_units;
pub(crate) use edits::plan;
use rustc_hash::FxHashMap;
use unitcheck_report::{Origin, Span, Verdict};
use unitcheck_units::Unit;

/// One variable of a class, at any depth. An array whose elements differ has one for each too.
#[derive(Clone, Debug)]
pub struct VariableUnit {
    /// From the class, such as `load.flange.tau` or `polar[2]`.
    pub name: String,
    /// Spelled as it is shown. `None` if it is free.
    pub unit: Option<Unit>,
    pub origin: Origin,
    /// Its dimension and scale rest on declarations and equations alone. Otherwise they rest on a
    /// function's body, or a literal factor on the way may have been a conversion.
    pub is_certain: bool,
    /// It is declared, or a plain copy of a declared one, so that its zero point is known too.
    pub is_plain: bool,
    pub display_unit: Option<String>,
    pub quantity: Option<String>,
    /// `absoluteValue = false`, which FMI calls `relativeQuantity`.
    pub is_relative: bool,
    /// Its declaration.
    pub span: Span,
    /// For the variable that was asked about: the steps behind its unit, nearest first.
    pub why: Vec<(Span, String)>,
}

#[derive(Clone, Debug)]
pub struct ClassUnits {
    pub name: String,
    pub span: Span,
    pub verdict: Verdict,
    pub variables: Vec<VariableUnit>,
    /// The class has more variables than the limit, and only some are listed.
    pub is_truncated: bool,
    /// A smallest set of variables whose units would settle all the rest.
    pub needed: Vec<String>,
    /// For a function, its inputs and outputs, such as `(x: 'a) -> (y: 'a2)`.
    pub signature: Option<String>,
    by_name: FxHashMap<String, usize>,
}

impl ClassUnits {
    /// By its name in an FMU. An element that has no unit of its own has its array's.
    pub fn variable(&self, name: &str) -> Option<&VariableUnit> {
        let name: String = name
            .chars()
            .filter(|&character| character != ' ' || name.contains('\''))
            .collect();
        let mut whole = String::new();
        let mut depth = 0_usize;
        for character in name.chars() {
            depth += usize::from(character == '[');
            whole.extend((depth == 0).then_some(character));
            depth = depth.saturating_sub(usize::from(character == ']'));
        }
        self.by_name
            .get(&name)
            .or(self.by_name.get(&whole))
            .map(|&at| &self.variables[at])
    }
}
