//! A `BaseUnit` against the name of its unit.

use unitcheck_report::{Diagnostic, Rule};
use unitcheck_units::{
    Accuracy, Conversion, ConversionCheck, Dimension, SI_BASES, Unit, format_number, is_logarithmic,
};

use super::correction::{
    self, beside, exponents, has_radians, invalidity, is_decisive, is_inverted, sole,
};
use super::misnamed::gauge_pressure;
use super::{BaseUnit, Definition, Dialect, UnitTable};
use crate::{Edit, Element, Findings, Tag};

/// One reading of a name, beside the `BaseUnit`.
struct Comparison {
    reading: Unit,
    same_dimension: bool,
    same_radians: bool,
    check: ConversionCheck,
}

impl Comparison {
    fn new(reading: Unit, base: &BaseUnit) -> Self {
        Self {
            same_dimension: reading.dimension().eq_ignoring_radians(&base.dimension),
            same_radians: reading.dimension().radians() == base.dimension.radians(),
            check: Conversion::to_base(&reading).check(base.conversion),
            reading,
        }
    }

    fn is_wrong(&self) -> bool {
        !self.same_dimension || self.check.is_wrong()
    }

    /// The most charitable reading sorts first.
    fn rank(&self) -> impl Ord + use<> {
        (
            !self.same_dimension,
            self.check.is_wrong(),
            !self.same_radians,
            self.check.finding,
        )
    }

    /// Makes the tag say what the reading does. Radians alone are no reason to touch exponents.
    fn edits(&self, tag: &Tag, base: &BaseUnit) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        if !self.same_dimension {
            edits = set_exponents(tag, base, &self.reading)?;
        }
        edits.extend(correction::set_conversion(tag, "factor", &self.check));
        invalidity(self.check.right).is_none().then_some(edits)
    }
}

impl UnitTable {
    /// Checks the `BaseUnit` of `element`, and settles what the unit truly is.
    pub(super) fn check_base(
        &self,
        element: &Element,
        unit: &mut Definition,
        findings: &mut Findings,
    ) {
        unit.truth = self.system.readings(&unit.name);
        let Some(tag) = element.child("BaseUnit") else {
            findings
                .diagnostics
                .extend(self.missing_base(element, unit));
            return;
        };
        let Some(base) = unit.base.clone() else {
            return;
        };
        let judgeable = unit
            .truth
            .iter()
            .all(|reading| exponents(reading).is_some());
        let readings = beside(&unit.truth, has_radians(&base.dimension))
            .filter(|_| judgeable)
            .cloned();
        let mut comparisons: Vec<_> = readings
            .map(|reading| Comparison::new(reading, &base))
            .collect();
        comparisons.sort_by_key(Comparison::rank);
        let best = comparisons.first();
        let meant = best.filter(|_| is_settled(&comparisons));
        let renaming = best
            .filter(|best| best.is_wrong())
            .and_then(|best| self.renaming(&unit.name, &base, best));
        let edits = meant
            .filter(|_| renaming.is_none())
            .and_then(|meant| meant.edits(tag, &base));
        if let Some(mut finding) = self.base_fault(unit, &base, best) {
            finding.help = renaming.or(finding.help);
            if meant.is_none() && unit.truth.len() > 1 && best.is_some_and(Comparison::is_wrong) {
                finding = finding
                    .note(correction::ambiguity(&unit.name, &unit.truth))
                    .help(correction::UNDECIDED);
            }
            correction::report(finding.subject(&unit.name), tag, edits, findings);
        } else if let Some(best) = best.filter(|best| !best.same_radians) {
            findings
                .diagnostics
                .push(self.radian_mismatch(unit, tag, &base, &best.reading));
        }
        unit.disputed = best.is_some_and(Comparison::is_wrong);
        if let Some(meant) = meant.or(best.filter(|_| !unit.disputed)) {
            unit.truth = vec![meant.reading.clone()];
        } else if unit.truth.is_empty() {
            unit.truth.extend(base.unit());
        }
    }

    fn renaming(&self, name: &str, base: &BaseUnit, best: &Comparison) -> Option<String> {
        let fits = |other: &Unit| !Comparison::new(other.clone(), base).is_wrong();
        gauge_pressure(&base.dimension, &best.check, base.conversion)
            .or_else(|| self.other_case(name, fits))
    }

