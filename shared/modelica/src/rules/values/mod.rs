//! Rules about what dimensions cannot show: numbers, zero points, cycles, names and descriptions.
//!
//! They share one list of places in the class's text. Unlike its statements, that list goes into
//! expressions and calls, and holds the branches that parameters leave out.

mod celsius;
mod cycles;
mod facts;
mod hints;
mod implausible;
mod level;
mod linear;
mod offsets;
mod signals;
mod sums;
mod text;
mod zero_point;

use unitcheck_report::Diagnostic;

use self::facts::Facts;
use self::text::Text;
use super::Solved;

const RULES: [for<'a> fn(&Facts<'_, 'a>, &Text<'a>) -> Vec<Diagnostic>; 7] = [
    implausible::check,
    hints::check,
    offsets::check,
    zero_point::check,
    celsius::check,
    cycles::check,
    sums::check,
];

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    let (env, root) = (solved.frame.env, solved.frame.root);
    let settings = env.settings(root.class);
    if settings.natural.is_some() {
        return;
    }
    let (facts, text) = (
        Facts::new(env, root, solved.summary),
        Text::of(env.tree, root, settings),
    );
    for finding in RULES.iter().flat_map(|rule| rule(&facts, &text)) {
        if !facts.is_reported(&finding) {
            solved.report_in(root.class, finding);
        }
    }
}
