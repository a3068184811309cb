//! Names and descriptions against declarations, and against the use of what has no unit.

use unitcheck_frontend::tree::{Attribute, Instance, Scoped};
use unitcheck_report::{Diagnostic, Rule, Span, Triage};
use unitcheck_syntax::ast::ExprKind;
use unitcheck_units::{Unit, quantity_mismatch};
use unitcheck_values::{UnitHint, Variable};

use super::facts::{Facts, description};
use super::text::Text;

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    let reals = text
        .components
        .iter()
        .filter(|component| facts.is_real(component));
    let declared = reals.filter_map(|&variable| match facts.unit(variable) {
        Some(unit) => against_unit(facts, variable, &unit),
        None => display_unit_against_quantity(facts, variable)
            .or_else(|| against_equations(facts, variable)),
    });
    let copies = text.pairs.iter().filter_map(|pair| {
        let right = facts.variable(pair.right)?;
        meeting(facts, [facts.left(pair)?, right], || pair.span())
    });
    let connections = text.connections.iter().filter_map(|&(ends, range)| {
        let end = |at: usize| {
            facts
                .component(facts.scope(), &ends[at])
                .filter(|end| facts.is_real(end))
        };
        meeting(facts, [end(0)?, end(1)?], || facts.scope().span(range))
    });
    let angles = text
        .angles
        .iter()
        .filter_map(|&angle| in_degrees(facts, angle));
    declared
        .chain(copies)
        .chain(connections)
        .chain(angles)
        .collect()
}

fn against_unit<'a>(
    facts: &Facts<'_, 'a>,
    variable: &'a Instance<'a>,
    unit: &Unit,
) -> Option<Diagnostic> {
    // The rest of the declaration can only excuse it, and costs more to read.
    let bare = Variable {
        name: &variable.name,
        description: description(variable),
        unit: Some(unit),
        ..Variable::default()
    };
    bare.contradiction()?;
    let contradiction = facts.profile(variable).variable().contradiction()?;
    Some(
        contradiction
            .finding(&variable.name, variable.span())
            .triage(Triage::Declaration),
    )
}

/// Scales and zero points are left to [`meeting`]: a number in an equation may convert them.
fn against_equations<'a>(facts: &Facts<'_, 'a>, variable: &'a Instance<'a>) -> Option<Diagnostic> {
    let description = Some(description(variable))
        .filter(|text| !text.is_empty() && facts.tree.rank(variable) < 2)?;
    let unit = facts.inferred(variable)?.unit;
    let used = Variable {
        description,
        unit: Some(&unit),
        ..Variable::default()
    };
    let contradiction = used
        .contradiction()
        .filter(|found| !found.is_convertible && !unit.dimension().is_dimensionless())?;
    Some(
        contradiction
            .finding_of_use(&variable.name, variable.span())
            .triage(Triage::Declaration),
    )
}

fn display_unit_against_quantity<'a>(
    facts: &Facts<'_, 'a>,
    variable: &'a Instance<'a>,
) -> Option<Diagnostic> {
    facts.tree.attribute(variable, Attribute::DisplayUnit)?;
    let profile = facts.profile(variable);
    let (name, quantity, shown) = (
        profile.name,
        &profile.quantity,
        profile.display_unit.as_ref()?,
    );
    let usual = quantity_mismatch(quantity, shown)?;
    let message = format!(
        "`{name}` is displayed in `{shown}`, but its quantity `{quantity}` is measured in units like `{usual}`"
    );
    let finding = Diagnostic::new(Rule::QuantityMismatch, variable.span(), message);
    Some(
        finding
            .help("declare its `unit`, and correct the display unit or the quantity")
            .triage(Triage::Declaration),
    )
}

/// The hint of a variable that has no unit.
fn hint<'a>(facts: &Facts<'_, 'a>, variable: &'a Instance<'a>) -> Option<UnitHint> {
    // The columns of a table differ.
    (facts.tree.rank(variable) < 2 && facts.unit(variable).is_none())
        .then(|| UnitHint::read(&variable.name, description(variable)))?
}

/// Two variables have one value, and one of them has only a hint.
fn meeting<'a>(
    facts: &Facts<'_, 'a>,
    mut sides: [&'a Instance<'a>; 2],
    span: impl Fn() -> Span,
) -> Option<Diagnostic> {
    let own = hint(facts, sides[0]).or_else(|| {
        sides.swap(0, 1);
        hint(facts, sides[0])
    })?;
    let [hinted, other] = sides;
    let (unit, against) = match facts.unit(other) {
        Some(unit) if own.fits(&unit) => return None,
        Some(unit)
            if own.fits_difference(&unit) && facts.profile(other).variable().is_difference() =>
        {
            return None;
        }
        Some(unit) => (unit.clone(), format!("is in `{unit}`")),
        None => {
            let theirs = hint(facts, other).filter(|theirs| !own.agrees(theirs))?;
            (
                theirs.unit().clone(),
                format!("is in `{}` by its {}", theirs.unit(), theirs.origin),
            )
        }
    };
    let (name, other_name) = (facts.name(hinted), facts.name(other));
    let message = format!(
        "`{name}` is in `{}` by its {}, but `{other_name}` {against}",
        own.unit(),
        own.origin
    );
    // A block for any signal says `[1/s]` of a slope.
    unit.same_dimension(own.unit())
        .then(|| finding(message, span(), hinted, &own))
}

fn in_degrees<'a>(facts: &Facts<'_, 'a>, angle: Scoped<'a>) -> Option<Diagnostic> {
    match &angle.expr.kind {
        ExprKind::Negate(expr) => return in_degrees(facts, Scoped { expr, ..angle }),
        ExprKind::Sum(terms) => {
            return terms
                .iter()
                .find_map(|(_, expr)| in_degrees(facts, Scoped { expr, ..angle }));
        }
        _ => {}
    }
    let (variable, radian) = (facts.variable(angle)?, Unit::base("rad"));
    let own = hint(facts, variable)
        .filter(|own| own.unit().dimension() == radian.dimension() && !own.fits(&radian))?;
    let message = format!(
        "`{}` is in `{}` by its {}, but this takes radians",
        facts.name(variable),
        own.unit(),
        own.origin
    );
    Some(finding(
        message,
        angle.scope.span(angle.expr.range),
        variable,
        &own,
    ))
}

fn finding(message: String, span: Span, hinted: &Instance<'_>, hint: &UnitHint) -> Diagnostic {
    Diagnostic::new(Rule::HintMismatch, span, message)
        .label(hinted.span(), hint.to_string())
        .help(format!(
            "convert the value, or correct the {}; a declared `unit` would settle it",
            hint.origin
        ))
        .triage(Triage::Bug)
}
