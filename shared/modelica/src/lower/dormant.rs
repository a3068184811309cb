//! Checks the text that a class's default parameters leave out.
//!
//! Other parameter values may change what is inferred, so each equation is taken on its own, with
//! declared units alone. One whose units depend on the value of a parameter is passed over.

use unitcheck_report::Span;
use unitcheck_solver::Solver;
use unitcheck_syntax::ast::{Expr, Range};

use super::Lowering;
use crate::checker::Checker;
use crate::fault::Fault;
use crate::summary::Summary;
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Class, Scope, Scoped, covers};

/// How many branches of one if-expression are tried.
const MAX_BRANCHES: usize = 64;

#[derive(Default)]
pub(super) struct Dormant {
    /// What is left out of the class's own text. None lies inside another, and they are in order.
    places: Vec<std::ops::Range<usize>>,
    /// Which branch of an if-expression is tried.
    branch: usize,
    /// For each if-expression of the equation that parameters decide: how many branches it has.
    choices: Vec<usize>,
}

impl Dormant {
    pub fn begin_attempt(&mut self) {
        self.choices.clear();
    }

    fn holds(&self, range: std::ops::Range<usize>) -> bool {
        let after = self
            .places
            .partition_point(|place| place.start <= range.start);
        self.places[..after]
            .last()
            .is_some_and(|place| range.end <= place.end)
    }
}

/// The faults that the class would have with other parameter values. `summary` is its solution.
pub(crate) fn dormant_faults<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    summary: &Summary<'a>,
) -> Vec<&'a Fault<'a>> {
    let text = class.span();
    let own = summary.inactive.iter().filter(|span| covers(&text, span));
    let mut places: Vec<_> = own.map(Span::range).collect();
    if places.is_empty() {
        return Vec::new();
    }
    places.sort_by_key(|place| (place.start, usize::MAX - place.end));
    places.dedup_by(|inner, outer| inner.end <= outer.end);
    let root = checker.tree.plain(class);
    let mut lowering = Lowering::new(checker, root);
    lowering.dormant = Some(Dormant {
        places,
        ..Dormant::default()
    });
    lowering
        .summary
        .definitions
        .clone_from(&summary.definitions);
    for modification in lowering
        .modifications(&checker.tree.components(root))
        .remove(class)
    {
        lowering.modification(modification);
    }
    lowering.enter(Scope {
        instance: root,
        class,
    });
    lowering.body(class);
    let faults = lowering.summary.faults.iter().map(|&(fault, _)| fault);
    let is_left_out = |span: &Span| {
        covers(&text, span)
            && lowering
                .dormant
                .as_ref()
                .is_some_and(|dormant| dormant.holds(span.range()))
    };
    faults
        .filter(|fault| {
            fault.is_inconsistency() && summary.fault(fault).is_none() && is_left_out(fault.span())
        })
        .collect()
}

impl<'a> Lowering<'a> {
    /// Takes the place of `check` for dormant text.
    pub(super) fn check_alone(&mut self, range: Range, lower: &impl Fn(&mut Self)) {
        let mut branches = usize::from(
            self.dormant
                .as_ref()
                .is_some_and(|dormant| dormant.holds(range.bytes())),
        );
        let mut branch = 0;
        while branch < branches {
            let known_faults = self.summary.faults.len();
            let locals = std::mem::take(&mut self.evaluator.locals);
            self.evaluator = Evaluator::new(self.tree, self.root);
            self.evaluator.locals = locals;
            (self.solver, self.imports) = (Solver::new(), Default::default());
            self.dormant
                .iter_mut()
                .for_each(|dormant| dormant.branch = branch);
            self.check_together(range, lower);
            let conflicts = self.solver.finish();
            self.report_conflicts(conflicts);
            let choices = self
                .dormant
                .as_mut()
                .map(|dormant| std::mem::take(&mut dormant.choices))
                .unwrap_or_default();
            // Two conditions may exclude each other.
            if choices.len() > 1 || !self.evaluator.reads.is_empty() {
                self.forget_faults(known_faults);
            }
            if let [count] = choices[..] {
                branches = count.min(MAX_BRANCHES);
            }
            branch += 1;
        }
    }

    /// The branch to try, if this is dormant text and parameters decide the if-expression.
    pub(super) fn dormant_branch(
        &mut self,
        branches: &'a [(Expr, Expr)],
        otherwise: &'a Expr,
    ) -> Option<&'a Expr> {
        let dormant = self.dormant.as_mut()?;
        // Its own evaluator, since these values must not count as read.
        let mut evaluator = Evaluator::new(self.tree, self.root);
        evaluator.locals.clone_from(&self.evaluator.locals);
        let scope = self.scope;
        branches
            .iter()
            .find_map(|(expr, _)| evaluator.evaluate(Scoped { expr, scope }))?;
        dormant.choices.push(branches.len() + 1);
        Some(
            branches
                .get(dormant.branch)
                .map_or(otherwise, |(_, value)| value),
        )
    }
}
