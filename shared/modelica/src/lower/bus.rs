//! Expandable connectors, whose members are whatever any connection puts on them.

use rustc_hash::FxHashSet;
use unitcheck_syntax::ast::{Name, Range};

use super::Lowering;
use super::connect::End;
use crate::summary::{Segment, Summary};
use unitcheck_frontend::tree::{Instance, Primitive, Scope};

/// A bus connected to a part of itself would grow names without end.
const MAX_SIGNAL_DEPTH: usize = 8;

/// The connections between two buses. They wait until all signals are known.
#[derive(Default)]
pub(super) struct Buses<'a> {
    links: Vec<([End<'a>; 2], Scope<'a>, Range)>,
    signals: FxHashSet<Vec<Name>>,
}

impl<'a> Lowering<'a> {
    /// At least one end is a bus, or an undeclared member of one.
    pub(super) fn join_bus(&mut self, left: &End<'a>, right: &End<'a>) {
        let is_open = |end: &End<'a>| self.tree.layout_of(end.place.instance).is_expandable;
        if is_open(left) && is_open(right) {
            return self.buses.links.push((
                [left.clone(), right.clone()],
                self.scope,
                self.statement.range,
            ));
        }
        for names in self.declared_signals(if is_open(left) { right } else { left }.place.instance)
        {
            self.join_signal(left, right, &names);
        }
    }

    fn join_signal(&mut self, left: &End<'a>, right: &End<'a>, names: &[Name]) {
        if let [Some(left), Some(right)] = [left, right].map(|end| self.signal(end, names)) {
            for end in [&left, &right]
                .into_iter()
                .filter(|end| !end.place.signal.is_empty())
            {
                self.add_signal(self.names(end));
            }
            self.join_variables(&left, &right);
        }
    }

    fn add_signal(&mut self, names: Vec<Name>) {
        if self.buses.signals.insert(names.clone()) {
            self.summary.signals.push(names);
        }
    }

    /// The member of an end at `names`, declared or not. `None` if it is no Real.
    fn signal(&self, end: &End<'a>, names: &[Name]) -> Option<End<'a>> {
        let mut end = end.clone();
        for name in names {
            match self
                .tree
                .component(end.place.instance, name)
                .filter(|_| end.place.signal.is_empty())
            {
                Some(member) => end = end.member(member),
                None if self.tree.layout_of(end.place.instance).is_expandable => {
                    end.place.signal.push(name.clone());
                    end.side = end.side.field(name);
                }
                None => return None,
            }
        }
        (!end.place.signal.is_empty()
            || self.tree.primitive(end.place.instance) == Some(Primitive::Real))
        .then_some(end)
    }

    fn names(&self, end: &End<'a>) -> Vec<Name> {
        let declared = end
            .place
            .instance
            .path_from(self.root)
            .into_iter()
            .map(|instance| instance.name.clone());
        declared.chain(end.place.signal.iter().cloned()).collect()
    }

    /// The ways to the Real variables of a connector; the empty one if it is a Real itself.
    fn declared_signals(&self, connector: &'a Instance<'a>) -> Vec<Vec<Name>> {
        match self.tree.primitive(connector) {
            Some(Primitive::Real) => vec![Vec::new()],
            None if !self.is_recursive(connector) => {
                let below = |member: &'a Instance<'a>| {
                    self.declared_signals(member)
                        .into_iter()
                        .map(|names| [vec![member.name.clone()], names].concat())
                };
                self.tree
                    .components(connector)
                    .into_iter()
                    .flat_map(below)
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn all_signals(&self, end: &End<'a>) -> Vec<Vec<Name>> {
        let mut signals = if end.place.signal.is_empty() {
            self.declared_signals(end.place.instance)
        } else {
            Vec::new()
        };
        added_signals(&self.summary, &self.names(end), &mut signals);
        signals
    }

    /// Passes every signal along every link, until no bus gains one.
    pub(super) fn join_buses(&mut self) {
        let links = std::mem::take(&mut self.buses.links);
        let mut joined = FxHashSet::default();
        loop {
            let before = joined.len();
            for (at, ([left, right], scope, range)) in links.iter().enumerate() {
                self.enter(*scope);
                for names in [self.all_signals(left), self.all_signals(right)].concat() {
                    if names.len() <= MAX_SIGNAL_DEPTH && joined.insert((at, names.clone())) {
                        self.check(*range, |this| this.join_signal(left, right, &names));
                    }
                }
            }
            if joined.len() == before {
                return;
            }
        }
    }
}

/// The signals that a class and its components put on the bus at `bus`, by their names from there.
fn added_signals(summary: &Summary<'_>, bus: &[Name], signals: &mut Vec<Vec<Name>>) {
    signals.extend(
        summary
            .signals
            .iter()
            .filter_map(|signal| signal.strip_prefix(bus))
            .map(<[Name]>::to_vec),
    );
    if let Some((first, rest)) = bus.split_first()
        && let Some(child) = summary.child(&Segment::Member(first.clone()))
    {
        added_signals(child, rest, signals);
    }
}
