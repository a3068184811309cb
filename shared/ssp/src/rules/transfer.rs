//! A value passes from one unit to another: through a connection, or from a parameter set.

use std::f64::consts::TAU;

use unitcheck_report::{ConnectionStatus, Diagnostic, Rule, Span};
use unitcheck_units::{Context, Conversion, ConversionCheck, Finding, Unit, format_number};

use super::{Relation, Rules, relate};
use crate::explicit::attributes;
use crate::model::{Declared, Transfer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Connection,
    /// A mapping entry.
    Mapping,
    /// A binding without a mapping.
    Binding,
}

/// A name, as the user knows it, and its unit.
pub struct Side<'a> {
    pub name: &'a str,
    pub unit: Option<&'a Declared>,
}

pub struct Passage<'a> {
    pub route: Route,
    pub from: Side<'a>,
    pub to: Side<'a>,
    /// The values are differences.
    pub relative: bool,
    pub transfer: Transfer,
    pub span: &'a Span,
    pub subject: &'a str,
}

pub struct Judgement {
    pub status: ConnectionStatus,
    /// What a conforming master does to the value.
    pub applied: Option<Conversion>,
    /// The transformation that would, under suppression, do what is meant, if one is needed.
    pub explicit: Option<Conversion>,
}

impl Judgement {
    pub fn new(status: ConnectionStatus, applied: Option<Conversion>) -> Self {
        Self {
            status,
            applied,
            explicit: None,
        }
    }
}

/// A passage whose two units are known.
struct Case<'a> {
    passage: &'a Passage<'a>,
    units: [&'a Declared; 2],
}

impl Case<'_> {
    fn finding(&self, rule: Rule, message: String) -> Diagnostic {
        let [from, to] = self.units.map(|declared| &declared.unit.name);
        Diagnostic::new(rule, self.passage.span.clone(), message)
            .subject(self.passage.subject)
            .group(format!("`{from}` to `{to}`"))
    }

    /// "from `m` to `mm`".
    fn direction(&self) -> String {
        let [from, to] = self.units.map(|declared| &declared.unit.name);
        match from == to {
            true => format!("between two definitions of `{from}`"),
            false => format!("from `{from}` to `{to}`"),
        }
    }

    fn meanings(&self) -> Option<[&Unit; 2]> {
        let [from, to] = self.units.map(|declared| declared.unit.meaning.as_ref());
        Some([&from?.unit, &to?.unit])
    }

    fn has_radian_clash(&self) -> bool {
        self.meanings()
            .is_some_and(|[from, to]| from.radian_clash(to))
    }

    /// The kindest check of `claimed`, which may flip the sign, or count cycles as 2 pi radians.
    fn check(&self, conversions: &[Conversion], claimed: Conversion) -> Option<ConversionCheck> {
        let [from, to] = self.meanings()?.map(|unit| {
            let radians = unit.dimension().radians();
            f64::from(*radians.numer()) / f64::from(*radians.denom())
        });
        let sign = claimed.factor.signum();
        let variants = conversions
            .iter()
            .flat_map(|&Conversion { factor, offset }| {
                [
                    Conversion::new(sign * factor, sign * offset + 0.0),
                    Conversion::new(sign * factor, offset),
                    Conversion::new(sign * factor * TAU.powf(to - from), offset),
                ]
            });
        let checks: Vec<_> = variants.map(|right| right.check(claimed)).collect();
        let passed = checks.iter().filter(|check| !check.is_wrong());
        passed
            .min_by_key(|check| check.finding)
            .or(checks.first())
            .copied()
    }
}

/// "factor 1000", or "factor 1 and offset 273.15".
pub fn in_words(conversion: Conversion) -> String {
    let factor = format!("factor {}", format_number(conversion.factor));
    match conversion.offset == 0.0 {
        true => factor,
        false => format!("{factor} and offset {}", format_number(conversion.offset)),
    }
}

