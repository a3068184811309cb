//! The variables behind system connectors, which cannot state `relativeQuantity` or a terminal.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Network, Port, PortId};

pub struct Backing {
    /// For each port, the variable's port that its values come from.
    senders: Vec<Option<PortId>>,
    /// The same, or else one that they go to.
    nearest: Vec<Option<PortId>>,
}

impl Backing {
    pub fn of(network: &Network) -> Self {
        let ports = &network.ports;
        let is_backed = |port: &Port| port.variable.is_some() || port.group.is_some();
        let mut senders: Vec<_> = (0..ports.len())
            .map(|id| is_backed(&ports[id]).then_some(id))
            .collect();
        let plain = network
            .links
            .iter()
            .filter(|link| !link.transfer.is_manual() && !link.transfer.transforms());
        let forward = plain.map(|link| (link.from, link.to));
        let into_relay = |&(_, to): &(PortId, PortId)| ports[to].is_relay;
        // A sum is absolute if one of its terms is.
        let absolute = forward
            .clone()
            .filter(|&(from, _)| !ports[from].is_relative());
        spread(&mut senders, absolute.filter(into_relay));
        spread(&mut senders, forward.clone().filter(into_relay));
        let mut nearest = senders.clone();
        let both_ways = forward.flat_map(|(from, to)| [(from, to), (to, from)]);
        spread(&mut nearest, both_ways.filter(into_relay));
        Self { senders, nearest }
    }

    pub fn sender(&self, port: PortId) -> Option<PortId> {
        self.senders[port]
    }

    pub fn nearest(&self, port: PortId) -> Option<PortId> {
        self.nearest[port]
    }
}

/// Gives each port without a mark that of the nearest port from which `edges` lead to it.
pub(super) fn spread(marks: &mut [Option<PortId>], edges: impl Iterator<Item = (PortId, PortId)>) {
    let mut next: FxHashMap<PortId, Vec<PortId>> = FxHashMap::default();
    for (from, to) in edges {
        next.entry(from).or_default().push(to);
    }
    let mut queue: VecDeque<_> = (0..marks.len())
        .filter(|&port| marks[port].is_some())
        .collect();
    while let Some(from) = queue.pop_front() {
        for &to in next.get(&from).into_iter().flatten() {
            if marks[to].is_none() {
                marks[to] = marks[from];
                queue.push_back(to);
            }
        }
    }
}
