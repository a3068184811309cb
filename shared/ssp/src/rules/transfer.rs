//! A value passes from one unit to another: through a connection, or from a parameter set.

use unitcheck_report::{ConnectionStatus, Diagnostic, Rule, Severity, Span};
use unitcheck_units::{
    Accuracy, Context, Conversion, ConversionCheck, Unit, UnitSystem, format_number,
};

use super::meant::Meeting;
use super::relation::relate_with_angles;
use super::turns::{Angles, angles};
use super::{Relation, Rules};
use crate::implementation::Variable;
use crate::model::{Declared, Transfer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Connection,
    /// One pair of members in a connection between terminals.
    Member,
    /// A mapping entry.
    Mapping,
    /// A binding without a mapping.
    Binding,
}

/// A name, as the user knows it, and its unit.
pub struct Side<'a> {
    pub name: &'a str,
    pub unit: Option<&'a Declared>,
    pub variable: Option<&'a Variable>,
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
pub(super) struct Case<'a> {
    pub passage: &'a Passage<'a>,
    pub units: [&'a Declared; 2],
    pub meeting: Meeting<'a>,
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

    /// Whether a master lacks one of the two definitions, and so converts nothing.
    pub fn is_unseen(&self) -> bool {
        self.units
            .iter()
            .any(|own| own.outside.is_some() || own.unit.is_by_name())
    }

    /// The transformation converts, which is right only while the master cannot.
    fn is_converted_by_hand(&self) -> bool {
        let linear = self.linear();
        self.is_unseen()
            && !self.passage.transfer.suppressed
            && !is_sign(linear)
            && passes(&self.meeting.meant(), linear).is_some()
    }

    /// The value is rightly copied, as from `rpm` to `1/min`, until definitions bring in a 2 pi.
    fn would_gain_turns(&self, system: &UnitSystem) -> bool {
        let [from, to] = self.meeting.units;
        let master = self
            .meanings()
            .and_then(|[from, to]| Conversion::between(from, to));
        self.is_unseen()
            && !self.passage.transfer.suppressed
            && is_sign(self.linear())
            && master.is_some_and(|way| way.check(Conversion::IDENTITY).is_wrong())
            && matches!(angles(from, to, system), Angles::Turns(meant) if meant.is_identity())
    }

    fn linear(&self) -> Conversion {
        self.passage.transfer.linear.unwrap_or(Conversion::IDENTITY)
    }
}

/// The kindest check of `claimed`, which may flip the sign.
fn check(conversions: &[Conversion], claimed: Conversion) -> Option<ConversionCheck> {
    let sign = claimed.factor.signum();
    let variants = conversions
        .iter()
        .flat_map(|&Conversion { factor, offset }| {
            [sign * offset + 0.0, offset].map(|offset| Conversion::new(sign * factor, offset))
        });
    let checks: Vec<_> = variants.map(|right| right.check(claimed)).collect();
    let passed = checks.iter().filter(|check| !check.is_wrong());
    passed
        .min_by_key(|check| check.finding)
        .or(checks.first())
        .copied()
}

fn passes(conversions: &[Conversion], claimed: Conversion) -> Option<ConversionCheck> {
    check(conversions, claimed).filter(|check| !check.is_wrong())
}

