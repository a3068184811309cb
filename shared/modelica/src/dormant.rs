//! Checks the text that a class's default parameters leave out.
//!
//! Other parameter values may change what is inferred, so each statement is taken on its own, with
//! declared units alone. One whose units depend on the value of a parameter is passed over.

use unitcheck_frontend::tree::{Class, covers};
use unitcheck_report::Span;

use crate::checker::Checker;
use crate::constrain::{Reading, Statement};
use crate::fault::Fault;
use crate::statements::{Listing, Selection};
use crate::summary::Summary;
use crate::{rules, solve};

/// How many branches of one if-expression are tried.
const MAX_BRANCHES: usize = 64;

/// The faults that the class would have with other parameter values. `summary` is its solution.
pub(crate) fn faults<'a>(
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
    let is_left_out = |span: &Span| {
        let before = &places[..places.partition_point(|place| place.start <= span.range().start)];
        covers(&text, span)
            && before
                .last()
                .is_some_and(|place| span.range().end <= place.end)
    };
    let mut found = Summary::default();
    let listing = Listing::of(&mut checker.frame(class, summary), Selection::AllBranches);
    for statement in listing
        .statements
        .iter()
        .filter(|statement| is_left_out(&statement.position.span()))
    {
        for fault in faults_alone(checker, class, summary, statement) {
            if fault.is_inconsistency()
                && summary.fault(fault).is_none()
                && is_left_out(fault.span())
            {
                found.add_fault(fault, None);
            }
        }
    }
    found.faults.into_iter().map(|(fault, _)| fault).collect()
}

/// The faults of one statement, in each branch of its if-expression.
fn faults_alone<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    summary: &Summary<'a>,
    statement: &Statement<'a>,
) -> Vec<&'a Fault<'a>> {
    let (mut faults, mut branch, mut branches) = (Vec::new(), 0, 1);
    while branch < branches {
        let mut frame = checker.frame(class, summary);
        frame.has_unknowns = false;
        let reading = Reading {
            branch: Some(branch),
            ..Reading::default()
        };
        let solution = solve::statements(
            &mut frame,
            Summary::default(),
            vec![statement.clone()],
            reading,
        );
        // Two conditions may exclude each other.
        let is_possible = solution.choices.len() <= 1;
        if let [count] = solution.choices[..] {
            branches = count.min(MAX_BRANCHES);
        }
        let alone = rules::judge_instance(&mut frame, solution);
        if is_possible && frame.evaluator.reads.is_empty() {
            faults.extend(alone.faults.iter().map(|&(fault, _)| fault));
        }
        branch += 1;
    }
    faults
}
