//! The rows of Olsson's (2025) table: how many units are declared, and how many inferred.

use std::ops::AddAssign;

use unitcheck_frontend::tree::Class;
use unitcheck_report::Verdict;
use unitcheck_syntax::ast::Restriction;

use crate::checker::Checker;
use crate::summary::{Segment, Summary, Variables};

/// A model with more variables than this that lack a unit has only these counted as inferred.
const MAX_VISITS: usize = 200_000;

#[derive(Clone, Copy, Default)]
pub(crate) struct Stats {
    variables: Variables,
    /// Scalars and arrays, each by propagation and by elimination.
    inferred: [[usize; 2]; 2],
    arrays_by_element: usize,
    classes: usize,
    with_inference: usize,
    inconsistent: usize,
}

impl Stats {
    /// As in the paper, variables count in each model that holds them, if it has no error.
    pub fn of<'a>(
        checker: &Checker<'a>,
        class: &Class<'a>,
        summary: &Summary<'a>,
        verdict: Verdict,
    ) -> Self {
        let mut stats = Self {
            classes: 1,
            inconsistent: usize::from(verdict == Verdict::Inconsistent),
            ..Self::default()
        };
        let is_model = [Restriction::Model, Restriction::Block, Restriction::Class]
            .contains(&class.definition.restriction);
        if is_model && verdict != Verdict::Inconsistent && checker.config.stats {
            stats.variables = summary.variables;
            stats.count_inferred(checker, summary, summary, &mut Vec::new(), &mut 0);
            stats.with_inference = usize::from(stats.inferred != [[0; 2]; 2]);
        }
        stats
    }

    fn count_inferred<'a>(
        &mut self,
        checker: &Checker<'a>,
        top: &Summary<'a>,
        summary: &Summary<'a>,
        above: &mut Vec<Segment>,
        visits: &mut usize,
    ) {
        for &(own, variable) in &summary.undeclared {
            let mut paths = checker.paths.borrow_mut();
            let path = paths.join(above, Some(own)).unwrap_or(own);
            match top
                .term(&mut paths, path)
                .ok()
                .filter(|term| term.is_known())
            {
                Some(term) => {
                    self.inferred[usize::from(checker.tree.rank(variable) > 0)]
                        [usize::from(term.eliminated)] += 1
                }
                None => {
                    self.arrays_by_element +=
                        usize::from(summary.mixed.contains(&own) || top.mixed.contains(&path))
                }
            }
        }
        *visits += summary.undeclared.len() + 1;
        for child in summary
            .children
            .iter()
            .filter(|child| child.summary.variables.declared() < child.summary.variables.all())
        {
            if *visits < MAX_VISITS {
                above.push(Segment::Member(child.instance.name.clone()));
                self.count_inferred(checker, top, child.summary, above, visits);
                above.pop();
            }
        }
    }

    pub fn rows(&self, classes_with_errors: usize) -> Vec<(String, usize)> {
        let (variables, [scalars, arrays]) = (self.variables, self.inferred);
        let rows = [
            ("scalars", variables.scalars),
            ("scalars declared", variables.declared_scalars),
            ("scalars by propagation", scalars[0]),
            ("scalars by elimination", scalars[1]),
            ("arrays", variables.arrays),
            ("arrays declared homogeneous", variables.homogeneous_arrays),
            (
                "arrays declared heterogeneous",
                variables.heterogeneous_arrays,
            ),
            ("arrays by propagation", arrays[0]),
            ("arrays by elimination", arrays[1]),
            ("arrays inferred by element", self.arrays_by_element),
            ("classes", self.classes),
            ("classes with inference", self.with_inference),
            ("classes with errors", classes_with_errors),
            ("classes with or using errors", self.inconsistent),
        ];
        rows.into_iter()
            .map(|(name, count)| (name.to_owned(), count))
            .collect()
    }
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.variables += other.variables;
        self.inferred
            .iter_mut()
            .flatten()
            .zip(other.inferred.iter().flatten())
            .for_each(|(own, other)| *own += other);
        self.arrays_by_element += other.arrays_by_element;
        self.classes += other.classes;
        self.with_inference += other.with_inference;
        self.inconsistent += other.inconsistent;
    }
}
