//! A display unit's numbers against the two names.

use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_units::{Accuracy, Conversion, ConversionCheck, Unit, format_number};

use super::correction::{self, beside, has_radians, invalidity, is_decisive, is_inverted};
use super::misnamed::gauge_pressure;
use super::{Definition, Dialect, DisplayUnit, UnitTable};
use crate::xml::escape;
use crate::{Edit, Findings, Tag};

/// A way from a unit to a display unit that the two names allow.
#[derive(Clone, Copy)]
struct Route {
    conversion: Conversion,
    inverse: bool,
}

/// A route beside what the file claims.
struct Comparison {
    same_kind: bool,
    check: ConversionCheck,
}

fn routes(units: &[Unit], displays: &[Unit]) -> Vec<Route> {
    let is_angular = |readings: &[Unit]| {
        readings
            .first()
            .is_some_and(|unit| has_radians(unit.dimension()))
    };
    let pairs = beside(units, is_angular(displays))
        .flat_map(|unit| beside(displays, is_angular(units)).map(move |display| (unit, display)));
    let routes = pairs.flat_map(|(unit, display)| {
        let direct = Conversion::between(unit, display);
        let product = unit
            .mul(display)
            .ok()
            .filter(|both| both.dimension().is_dimensionless());
        let inverse = product.map(|both| Conversion::new(1.0 / both.scale().to_f64(), 0.0));
        [(direct, false), (inverse, true)]
    });
    routes
        .filter_map(|(conversion, inverse)| {
            Some(Route {
                conversion: conversion?,
                inverse,
            })
        })
        .filter(|route| invalidity(route.conversion).is_none())
        .collect()
}

impl UnitTable {
    /// Returns whether the names were understood well enough to judge.
    pub(super) fn check_display(
        &self,
        tag: &Tag,
        unit: &Definition,
        display: &DisplayUnit,
        findings: &mut Findings,
    ) -> bool {
        let Some(claimed) = display.conversion else {
            return false;
        };
        let readings = self.system.readings(&display.name);
        let mut routes = match display.name == unit.name {
            true => vec![Route {
                conversion: Conversion::IDENTITY,
                inverse: false,
            }],
            false => routes(&unit.truth, &readings),
        };
        // `Hz` may be defined without radians, and still count cycles of 2 pi.
        let mut cycles = self.system.readings(&unit.name);
        cycles.retain(|reading| has_radians(reading.dimension()));
        if !unit.disputed {
            let fits = |route: &Route| !route.conversion.check(claimed).is_wrong();
            routes.extend(self::routes(&cycles, &readings).into_iter().filter(fits));
        }
        let compare = |route: &Route| Comparison {
            same_kind: route.inverse == display.inverse,
            check: route.conversion.check(claimed),
        };
        let mut comparisons: Vec<_> = routes.iter().map(compare).collect();
        comparisons.sort_by_key(|comparison| (!comparison.same_kind, comparison.check.finding));
        let understood = !routes.is_empty() || !(unit.truth.is_empty() || readings.is_empty());

        let finding =
            self.invalid_display(unit, display, claimed)
                .or_else(|| match comparisons.first() {
                    Some(best) => self.display_fault(unit, display, best),
                    None => self.inconvertible(unit, display, claimed, &readings),
                });
        if let Some(mut finding) = finding {
            let mut edits = self.display_edits(tag, display, &comparisons);
            if edits.is_none() && comparisons.len() > 1 && readings.len() > 1 {
                finding = finding
                    .note(correction::ambiguity(&display.name, &readings))
                    .help(correction::UNDECIDED);
            }
            if let Some(renaming) =
                self.display_renaming(unit, display, claimed, comparisons.first())
            {
                (finding.help, edits) = (Some(renaming), None);
            }
            correction::report(finding.subject(&display.name), tag, edits, findings);
        }
        understood
    }

    fn display_renaming(
        &self,
        unit: &Definition,
        display: &DisplayUnit,
        claimed: Conversion,
        best: Option<&Comparison>,
    ) -> Option<String> {
        let own = unit.truth.first().filter(|_| !display.inverse)?;
        if best.is_some_and(|best| !best.check.is_wrong()) {
            return None;
        }
        let to_base = claimed.inverse().then(Conversion::to_base(own));
        let fits = |other: &Unit| {
            Conversion::between(own, other).is_some_and(|way| !way.check(claimed).is_wrong())
        };
        best.and_then(|best| gauge_pressure(own.dimension(), &best.check, to_base))
            .or_else(|| self.other_case(&display.name, fits))
    }

    fn display_edits(
        &self,
        tag: &Tag,
        display: &DisplayUnit,
        comparisons: &[Comparison],
    ) -> Option<Vec<Edit>> {
        let best = comparisons.first()?;
        let alike = comparisons
            .iter()
            .filter(|other| other.same_kind == best.same_kind);
        if !is_decisive(alike.map(|other| &other.check)) {
            return None;
        }
        let mut edits = correction::set_conversion(tag, self.dialect.factor(), &best.check);
        match (best.same_kind, display.inverse) {
            (true, _) => {}
            (false, true) => edits.extend(tag.unset("inverse")),
            (false, false) if self.dialect == Dialect::Fmi3 => {
                edits.push(tag.set("inverse", "true"))
            }
            (false, false) => return None,
        }
        Some(edits)
    }

