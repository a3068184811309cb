//! What was left unchecked, and the words for it.

use unitcheck_frontend::tree::{Class, Unresolved};
use unitcheck_report::{Diagnostic, Rule, Severity, Span};
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Overflow, Unit};

use super::{Fault, names};

/// How deep components may lie inside one another.
pub(crate) const MAX_COMPONENT_DEPTH: u32 = 256;
/// How many different instances one class may hold.
pub(crate) const MAX_INSTANCES: usize = 250_000;
/// How many of them may lie inside instances of their own declaration.
pub(crate) const MAX_RECURSIVE_INSTANCES: usize = 5_000;

pub(crate) enum Gap<'a> {
    Unresolved(Unresolved<'a>),
    /// A component that is not solved.
    Refused(Name, Refusal),
    Overflow,
    /// A `UnitConvert` or `unitConvert`, with the reason.
    Conversion(String),
    /// In a function, a quantity's power that only the call decides.
    UnknownExponent,
    /// In natural units, the logarithm of a quantity.
    Logarithm(Unit),
    /// Only `der` or `time` contradict each other, in a class that declares no unit.
    NoUnitDeclared,
    MisspeltOption,
}

#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    ContainsItself,
    TooDeep,
    TooMany,
    TooRecursive,
}

impl<'a> Gap<'a> {
    /// `None` if the cause is reported elsewhere.
    pub fn fault(&self, class: &'a Class<'a>, span: Span) -> Option<Fault<'a>> {
        let unsupported =
            |message: String| Diagnostic::new(Rule::Unsupported, span.clone(), message);
        let finding = match self {
            Self::Unresolved(unresolved) => return names::unresolved(unresolved),
            Self::Refused(name, refusal) => {
                let (rule, reason) = refusal.words();
                Diagnostic::new(rule, span, format!("`{name}` is not checked: {reason}"))
            }
            Self::Overflow => Diagnostic::new(Rule::LimitExceeded, span, Overflow.to_string()),
            Self::Conversion(reason) => {
                unsupported(format!("this conversion is not checked: {reason}"))
            }
            Self::UnknownExponent => {
                let message = "a quantity is raised to a power that is not known before the call";
                Diagnostic::new(Rule::UnitMismatch, span, message)
                    .severity(Severity::Warning)
                    .note("the power has a unit only if the exponent is a multiple of 1/2, 1/3 or 1/4")
                    .help("divide the base by a nominal value first")
            }
            Self::Logarithm(unit) => {
                let help = "it depends on the base constants unless another logarithm cancels that; divide by a unit first";
                unsupported(format!(
                    "this logarithm of a quantity in `{unit}` is not checked"
                ))
                .help(help)
            }
            Self::NoUnitDeclared => {
                let message = "this fits only if time is a plain number, and is not checked: the class declares no unit";
                unsupported(message.into()).severity(Severity::Note)
            }
            Self::MisspeltOption => {
                let help = "the options are `check = false`, `allow = {\"CODE\"}` with the codes of rules, `literals = \"any\"` and `homogeneousArrays = true`";
                unsupported("this option is not understood, and has no effect".into()).help(help)
            }
        };
        Some(Fault::worded(finding, class))
    }
}

impl Refusal {
    fn words(self) -> (Rule, String) {
        let reason = match self {
            Self::ContainsItself => return (Rule::Unsupported, "its class contains itself".into()),
            Self::TooDeep => {
                format!("components nest deeper than the limit of {MAX_COMPONENT_DEPTH}")
            }
            Self::TooMany => {
                format!("the class has more than the limit of {MAX_INSTANCES} different instances")
            }
            Self::TooRecursive => format!(
                "the class has more than the limit of {MAX_RECURSIVE_INSTANCES} instances that lie inside themselves"
            ),
        };
        (Rule::LimitExceeded, reason)
    }
}
