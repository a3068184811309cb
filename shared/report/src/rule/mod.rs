//! The rules: their codes, default levels and texts.
//!
//! A rule's doc comment is the text of `explain` and of `docs/rules.md`: one line that says what
//! it finds, why that is bad, an example, and the fix. A test runs the examples.

use std::fmt;

use crate::Severity;

struct Text {
    code: &'static str,
    severity: Severity,
    doc: &'static [&'static str],
}

macro_rules! describe {
    ($($(#[doc = $doc:literal])+ $name:ident = $code:literal, $severity:ident;)+) => {$(
        $(#[doc = $doc])+
        #[allow(non_upper_case_globals, reason = "named as its variant of `Rule`")]
        pub(super) const $name: super::Text = super::Text {
            code: $code,
            severity: crate::Severity::$severity,
            doc: &[$($doc),+],
        };
    )+};
}

mod definitions;
mod inputs;
mod modelica;
mod systems;
mod values;
mod variables;

macro_rules! rules {
    ($($module:ident: [$($name:ident,)+],)+) => {
        /// A kind of finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            $($($name,)+)+
        }

        impl Rule {
            pub const ALL: &[Rule] = &[$($(Rule::$name,)+)+];

            fn text(self) -> &'static Text {
                match self {
                    $($(Rule::$name => &$module::$name,)+)+
                }
            }
        }
    };
}

rules! {
    modelica: [
        InvalidUnit,
        UnknownUnit,
        UnitMismatch,
        ScaleMismatch,
        OffsetMismatch,
        RadianMismatch,
        ConversionFactor,
        InferredSignature,
        DefineunitConflict,
        DefineunitCycle,
        UnresolvedName,
        UnusedAllowance,
    ],
    definitions: [
        UndefinedUnit,
        UndefinedDisplayUnit,
        DuplicateUnit,
        UnitDefinitionMismatch,
        DisplayUnitMismatch,
        ImpreciseFactor,
        InvalidFactor,
        MissingBaseUnit,
    ],
    variables: [
        DerivativeUnitMismatch,
        QuantityMismatch,
        SourceMismatch,
        RuntimeMismatch,
    ],
    values: [
        ImplausibleValue,
        HintMismatch,
    ],
    systems: [
        ConnectionMismatch,
        ConnectorMismatch,
        ConversionRequired,
        ConversionSuppressed,
        DoubleConversion,
        ParameterMismatch,
        AmbiguousUnit,
        UnknownConnector,
        MissingSource,
    ],
    inputs: [
        SyntaxError,
        Namespace,
        Unsupported,
        Incomplete,
        ArchiveLayout,
        LimitExceeded,
        UnreadableInput,
        InvalidConfiguration,
        StaleBaseline,
        InternalError,
    ],
}

impl Rule {
    pub fn code(self) -> &'static str {
        self.text().code
    }

    pub fn default_severity(self) -> Severity {
        self.text().severity
    }

    pub fn from_code(code: &str) -> Option<Rule> {
        Rule::ALL.iter().copied().find(|rule| rule.code() == code)
    }

    /// The first sentence of the rule's doc comment.
    pub fn summary(self) -> &'static str {
        self.text().doc[0].trim()
    }

    /// The rule's doc comment, as Markdown.
    pub fn explanation(self) -> String {
        let lines = self.text().doc.iter();
        let lines = lines.map(|line| line.strip_prefix(' ').unwrap_or(line));
        lines.flat_map(|line| [line, "\n"]).collect()
    }

    /// Whether only some runs apply it, such as those with `--probe` or with a source.
    pub fn is_optional(self) -> bool {
        matches!(
            self,
            Rule::RuntimeMismatch | Rule::SourceMismatch | Rule::Incomplete
        )
    }

    /// Whether a fault that the first release gave the code `old` may have this one today.
    pub(crate) fn succeeds(self, old: Rule) -> bool {
        use Rule::*;
        self == old
            || match old {
                UnitMismatch | InferredSignature | ScaleMismatch | OffsetMismatch
                | RadianMismatch | ConversionFactor => matches!(
                    self,
                    UnitMismatch
                        | InferredSignature
                        | ScaleMismatch
                        | OffsetMismatch
                        | RadianMismatch
                        | ConversionFactor
                        | ImpreciseFactor
                ),
                ConversionRequired | ConversionSuppressed | DoubleConversion => {
                    matches!(self, RadianMismatch | ConversionFactor)
                }
                ConnectionMismatch => matches!(self, ConversionRequired | RadianMismatch),
                InvalidUnit | UnknownUnit => {
                    matches!(self, InvalidUnit | UnknownUnit | LimitExceeded)
                }
                SyntaxError | Unsupported | UnresolvedName => self == LimitExceeded,
                _ => false,
            }
    }

    /// Whether a finding says that something went unchecked, and not that units disagree.
    pub fn leaves_unchecked(self) -> bool {
        matches!(
            self,
            Rule::SyntaxError
                | Rule::UnresolvedName
                | Rule::Unsupported
                | Rule::MissingSource
                | Rule::LimitExceeded
                | Rule::UnreadableInput
                | Rule::InvalidConfiguration
                | Rule::InternalError
        )
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}
