//! Puts a conflict into words: both units, where each came from, and what would mend it.

use unitcheck_report::{Diagnostic, Span};
use unitcheck_solver::{Problem, Step};
use unitcheck_units::{Context, Overflow, Unit, UnitSystem};

use super::scale_help;
use crate::fault::{Content, Fault, rule_of, severity_of};
use crate::site::{Conflict, Side, Site, Term};
use crate::summary::Paths;

/// How many steps of each side's derivation become labels. `infer --why` shows all.
const MAX_LABELS: usize = 4;
const MAX_QUOTE: usize = 48;

/// Shows units as the class at hand would write them.
pub(crate) struct Describer<'d> {
    pub units: UnitSystem,
    pub context: Context,
    pub paths: &'d Paths,
}

impl Describer<'_> {
    pub fn show(&self, unit: &Unit) -> String {
        self.units.show(unit, &self.context)
    }

    pub fn diagnostic(&self, fault: &Fault<'_>) -> Diagnostic {
        let diagnostic = match &fault.content {
            Content::Conflict(conflict) => self.conflict(conflict),
            Content::Worded(diagnostic) | Content::MissingLibrary(diagnostic, _) => {
                (**diagnostic).clone()
            }
        };
        let echoes = fault.echoes.borrow();
        let diagnostic = echoes
            .iter()
            .take(MAX_LABELS)
            .fold(diagnostic, |diagnostic, echo| {
                diagnostic.label(echo.clone(), "this conflicts in the same way")
            });
        let count = (!echoes.is_empty()).then(|| {
            format!(
                "{} places conflict for one reason, so the slip may lie where the unit comes from",
                echoes.len() + 1
            )
        });
        count.into_iter().fold(diagnostic, Diagnostic::note)
    }

    fn conflict(&self, conflict: &Conflict) -> Diagnostic {
        let Conflict {
            site, left, right, ..
        } = conflict;
        let compared = conflict.earlier.as_ref().unwrap_or(site);
        if conflict.problem == Problem::Overflow {
            return Diagnostic::new(rule_of(conflict), site.span.clone(), Overflow.to_string());
        }
        let [first, second] = [(0, left), (1, right)]
            .map(|(at, term)| self.statement(compared, at, term, conflict.problem));
        let (kind, help) = self.diagnosis(conflict, &name(compared, 1));
        let mut diagnostic = Diagnostic::new(
            rule_of(conflict),
            site.span.clone(),
            format!("{kind}: {first}, but {second}"),
        )
        .severity(severity_of(conflict));
        diagnostic.help =
            scale_help::help(conflict, [&name(compared, 0), &name(compared, 1)]).or(help);
        if conflict.earlier.is_some() && compared.span != site.span {
            diagnostic = diagnostic
                .span_label("the units that follow from this do not fit elsewhere")
                .label(compared.span.clone(), "they do not fit here");
        }
        for (side, term) in compared
            .sides
            .iter()
            .zip([left, right])
            .filter(|(_, term)| term.is_known())
        {
            if let Side::Text(range) = side {
                diagnostic = diagnostic.label(
                    compared.span.source().span(range.bytes()),
                    format!("in `{}`", self.show(&term.unit)),
                );
            }
        }
        for term in [left, right] {
            let steps = term
                .derivation
                .steps()
                .filter_map(|step| describe_step(step, self))
                .filter(|(span, _)| *span != site.span);
            for (span, message) in steps.take(MAX_LABELS) {
                if !diagnostic.labels.iter().any(|label| label.span == span) {
                    diagnostic = diagnostic.label(span, message);
                }
            }
        }
        if conflict.tentative {
            diagnostic = diagnostic.note("this rests on what a function's body implies for inputs and outputs that have no unit");
        }
        diagnostic
    }

    /// "`v` is in `m/s`".
    fn statement(&self, site: &Site, at: usize, term: &Term, problem: Problem) -> String {
        let unit = match problem {
            // The base forms would be the same.
            Problem::Offset(_) => format!("`{}`", self.show(&term.unit)),
            _ => self.units.describe(&term.unit, &self.context),
        };
        let unit = match self.unknowns(term) {
            None => unit,
            Some(unknowns) if term.unit.is_one() => format!("the unit of `{unknowns}`"),
            Some(unknowns) => format!("{unit} times the unit of `{unknowns}`"),
        };
        match &site.sides[at] {
            Side::Demand(by) => format!("{by} needs {unit}"),
            Side::Unnamed if matches!(site.sides[0], Side::Implied(_)) => {
                format!("here it would be in {unit}")
            }
            Side::PureNumber(name) => format!("`{name}` would have to be in {unit}"),
            _ => format!("{} is in {unit}", name(site, at)),
        }
    }

    /// The term's unknown part as a product, such as `x*y^2`.
    fn unknowns(&self, term: &Term) -> Option<String> {
        let factors = term.unknowns.iter().map(|&(unknown, exponent)| {
            let name = self.paths.display(unknown).unwrap_or("(...)".to_owned());
            match (*exponent.numer(), *exponent.denom()) {
                (1, 1) => name,
                (2.., 1) => format!("{name}^{exponent}"),
                _ => format!("{name}^({exponent})"),
            }
        });
        (!term.is_known()).then(|| factors.collect::<Vec<_>>().join("*"))
    }

    /// What kind of difference it is, and how to change the right side.
    fn diagnosis(&self, conflict: &Conflict, right: &str) -> (&'static str, Option<String>) {
        match conflict.problem {
            Problem::Scale(_) => ("scales differ", None),
            Problem::Rounded(_) => ("the conversion factor is rounded", None),
            Problem::Offset(_) => ("zero points differ", None),
            Problem::Radians => (
                "cycles are copied to radians",
                Some("one cycle is 2*pi radians: `w = 2*pi*f`".to_owned()),
            ),
            _ if let Side::PureNumber(name) =
                &conflict.earlier.as_ref().unwrap_or(&conflict.site).sides[0] =>
            {
                (
                    "units differ",
                    Some(format!(
                        "if `{name}` stands for a quantity, declare its unit"
                    )),
                )
            }
            _ => {
                let help = self.units.mismatch_help(
                    &conflict.right.unit,
                    &conflict.left.unit,
                    &self.context,
                );
                (
                    "units differ",
                    help.map(|help| format!("to make {right} fit, {help}")),
                )
            }
        }
    }
}

