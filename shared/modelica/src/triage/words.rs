//! Puts an assessment into words. The help asks to change the doubtful side only.

use unitcheck_frontend::tree::Tree;
use unitcheck_report::{Diagnostic, Fix, Label, Rule, Span, Triage};

use super::decide::Cause;
use super::edits::{Mend, Slip};
use super::fellows::Fellows;
use super::idioms::Idiom;
use super::numbers::Numbers;
use super::suspects::{Reach, Suspect};
use super::{Assessment, familiar};
use crate::explain::{Describer, quote};

/// How many further edits a note names.
const MAX_ALTERNATIVES: usize = 3;
/// How many bytes before an edit a message shows of a long text.
const BEFORE_EDIT: usize = 20;
const ANY_LITERALS: &str = "`annotation(__UnitCheck(literals=\"any\"))`";

/// What the triage adds to a finding.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Advice {
    pub triage: Triage,
    /// The end of the message.
    why: Option<String>,
    /// In place of the finding's own.
    help: Option<String>,
    note: Option<String>,
    label: Option<Label>,
    fix: Option<Fix>,
}

/// A place that may be the one cause of this conflict and of others.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Doubt {
    pub span: Span,
    /// The change there. Conflicts have one cause if they agree on both.
    pub change: String,
    /// The class that holds the place.
    pub subject: String,
    /// Of the one finding for all its conflicts.
    pub message: String,
    pub advice: Advice,
    /// It is a declaration, and no statement.
    pub is_declaration: bool,
    /// It explains this conflict best even if it explains no other.
    pub is_likeliest: bool,
    /// If other classes can see it.
    pub reach: Option<Reach>,
}

impl Advice {
    fn new(triage: Triage, why: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            why: Some(why.into()),
            help: Some(help.into()),
            ..Self::plain(triage)
        }
    }

    pub fn plain(triage: Triage) -> Self {
        Self {
            triage,
            why: None,
            help: None,
            note: None,
            label: None,
            fix: None,
        }
    }

    pub fn added_to(self, mut finding: Diagnostic) -> Diagnostic {
        if let Some(why) = self.why {
            finding.message = format!("{}; {why}", finding.message);
        }
        if let Some(label) = self.label {
            finding.labels.retain(|own| own.span != label.span);
            finding.labels.push(label);
        }
        finding.notes.extend(self.note);
        finding.help = self.help.or(finding.help);
        finding.fix = self.fix.or(finding.fix);
        finding.triage(self.triage)
    }

    /// For the one finding that stands at the doubtful place itself.
    pub fn in_place(self) -> Self {
        Self {
            why: None,
            label: None,
            ..self
        }
    }
}

/// The triage of a finding that is no conflict, unless its rule gave it one.
pub(crate) fn of_rule(rule: Rule) -> Option<Triage> {
    use Rule::*;
    match rule {
        ScaleMismatch | OffsetMismatch | RadianMismatch | ConversionFactor | ImplausibleValue => {
            Some(Triage::Bug)
        }
        InvalidUnit | UnknownUnit | UnitMismatch | QuantityMismatch | DisplayUnitMismatch
        | HintMismatch | InferredSignature | DefineunitConflict | DefineunitCycle => {
            Some(Triage::Declaration)
        }
        ImpreciseFactor => Some(Triage::Idiom),
        _ => None,
    }
}

