//! Checks the text that a class's default parameters leave out.
//!
//! Other parameter values may change what is inferred, so each statement is taken on its own, with
//! declared units and the definitions of its variables. One whose units depend on the value of a
//! parameter is passed over.

mod definitions;

use unitcheck_frontend::tree::{Class, covers};
use unitcheck_report::{Rule, Span};
use unitcheck_solver::Step;

use self::definitions::Definitions;
use crate::checker::Checker;
use crate::constrain::{Reading, Statement};
use crate::fault::{Content, Fault};
use crate::frame::Frame;
use crate::site::Conflict;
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
    let (mut found, definitions) = (
        Summary::default(),
        Definitions::new(checker, class, summary),
    );
    let listing = Listing::of(&mut checker.frame(class, summary), Selection::AllBranches);
    for statement in listing
        .statements
        .iter()
        .filter(|statement| is_left_out(&statement.position.span()))
    {
        for fault in faults_alone(&definitions, statement) {
            if (fault.is_inconsistency() || fault.key.rule == Rule::InferredSignature)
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
    definitions: &Definitions<'_, 'a>,
    statement: &Statement<'a>,
) -> Vec<&'a Fault<'a>> {
    let (mut faults, mut branch, mut branches) = (Vec::new(), 0, 1);
    while branch < branches {
        let mut frame = definitions.frame();
        let reading = Reading {
            branch: Some(branch),
            ..Reading::default()
        };
        let statements = definitions.before(statement, reading);
        let solution = solve::statements(
            &mut frame,
            Summary {
                variables: definitions.summary.variables,
                ..Summary::default()
            },
            statements,
            reading,
        );
        // Two conditions may exclude each other.
        let is_possible = solution.choices.len() <= 1;
        if let [count] = solution.choices[..] {
            branches = count.min(MAX_BRANCHES);
        }
        let alone = rules::judge_instance(&mut frame, solution);
        if is_possible && frame.evaluator.reads.is_empty() {
            let moved = |&(fault, _): &(_, _)| moved_to(&frame, statement, fault).unwrap_or(fault);
            faults.extend(alone.faults.iter().map(moved));
        }
        branch += 1;
    }
    faults
}

/// What a function's body implies is added last, so its conflict may close in a definition that is
/// sound without `statement`. It then belongs to that.
fn moved_to<'a>(
    frame: &Frame<'a>,
    statement: &Statement<'a>,
    fault: &Fault<'a>,
) -> Option<&'a Fault<'a>> {
    let span = statement.position.span();
    let Content::Conflict(conflict) = &fault.content else {
        return None;
    };
    let sides = [&conflict.left, &conflict.right].into_iter();
    let mut steps = sides.flat_map(|side| side.derivation.steps());
    let site = steps.find_map(|step| match step {
        Step::Inferred { site, .. } if site.span == span => Some(site),
        _ => None,
    });
    let site = site.filter(|_| conflict.tentative && !covers(&span, fault.span()))?;
    let moved = Conflict {
        site: site.clone(),
        earlier: Some(conflict.earlier.as_ref().unwrap_or(&conflict.site).clone()),
        ..(**conflict).clone()
    };
    let fault = Fault::conflict(moved, None, frame.root.class, frame.root);
    Some(frame.env.faults.alloc(fault))
}
