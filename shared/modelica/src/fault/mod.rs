//! What is wrong in a class, kept in a form that is cheap until it is shown.

mod echo;
mod gap;
mod names;

use std::cell::RefCell;
use std::sync::Arc;

pub(crate) use echo::{Grounds, gain};
pub(crate) use gap::{Gap, MAX_COMPONENT_DEPTH, MAX_INSTANCES, MAX_RECURSIVE_INSTANCES, Refusal};
pub(crate) use names::unusable;
use unitcheck_frontend::tree::{Class, Instance};
use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_solver::Problem;

use crate::site::Conflict;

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

    /// Whether it proves that units contradict each other.
    pub fn is_inconsistency(&self) -> bool {
        let severity = match &self.content {
            Content::Worded(diagnostic) => diagnostic.severity,
            _ => self.key.rule.default_severity(),
        };
        severity == unitcheck_report::Severity::Error && !self.key.rule.leaves_unchecked()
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
