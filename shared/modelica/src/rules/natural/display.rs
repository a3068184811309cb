//! Compares real units with dimensions and unit constants: `displayUnit`, and the constants themselves.

use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Class, Instance};
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Accuracy, Conversion, ConversionCheck, Dimension, Unit, format_number};

use crate::constrain::{Kind, Position};
use crate::natural::{Constants, Meaning, Meanings, system_of};
use crate::rules::Solved;

/// The unit constants of a system as the text at `position` sees them, and what names mean by them.
pub(super) fn constants_at<'a>(
    solved: &Solved<'_, 'a>,
    position: &Position<'a>,
    system: Option<usize>,
) -> Option<(Constants<'a>, Meanings<'a>)> {
    let constants = Constants::of(solved.frame.env, system?, Some(position.scope.class))?;
    let real = solved.frame.system(None);
    Some((constants, Meanings::new(constants, real.units.clone())))
}

/// False if the variable is not in natural units, or the text is left to the usual checks.
pub(in crate::rules) fn check_display_unit<'a>(
    solved: &mut Solved<'_, 'a>,
    position: &Position<'a>,
    variable: &'a Instance<'a>,
    unit: Option<&Unit>,
    text: &Name,
) -> bool {
    let env = solved.frame.env;
    let Some((constants, meanings)) = constants_at(solved, position, system_of(env, variable))
    else {
        return false;
    };
    let is_understood = env.config.units.parse(text).is_ok()
        && (meanings.is_real(text) || !meanings.all(text).is_empty());
    let Some(dimension) = unit.filter(|_| is_understood).map(Unit::dimension) else {
        return false;
    };
    // A unit variable or an unknown name may stand for anything.
    if dimension.iter().all(|(base, _)| constants.has_base(base)) {
        let subject = format!("`{}`, which is in `{dimension}`", variable.name);
        display_meanings(solved, position, &meanings, text, dimension, &subject);
    }
    true
}

/// The meanings of a display unit that have the dimension. If there are none, says why.
pub(super) fn display_meanings<'a>(
    solved: &mut Solved<'_, 'a>,
    position: &Position<'a>,
    meanings: &Meanings<'a>,
    text: &str,
    dimension: &Dimension,
    subject: &str,
) -> Vec<Meaning<'a>> {
    let fitting = meanings.fitting(text, dimension);
    if fitting.is_empty() {
        let span = position.span();
        solved.report(
            position,
            match meanings.all(text).first() {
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
            },
        );
    }
    fitting
}

/// A constant that has the name and the dimension of a real unit must have its size too.
pub(in crate::rules) fn check_constants(solved: &mut Solved<'_, '_>) {
    for statement in solved.statements {
        let position = &statement.position;
        if let Kind::Value(variable, _) = statement.kind
            && variable.is_global
            && let Some((constants, meanings)) =
                constants_at(solved, position, position.settings.natural)
            && variable
                .parent
                .is_some_and(|parent| parent.is(constants.package))
            && solved.holds(statement)
            && let Some(finding) = judge_constant(constants, &meanings, variable, position)
        {
            solved.report(position, finding);
        }
    }
}

fn judge_constant<'a>(
    constants: Constants<'a>,
    meanings: &Meanings<'a>,
    variable: &Instance<'a>,
    position: &Position<'a>,
) -> Option<Diagnostic> {
    let name = variable.name.trim_matches('\'');
    let own = meanings
        .of_constant(name)
        .filter(|own| !may_be_physical_constant(name, &own.dimension))?;
    let catalogued = meanings.of_symbol(name, &own.dimension);
    let judged = judge(constants, |evaluator| {
        let claimed = own.value(evaluator)?;
        let ratios = catalogued
            .iter()
            .filter_map(|right| Some(claimed / right.value(evaluator)?));
        nearest(ratios.map(|ratio| Conversion::IDENTITY.check_factor(ratio)))
    });
    let (check, bases) = judged.filter(|(check, _)| check.finding != Accuracy::Right)?;
    let message = format!(
        "the constant `{}` is {} times the unit `{name}`",
        variable.name,
        format_number(
            format!("{:.9e}", check.claimed.factor)
                .parse()
                .unwrap_or(check.claimed.factor)
        )
    );
    let finding = Diagnostic::new(rule_for(&check), position.span(), message);
    Some(under(finding, bases).help("correct its value, or rename it if it is not that unit"))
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
    if declared.finding != Accuracy::Right {
        return Some((declared, None));
    }
    let other = constants.choices().into_iter().find_map(|bases| {
        let check = check(&mut constants.evaluator(Some(bases)))?;
        (check.finding != Accuracy::Right).then_some((check, Some(bases)))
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
        Accuracy::Right | Accuracy::Rounded => Rule::ImpreciseFactor,
        Accuracy::OffsetMissing | Accuracy::OffsetSign | Accuracy::WrongOffset => {
            Rule::OffsetMismatch
        }
        _ => Rule::ConversionFactor,
    }
}
