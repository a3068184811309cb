//! Where a unit is missing, what names and descriptions suggest. That proves nothing.

use unitcheck_report::{Diagnostic, Rule};
use unitcheck_values::UnitHint;

use super::transfer::{Passage, Side};

/// A side without a unit, and the unit that it suggests.
fn hint(side: &Side) -> Option<UnitHint> {
    let of_variable = || {
        let variable = side.variable?;
        UnitHint::read(&variable.name, &variable.description)
    };
    side.unit
        .is_none()
        .then(|| of_variable().or_else(|| UnitHint::read(side.name, "")))?
}

pub(super) fn mismatch(passage: &Passage) -> Option<Diagnostic> {
    let sides = [&passage.from, &passage.to];
    // A value without a unit that is bound by its name says nothing new.
    if passage.transfer.transforms() || sides[0].unit.is_none() && sides[0].name == sides[1].name {
        return None;
    }
    let hints = sides.map(hint);
    let agrees = match &hints {
        [Some(from), Some(to)] => {
            from.agrees(to) || passage.relative && from.fits_difference(to.unit())
        }
        [Some(hint), None] | [None, Some(hint)] => {
            let known = sides[0].unit.or(sides[1].unit)?.unit.meaning.as_ref()?;
            known.readings().any(|unit| {
                hint.fits(unit)
                    || hint.may_be_a_subscript(unit)
                    || passage.relative && hint.fits_difference(unit)
            })
        }
        [None, None] => true,
    };
    if agrees {
        return None;
    }
    let claims = [0, 1].map(|side| match (&hints[side], sides[side].unit) {
        (Some(hint), _) => hint.to_string(),
        (_, declared) => format!("in `{}`", declared.map_or("", |own| &own.unit.name)),
    });
    let message = format!(
        "`{}` ({}) is passed to `{}` ({})",
        sides[0].name, claims[0], sides[1].name, claims[1]
    );
    let mut finding = Diagnostic::new(Rule::HintMismatch, passage.span.clone(), message)
        .subject(passage.subject)
        .note("a unit is missing, so no master converts the value")
        .help("state the units on the connectors, or supply them in `[[fmu-units]]`, to have this checked");
    for (side, claim) in sides.into_iter().zip(claims) {
        if let Some(variable) = side.variable {
            finding = finding.label(variable.span.clone(), claim);
        }
    }
    Some(finding)
}
