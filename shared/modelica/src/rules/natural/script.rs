//! Dymola's `defineUnitConversion(unit, displayUnit, factor, offset)` and
//! `defineDefaultDisplayUnit(unit, displayUnit)`.

use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Class, Scope, Scoped};
use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_syntax::ast::{Call, Expr, Name};
use unitcheck_units::{Accuracy, Conversion, ConversionCheck, Dimension, Exponent};

use super::display::{constants_at, display_meanings, judge, nearest, rule_for, under};
use crate::constrain::{Asked, Fact, Statement};
use crate::natural::{Meaning, Meanings, real_readings};
use crate::rules::Solved;

/// One call. Only that of `defineUnitConversion` has a factor.
struct Definition<'a> {
    unit: Name,
    display: Name,
    factor: Option<&'a Expr>,
    offset: Option<&'a Expr>,
    scope: Scope<'a>,
}

impl<'a> Definition<'a> {
    fn claimed(&self, evaluator: &mut Evaluator<'a>) -> Option<Conversion> {
        let scope = self.scope;
        let mut number = |expr| evaluator.evaluate(Scoped { expr, scope })?.number();
        Some(Conversion::new(
            number(self.factor?)?,
            self.offset.map_or(Some(0.0), number)?,
        ))
    }
}

pub(in crate::rules) fn check_script(solved: &mut Solved<'_, '_>) {
    for (statement, fact) in solved.facts() {
        if let Fact::DisplayDefinition { call, has_factor } = *fact {
            Judge { solved, statement }.call(call, has_factor);
        }
    }
}

struct Judge<'j, 's, 'a> {
    solved: &'j mut Solved<'s, 'a>,
    statement: &'j Statement<'a>,
}

impl<'a> Judge<'_, '_, 'a> {
    fn span(&self) -> Span {
        self.statement.position.span()
    }

    fn report(&mut self, finding: Diagnostic) {
        self.solved.report(&self.statement.position, finding);
    }

    fn call(&mut self, call: &'a Call, has_factor: bool) {
        let (position, count) = (
            &self.statement.position,
            if has_factor { 3..=4 } else { 2..=2 },
        );
        let mut text = |at| {
            self.solved
                .evaluate(position, call.positional.get(at)?)?
                .string()
                .cloned()
        };
        let texts = text(0).zip(text(1));
        let is_complete = count.contains(&call.positional.len()) && call.named.is_empty();
        let Some((unit, display)) = texts.filter(|_| is_complete) else {
            self.leave_definition(
                "its arguments are not two constant strings and its numbers, in this order",
            );
            return;
        };
        let definition = Definition {
            unit,
            display,
            factor: call.positional.get(2),
            offset: call.positional.get(3),
            scope: position.scope,
        };
        match position.settings.natural {
            Some(system) => self.natural_definition(system, &definition),
            None => self.real_definition(&definition),
        }
    }

    fn leave_definition(&mut self, reason: &str) {
        let message = format!("this display unit is not checked: {reason}");
        self.solved.leave(
            self.statement,
            Diagnostic::new(Rule::Unsupported, self.span(), message),
        );
    }

    fn real_definition(&mut self, definition: &Definition<'a>) {
        let Definition { unit, display, .. } = definition;
        let system = self.solved.frame.system(None);
        let [from, to] = [unit, display].map(|text| real_readings(&system.units, text));
        if from.is_empty() || to.is_empty() {
            let unknown = if from.is_empty() { unit } else { display };
            return self.leave_definition(&format!("`{unknown}` is not a known unit"));
        }
        // Tools take `Hz` for cycles where the other unit has radians.
        let [from, to] = [(from, unit), (to, display)]
            .map(|(units, text)| [units, system.units.readings(text)].concat());
        let pairs = from
            .iter()
            .flat_map(|from| to.iter().map(move |to| (from, to)));
        let right: Vec<_> = pairs
            .filter_map(|(from, to)| Conversion::between(from, to))
            .collect();
        if right.is_empty() {
            let message = format!("`{display}` cannot display `{unit}`: their dimensions differ");
            return self.report(Diagnostic::new(Rule::UnitMismatch, self.span(), message));
        }
        let claimed = definition.claimed(&mut self.solved.frame.evaluator);
        let check =
            claimed.and_then(|claimed| nearest(right.iter().map(|right| right.check(claimed))));
        self.report_conversion(
            definition,
            check.map(|check| (check, None)),
            ConversionCheck::help,
        );
    }

