//! A unit string must have a value, be in the grammar, and name units that are known.

use unitcheck_frontend::tree::{Attribute, Scoped};
use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_syntax::ast::{ExprKind, Name};

use super::Solved;
use crate::constrain::Fact;
use crate::declared::system_for;
use crate::definitions::System;

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    for (position, variable, binding) in solved.attributes(Attribute::Unit) {
        let Some(value) = solved.evaluate(position, binding.value.expr) else {
            // A user of the class may yet give a value to what the unit depends on.
            let message = format!(
                "the unit of `{}` cannot be evaluated, so what uses it is not checked here",
                variable.name_from(solved.frame.root)
            );
            let finding = Diagnostic::new(Rule::Unsupported, position.span(), message);
            solved.report(position, finding.severity(Severity::Note));
            continue;
        };
        for text in value
            .flatten()
            .iter()
            .filter_map(|text| text.string())
            .filter(|text| !text.is_empty())
        {
            let (system, _) =
                system_for(solved.frame.env, &solved.frame.definitions, binding, text);
            judge(solved, &system, binding.value, text);
        }
    }
    for (statement, fact) in solved.facts() {
        if let Fact::UnitText(expr, text) = fact {
            let (scope, system) = (
                statement.position.scope,
                solved.frame.system(statement.position.settings.natural),
            );
            judge(solved, &system, Scoped { expr, scope }, text);
        }
    }
}

/// Reports what is wrong with `text`, which is the value of `written`.
pub(super) fn judge<'a>(
    solved: &mut Solved<'_, 'a>,
    system: &System<'a>,
    written: Scoped<'a>,
    text: &Name,
) {
    let (rule, message, suggestion) = match &*system.parse(text) {
        Ok(parsed) if parsed.is_standard() => return,
        Ok(parsed) if parsed.unknown.is_empty() => (
            Rule::UnknownUnit,
            format!(
                "`{}` is understood here, but is no unit of Modelica, so other tools may not know it",
                parsed.respelled[0]
            ),
            system.units.suggest(text),
        ),
        Err(error) if error.is_limit => (
            Rule::LimitExceeded,
            format!("this unit is not read: {}", error.message),
            None,
        ),
        Ok(parsed) => (
            Rule::UnknownUnit,
            format!("`{}` is not a known unit", parsed.unknown[0]),
            system.units.suggest(text),
        ),
        Err(error) => (
            Rule::InvalidUnit,
            format!("`{text}` is not a valid unit: {}", error.message),
            error.suggestion.clone(),
        ),
    };
    let span = written.scope.span(written.expr.range);
    let mut finding = Diagnostic::new(rule, span.clone(), message);
    if let Some(suggestion) = suggestion {
        finding = finding.help(format!("write `{suggestion}`"));
        if matches!(written.expr.kind, ExprKind::String(_)) {
            // The unit of a literal stands in single quotes.
            let quote = if span.text().starts_with('\'') {
                '\''
            } else {
                '"'
            };
            finding = finding.suggest(span, format!("{quote}{suggestion}{quote}"));
        }
    } else if matches!(&*system.parse(text), Ok(parsed) if !parsed.unknown.is_empty()) {
        finding = finding.help("it is taken as a base unit of its own; define it with `defineunit`, or in the configuration");
    }
    solved.report_in(written.scope.class, finding);
}
