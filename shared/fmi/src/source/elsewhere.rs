//! What is known about units from outside an FMU or a system.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unitcheck_files::Place;
use unitcheck_report::{Diagnostic, Report, Span};

use crate::{Declaration, Model, Supply};

/// Answers from the source or the configuration. Findings on the way go to `report`.
pub trait Elsewhere: Sync {
    /// The units that the user gives to this FMU's variables, each with the variable's index.
    fn supplied(&self, model: &Model, report: &mut Report) -> Vec<(usize, Arc<Supply>)>;

    /// All that speaks of this FMU's variables. It is compared with each.
    fn of_fmu(&self, model: &Model, report: &mut Report) -> Vec<Known>;

    /// The class that is a component: the one of this name, or else the only one in `source`.
    /// An error is why `source` could not be read.
    fn of_class(
        &self,
        source: Option<&Place>,
        name: Option<&str>,
        report: &mut Report,
    ) -> Result<Option<Known>, Box<Diagnostic>>;
}

/// The variables of one class.
#[derive(Clone, Debug)]
pub struct Known {
    pub name: String,
    /// By their dotted names. An array whose elements differ has one for each too.
    pub variables: FxHashMap<String, KnownVariable>,
}

#[derive(Clone, Debug)]
pub struct KnownVariable {
    pub span: Span,
    pub quantity: Option<String>,
    /// `None` if it has no unit, or a doubtful one.
    pub declaration: Option<Declaration>,
}

impl Known {
    /// By its name in an FMU. An element that has no unit of its own has its array's.
    pub fn variable(&self, name: &str) -> Option<&KnownVariable> {
        let name = match name.contains('\'') {
            true => name.to_owned(),
            false => name.replace(' ', ""),
        };
        self.variables.get(&name).or_else(|| {
            let whole: String = name.split(['[', ']']).step_by(2).collect();
            self.variables.get(&whole)
        })
    }
}