impl<'a> Assessment<'a> {
    pub fn advice(&self, finding: &Diagnostic, describer: &Describer<'_>) -> Advice {
        let allow = format!(
            "if that is meant, write `annotation(__UnitCheck(allow={{\"{}\"}}))`",
            finding.rule
        );
        match &self.cause {
            Cause::Slip(mends) => of_slip(mends, &finding.span),
            Cause::Contradiction => Advice {
                why: Some("no number or single declaration explains that".to_owned()),
                ..Advice::plain(Triage::Bug)
            },
            Cause::Conversion(fix) => Advice {
                fix: fix.clone(),
                ..Advice::plain(of_rule(finding.rule).unwrap_or(Triage::Bug))
            },
            Cause::Namesake => Advice::new(
                Triage::Declaration,
                "one value is declared in two ways",
                "correct the declaration that does not say what the value is",
            ),
            Cause::Worded(triage) => Advice::plain(*triage),
            Cause::RelativeLimit => Advice::new(
                Triage::Declaration,
                "a limit on a ratio has no unit",
                "declare the limit in `1`, here and where it comes from",
            ),
            Cause::Nominal => Advice::new(
                Triage::Declaration,
                "a nominal value only scales the solver's errors",
                "give `nominal` a value of the variable's own quantity",
            ),
            Cause::Fellows(Fellows { names, needed }) => {
                let (names, needed) = (names.join("` and `"), describer.show(needed));
                Advice::new(
                    Triage::Declaration,
                    format!("`{names}` in `{needed}` would fit"),
                    format!("declare `{names}` in `{needed}`, if that is what they hold"),
                )
            }
            Cause::Generic => Advice::new(
                Triage::Declaration,
                "the component declares no unit there, and its equations take it for a ratio",
                "check the units that the component declares for its other variables",
            ),
            Cause::Tangle => Advice::new(
                Triage::Declaration,
                "these declarations conflict in several other places too",
                "check the declared units first, and then what is left",
            ),
            Cause::Signature => Advice::new(
                Triage::Declaration,
                "the function declares no unit there",
                "declare the units of the function's inputs and outputs",
            ),
            Cause::Numbers(numbers) => of_numbers(numbers, describer),
            Cause::Fit => Advice::new(
                Triage::Literal,
                "as in a fit, the formula holds for one choice of units only",
                format!(
                    "divide each quantity by a constant with the unit that the formula expects, or write {ANY_LITERALS}"
                ),
            ),
            Cause::Ramp => Advice::new(
                Triage::Literal,
                "`time` serves as a plain number",
                "divide `time` by a constant in `s`, or multiply it by a slope that has a unit",
            ),
            Cause::Idiom(idiom) => of_idiom(idiom, allow),
        }
    }

    /// The declarations that may be wrong, and the statement with which several conflict.
    pub fn doubts(
        &self,
        finding: &Diagnostic,
        tree: &Tree<'a>,
        describer: &Describer<'_>,
    ) -> Vec<Doubt> {
        let suspects = self.suspects.iter().enumerate();
        let suspects = suspects.map(|(at, suspect)| Doubt {
            is_likeliest: self.culprit == Some(at),
            ..of_suspect(suspect, tree, describer)
        });
        let origin = self.origin.iter().map(|origin| {
            let mut advice = self.advice(finding, describer);
            let (part, factor) = (quote(origin.part.text()), describer.show(&origin.factor));
            let is_of_scale = origin.factor.dimension().is_dimensionless();
            let lack = format!("`{part}` lacks a factor in `{factor}`");
            if !matches!(self.cause, Cause::Slip(_) | Cause::Numbers(_)) {
                advice = Advice::plain(Triage::Bug);
            }
            let why = advice.why.clone().unwrap_or(lack);
            let differ = if is_of_scale { "scales" } else { "units" };
            Doubt {
                span: origin.statement.clone(),
                change: String::new(),
                subject: origin.subject.clone(),
                message: format!(
                    "{differ} differ: what follows from this does not fit elsewhere; {why}"
                ),
                advice,
                is_declaration: false,
                is_likeliest: false,
                reach: None,
            }
        });
        suspects.chain(origin).collect()
    }
}

/// The mended text, or of a long one the part around the edit.
fn mended(fix: &Fix) -> String {
    let (text, first) = (fix.replacement(), &fix.edits()[0]);
    let unchanged = text.bytes().zip(fix.span().text().bytes());
    let at = unchanged.take_while(|(new, old)| new == old).count();
    let at = at.max(first.range.start - fix.span().range().start);
    match text.floor_char_boundary(at.saturating_sub(BEFORE_EDIT)) {
        start if start == 0 || !quote(&text).ends_with("...") => quote(&text),
        start => format!("...{}", quote(&text[start..])),
    }
}

fn of_slip(mends: &[Mend], place: &Span) -> Advice {
    let (best, new) = (&mends[0], mended(&mends[0].fix));
    let help = match best.slip {
        Slip::Inverted => "a factor may be on the wrong side of the fraction",
        Slip::WrongPower => "a factor may have the wrong power",
        Slip::MissingDerivative => "a `der` may be missing",
        Slip::SurplusFunction => "a function may be applied where none is needed",
        Slip::SurplusFactor => "there may be one factor too many",
        Slip::MissingFactor | Slip::MissingDivisor => "a factor may be missing",
        Slip::WrongVariable => "this may be the wrong variable",
    };
    let close = mends[1..]
        .iter()
        .filter(|other| other.weight > best.weight - 1.0);
    let mut others: Vec<_> = close
        .map(|other| mended(&other.fix))
        .filter(|other| *other != new)
        .collect();
    others.dedup();
    let others: Vec<_> = others
        .iter()
        .take(MAX_ALTERNATIVES)
        .map(|other| format!("`{other}`"))
        .collect();
    let is_elsewhere = !unitcheck_frontend::tree::covers(place, best.fix.span());
    Advice {
        note: (!others.is_empty()).then(|| {
            format!(
                "only the units were compared, and {} would fit too",
                others.join(" or ")
            )
        }),
        label: is_elsewhere.then(|| Label {
            span: best.fix.span().clone(),
            message: "the slip may be here".to_owned(),
        }),
        fix: Some(best.fix.clone()),
        ..Advice::new(Triage::Bug, format!("`{new}` would fit"), help)
    }
}

