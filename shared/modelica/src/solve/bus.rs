//! Passes every signal along every connection between two buses, until no bus gains one.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use unitcheck_syntax::ast::Name;

use crate::constrain::{End, Kind, Outcome, Position, Statement, declared_signals};
use crate::frame::Frame;
use crate::summary::{Segment, Summary};

/// A bus connected to a part of itself would grow names without end.
const MAX_SIGNAL_DEPTH: usize = 8;

#[derive(Default)]
pub(super) struct Buses<'a> {
    links: Vec<(Rc<[End<'a>; 2]>, Position<'a>)>,
    signals: FxHashSet<Vec<Name>>,
    /// The signals that have passed each link.
    joined: FxHashSet<(usize, Vec<Name>)>,
    /// The link to look at next.
    next: usize,
}

impl<'a> Buses<'a> {
    pub fn add(
        &mut self,
        outcome: &mut Outcome<'a>,
        position: &Position<'a>,
        summary: &mut Summary<'a>,
    ) {
        let links = outcome.links.drain(..);
        self.links
            .extend(links.map(|link| (Rc::new(link), position.clone())));
        let signals = outcome.signals.drain(..);
        summary
            .signals
            .extend(signals.filter(|names| self.signals.insert(names.clone())));
    }

    /// The signals that have yet to pass the next link that has any.
    pub fn next_signals(
        &mut self,
        frame: &Frame<'a>,
        summary: &Summary<'a>,
    ) -> Option<Vec<Statement<'a>>> {
        (0..self.links.len()).find_map(|_| {
            let at = self.next;
            self.next = (at + 1) % self.links.len();
            let (link, position) = &self.links[at];
            let all = link.iter().flat_map(|end| all_signals(frame, summary, end));
            let new = all.filter(|names| {
                names.len() <= MAX_SIGNAL_DEPTH && self.joined.insert((at, names.clone()))
            });
            let statement =
                |names| Statement::new(Kind::Signal(link.clone(), names), position.clone());
            Some(new.map(statement).collect::<Vec<_>>()).filter(|new| !new.is_empty())
        })
    }
}

fn all_signals<'a>(frame: &Frame<'a>, summary: &Summary<'a>, end: &End<'a>) -> Vec<Vec<Name>> {
    let mut signals = match end.access.signal.is_empty() {
        true => declared_signals(frame.env.tree, end.access.instance),
        false => Vec::new(),
    };
    added_signals(summary, &end.names(frame.root), &mut signals);
    signals
}

/// The signals that a class and its components put on the bus at `bus`, by their names from there.
fn added_signals(summary: &Summary<'_>, bus: &[Name], signals: &mut Vec<Vec<Name>>) {
    let own = summary
        .signals
        .iter()
        .filter_map(|signal| signal.strip_prefix(bus));
    signals.extend(own.map(<[Name]>::to_vec));
    if let Some((first, rest)) = bus.split_first()
        && let Some(child) = summary.child(&Segment::Member(first.clone()))
    {
        added_signals(child, rest, signals);
    }
}
