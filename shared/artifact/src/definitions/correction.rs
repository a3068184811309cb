//! What the rules for base units and display units share: choosing among readings, and turning
//! the right numbers into a corrected element.

use unitcheck_report::{Applicability, Diagnostic, Fix};
use unitcheck_units::{
    Accuracy, Conversion, ConversionCheck, Dimension, SI_BASES, Unit, format_number,
};

use crate::{Change, Edit, Findings, Tag};

/// Why no importer can use these numbers, if that is so.
pub(super) fn invalidity(claimed: Conversion) -> Option<&'static str> {
    if claimed.factor == 0.0 {
        Some("a factor of zero")
    } else if !claimed.factor.is_finite() {
        Some("a factor that is not finite")
    } else {
        (!claimed.offset.is_finite()).then_some("an offset that is not finite")
    }
}

/// Whether the claimed numbers are those of the opposite direction.
pub(super) fn is_inverted(check: &ConversionCheck) -> bool {
    check.finding == Accuracy::Inverted
        || check.is_wrong() && !check.right.inverse().check(check.claimed).is_wrong()
}

/// The cause that findings are grouped by.
pub(super) fn cause(check: &ConversionCheck) -> String {
    match is_inverted(check) {
        true => "the conversion is inverted".to_owned(),
        false => check.cause().unwrap_or_default(),
    }
}

/// Whether the first of these checks, which are sorted, is beyond doubt the one that was meant:
/// the others agree with it, or it alone shows a typical slip.
pub(super) fn is_decisive<'a>(mut checks: impl Iterator<Item = &'a ConversionCheck>) -> bool {
    let Some(best) = checks.next() else {
        return false;
    };
    let mut rivals =
        checks.filter(|other| best.right.check(other.right).finding != Accuracy::Right);
    rivals.all(|rival| best.finding <= Accuracy::Inverted && best.finding < rival.finding)
}

pub(super) fn has_radians(dimension: &Dimension) -> bool {
    *dimension.radians().numer() != 0
}

/// The readings that are possible beside something in radians, if `in_radians`. `rpm` may count
/// plain turns, but not where an angle is measured: there, a turn is 2π.
pub(super) fn beside(readings: &[Unit], in_radians: bool) -> impl Iterator<Item = &Unit> {
    let angular = readings
        .first()
        .filter(|first| in_radians && has_radians(first.dimension()));
    let counts_turns = move |unit: &Unit| {
        angular.is_some_and(|angular| angular.same_dimension(unit))
            && !has_radians(unit.dimension())
    };
    readings.iter().filter(move |unit| !counts_turns(unit))
}

/// The only meaning among these, if there is just one.
pub(super) fn sole(readings: &[Unit]) -> Option<&Unit> {
    let is_only = |first: &&Unit| beside(readings, true).all(|other| first.equivalent(other));
    readings.first().filter(is_only)
}

/// The exponents of a `BaseUnit` for this unit, if it can have one.
pub(super) fn exponents(unit: &Unit) -> Option<[i32; 8]> {
    let dimension = unit.dimension();
    let fits = !dimension.has_named_bases()
        && dimension.iter().all(|(_, exponent)| exponent.is_integer())
        && invalidity(Conversion::to_base(unit)).is_none();
    fits.then(|| SI_BASES.map(|base| dimension.exponent(base).to_integer()))
}

/// Edits the numbers of a tag that are not right.
pub(super) fn set_conversion(tag: &Tag, factor: &str, check: &ConversionCheck) -> Vec<Edit> {
    let ConversionCheck { right, claimed, .. } = *check;
    let mut edits = Vec::new();
    if right.check_factor(claimed.factor).finding != Accuracy::Right {
        edits.push(tag.set(factor, &format_number(right.factor)));
    }
    if right
        .check(Conversion::new(right.factor, claimed.offset))
        .finding
        != Accuracy::Right
    {
        match right.offset {
            0.0 => edits.extend(tag.unset("offset")),
            offset => edits.push(tag.set("offset", &format_number(offset))),
        }
    }
    edits
}

/// The attributes for these numbers, each after a space, without the defaults.
pub(super) fn conversion_attributes(factor: &str, conversion: Conversion) -> String {
    let numbers = [
        (factor, conversion.factor, "1"),
        ("offset", conversion.offset, "0"),
    ];
    let written = numbers.map(|(name, value, default)| match format_number(value) {
        value if value == default => String::new(),
        value => format!(" {name}=\"{value}\""),
    });
    written.concat()
}

/// Reports a finding, with the corrected tag and its repair if there are edits.
pub(super) fn report(
    mut finding: Diagnostic,
    tag: &Tag,
    edits: Option<Vec<Edit>>,
    findings: &mut Findings,
) {
    if let Some(edits) = edits.filter(|edits| !edits.is_empty())
        && let Some(corrected) = tag.edited(&edits)
    {
        finding = finding.fix(Fix::within(tag.span(), edits.clone(), Applicability::Safe));
        let subject = finding.subject.clone().unwrap_or_default();
        let corrected = corrected.split_whitespace().collect::<Vec<_>>().join(" ");
        let description = format!("corrected `{subject}` to {corrected}");
        findings.changes.push(Change {
            span: tag.span(),
            subject,
            description,
            edits,
        });
    }
    findings.diagnostics.push(finding);
}

/// The help where no number is certain.
pub(super) const UNDECIDED: &str = "write the numbers of the unit that is meant, or rename it";

/// The note for a name that leaves the right numbers open.
pub(super) fn ambiguity(name: &str, readings: &[Unit]) -> String {
    let forms: Vec<_> = readings
        .iter()
        .map(|unit| format!("`{}`", unit.base_form()))
        .collect();
    format!(
        "`{name}` may mean {}, and none of them fits",
        forms.join(" or ")
    )
}