impl Rules<'_> {
    pub(super) fn judge(&mut self, passage: &Passage) -> Judgement {
        use ConnectionStatus::{Assumed, Converted, Mismatch, Same, Unknown};
        let transfer = passage.transfer;
        let linear = transfer.linear.unwrap_or(Conversion::IDENTITY);
        let case = match (passage.from.unit, passage.to.unit) {
            _ if transfer.malformed => return Judgement::new(Unknown, None),
            (Some(from), Some(to)) => Case {
                passage,
                units: [from, to],
            },
            (None, None) => return Judgement::new(Unknown, Some(linear)),
            _ => return Judgement::new(Assumed, Some(linear)),
        };
        if !transfer.transforms() && case.has_radian_clash() {
            self.report_case(&case, radian_mismatch(&case));
        }
        match relate(&case.units[0].unit, &case.units[1].unit, passage.relative) {
            Relation::Unknown => Judgement::new(Unknown, transfer.suppressed.then_some(linear)),
            Relation::Incompatible if transfer.is_manual() => {
                Judgement::new(Converted, Some(linear))
            }
            Relation::Incompatible => {
                self.report_case(&case, self.dimension_mismatch(&case));
                Judgement::new(Mismatch, None)
            }
            Relation::Same(_) if transfer.suppressed => Judgement::new(Same, Some(linear)),
            Relation::Same(rounding) => Judgement::new(Same, Some(rounding.then(linear))),
            Relation::Convertible(conversions) => {
                let mut judgement = match transfer.suppressed {
                    true => self.suppressed(&case, &conversions),
                    false => self.automatic(&case, &conversions),
                };
                let is_disputed =
                    |own: &&Declared| own.unit.meaning.as_ref().is_some_and(|own| own.disputed);
                if conversions.len() > 1
                    || case.has_radian_clash()
                    || case.units.iter().any(is_disputed)
                {
                    judgement.explicit = None;
                }
                judgement
            }
        }
    }

    fn report_case(&mut self, case: &Case, finding: Diagnostic) {
        self.report.push(self.with_origins(finding, case.units));
    }

    fn dimension_mismatch(&self, case: &Case) -> Diagnostic {
        let Passage {
            from,
            to,
            route,
            transfer,
            ..
        } = case.passage;
        let [from_unit, to_unit] = case.units.map(|declared| &declared.unit.name);
        let (from, to) = (from.name, to.name);
        let (rule, message) = match route {
            Route::Connection => (
                Rule::ConnectionMismatch,
                format!("`{from}` in `{from_unit}` is connected to `{to}` in `{to_unit}`"),
            ),
            _ => (
                Rule::ParameterMismatch,
                format!("a value in `{from_unit}` is bound to `{to}`, which is in `{to_unit}`"),
            ),
        };
        let finding = case.finding(rule, message);
        let remedy = case
            .meanings()
            .and_then(|[from, to]| self.units.mismatch_help(from, to, &Context::default()));
        match (route, remedy) {
            _ if transfer.transforms() => finding
                .help("if the transformation is meant to change the dimension, write `suppressUnitConversion=\"true\"`"),
            (Route::Connection, Some(remedy)) => finding.help(format!("connect a value in `{to_unit}`, or {remedy}")),
            _ => finding.help(format!("give a value in `{to_unit}`, or in a unit that converts to it")),
        }
    }

    /// The scales differ, and the master is told not to convert.
    fn suppressed(&mut self, case: &Case, conversions: &[Conversion]) -> Judgement {
        let (needed, direction) = (conversions[0], case.direction());
        let linear = case.passage.transfer.linear;
        let claimed = linear.unwrap_or(Conversion::IDENTITY);
        let mut judgement = Judgement::new(ConnectionStatus::Converted, Some(claimed));
        let Some(check) = case
            .check(conversions, claimed)
            .filter(|check| check.finding != Finding::Right)
        else {
            return judgement;
        };
        let finding = if linear.is_none() {
            judgement.explicit = Some(needed);
            let message =
                format!("the conversion {direction} is suppressed, and nothing makes up for it");
            let rule = if check.is_wrong() {
                Rule::ConversionSuppressed
            } else {
                Rule::ImpreciseFactor
            };
            let linear = attributes(needed);
            case.finding(rule, message).help(format!(
                "remove `suppressUnitConversion`, or add <LinearTransformation {linear}/>"
            ))
        } else {
            let (rule, verb) = match check.is_wrong() {
                true => (Rule::ConversionFactor, "does not convert"),
                false => (Rule::ImpreciseFactor, "converts only roughly"),
            };
            let mut finding =
                case.finding(rule, format!("{} {verb} {direction}", in_words(claimed)));
            finding.help = check.help();
            finding
        };
        if check.is_wrong() {
            judgement.status = ConnectionStatus::Mismatch;
        }
        self.report_case(case, finding);
        judgement
    }

    /// The scales differ, and a conforming master converts before it transforms.
    fn automatic(&mut self, case: &Case, conversions: &[Conversion]) -> Judgement {
        let (needed, direction) = (conversions[0], case.direction());
        let linear = case.passage.transfer.linear.unwrap_or(Conversion::IDENTITY);
        let total = needed.then(linear);
        let mut judgement = Judgement::new(ConnectionStatus::Converted, Some(total));
        let is_sign = linear.is_identity() || Conversion::new(-1.0, 0.0).then(linear).is_identity();
        let repeated = |conversion| {
            case.check(&[conversion], linear)
                .filter(|check| !check.is_wrong())
        };
        let repeats: Option<Vec<_>> = conversions.iter().copied().map(repeated).collect();
        let finding = if let Some(repeats) = repeats.filter(|_| !is_sign) {
            judgement.status = ConnectionStatus::Mismatch;
            judgement.explicit = Some(repeats[0].right);
            let message =
                format!("the transformation repeats the automatic conversion {direction}");
            case.finding(Rule::DoubleConversion, message)
                .note(format!(
                    "a conforming master applies {} in all",
                    in_words(total)
                ))
                .help("write `suppressUnitConversion=\"true\"`, or remove the transformation")
        } else {
            // Under suppression, any other gain could not be told from a wrong conversion.
            judgement.explicit = is_sign.then_some(total);
            self.conversion_required(case, needed)
        };
        self.report_case(case, finding);
        judgement
    }

    fn conversion_required(&self, case: &Case, needed: Conversion) -> Diagnostic {
        let Passage { subject, route, .. } = case.passage;
        let message = format!(
            "`{subject}` needs a conversion {}: {}",
            case.direction(),
            in_words(needed)
        );
        let finding = case.finding(Rule::ConversionRequired, message);
        let linear = attributes(needed);
        if self.network.is_osp {
            return finding
                .note("the Open Simulation Platform converts no units")
                .help(format!(
                    "connect through a function: <LinearTransformation {linear}/>"
                ));
        }
        let help = match route {
            Route::Binding => format!("give the value in `{}`", case.units[1].unit.name),
            _ if case.passage.transfer.transforms() => "use one unit at both ends".to_owned(),
            _ => format!(
                "write `suppressUnitConversion=\"true\"` and <LinearTransformation {linear}/>"
            ),
        };
        finding.note("several masters convert nothing").help(help)
    }
}

fn radian_mismatch(case: &Case) -> Diagnostic {
    let message = format!(
        "`{}` passes a value {} without a factor of 2 pi",
        case.passage.subject,
        case.direction()
    );
    case.finding(Rule::RadianMismatch, message)
        .note("one cycle is 2 pi radians, but masters ignore radians when they convert")
        .help("add a `LinearTransformation` for the 2 pi, or correct one of the units")
}
