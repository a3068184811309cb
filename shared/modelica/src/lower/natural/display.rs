//! Compares real units with dimensions and unit constants: `displayUnit`, and the constants themselves.

use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Conversion, ConversionCheck, Dimension, Finding, Unit, format_number};

use crate::lower::Lowering;
use crate::natural::{Constants, Meaning, Meanings};
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Binding, Class, Instance};

impl<'a> Lowering<'a> {
    pub(super) fn meanings(&self, constants: Constants<'a>) -> Meanings<'a> {
        let real = self.checker.system(None, &self.summary.definitions);
        Meanings::new(constants, real.units.clone())
    }

    /// False if the variable is not in natural units, or the text is left to the usual checks.
    pub(in crate::lower) fn check_natural_display_unit(
        &mut self,
        variable: &'a Instance<'a>,
        unit: Option<&Unit>,
        text: &Name,
        changed: Binding<'a>,
    ) -> bool {
        let Some(constants) = self
            .system_of(variable)
            .and_then(|system| self.constants(system))
        else {
            return false;
        };
        let meanings = self.meanings(constants);
        let is_understood = self.checker.config.units.parse(text).is_ok()
            && (meanings.is_real(text) || !meanings.all(text).is_empty());
        let Some(dimension) = unit.filter(|_| is_understood).map(Unit::dimension) else {
            return false;
        };
        // A unit variable or an unknown name may stand for anything.
        if dimension.iter().all(|(base, _)| constants.has_base(base)) {
            let subject = format!("`{}`, which is in `{dimension}`", variable.name);
            self.display_meanings(
                &meanings,
                text,
                dimension,
                &subject,
                self.scope.span(changed.range),
            );
        }
        true
    }

    /// The meanings of a display unit that have the dimension. If there are none, says why.
    pub(super) fn display_meanings(
        &mut self,
        meanings: &Meanings<'a>,
        text: &str,
        dimension: &Dimension,
        subject: &str,
        span: Span,
    ) -> Vec<Meaning<'a>> {
        let fitting = meanings.fitting(text, dimension);
        if fitting.is_empty() {
            self.report(match meanings.all(text).first() {
                Some(meaning) => {
                    let message = format!(
                        "`{text}` is in `{}`, so it cannot display {subject}",
                        meaning.dimension
                    );
                    Diagnostic::new(Rule::UnitMismatch, span, message)
                        .help("give both the same dimension")
                }
                None if meanings.is_real(text) => {
                    let message = format!(
                        "`{text}` is not checked: the unit constants do not say what it is"
                    );
                    Diagnostic::new(Rule::Unsupported, span, message)
                        .help("declare constants for its SI base units, under their symbols")
                }
                None => Diagnostic::new(
                    Rule::UnknownUnit,
                    span,
                    format!("`{text}` is neither a known unit nor made of unit constants"),
                ),
            });
        }
        fitting
    }

    /// A constant that has the name and the dimension of a real unit must have its size too.
    pub(in crate::lower) fn check_unit_constant(&mut self, variable: &'a Instance<'a>) {
        let constants = self
            .settings
            .natural
            .filter(|_| variable.is_global)
            .and_then(|system| self.constants(system));
        let Some(constants) = constants.filter(|constants| {
            variable
                .parent
                .is_some_and(|parent| parent.is(constants.package))
        }) else {
            return;
        };
        let (name, meanings) = (variable.name.trim_matches('\''), self.meanings(constants));
        let Some(own) = meanings
            .of_constant(name)
            .filter(|own| !may_be_physical_constant(name, &own.dimension))
        else {
            return;
        };
        let catalogued = meanings.of_symbol(name, &own.dimension);
        let judged = judge(constants, |evaluator| {
            let claimed = own.value(evaluator)?;
            let ratios = catalogued
                .iter()
                .filter_map(|right| Some(claimed / right.value(evaluator)?));
            nearest(ratios.map(|ratio| Conversion::IDENTITY.check_factor(ratio)))
        });
        if let Some((check, bases)) = judged.filter(|(check, _)| check.finding != Finding::Right) {
            let message = format!(
                "the constant `{}` is {} times the unit `{name}`",
                variable.name,
                format_number(
                    format!("{:.9e}", check.claimed.factor)
                        .parse()
                        .unwrap_or(check.claimed.factor)
                )
            );
            let finding = Diagnostic::new(rule_for(&check), self.span(), message);
            self.report(
                under(finding, bases)
                    .help("correct its value, or rename it if it is not that unit"),
            );
        }
    }
}

/// `h` and `g` are also Planck's constant and gravity, and `F` and `H` those of Faraday and Hubble.
/// A system of low rank cannot tell them from the units by their dimension.
fn may_be_physical_constant(name: &str, dimension: &Dimension) -> bool {
    matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic())
        && dimension.iter().count() <= 1
}

pub(super) fn nearest(checks: impl Iterator<Item = ConversionCheck>) -> Option<ConversionCheck> {
    checks.min_by_key(|check| check.finding)
}

/// The verdict under the declared base constants; if that is "right", the first other one under
/// the records that the library offers. A bare number is right under one choice at most.
pub(super) fn judge<'a>(
    constants: Constants<'a>,
    mut check: impl FnMut(&mut Evaluator<'a>) -> Option<ConversionCheck>,
) -> Option<(ConversionCheck, Option<&'a Class<'a>>)> {
    let declared = check(&mut constants.evaluator(None))?;
    if declared.finding != Finding::Right {
        return Some((declared, None));
    }
    let other = constants.choices().into_iter().find_map(|bases| {
        let check = check(&mut constants.evaluator(Some(bases)))?;
        (check.finding != Finding::Right).then_some((check, Some(bases)))
    });
    other.or(Some((declared, None)))
}

pub(super) fn under(finding: Diagnostic, bases: Option<&Class<'_>>) -> Diagnostic {
    match bases {
        Some(bases) => finding.note(format!(
            "that is under `{}`; it is right under the base constants that are declared now",
            bases.full_name()
        )),
        None => finding,
    }
}

pub(super) fn rule_for(check: &ConversionCheck) -> Rule {
    match check.finding {
        Finding::Right | Finding::Rounded => Rule::ImpreciseFactor,
        Finding::OffsetMissing | Finding::OffsetSign | Finding::WrongOffset => Rule::OffsetMismatch,
        _ => Rule::ConversionFactor,
    }
}