    fn natural_definition(&mut self, system: usize, definition: &Definition<'a>) {
        let Some((constants, meanings)) =
            constants_at(self.solved, &self.statement.position, Some(system))
        else {
            return self.leave_definition("the unit system has no package of `constants`");
        };
        let Some((stored, seconds)) = self.stored_dimension(definition) else {
            return;
        };
        let fitting = self.stored_meanings(&meanings, definition, &stored, seconds);
        if fitting.is_empty() || !self.factor_fits(definition, &stored) {
            return;
        }
        let judged = judge(constants, |evaluator| {
            let claimed = definition.claimed(evaluator)?;
            let right = fitting
                .iter()
                .filter_map(|meaning| meaning.conversion(evaluator));
            nearest(right.map(|right| right.check(claimed)))
        });
        // The right factor is a number only under one choice of base constants.
        self.report_conversion(definition, judged, |check| match rule_for(check) {
            Rule::OffsetMismatch => check.help(),
            _ => check.cause(),
        });
    }

    /// The dimension of the values, and the power of the plain `s` that a tool gives a derivative.
    fn stored_dimension(&mut self, definition: &Definition<'a>) -> Option<(Dimension, Exponent)> {
        let text = &definition.unit;
        let parsed = self
            .solved
            .frame
            .env
            .lexical_system(definition.scope.class)
            .parse(text);
        let (rule, message) = match &*parsed {
            Ok(parsed) => match parsed.unknown.iter().find(|name| *name != "s") {
                None => {
                    let dimension = parsed.unit.dimension();
                    let stored = dimension.without_si();
                    let seconds = dimension.div(&stored).ok()?.exponent("s");
                    return Some((stored, seconds));
                }
                Some(name) => (
                    Rule::UnknownUnit,
                    format!("`{name}` is not a base of the unit system"),
                ),
            },
            Err(error) => (
                Rule::InvalidUnit,
                format!("`{text}` is not a valid unit: {error}"),
            ),
        };
        self.report(Diagnostic::new(rule, self.span(), message));
        None
    }

    /// What one of the display unit is, as a stored value. `der(x)` is stored without its `/U.s`.
    fn stored_meanings(
        &mut self,
        meanings: &Meanings<'a>,
        definition: &Definition<'a>,
        stored: &Dimension,
        seconds: Exponent,
    ) -> Vec<Meaning<'a>> {
        let (display, subject) = (&definition.display, format!("`{}`", definition.unit));
        if seconds == Exponent::from(0) {
            return display_meanings(
                self.solved,
                &self.statement.position,
                meanings,
                display,
                stored,
                &subject,
            );
        }
        let quantity = meanings.second().and_then(|second| {
            Some((
                second,
                stored.mul(&second.dimension.pow(seconds).ok()?).ok()?,
            ))
        });
        let Some((second, dimension)) = quantity else {
            self.leave_definition("the unit constants have no second");
            return Vec::new();
        };
        let fitting = display_meanings(
            self.solved,
            &self.statement.position,
            meanings,
            display,
            &dimension,
            &subject,
        );
        fitting
            .into_iter()
            .filter_map(|meaning| meaning.times(second, -seconds))
            .collect()
    }

    /// Whether the factor's dimension, if it has one, makes a number of the stored value.
    fn factor_fits(&mut self, definition: &Definition<'a>, stored: &Dimension) -> bool {
        let found = definition.factor.and_then(|factor| {
            Some(
                self.solved
                    .unit(&self.statement.position, Asked::Expression(factor))?
                    .unit,
            )
        });
        let needed = Dimension::ONE.div(stored).ok();
        let Some((found, needed)) = found
            .zip(needed)
            .filter(|(found, needed)| found.dimension() != needed)
        else {
            return true;
        };
        let message = format!(
            "a factor in `{}` does not convert `{}` to `{}`",
            found.dimension(),
            definition.unit,
            definition.display
        );
        self.report(
            Diagnostic::new(Rule::ConversionFactor, self.span(), message).help(format!(
                "the result is a number, so the factor must be in `{needed}`"
            )),
        );
        false
    }

    fn report_conversion(
        &mut self,
        definition: &Definition<'a>,
        judged: Option<(ConversionCheck, Option<&Class<'a>>)>,
        help: fn(&ConversionCheck) -> Option<String>,
    ) {
        let Definition { unit, display, .. } = definition;
        match judged {
            None if definition.factor.is_some() => {
                self.leave_definition("its numbers cannot be evaluated")
            }
            Some((check, bases)) if check.finding != Accuracy::Right => {
                let fault = if check.is_wrong() {
                    "does not convert"
                } else {
                    "only roughly converts"
                };
                let message = format!("this {fault} `{unit}` to `{display}`");
                let finding = Diagnostic::new(rule_for(&check), self.span(), message);
                self.report(under(finding, bases).help(help(&check).unwrap_or_default()));
            }
            _ => {}
        }
    }
}