/// It changes at most the sign.
pub(super) fn is_sign(linear: Conversion) -> bool {
    linear.is_identity() || Conversion::new(-1.0, 0.0).then(linear).is_identity()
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
        use ConnectionStatus::{Assumed, Converted, Mismatch, Unknown};
        let transfer = passage.transfer;
        let linear = transfer.linear.unwrap_or(Conversion::IDENTITY);
        let units = match (passage.from.unit, passage.to.unit) {
            _ if transfer.malformed => return Judgement::new(Unknown, None),
            (Some(from), Some(to)) => [from, to],
            (from, to) => {
                self.report.extend(super::hints::mismatch(passage));
                return Judgement::new(from.or(to).map_or(Unknown, |_| Assumed), Some(linear));
            }
        };
        let named = units.map(|declared| &*declared.unit);
        let (relation, angles) = relate_with_angles(named, passage.relative, self.units);
        let meeting = Meeting {
            units: named,
            relative: passage.relative,
            automatic: Vec::new(),
            angles,
        };
        let mut case = Case {
            passage,
            units,
            meeting,
        };
        let mut judgement = match relation {
            Relation::Unknown => Judgement::new(Unknown, transfer.suppressed.then_some(linear)),
            Relation::Incompatible if transfer.is_manual() => {
                // SSP states a sensor's gain by the suppression; a function states none by itself.
                if self.network.is_osp && is_sign(linear) {
                    let finding = self.dimension_mismatch(&case).severity(Severity::Warning);
                    self.report_case(&case, finding.note("the function between them has no gain"));
                }
                Judgement::new(Converted, Some(linear))
            }
            Relation::Incompatible => {
                self.report_case(&case, self.dimension_mismatch(&case));
                Judgement::new(Mismatch, None)
            }
            Relation::Same(rounding) => {
                case.meeting.automatic.push(rounding);
                self.same(&case)
            }
            Relation::Convertible(conversions) => {
                case.meeting.automatic = conversions;
                let mut judgement = match transfer.suppressed {
                    true => self.suppressed(&case),
                    false if self.network.is_osp => self.copied(&case),
                    false => self.automatic(&case),
                };
                if case.meeting.certain().is_none() || !matches!(angles, Angles::Agree) {
                    judgement.explicit = None;
                }
                let only_guards = self.conversions.as_ref().is_some_and(|own| own.only_guards);
                if case.is_converted_by_hand() {
                    judgement.explicit = Some(linear);
                } else if only_guards {
                    judgement.explicit = None;
                }
                judgement
            }
        };
        if self.conversions.is_some() && case.would_gain_turns(self.units) {
            judgement.explicit = Some(linear);
        }
        judgement
    }

    /// A master passes the number on as it is, which is right unless turns meet radians.
    fn same(&mut self, case: &Case) -> Judgement {
        let (transfer, linear) = (case.passage.transfer, case.linear());
        if let Angles::Turns(meant) = case.meeting.angles {
            if transfer.suppressed && transfer.transforms() {
                return self.suppressed(case);
            }
            // Any other gain may hold the 2 pi.
            if is_sign(linear) || passes(&[meant.inverse()], linear).is_some() {
                self.report_case(case, self.radian_mismatch(case));
            }
        }
        let applied = if transfer.suppressed {
            linear
        } else {
            case.meeting.automatic[0].then(linear)
        };
        // It makes up for a wrong definition, and must not be repeated once that is corrected.
        let makes_up = !transfer.suppressed
            && !is_sign(linear)
            && case.meeting.disputed().is_some()
            && passes(&case.meeting.meant(), linear).is_some();
        Judgement {
            explicit: makes_up.then_some(linear),
            ..Judgement::new(ConnectionStatus::Same, Some(applied))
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
            Route::Connection | Route::Member => (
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
            _ if transfer.transforms() && !transfer.suppressed => finding
                .help("if the transformation is meant to change the dimension, write `suppressUnitConversion=\"true\"`"),
            (Route::Connection | Route::Member, Some(remedy)) => finding.help(format!("connect a value in `{to_unit}`, or {remedy}")),
            _ => finding.help(format!("give a value in `{to_unit}`, or in a unit that converts to it")),
        }
    }

    /// The scales differ, and the master is told not to convert.
    fn suppressed(&mut self, case: &Case) -> Judgement {
        let (claimed, direction) = (case.linear(), case.direction());
        let mut judgement = Judgement::new(ConnectionStatus::Converted, Some(claimed));
        let Some(check) = check(&case.meeting.meant(), claimed) else {
            // A gain from a ratio to an angle is the author's to choose.
            if !case.passage.transfer.transforms() {
                self.report_case(case, self.radian_mismatch(case));
            }
            return judgement;
        };
        let finding = if check.finding == Accuracy::Right {
            return judgement;
        } else if case.passage.transfer.linear.is_none() {
            judgement.explicit = case.meeting.certain();
            let message =
                format!("the conversion {direction} is suppressed, and nothing makes up for it");
            let rule = match check.is_wrong() {
                true => Rule::ConversionSuppressed,
                false => Rule::ImpreciseFactor,
            };
            case.finding(rule, message).help(self.advice(case))
        } else {
            let (rule, verb) = match check.is_wrong() {
                true => (Rule::ConversionFactor, "does not convert"),
                false => (Rule::ImpreciseFactor, "converts only roughly"),
            };
            let help = check.help().filter(|_| case.meeting.certain().is_some());
            case.finding(rule, format!("{} {verb} {direction}", in_words(claimed)))
                .help(help.unwrap_or_else(|| self.advice(case)))
        };
        if check.is_wrong() {
            judgement.status = ConnectionStatus::Mismatch;
        }
        self.report_case(case, finding);
        judgement
    }

    /// The scales differ, and the master never converts.
    fn copied(&mut self, case: &Case) -> Judgement {
        let meant = case.meeting.meant();
        let mut judgement = Judgement::new(ConnectionStatus::Converted, meant.first().copied());
        let finding = match check(&meant, Conversion::IDENTITY) {
            None => self.radian_mismatch(case),
            Some(check) if check.finding == Accuracy::Right => {
                return Judgement::new(ConnectionStatus::Same, Some(Conversion::IDENTITY));
            }
            Some(check) if !check.is_wrong() => {
                self.conversion_required(case).severity(Severity::Warning)
            }
            Some(_) => {
                judgement.status = ConnectionStatus::Mismatch;
                self.conversion_required(case)
            }
        };
        self.report_case(case, finding);
        judgement
    }

    /// The scales differ, and a conforming master converts before it transforms.
    fn automatic(&mut self, case: &Case) -> Judgement {
        let linear = case.linear();
        if case.is_converted_by_hand() {
            let message = format!(
                "the conversion {} will be made twice once both units are defined",
                case.direction()
            );
            let finding = case
                .finding(Rule::DoubleConversion, message)
                .severity(Severity::Warning);
            self.report_case(
                case,
                finding.help("write `suppressUnitConversion=\"true\"`"),
            );
            return Judgement::new(ConnectionStatus::Converted, Some(linear));
        }
        let total = case.meeting.automatic[0].then(linear);
        let mut judgement = Judgement::new(ConnectionStatus::Converted, Some(total));
        let repeated = match case.meeting.angles {
            Angles::Turns(_) | Angles::Open(_) => passes(&case.meeting.meant(), linear),
            _ => {
                let each = case
                    .meeting
                    .automatic
                    .iter()
                    .map(|own| passes(&[*own], linear));
                each.collect::<Option<Vec<_>>>().map(|checks| checks[0])
            }
        };
        let finding = if let Some(repeated) = repeated.filter(|_| !is_sign(linear)) {
            judgement.status = ConnectionStatus::Mismatch;
            judgement.explicit = Some(repeated.right);
            let message = format!(
                "the transformation repeats the automatic conversion {}",
                case.direction()
            );
            case.finding(Rule::DoubleConversion, message)
                .note(format!(
                    "a conforming master applies {} in all",
                    in_words(total)
                ))
                .help("write `suppressUnitConversion=\"true\"`")
        } else if matches!(case.meeting.angles, Angles::Turns(_) | Angles::Ratio)
            && passes(&case.meeting.meant(), total).is_none()
        {
            self.radian_mismatch(case)
        } else {
            // Under suppression, any other gain could not be told from a wrong conversion.
            judgement.explicit = is_sign(linear).then_some(total);
            self.conversion_required(case)
        };
        self.report_case(case, finding);
        judgement
    }

    fn conversion_required(&self, case: &Case) -> Diagnostic {
        let needed = case
            .meeting
            .certain()
            .map(|needed| format!(": {}", in_words(needed)));
        let (subject, direction) = (case.passage.subject, case.direction());
        let message = format!(
            "`{subject}` needs a conversion {direction}{}",
            needed.unwrap_or_default()
        );
        let finding = case.finding(Rule::ConversionRequired, message);
        match case.is_unseen() && !self.network.is_osp {
            true => finding.note("no master converts this, since it does not see both units"),
            false => self.unconverted(finding),
        }
        .help(self.advice(case))
    }

    fn radian_mismatch(&self, case: &Case) -> Diagnostic {
        let (subject, direction) = (case.passage.subject, case.direction());
        let (fault, note) = match case.meeting.angles {
            Angles::Ratio => (
                "though no factor leads from a ratio to an angle or back",
                "a master takes the ratio for radians",
            ),
            _ => (
                "with a factor that is off by 2 pi",
                "one turn is 2 pi radians, but masters ignore radians when they convert",
            ),
        };
        case.finding(
            Rule::RadianMismatch,
            format!("`{subject}` passes a value {direction} {fault}"),
        )
        .note(note)
        .help(self.advice(case))
    }
}
