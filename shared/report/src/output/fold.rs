//! Chooses what a person sees of many findings: in full, as a line, or as a count.

use std::collections::{BTreeMap, HashMap};

use super::{Unfold, View};
use crate::{Diagnostic, Rule, Severity, Triage};

/// So many messages are all shown in full.
const FEW: usize = 20;
/// So many of one kind get a line each, and more get only a count.
const LINES: usize = 30;

/// A finding, with the later ones of the same file, rule and cause.
pub(super) struct Message<'d> {
    pub first: &'d Diagnostic,
    pub others: Vec<&'d Diagnostic>,
}

/// The findings of one triage, or those of one rule and level that have none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Untriaged(Rule, Severity),
    Triaged(Triage),
}

/// What is not shown in full of one kind.
pub(super) struct Folded<'d> {
    pub kind: Kind,
    pub messages: Vec<Message<'d>>,
    /// Others of the kind are shown in full.
    pub is_rest: bool,
}

/// In the order shown. A terminal ends up at the last lines, so the most urgent comes last.
#[derive(Default)]
pub(super) struct Plan<'d> {
    pub listed: Vec<Folded<'d>>,
    pub full: Vec<Message<'d>>,
    pub counted: Vec<Folded<'d>>,
}

impl<'d> Plan<'d> {
    pub fn new(diagnostics: &'d [Diagnostic], view: &View) -> Self {
        let messages = messages(diagnostics);
        let is_few = messages.len() <= FEW;
        let (mut plan, mut kinds) = (Self::default(), BTreeMap::new());
        for message in messages {
            let finding = message.first;
            let kind = match finding.triage {
                Some(triage) => Kind::Triaged(triage),
                None => Kind::Untriaged(finding.rule, finding.severity),
            };
            let (shown, folded) = kinds.entry(kind).or_insert((0, Vec::new()));
            let is_asked_for = view.unfold.iter().any(|unfold| unfold.covers(finding));
            if is_few || is_asked_for || finding.fatal || *shown < kind.in_full() {
                *shown += 1;
                plan.full.push(message);
            } else {
                folded.push(message);
            }
        }
        plan.full.sort_by_key(|message| urgency(message.first));
        for (kind, (shown, messages)) in kinds {
            let list = match messages.len() {
                0 => continue,
                1..=LINES => &mut plan.listed,
                _ => &mut plan.counted,
            };
            list.push(Folded {
                kind,
                messages,
                is_rest: shown > 0,
            });
        }
        plan
    }
}

impl Kind {
    /// How many are shown in full when there are many findings.
    fn in_full(self) -> usize {
        match self {
            Self::Triaged(Triage::Bug) => usize::MAX,
            Self::Triaged(_) => 0,
            Self::Untriaged(_, Severity::Error) => 10,
            Self::Untriaged(..) => 3,
        }
    }
}

impl Unfold {
    fn covers(self, finding: &Diagnostic) -> bool {
        match self {
            Self::All => true,
            Self::Rule(rule) => finding.rule == rule,
            Self::Triage(triage) => finding.triage == Some(triage),
        }
    }
}

fn urgency(finding: &Diagnostic) -> (bool, bool) {
    let is_bug = finding.triage == Some(Triage::Bug);
    (is_bug, is_bug && finding.severity == Severity::Error)
}

fn messages(diagnostics: &[Diagnostic]) -> Vec<Message<'_>> {
    let mut shown: Vec<Message<'_>> = Vec::new();
    let mut places = HashMap::new();
    for diagnostic in diagnostics {
        let place = diagnostic.group.as_ref().map(|cause| {
            let source = diagnostic.span.source();
            let kind = (diagnostic.rule, diagnostic.severity, diagnostic.triage);
            let key = (source.path(), source.entry(), kind, cause);
            *places.entry(key).or_insert(shown.len())
        });
        match place.and_then(|place| shown.get_mut(place)) {
            Some(message) => message.others.push(diagnostic),
            None => shown.push(Message {
                first: diagnostic,
                others: Vec::new(),
            }),
        }
    }
    shown
}
