//! Where a value goes that is bound to a system's connector.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_units::Conversion;

use super::{Relation, relate};
use crate::model::{Declared, Transfer};
use crate::network::{Link, Network, PortId};

/// The links that leave each connector of a system.
pub struct Onward<'a> {
    network: &'a Network,
    links: FxHashMap<PortId, Vec<&'a Link>>,
}

impl<'a> Onward<'a> {
    pub fn of(network: &'a Network) -> Self {
        let mut links: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for link in network
            .links
            .iter()
            .filter(|link| network.ports[link.from].is_relay)
        {
            links.entry(link.from).or_default().push(link);
        }
        Self { network, links }
    }

    /// The ports of the variables that get the value, and what a conforming master does to it.
    pub fn variables(&self, start: PortId) -> Vec<(PortId, Conversion)> {
        let (mut reached, mut seen) = (Vec::new(), FxHashSet::default());
        let mut open = vec![(start, Conversion::IDENTITY)];
        while let Some((port, so_far)) = open.pop() {
            let links = self.links.get(&port).into_iter().flatten();
            for link in links.filter(|link| seen.insert(link.to)) {
                let to = &self.network.ports[link.to];
                let own = to
                    .variable
                    .as_ref()
                    .and_then(|variable| variable.unit.as_ref());
                let [sent, stated] = [port, link.to].map(|port| self.network.unit(port));
                let along = step(sent, stated, link.transfer, to.is_relative());
                let inward = step(stated, own, Transfer::default(), to.is_relative());
                if let (Some(along), Some(inward)) = (along, inward) {
                    let list = if to.variable.is_some() {
                        &mut reached
                    } else {
                        &mut open
                    };
                    list.push((link.to, so_far.then(along).then(inward)));
                }
            }
        }
        reached
    }
}

/// `None` if the outcome is not certain.
fn step(
    from: Option<&Declared>,
    to: Option<&Declared>,
    transfer: Transfer,
    relative: bool,
) -> Option<Conversion> {
    let units = from.zip(to).filter(|_| !transfer.suppressed);
    let automatic = match units.map(|(from, to)| relate(&from.unit, &to.unit, relative)) {
        None | Some(Relation::Same(_)) => Conversion::IDENTITY,
        Some(Relation::Convertible(ways)) if ways.len() == 1 => ways[0],
        Some(_) => return None,
    };
    (!transfer.malformed).then(|| automatic.then(transfer.linear.unwrap_or(Conversion::IDENTITY)))
}
