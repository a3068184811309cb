//! Ways of writing that break the rules of units on purpose.

use unitcheck_frontend::tree::{Attribute, Instance, Tree};
use unitcheck_syntax::ast::{self, Causality, ExprKind, Name, Range, StatementKind, Variability};

use super::neighbours::{Neighbours, is_assigned, is_target};
use super::study::{Clash, Study};
use crate::constrain::Part;
use crate::fault::gain;
use crate::site::{Conflict, Side};

/// How far back a derivation is searched for a gain.
const MAX_STEPS: usize = 256;

#[derive(Clone)]
pub(super) enum Idiom {
    /// A block's parameter in `1`, which turns one quantity into another.
    Gain(Name),
    /// Blocks that integrate, differentiate or normalise with gains that are plain numbers.
    Dynamics,
    Rounding,
    /// A variable that an algorithm uses for several things in turn.
    Scratch(Name),
    /// A variable that is one quantity in one branch, and another in the next.
    CurveParameter(Name),
    /// One number for several quantities, such as a tolerance.
    SharedNumber(Name),
}

/// The idiom that the conflict alone shows.
pub(super) fn of_conflict<'a>(
    tree: &Tree<'a>,
    root: &'a Instance<'a>,
    conflict: &Conflict,
) -> Option<Idiom> {
    let site = conflict.earlier.as_ref().unwrap_or(&conflict.site);
    let rounds = |by: &Name| ["`floor`", "`ceil`", "`integer`"].contains(&by.as_str());
    if matches!(&site.sides[0], Side::Demand(by) if rounds(by)) {
        return Some(Idiom::Rounding);
    }
    let levels = &tree.layout_of(root).levels;
    let terms = [&conflict.left, &conflict.right].into_iter();
    let steps = terms.flat_map(|term| term.derivation.steps().take(MAX_STEPS));
    let is_of_component = |span| root.parent.is_some() || !levels.iter().any(|own| own.holds(span));
    let (name, _) = steps
        .filter_map(gain)
        .find(|(_, span)| is_of_component(span))?;
    Some(Idiom::Gain(name.clone()))
}

/// The idiom that the variables of a clash show.
pub(super) fn of_clash<'a>(
    study: &Study<'a>,
    neighbours: &Neighbours<'a>,
    tree: &Tree<'a>,
    clash: &Clash,
) -> Option<Idiom> {
    let parts: Vec<_> = study.parts(clash).map(|(_, part)| part).collect();
    let is_undeclared = |variable| tree.attribute(variable, Attribute::Unit).is_none();
    let of_variable = |variable: &'a Instance<'a>| {
        let own = parts
            .iter()
            .copied()
            .filter(|part| part.variable.is_some_and(|own| own.is(variable)));
        let (own, name): (Vec<_>, _) = (own.collect(), variable.name.clone());
        let stands_alone =
            |part: &&Part<'a>| !is_inside(study, part, |kind| matches!(kind, ExprKind::Product(_)));
        let is_number = variable.variability != Variability::Varying && is_undeclared(variable);
        if is_reassigned(study, neighbours, variable, &own, is_undeclared(variable)) {
            Some(Idiom::Scratch(name))
        } else {
            let is_copied = |part: &&Part<'a>| part.parent.is_none() && !is_target(study, part);
            let is_shared = is_number && own.iter().all(stands_alone)
                || is_undeclared(variable) && own.iter().all(is_copied);
            (is_shared && own.len() > 1).then_some(Idiom::SharedNumber(name))
        }
    };
    let span = &clash.conflict.site.span;
    let written = study.written_in(span).filter_map(|(_, part)| part.variable);
    let mut undeclared =
        written.filter(|&own| is_undeclared(own) && tree.causality(own) == Causality::None);
    let curve = undeclared.find(|own| is_curve_parameter(study, neighbours, own));
    let is_of_time = clash.gap.dimension().iter().all(|(base, _)| base == "s");
    let is_computed = !(clash.conflict.left.plain && clash.conflict.right.plain);
    let is_normalised = [&clash.conflict.left, &clash.conflict.right]
        .iter()
        .any(|term| term.unit.is_one());
    let is_dynamics =
        clash.conflict.site.is_connection && is_computed && (is_of_time || is_normalised);
    (parts
        .iter()
        .filter_map(|part| part.variable)
        .find_map(of_variable))
    .or(curve.map(|own| Idiom::CurveParameter(own.name.clone())))
    .or(is_dynamics.then_some(Idiom::Dynamics))
}

/// Whether it is assigned from itself, or, lacking a unit, twice with a use in between.
fn is_reassigned<'a>(
    study: &Study<'a>,
    neighbours: &Neighbours<'a>,
    variable: &'a Instance<'a>,
    parts: &[&Part<'a>],
    is_undeclared: bool,
) -> bool {
    let assignments = parts
        .iter()
        .filter(|part| is_target(study, part) && is_assigned(part));
    let assignments: Vec<_> = assignments.map(|part| part.statement).collect();
    let is_read_in = |at: usize| {
        parts
            .iter()
            .any(|part| part.statement == at && !is_target(study, part))
    };
    let is_reused = |pair: &[usize]| {
        neighbours
            .reads(variable)
            .iter()
            .any(|&read| pair[0] < read && read <= pair[1])
    };
    let was_assigned = |at: usize| {
        neighbours
            .writes(variable)
            .first()
            .is_some_and(|&first| first < at)
    };
    assignments
        .iter()
        .any(|&at| is_read_in(at) && was_assigned(at))
        || is_undeclared && assignments.windows(2).any(is_reused)
}

/// No equation defines it alone: the branches do together, and it decides between them.
fn is_curve_parameter<'a>(
    study: &Study<'a>,
    neighbours: &Neighbours<'a>,
    variable: &'a Instance<'a>,
) -> bool {
    let is_condition =
        |part: &&Part<'a>| is_inside(study, part, |kind| matches!(kind, ExprKind::Compare(..)));
    let uses = neighbours
        .uses(variable)
        .iter()
        .filter_map(|&mark| study.part(mark));
    let (conditions, others): (Vec<_>, Vec<_>) = uses.partition(is_condition);
    let is_in_branch = |part: &&Part<'a>| {
        let mut above = std::iter::successors(Some(*part), |part| study.part(part.parent?));
        above.any(|part| matches!(part.expr.kind, ExprKind::If(..)))
            || is_in_if(&part.scope.class.definition.body, part.expr.range)
    };
    variable.variability == Variability::Varying
        && variable.binding().is_none()
        && others.len() > 1
        && others
            .iter()
            .all(|part| is_in_branch(part) && !is_assigned(part))
        && (neighbours.writes(variable).is_empty() || !conditions.is_empty())
}

fn is_inside(study: &Study<'_>, part: &Part<'_>, is_kind: fn(&ExprKind) -> bool) -> bool {
    let parent = part.parent.and_then(|parent| study.part(parent));
    parent.is_some_and(|parent| is_kind(&parent.expr.kind))
}

fn is_in_if(body: &[ast::Statement], range: Range) -> bool {
    let mut around = body.iter().filter(|own| own.range.contains(range));
    around.any(|own| match &own.kind {
        StatementKind::If(_) => true,
        StatementKind::For(_, body) => is_in_if(body, range),
        _ => false,
    })
}
