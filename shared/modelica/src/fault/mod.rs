//! What is wrong in a class, kept in a form that is cheap until it is shown.

mod echo;
mod gap;
mod names;

use std::cell::RefCell;
use std::sync::Arc;

pub(crate) use echo::{Grounds, gain, is_power_of};
pub(crate) use gap::{Gap, MAX_COMPONENT_DEPTH, MAX_INSTANCES, MAX_RECURSIVE_INSTANCES, Refusal};
pub(crate) use names::unusable;
use unitcheck_frontend::tree::{Class, Instance};
use unitcheck_report::{Diagnostic, Rule, Severity, Span};
use unitcheck_solver::Problem;

use crate::site::{Conflict, Side};

/// What makes two faults one: the same rule at the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    source: usize,
    range: (usize, usize),
    pub rule: Rule,
}

impl Key {
    pub fn new(span: &Span, rule: Rule) -> Self {
        Self {
            source: Arc::as_ptr(span.source()).addr(),
            range: (span.range().start, span.range().end),
            rule,
        }
    }
}

pub(crate) enum Content {
    Conflict(Box<Conflict>),
    Worded(Box<Diagnostic>),
    /// A name from the library so called, which is not there. One warning stands for all.
    MissingLibrary(Box<Diagnostic>, String),
}

pub(crate) struct Fault<'a> {
    pub key: Key,
    pub content: Content,
    /// The class whose text holds it.
    pub class: &'a Class<'a>,
    /// Of a conflict: the instance in whose solution it closed.
    pub root: Option<&'a Instance<'a>>,
    pub grounds: Option<Grounds>,
    /// The further equations of its class that conflict for the same reason, and were dropped.
    pub echoes: RefCell<Vec<Span>>,
}

impl<'a> Fault<'a> {
    pub fn worded(diagnostic: Diagnostic, class: &'a Class<'a>) -> Self {
        Self::new(Content::Worded(Box::new(diagnostic)), class)
    }

    pub fn conflict(
        conflict: Conflict,
        grounds: Option<Grounds>,
        class: &'a Class<'a>,
        root: &'a Instance<'a>,
    ) -> Self {
        let fault = Self::new(Content::Conflict(Box::new(conflict)), class);
        Self {
            root: Some(root),
            grounds,
            ..fault
        }
    }

    fn new(content: Content, class: &'a Class<'a>) -> Self {
        let key = match &content {
            Content::Conflict(conflict) => Key::new(&conflict.site.span, rule_of(conflict)),
            Content::Worded(diagnostic) | Content::MissingLibrary(diagnostic, _) => {
                Key::new(&diagnostic.span, diagnostic.rule)
            }
        };
        Self {
            key,
            content,
            class,
            root: None,
            grounds: None,
            echoes: RefCell::default(),
        }
    }

    pub fn span(&self) -> &Span {
        match &self.content {
            Content::Conflict(conflict) => &conflict.site.span,
            Content::Worded(diagnostic) | Content::MissingLibrary(diagnostic, _) => {
                &diagnostic.span
            }
        }
    }

    /// Whether an equation had to be dropped.
    pub fn is_conflict(&self) -> bool {
        matches!(&self.content, Content::Conflict(conflict) if conflict.problem.is_contradiction())
    }

    pub fn severity(&self) -> Severity {
        match &self.content {
            Content::Conflict(conflict) => severity_of(conflict),
            Content::Worded(diagnostic) | Content::MissingLibrary(diagnostic, _) => {
                diagnostic.severity
            }
        }
    }

    /// Whether a name is missing or a limit is reached, which no user can be left unaware of.
    pub fn leaves_users_unchecked(&self) -> bool {
        matches!(self.key.rule, Rule::UnresolvedName | Rule::LimitExceeded)
    }

    /// Whether it proves that units contradict each other.
    pub fn is_inconsistency(&self) -> bool {
        self.severity() == Severity::Error && !self.key.rule.leaves_unchecked()
    }
}

/// That a simple number stands for no quantity is likely, but not proved.
pub(crate) fn severity_of(conflict: &Conflict) -> Severity {
    match conflict.earlier.as_ref().unwrap_or(&conflict.site).sides[0] {
        Side::PureNumber(_) => Severity::Warning,
        _ => rule_of(conflict).default_severity(),
    }
}

pub(crate) fn rule_of(conflict: &Conflict) -> Rule {
    match conflict.problem {
        Problem::Overflow => Rule::LimitExceeded,
        _ if conflict.tentative => Rule::InferredSignature,
        Problem::Dimension => Rule::UnitMismatch,
        Problem::Scale(_) => Rule::ScaleMismatch,
        Problem::Rounded(_) => Rule::ImpreciseFactor,
        Problem::Offset(_) => Rule::OffsetMismatch,
        Problem::Radians => Rule::RadianMismatch,
    }
}
