//! All that constraining one statement gives.

use unitcheck_frontend::tree::Instance;
use unitcheck_solver::Var;
use unitcheck_syntax::ast::{Call, Expr, Name, Range};
use unitcheck_units::Unit;

use super::connect::End;
use super::operand::Operand;
use crate::fault::Gap;
use crate::site::{Constraint, Term};

#[derive(Default)]
pub(crate) struct Outcome<'a> {
    /// They hold together, or are dropped together.
    pub constraints: Vec<Constraint>,
    /// The variables without a declared unit that it names.
    pub variables: Vec<Var>,
    pub facts: Vec<Fact<'a>>,
    /// What was left unchecked, and where.
    pub gaps: Vec<(Gap<'a>, Range)>,
    /// Arrays that are set element by element, with those elements.
    pub spread: Vec<(Var, Vec<Term>)>,
    /// The signals that it puts on buses, by their names from the instance.
    pub signals: Vec<Vec<Name>>,
    /// The buses that it connects.
    pub links: Vec<[End<'a>; 2]>,
    /// Of a loop: what its index stands for.
    pub index: Option<Operand<'a>>,
    /// If a branch is tried: how many each if-expression has that parameters decide.
    pub choices: Vec<usize>,
    /// Parameters leave out a branch of an if-expression in it.
    pub leaves_out: bool,
    /// It connects a component that is not there.
    pub is_inactive: bool,
    /// A unit in it cannot be worked out, or rests on a class that is damaged.
    pub has_gaps: bool,
    /// It calls a function that is being solved, or one that does.
    pub is_recursive: bool,
    /// It holds a dimensionless parameter, which may convert units.
    pub has_gain: bool,
    /// One of its declared units has a zero point of its own.
    pub has_offset: bool,
}

/// What a statement holds that is no unit equation, for the rules to judge.
pub(crate) enum Fact<'a> {
    /// Two Reals are connected.
    Connection([&'a Instance<'a>; 2]),
    /// An argument that is a unit, with its value.
    UnitText(&'a Expr, Name),
    Conversion(Box<ByFactor>),
    /// Dymola's `defineUnitConversion`, which has a factor, or `defineDefaultDisplayUnit`.
    DisplayDefinition {
        call: &'a Call,
        has_factor: bool,
    },
    /// One of its units has a zero point of its own.
    Offset,
}

/// A call of `UnitConvert`.
pub(crate) struct ByFactor {
    pub from: Unit,
    pub to: Unit,
    /// The value is a difference, which has no zero point.
    pub is_difference: bool,
    pub factor: Range,
    pub claimed: Option<f64>,
}

impl ByFactor {
    /// Whether some factor would be right.
    pub fn is_possible(&self) -> bool {
        self.from.same_dimension(&self.to)
            && (self.is_difference || self.from.same_offset(&self.to))
    }
}