    fn display_finding(
        &self,
        rule: Rule,
        unit: &Definition,
        display: &DisplayUnit,
        fault: &str,
    ) -> Diagnostic {
        let message = format!(
            "the display unit `{}` of `{}` {fault}",
            display.name, unit.name
        );
        Diagnostic::new(rule, self.span(&display.range), message)
    }

    fn invalid_display(
        &self,
        unit: &Definition,
        display: &DisplayUnit,
        claimed: Conversion,
    ) -> Option<Diagnostic> {
        let (fault, help) = match invalidity(claimed) {
            Some(fault) => (
                fault,
                "write the numbers of display = factor * value + offset",
            ),
            None if display.inverse && claimed.offset != 0.0 => (
                "an offset although it is `inverse`",
                "with `inverse`, display = factor / value: remove the offset",
            ),
            None => return None,
        };
        let finding =
            self.display_finding(Rule::InvalidFactor, unit, display, &format!("has {fault}"));
        Some(finding.help(help).group(fault))
    }

    fn display_fault(
        &self,
        unit: &Definition,
        display: &DisplayUnit,
        best: &Comparison,
    ) -> Option<Diagnostic> {
        let mismatch =
            |fault: &str| self.display_finding(Rule::DisplayUnitMismatch, unit, display, fault);
        if !best.same_kind {
            let (fault, help) = match (display.inverse, self.dialect) {
                (true, _) => (
                    "is marked `inverse`, but is no reciprocal",
                    "remove `inverse`",
                ),
                (false, Dialect::Fmi3) => (
                    "is its reciprocal, but is not marked so",
                    "write `inverse=\"true\"`",
                ),
                (false, _) => (
                    "is its reciprocal",
                    "only FMI 3 can say so: choose another display unit",
                ),
            };
            return Some(mismatch(fault).help(help).group("`inverse` is wrong"));
        }
        let check = &best.check;
        let [shown, right] = [check.claimed, check.right].map(|way| format_number(way.apply(1.0)));
        let fault = match shown == right {
            true => "has a wrong factor and offset".to_owned(),
            false => format!("shows 1 {} as {shown} instead of {right}", unit.name),
        };
        let finding = match check.finding {
            Accuracy::Right => return None,
            Accuracy::Rounded => self.display_finding(Rule::ImpreciseFactor, unit, display, &fault),
            _ if is_inverted(check) && !display.inverse => {
                mismatch(&format!("is inverted: it {fault}")).note(format!(
                    "display = {} * value + offset, from the unit to the display unit",
                    self.dialect.factor()
                ))
            }
            _ => mismatch(&fault),
        };
        Some(finding.help(check.help()?).group(correction::cause(check)))
    }

    /// The two names differ in dimension, however they are read.
    fn inconvertible(
        &self,
        unit: &Definition,
        display: &DisplayUnit,
        claimed: Conversion,
        readings: &[Unit],
    ) -> Option<Diagnostic> {
        let (own, other) = (unit.truth.first()?, readings.first()?);
        let fault = format!(
            "has another dimension: `{}`, not `{}`",
            other.dimension(),
            own.dimension()
        );
        let finding = self
            .display_finding(Rule::DisplayUnitMismatch, unit, display, &fault)
            .help(format!(
                "choose a display unit that `{}` converts to",
                unit.name
            ))
            .group("another dimension");
        let scales = Conversion::new(own.scale().div(other.scale()).to_f64(), 0.0);
        let expected = [Conversion::IDENTITY, scales, scales.inverse()];
        if expected
            .iter()
            .any(|way| !way.check_factor(claimed.factor).is_wrong())
        {
            return Some(finding);
        }
        // An odd factor is how a weight in `kg` or an acceleration in `Gs` is written.
        let doubt = "the factor suggests that the name is meant in a sense that is not known here";
        Some(finding.severity(Severity::Warning).note(doubt))
    }

    /// The element that defines a display unit for `unit`, if the names leave no doubt.
    pub(super) fn display_element(
        &self,
        prefix: &str,
        unit: &str,
        display: &str,
    ) -> Option<String> {
        let mut routes = routes(&self.truth(unit), &self.system.readings(display));
        let has_direct = routes.iter().any(|route| !route.inverse);
        routes.retain(|route| !route.inverse || !has_direct && self.dialect == Dialect::Fmi3);
        let Route {
            conversion,
            inverse,
        } = *routes.first()?;
        if routes
            .iter()
            .any(|other| conversion.check(other.conversion).finding != Accuracy::Right)
        {
            return None;
        }
        let (tag, name) = (self.dialect.display_tag(), self.dialect.display_name());
        let numbers = correction::conversion_attributes(self.dialect.factor(), conversion);
        let inverse = if inverse { " inverse=\"true\"" } else { "" };
        Some(format!(
            "<{prefix}{tag} {name}=\"{}\"{numbers}{inverse}/>",
            escape(display)
        ))
    }
}
