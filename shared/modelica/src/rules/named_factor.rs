//! A factor without a unit that stands between two scales, as the `k` of a gain from `m/s` to `km/h`.
//!
//! It may be a true gain, so only two values are objected to: the conversion's inverse, and 1.

use std::collections::VecDeque;

use unitcheck_report::{Diagnostic, Rule, Severity, Span, Triage};
use unitcheck_solver::{Step, Var};
use unitcheck_syntax::ast::Variability;
use unitcheck_units::{Accuracy, Conversion, Unit, format_number};

use super::Solved;
use crate::site::Term;
use crate::summary::Segment;

/// How many components of one class are searched.
const MAX_COMPONENTS: usize = 500;
/// How deep a modifier is followed to a factor.
const MAX_DEPTH: usize = 2;
/// How far back a derivation is followed.
const MAX_STEPS: usize = 64;

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    let (env, top) = (solved.frame.env, solved.summary);
    if !top.has_scales {
        return;
    }
    let (root, is_scaled_here) = (
        solved.frame.root,
        top.solved.values().any(|term| !term.unit.scale().is_one()),
    );
    // Breadth first, since the nearest factors are the likeliest.
    let mut holders = VecDeque::from([(Vec::new(), top)]);
    for _ in 0..MAX_COMPONENTS {
        let Some((above, summary)) = holders.pop_front() else {
            break;
        };
        for (own, declared) in &summary.undeclared {
            if declared.variability != Variability::Varying {
                let path = env.paths.borrow_mut().join(&above, Some(*own));
                judge(solved, path.unwrap_or(*own));
            }
        }
        for child in &summary.children {
            // A component's own scales are judged in its class, unless this one modifies it.
            let is_modified = || {
                !above.is_empty()
                    || child
                        .instance
                        .modifiers
                        .iter()
                        .any(|given| given.owner.is(root))
            };
            if (is_scaled_here && child.summary.freedom > 0)
                || (child.summary.has_scales && above.len() < MAX_DEPTH && is_modified())
            {
                let segment = Segment::Member(child.instance.name.clone());
                holders.push_back(([&above[..], &[segment]].concat(), child.summary));
            }
        }
    }
}

fn judge(solved: &mut Solved<'_, '_>, path: Var) -> Option<()> {
    let (env, root) = (solved.frame.env, solved.frame.root);
    let term = solved
        .summary
        .term(&mut env.paths.borrow_mut(), path)
        .ok()?;
    let is_scale =
        term.is_known() && term.unit.same_dimension(&Unit::one()) && !term.unit.scale().is_one();
    if !is_scale || term.tentative || term.plain || !term.factors.is_none() {
        return None;
    }
    let segments = env.paths.borrow().segments(path);
    let names: Vec<_> = segments.iter().filter_map(Segment::name).cloned().collect();
    let factor = env.tree.descend(root, &names)?;
    let binding = factor.binding()?;
    let is_set_here = binding.owner.is(root);
    if !is_set_here
        && solved
            .summary
            .term_below(&mut env.paths.borrow_mut(), path)
            .ok()?
            .is_known()
    {
        return None;
    }
    let value = solved.frame.evaluator.variable(factor)?.number()?.abs();
    // A turn may count as 1 where the other side holds no radian.
    let right = term.unit.scale().to_f64().recip();
    let in_turns = right * std::f64::consts::TAU.powi(term.unit.dimension().radians().to_integer());
    let checks = [right, in_turns].map(|right| Conversion::new(right, 0.0).check_factor(value));
    let inverted = checks
        .iter()
        .find(|check| check.finding == Accuracy::Inverted);
    let name = factor.name_from(root);
    let (severity, message) = match inverted {
        _ if checks.iter().any(|check| !check.is_wrong()) => return None,
        Some(check) => (
            Severity::Error,
            format!(
                "the factor `{name}` is inverted: it is {}, but converting takes {}",
                format_number(value),
                format_number(check.right.factor)
            ),
        ),
        None if value == 1.0 => (
            Severity::Warning,
            format!("the factor `{name}` is 1, but the scales on its two sides differ"),
        ),
        None => return None,
    };
    let (class, span) = match is_set_here {
        true => (
            binding.value.scope.class,
            binding.value.scope.span(binding.range),
        ),
        false => {
            let component = factor
                .upwards()
                .find(|above| above.depth == root.depth + 1)?;
            (component.declaration?.1.class, component.span())
        }
    };
    let help = match inverted.map(|check| check.right.factor) {
        Some(right) => format!(
            "if it is meant to convert, make it {}",
            format_number(right)
        ),
        None if in_turns == right || !counts_turns(&term) => format!(
            "if it is meant to convert, make it {}",
            format_number(right)
        ),
        None => format!(
            "if it is meant to convert, make it {}; or {}, if a turn counts as 1",
            format_number(right),
            format_number(in_turns)
        ),
    };
    let finding = Diagnostic::new(Rule::ScaleMismatch, span, message)
        .severity(severity)
        .triage(Triage::Bug)
        .help(help);
    let finding = labels(&term)
        .take(4)
        .fold(finding, |finding, (span, label)| finding.label(span, label));
    solved.report_in(class, finding);
    Some(())
}

/// The declarations that the factor's unit comes from.
fn labels(term: &Term) -> impl Iterator<Item = (Span, String)> {
    term.derivation
        .steps()
        .take(MAX_STEPS)
        .filter_map(|step| match step {
            Step::Given { site, unit } => Some((
                site.span.clone(),
                format!("`{}` is declared in `{unit}`", site.sides[0].variable()?),
            )),
            Step::Inferred { .. } => None,
        })
}

fn counts_turns(term: &Term) -> bool {
    let mut steps = term.derivation.steps().take(MAX_STEPS);
    steps.any(|step| matches!(step, Step::Given { unit, .. } if unit.names_turns()))
}