    fn base_fault(
        &self,
        unit: &Definition,
        base: &BaseUnit,
        best: Option<&Comparison>,
    ) -> Option<Diagnostic> {
        let name = &unit.name;
        let finding =
            |rule, message: String| Diagnostic::new(rule, self.span(&unit.range), message);
        if let Some(fault) = invalidity(base.conversion) {
            let finding = finding(
                Rule::InvalidFactor,
                format!("the unit `{name}` has {fault}"),
            );
            return Some(
                finding
                    .help("write the numbers of base = factor * value + offset")
                    .group(fault),
            );
        }
        let Comparison {
            reading,
            check,
            same_dimension,
            ..
        } = best?;
        if !same_dimension {
            let (named, defined) = (reading.dimension(), &base.dimension);
            let message = format!(
                "the unit `{name}` is defined as `{defined}`, but its name means `{named}`"
            );
            return Some(
                finding(Rule::UnitDefinitionMismatch, message)
                    .help(format!(
                        "the exponents are wrong: write {}",
                        base_element("", reading)?
                    ))
                    .group("the exponents are wrong"),
            );
        }
        let rule = match check.finding {
            Accuracy::Right => return None,
            Accuracy::Rounded => Rule::ImpreciseFactor,
            _ => Rule::UnitDefinitionMismatch,
        };
        let defined = amount(&base.dimension, check.claimed);
        let named = amount(reading.dimension(), check.right);
        let message =
            format!("the unit `{name}` is defined as {defined}, but its name means {named}");
        let finding = finding(rule, message)
            .help(check.help()?)
            .group(correction::cause(check));
        Some(match is_inverted(check) {
            true => finding.note(
                "the conversion is inverted: a `BaseUnit` gives base = factor * value + offset",
            ),
            false => finding,
        })
    }

    fn radian_mismatch(
        &self,
        unit: &Definition,
        tag: &Tag,
        base: &BaseUnit,
        reading: &Unit,
    ) -> Diagnostic {
        let (named, defined) = (reading.dimension(), &base.dimension);
        let verb = if !has_radians(defined) {
            "drops"
        } else {
            "adds"
        };
        let message = format!(
            "the definition of `{}` {verb} `rad`: it gives `{defined}`, not `{named}`",
            unit.name
        );
        let finding = Diagnostic::new(Rule::RadianMismatch, self.span(&unit.range), message)
            .subject(&unit.name)
            .note("importers compare the exponent of `rad` when they connect variables")
            .help(format!("write `rad=\"{}\"`", named.radians()))
            .group(format!("the definition {verb} `rad`"));
        match set_exponents(tag, base, reading) {
            Some(edits) => tag.suggest(finding, &edits),
            None => finding,
        }
    }

    fn missing_base(&self, element: &Element, unit: &Definition) -> Option<Diagnostic> {
        if !self.needs_base(unit) {
            return None;
        }
        let name = &unit.name;
        let message = format!("the unit `{name}` has no `BaseUnit`, so no importer can convert it");
        let help = match sole(&unit.truth).and_then(|unit| base_element(element.prefix, unit)) {
            Some(base) => format!("add {base}"),
            None => format!("add a `BaseUnit` that says what `{name}` is in SI units"),
        };
        let finding = Diagnostic::new(Rule::MissingBaseUnit, element.span(), message);
        Some(finding.subject(name).help(help).group("no `BaseUnit`"))
    }

    /// A plain number has nothing to convert, and neither a level nor a configured base can be written.
    pub(super) fn needs_base(&self, unit: &Definition) -> bool {
        let is_exempt = |unit: &Unit| unit.is_one() || unit.dimension().has_named_bases();
        self.dialect != Dialect::Fmi1
            && !is_logarithmic(&unit.name)
            && !sole(&unit.truth).is_some_and(is_exempt)
    }
}

/// Whether the first of these sorted comparisons is beyond doubt the reading that was meant.
fn is_settled(comparisons: &[Comparison]) -> bool {
    match comparisons {
        [best, others @ ..] if !best.same_dimension => others
            .iter()
            .all(|other| other.reading.equivalent(&best.reading)),
        [best, ..] => {
            let alike = |other: &&Comparison| {
                other.same_dimension && other.same_radians == best.same_radians
            };
            is_decisive(comparisons.iter().filter(alike).map(|other| &other.check))
        }
        [] => false,
    }
}

fn set_exponents(tag: &Tag, base: &BaseUnit, reading: &Unit) -> Option<Vec<Edit>> {
    let wrong = SI_BASES.into_iter().zip(exponents(reading)?);
    let wrong = wrong.filter(|(name, right)| base.dimension.exponent(name).to_integer() != *right);
    let edits = wrong.filter_map(|(name, right)| match right {
        0 => tag.unset(name),
        _ => Some(tag.set(name, &right.to_string())),
    });
    Some(edits.collect())
}

/// One of the unit in its bases, like `0.001 m` or `1 K + 273.15`.
fn amount(dimension: &Dimension, conversion: Conversion) -> String {
    let mut amount = format_number(conversion.factor);
    if !dimension.is_one() {
        amount = format!("{amount} {dimension}");
    }
    match conversion.offset {
        0.0 => amount,
        offset => format!("{amount} with offset {}", format_number(offset)),
    }
}

/// The `<BaseUnit>` that defines a unit, if one can.
pub(super) fn base_element(prefix: &str, unit: &Unit) -> Option<String> {
    let powers = SI_BASES
        .into_iter()
        .zip(exponents(unit)?)
        .filter(|(_, power)| *power != 0);
    let powers: String = powers
        .map(|(base, power)| format!(" {base}=\"{power}\""))
        .collect();
    let numbers = correction::conversion_attributes("factor", Conversion::to_base(unit));
    Some(format!("<{prefix}BaseUnit{powers}{numbers}/>"))
}
