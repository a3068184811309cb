//! The rules: their codes, default levels and texts.

use std::fmt;

use crate::Severity;

macro_rules! rules {
    ($($(#[doc = $doc:literal])+ $name:ident = $code:literal, $severity:ident;)+) => {
        /// A kind of finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            $($(#[doc = $doc])+ $name,)+
        }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$name),+];

            pub fn code(self) -> &'static str {
                match self {
                    $(Rule::$name => $code,)+
                }
            }

            fn doc_lines(self) -> &'static [&'static str] {
                match self {
                    $(Rule::$name => &[$($doc),+],)+
                }
            }

            pub fn default_severity(self) -> Severity {
                match self {
                    $(Rule::$name => Severity::$severity,)+
                }
            }
        }
    };
}

rules! {
    /// Modelica or XML that does not parse.
    SyntaxError = "syntax-error", Error;
    /// A Modelica unit string outside the grammar.
    InvalidUnit = "invalid-unit", Error;
    /// A well-formed unit name that nothing defines.
    UnknownUnit = "unknown-unit", Warning;
    /// Dimensions differ.
    UnitMismatch = "unit-mismatch", Error;
    /// Dimensions agree, scales differ.
    ScaleMismatch = "scale-mismatch", Error;
    /// Absolute values with different zero points.
    OffsetMismatch = "offset-mismatch", Error;
    /// Hz meets rad/s, or a definition drops or adds `rad`.
    RadianMismatch = "radian-mismatch", Warning;
    /// The factor of a conversion is wrong.
    ConversionFactor = "conversion-factor", Error;
    /// A factor or offset is slightly off.
    ImpreciseFactor = "imprecise-factor", Warning;
    /// A call conflicts with units inferred from the function's body.
    InferredSignature = "inferred-signature", Warning;
    /// A unit is defined in two ways.
    DefineunitConflict = "defineunit-conflict", Error;
    /// A unit is defined in terms of itself.
    DefineunitCycle = "defineunit-cycle", Error;
    /// A name was not found, so something was left unchecked.
    UnresolvedName = "unresolved-name", Warning;
    /// A construct was left unchecked.
    Unsupported = "unsupported", Warning;
    /// A unit is used, but not defined in the file.
    UndefinedUnit = "undefined-unit", Error;
    /// A display unit is used, but not defined for the unit.
    UndefinedDisplayUnit = "undefined-display-unit", Error;
    /// A unit is defined twice.
    DuplicateUnit = "duplicate-unit", Error;
    /// Exponents, factor or offset contradict the unit's name.
    UnitDefinitionMismatch = "unit-definition-mismatch", Error;
    /// A display unit contradicts the two names.
    DisplayUnitMismatch = "display-unit-mismatch", Error;
    /// A factor is zero or not finite.
    InvalidFactor = "invalid-factor", Error;
    /// A unit has no `BaseUnit`.
    MissingBaseUnit = "missing-base-unit", Warning;
    /// A derivative's unit is not its state's over time's.
    DerivativeUnitMismatch = "derivative-unit-mismatch", Error;
    /// A `quantity` contradicts the unit, or the other end's quantity.
    QuantityMismatch = "quantity-mismatch", Warning;
    /// A value is below absolute zero, or outside its limits.
    ImplausibleValue = "implausible-value", Warning;
    /// The ends of a connection differ in dimension.
    ConnectionMismatch = "connection-mismatch", Error;
    /// A connector differs in dimension from its FMU variable.
    ConnectorMismatch = "connector-mismatch", Error;
    /// Correct only under a master that converts units.
    ConversionRequired = "conversion-required", Warning;
    /// Scales differ, and conversion is suppressed.
    ConversionSuppressed = "conversion-suppressed", Error;
    /// A transformation repeats the automatic conversion.
    DoubleConversion = "double-conversion", Error;
    /// A bound value's dimension differs from its target's.
    ParameterMismatch = "parameter-mismatch", Error;
    /// A connector without a unit is tied to units that disagree.
    AmbiguousUnit = "ambiguous-unit", Error;
    /// A connection or connector names nothing that exists.
    UnknownConnector = "unknown-connector", Error;
    /// A referenced FMU or file is absent.
    MissingSource = "missing-source", Warning;
    /// An XML prefix is used without being declared.
    Namespace = "namespace", Warning;
    /// An FMU's variable differs in unit from its Modelica source.
    SourceMismatch = "source-mismatch", Error;
    /// The binary's values contradict the declared units.
    RuntimeMismatch = "runtime-mismatch", Error;
    /// An archive is not laid out as its standard says.
    ArchiveLayout = "archive-layout", Warning;
    /// An input is beyond one of the limits.
    LimitExceeded = "limit-exceeded", Error;
    /// An input could not be read at all.
    UnreadableInput = "unreadable-input", Error;
    /// The configuration or the baseline cannot be used.
    InvalidConfiguration = "invalid-configuration", Error;
    /// The checker tripped over a bug of its own.
    InternalError = "internal-error", Error;
    /// The baseline holds a finding that is gone.
    StaleBaseline = "stale-baseline", Warning;
}

impl Rule {
    pub fn from_code(code: &str) -> Option<Rule> {
        Rule::ALL.iter().copied().find(|rule| rule.code() == code)
    }

    /// The first sentence of the rule's doc comment.
    pub fn summary(self) -> &'static str {
        self.doc_lines()[0].trim()
    }

    /// The rule's doc comment, as Markdown.
    pub fn explanation(self) -> String {
        let lines = self.doc_lines().iter();
        let lines = lines.map(|line| line.strip_prefix(' ').unwrap_or(line));
        lines.flat_map(|line| [line, "\n"]).collect()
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
                | Rule::InternalError
        )
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}