fn of_suspect<'a>(suspect: &Suspect<'a>, tree: &Tree<'a>, describer: &Describer<'_>) -> Doubt {
    let (name, [declared, needed]) = (
        &suspect.variable.name,
        [&suspect.declared, &suspect.needed].map(|unit| describer.show(unit)),
    );
    let (change, uses, advice) = match suspect.element {
        Some(at) => (
            String::new(),
            "its elements need units of their own".to_owned(),
            Advice::new(
                Triage::Declaration,
                format!("`{name}[{at}]` in `{needed}` would fit"),
                format!(
                    "give each element of `{name}` its own unit, as in `unit={{\"V\", \"A\"}}`"
                ),
            ),
        ),
        None => (
            suspect.needed.base_form(),
            format!("its uses need `{needed}`"),
            Advice::new(
                Triage::Declaration,
                format!("`{name}` in `{needed}` would fit"),
                format!("declare `{name}` in `{needed}`, if that is what it holds"),
            ),
        ),
    };
    let message = format!("`{name}` is declared in `{declared}`, and no equation bears that out");
    let differ = if suspect.declared.same_dimension(&suspect.needed) {
        "scales"
    } else {
        "units"
    };
    Doubt {
        span: suspect.span.clone(),
        change,
        subject: suspect.owner.full_name(),
        is_declaration: true,
        is_likeliest: false,
        reach: suspect.reach(tree),
        message: format!("{differ} differ: `{name}` is declared in `{declared}`, but {uses}"),
        advice: Advice {
            label: Some(Label {
                span: suspect.span.clone(),
                message,
            }),
            fix: suspect.fix(tree, &describer.units, &needed),
            ..advice
        },
    }
}

fn of_numbers(numbers: &Numbers, describer: &Describer<'_>) -> Advice {
    let names: Vec<_> = numbers
        .spans
        .iter()
        .map(|span| format!("`{}`", quote(span.text())))
        .collect();
    let together = if names.len() > 1 { " together" } else { "" };
    let (names, unit) = (names.join(" and "), describer.show(&numbers.unit));
    let kind = familiar::words(numbers.unit.dimension()).map(|words| format!(" ({words})"));
    let why = format!(
        "{names} would have to be in `{unit}`{together}{}",
        kind.unwrap_or_default()
    );
    let help = format!(
        "check the value, and declare it as a constant with its unit; in a fit, write {ANY_LITERALS}"
    );
    Advice::new(Triage::Literal, why, help)
}

fn of_idiom(idiom: &Idiom, allow: String) -> Advice {
    let (why, help) = match idiom {
        Idiom::Gain(name) => (
            format!("`{name}` is declared in `1`, and serves as a physical gain"),
            format!("give `{name}` its unit where its block is used: `{name}(unit=\"...\")`"),
        ),
        Idiom::Dynamics => (
            "a block integrates, differentiates or normalises with a gain that has no unit"
                .to_owned(),
            allow,
        ),
        Idiom::Rounding => (
            "the result of rounding a quantity depends on its unit".to_owned(),
            "divide it by the step that it is rounded to, as a constant with a unit".to_owned(),
        ),
        Idiom::Scratch(name) => (
            format!("`{name}` holds several quantities in turn"),
            format!("use one variable for each; or, {allow}"),
        ),
        Idiom::CurveParameter(name) => (
            format!("`{name}` stands for another quantity in each branch"),
            format!("scale `{name}` in each branch by a constant with a unit; or, {allow}"),
        ),
        Idiom::SharedNumber(name) => (
            format!("`{name}` serves for several quantities"),
            format!("use one for each; or, {allow}"),
        ),
    };
    Advice::new(Triage::Idiom, why, help)
}