/// Source text on one line, and not too long for a message.
pub(crate) fn quote(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let end = text.char_indices().nth(MAX_QUOTE);
    end.map_or(text.clone(), |(end, _)| format!("{}...", &text[..end]))
}

/// How a message names one side.
fn name(site: &Site, at: usize) -> String {
    let text = site.span.source().text();
    let quote =
        |range: &unitcheck_syntax::ast::Range| quote(text.get(range.bytes()).unwrap_or_default());
    match &site.sides[at] {
        Side::Text(range) => format!("`{}`", quote(range)),
        Side::Field(range, field) => format!("`{}.{field}`", quote(range)),
        Side::Variable(name)
        | Side::Gain(name)
        | Side::Configurable(name)
        | Side::Converted(name)
        | Side::PureNumber(name) => {
            format!("`{name}`")
        }
        Side::Demand(words) => words.to_string(),
        Side::Implied(names) => format!("by the body of `{}`, `{}`", names[0], names[1]),
        Side::Words(words) => (*words).to_owned(),
        Side::Unnamed => if at == 0 { "the array" } else { "the value" }.to_owned(),
    }
}

/// One step of a derivation as a label. `None` for one about a part of an expression.
pub(crate) fn describe_step(
    step: &Step<Site>,
    describer: &Describer<'_>,
) -> Option<(Span, String)> {
    Some(match step {
        Step::Given { site, unit } => (
            site.span.clone(),
            format!(
                "`{}` is declared in `{}`",
                site.sides[0].variable()?,
                describer.show(unit)
            ),
        ),
        Step::Inferred {
            site,
            variable,
            unit,
        } => {
            let name = describer.paths.display(*variable)?;
            let message = match unit {
                Some(unit) => format!("`{name}` gets `{}` here", describer.show(unit)),
                None => format!("`{name}` is tied to other variables here"),
            };
            (site.span.clone(), message)
        }
    })
}
