//! One finding.

use serde::Serialize;

use crate::{Applicability, Fix, Rule, Span};

/// How much a finding matters. The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// What a Modelica finding about units most likely is. The most urgent sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Triage {
    /// The simulated numbers are probably wrong.
    Bug,
    /// A declared unit is wrong; the numbers are not.
    Declaration,
    /// A number stands for a quantity.
    Literal,
    /// Deliberate, and right.
    Idiom,
}

impl Triage {
    pub const ALL: [Self; 4] = [Self::Bug, Self::Declaration, Self::Literal, Self::Idiom];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bug => "bug",
            Self::Declaration => "declaration",
            Self::Literal => "literal",
            Self::Idiom => "idiom",
        }
    }

    /// What the name means, for people.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Bug => "the simulated numbers are probably wrong",
            Self::Declaration => "a declared unit is probably wrong, and not the numbers",
            Self::Literal => "a number stands for a quantity",
            Self::Idiom => "probably deliberate",
        }
    }
}

/// A further place that explains a finding. It may lie in another file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// One of the conflicts that a finding stands for. A baseline stores and matches each.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    /// Where it would be reported on its own, with `rule` and `subject`.
    pub span: Span,
    pub rule: Rule,
    pub subject: Option<String>,
    /// The other places that take part in it.
    pub related: Vec<Span>,
    /// It follows from another conflict of the finding, and the first release gave it no entry.
    pub is_echo: bool,
}

/// One finding. The order of the fields is the order of a report.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub rule: Rule,
    pub message: String,
    pub subject: Option<String>,
    pub span_label: Option<String>,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
    pub triage: Option<Triage>,
    /// Empty if it stands for itself alone, with its labels as the related places.
    pub conflicts: Vec<Conflict>,
    pub group: Option<String>,
    /// An input could not be checked at all: exit status 2, whatever the levels say.
    pub fatal: bool,
}

impl Diagnostic {
    /// A finding at the rule's default level. `message` is lower case, with names in backticks.
    pub fn new(rule: Rule, span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            severity: rule.default_severity(),
            rule,
            message: message.into(),
            subject: None,
            span_label: None,
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
            triage: None,
            conflicts: Vec::new(),
            group: None,
            fatal: matches!(
                rule,
                Rule::UnreadableInput | Rule::InvalidConfiguration | Rule::InternalError
            ),
        }
    }

    /// Overrides the rule's default level.
    pub fn severity(mut self, severity: Severity) -> Self {
        self.severity = severity;
        self
    }

    /// The unit, display unit, variable or connection in question; in Modelica, the class.
    pub fn subject(mut self, subject: impl Into<String>) -> Self {
        self.subject = Some(subject.into());
        self
    }

    /// The words under the finding's own span.
    pub fn span_label(mut self, message: impl Into<String>) -> Self {
        self.span_label = Some(message.into());
        self
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        self.labels.push(Label { span, message });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Takes a [`Fix`], or an `Option` of one.
    pub fn fix(mut self, fix: impl Into<Option<Fix>>) -> Self {
        self.fix = fix.into();
        self
    }

    /// An unsafe fix: `replacement` in place of `span`.
    pub fn suggest(self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix(Fix::replace(span, replacement, Applicability::Unsafe))
    }

    pub fn triage(mut self, triage: Triage) -> Self {
        self.triage = Some(triage);
        self
    }

    /// Findings of one file and rule with the same `cause` fold into one message for people.
    ///
    /// The cause is shown, as in "69 more with the same cause (inverted factor): `a`, `b`".
    pub fn group(mut self, cause: impl Into<String>) -> Self {
        self.group = Some(cause.into());
        self
    }

    /// Marks that the input could not be checked at all.
    pub fn fatal(mut self) -> Self {
        self.fatal = true;
        self
    }

    /// The Modelica class that the finding lies in.
    pub fn class(&self) -> Option<&str> {
        let subject = self.subject.as_deref();
        subject.filter(|_| self.span.source().is_modelica())
    }
}
