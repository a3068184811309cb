//! The rules that judge a solved instance. Each has a file, and a line in one of the lists here.

mod axes;
mod conversion;
mod converted_value;
mod defineunit;
mod display_unit;
mod homogeneous;
mod named_factor;
mod natural;
mod offset;
mod quantity;
mod solved;
mod unit_text;
mod values;

use unitcheck_frontend::tree::Class;
use unitcheck_report::Diagnostic;

pub(crate) use self::solved::Solved;
use crate::fault::Fault;
use crate::frame::Frame;
use crate::solve::{Query, Solution};
use crate::statements::{Listing, Selection};
use crate::summary::Summary;

type Rule = fn(&mut Solved<'_, '_>);

/// These judge every instance that is solved, with its bases and in dependencies too. Each value
/// that they read splits the cache of solutions.
const OF_INSTANCES: &[Rule] = &[
    defineunit::check,
    unit_text::check,
    homogeneous::check,
    display_unit::check,
    quantity::check_attributes,
    quantity::check_connections,
    conversion::check,
    natural::check_package,
    natural::check_constants,
    natural::check_script,
    offset::check,
];

/// These judge the own text of each checked class once, as it stands. They see bindings that are
/// plain numbers too, and may read any value. They get no facts.
const OF_CLASSES: &[Rule] = &[
    converted_value::check,
    named_factor::check,
    values::check,
    axes::check,
];

/// Adds what the rules find to the solution's summary.
pub(crate) fn judge_instance<'a>(frame: &mut Frame<'a>, solution: Solution<'a>) -> Summary<'a> {
    let Solution {
        mut summary,
        statements,
        facts,
        ..
    } = solution;
    let mut solved = Solved::new(frame, &summary, &statements, &facts);
    OF_INSTANCES.iter().for_each(|rule| rule(&mut solved));
    let (findings, unchecked) = solved.finish();
    for (class, finding) in findings {
        summary.add_fault(frame.env.faults.alloc(Fault::worded(finding, class)), None);
    }
    summary.equations.checked = summary.equations.checked.saturating_sub(unchecked);
    summary.equations.unresolved += unchecked;
    summary
}

/// What the rules find in a checked class, with the class whose text holds each finding.
pub(crate) fn judge_class<'a>(
    frame: &mut Frame<'a>,
    summary: &Summary<'a>,
) -> Vec<(&'a Class<'a>, Diagnostic)> {
    let statements = Listing::of(frame, Selection::Own).statements;
    Query::new(frame.env, summary).enter_loops(frame, &statements);
    let mut solved = Solved::new(frame, summary, &statements, &[]);
    OF_CLASSES.iter().for_each(|rule| rule(&mut solved));
    solved.finish().0
}
