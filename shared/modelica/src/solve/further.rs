//! The further faults of a statement that has one. A harmless `log(T)` must not hide a real slip.

use unitcheck_solver::{Problem, Solver};

use crate::fault::is_power_of;
use crate::site::{Conflict, Constraint, Site};

/// How many of a statement's equations are taken out, one after the other.
const MAX_REMOVED: usize = 8;

/// The conflicts among `constraints` that have another cause than `first`, each at its own term.
pub(super) fn conflicts(
    solver: &mut Solver<Site>,
    mut constraints: Vec<Constraint>,
    first: &Conflict,
) -> Vec<Conflict> {
    let mut found: Vec<Conflict> = Vec::new();
    for _ in 0..MAX_REMOVED {
        let Some((at, mut conflict)) = solver.first_contradiction(&constraints) else {
            break;
        };
        constraints.remove(at);
        let [left, right] = &conflict.site.sides;
        if let Some(range) = right.range().or(left.range())
            && !conflict.tentative
            // A unit that was inferred through a literal may be any other.
            && conflict.left.factors.is_none() && conflict.right.factors.is_none()
            && conflict.earlier.is_none()
            && found
                .iter()
                .chain([first])
                .all(|earlier| is_independent(&conflict, earlier))
        {
            conflict.site.span = conflict.site.span.source().span(range.bytes());
            found.push(conflict);
        }
    }
    found
}

/// One wrong unit makes conflicts whose gaps are powers of each other.
fn is_independent(conflict: &Conflict, earlier: &Conflict) -> bool {
    let gap = |conflict: &Conflict| {
        Some(
            conflict
                .left
                .unit
                .div(&conflict.right.unit)
                .ok()?
                .dimension()
                .without_radians(),
        )
    };
    match (conflict.problem, earlier.problem) {
        (Problem::Dimension, Problem::Dimension) => gap(conflict)
            .zip(gap(earlier))
            .is_some_and(|(own, other)| !is_power_of(&own, &other)),
        (Problem::Dimension, Problem::Scale(_)) | (Problem::Scale(_), Problem::Dimension) => true,
        _ => false,
    }
}
