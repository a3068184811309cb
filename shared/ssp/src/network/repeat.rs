//! Keeps the work linear when systems are used again and again, as in a hierarchy with two
//! instances at each of twenty levels: past a budget, an instance is a copy of the first one's
//! connectors, with the units that they get from inside.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::deduce::Inside;
use super::{InstanceId, Network, Port};
use crate::limits;
use crate::model::{Flow, Name, System};

#[derive(Default)]
pub(super) struct Repetitions {
    /// The systems that have an instance, each with its outline if a copy can stand for it.
    instantiated: FxHashMap<*const System, Option<Outline>>,
    /// The size of all instances but the first of each system.
    work: usize,
    /// Rises whenever something is built whose check depends on the systems around it.
    dependencies: usize,
}

/// A system as seen from outside.
struct Outline {
    original: InstanceId,
    ports: Vec<Port>,
    /// Connectors that are tied to each other and have no unit share a port.
    connectors: Vec<(Name, usize, Flow)>,
}

impl Repetitions {
    pub fn begin(&mut self, system: &Arc<System>) -> usize {
        if self.instantiated.contains_key(&Arc::as_ptr(system)) {
            let elements = system
                .elements
                .iter()
                .map(|element| 1 + element.header().connectors.len());
            self.work += 1
                + system.header.connectors.len()
                + elements.sum::<usize>()
                + system.connections.len();
        }
        self.dependencies
    }

    pub fn depends_on_context(&mut self) {
        self.dependencies += 1;
    }

    pub fn is_beyond_limit(&self, system: &Arc<System>) -> bool {
        self.work > limits::REPETITIONS && self.instantiated.contains_key(&Arc::as_ptr(system))
    }

    /// `mark` is what `begin` gave.
    pub fn end(
        &mut self,
        mark: usize,
        system: &Arc<System>,
        instance: InstanceId,
        network: &mut Network,
    ) {
        let is_self_contained = mark == self.dependencies;
        let entry = self.instantiated.entry(Arc::as_ptr(system));
        entry.or_insert_with(|| is_self_contained.then(|| Outline::of(system, instance, network)));
    }

    /// Makes `instance` a copy, if the budget is spent and that changes no finding.
    pub fn copy(&self, system: &Arc<System>, instance: InstanceId, network: &mut Network) -> bool {
        let outline = self
            .instantiated
            .get(&Arc::as_ptr(system))
            .and_then(Option::as_ref);
        let Some(outline) = outline.filter(|_| self.work > limits::LISTED_REPETITIONS) else {
            return false;
        };
        let first = network.ports.len();
        network.ports.extend(outline.ports.iter().cloned());
        let children = network.instances[outline.original].children.clone();
        let copy = &mut network.instances[instance];
        let connectors = outline.connectors.iter();
        copy.connectors
            .extend(connectors.map(|(name, port, flow)| (name.clone(), (first + port, *flow))));
        copy.children = children;
        copy.is_copy = true;
        true
    }
}

impl Outline {
    fn of(system: &System, original: InstanceId, network: &mut Network) -> Self {
        let (mut ports, mut connectors) = (Vec::new(), Vec::new());
        let mut shared = FxHashMap::default();
        for connector in &system.header.connectors {
            let (id, flow) = network.instances[original].connectors[&connector.name];
            let mut port = network.ports[id].clone();
            let mut index = ports.len();
            match network.deduction.inside(&network.ports, id) {
                Inside::Known(origin) => {
                    let origin = &network.ports[origin];
                    port.unit = origin.unit.clone();
                    port.variable = origin.variable.clone();
                }
                Inside::Open(class) => index = *shared.entry(class).or_insert(index),
                Inside::None => port.is_relay = false,
            }
            if index == ports.len() {
                ports.push(port);
            }
            connectors.push((connector.name.clone(), index, flow));
        }
        Self {
            original,
            ports,
            connectors,
        }
    }
}
