//! One root system with everything in it instantiated: ports, and the links between them.

mod backing;
mod build;
mod deduce;
mod names;
mod osp;
mod repeat;

use std::sync::Arc;

pub use backing::Backing;
pub use build::of_description;
pub use deduce::{Deduction, Origin};
pub use names::Budget;
pub use osp::of_osp;
use rustc_hash::FxHashMap;
use unitcheck_artifact::Document;
use unitcheck_report::{Diagnostic, Endpoint, Span};

use crate::group::Group;
use crate::implementation::{Implementation, Variable};
use crate::model::{
    Connector, Declared, Flow, Mapping, Name, ParameterSet, Site, Transfer, ValueType,
};

pub type PortId = usize;
pub type InstanceId = usize;

#[derive(Default)]
pub struct Network {
    pub ports: Vec<Port>,
    pub links: Vec<Link>,
    pub instances: Vec<Instance>,
    /// In rising order of precedence.
    pub bindings: Vec<AppliedBinding>,
    pub deduction: Deduction,
    /// The connectors that name nothing, each with its finding.
    pub unbound: Vec<(PortId, Diagnostic)>,
    /// Its master converts nothing, and has no `LinearTransformation` on connections.
    pub is_osp: bool,
    /// How many more names may be compared in the search for a misspelt one.
    comparisons: names::Budget,
}

/// A connector of one instance.
#[derive(Clone)]
pub struct Port {
    pub name: Name,
    pub span: Span,
    pub value_type: ValueType,
    /// What the connector states, or else its variable.
    pub unit: Option<Declared>,
    pub shape: Option<Vec<Option<u64>>>,
    /// It only passes values on: it belongs to a system or to a dictionary.
    pub is_relay: bool,
    pub variable: Option<Arc<Variable>>,
    pub group: Option<(Arc<Implementation>, Arc<Group>)>,
}

impl Port {
    fn of(connector: &Connector, is_relay: bool) -> Self {
        Self {
            name: connector.name.clone(),
            span: connector.span.clone(),
            value_type: connector.value_type,
            unit: connector.unit.clone(),
            shape: Some(connector.shape.clone()).filter(|shape| !shape.is_empty()),
            is_relay,
            variable: None,
            group: None,
        }
    }

    /// Whether its unit is that of what it is connected to.
    pub fn is_open(&self) -> bool {
        self.is_relay && self.unit.is_none() && self.may_have_unit()
    }

    pub fn may_have_unit(&self) -> bool {
        matches!(self.value_type, ValueType::Float | ValueType::Unstated)
    }

    /// Its variable says that its values are differences.
    pub fn is_relative(&self) -> bool {
        self.variable
            .as_ref()
            .is_some_and(|own| own.relative == Some(true))
    }

    /// Ties it to the variable or the group of its name. False if there is none.
    fn bind(&mut self, implementation: &Arc<Implementation>) -> bool {
        let variable = implementation.variable(&self.name);
        if let Some(variable) = &variable {
            self.unit = self.unit.take().or_else(|| variable.unit.clone());
            self.shape = self.shape.take().or_else(|| variable.shape.clone());
            if self.value_type == ValueType::Unstated {
                self.value_type = if variable.is_float {
                    ValueType::Float
                } else {
                    ValueType::Other
                };
            }
        } else {
            let group = implementation.group(&self.name, &self.span);
            self.group = group.map(|group| (implementation.clone(), group));
        }
        self.variable = variable.map(Arc::new);
        self.variable.is_some() || self.group.is_some()
    }
}

/// Values pass from one port to another.
pub struct Link {
    pub from: PortId,
    pub to: PortId,
    pub transfer: Transfer,
    pub span: Span,
    pub cause: Cause,
}

pub enum Cause {
    Connection(Box<Listed>),
    /// A connector with a unit of its own stands for this port, of a dictionary or a nested file.
    StandsFor(PortId),
}

/// A connection as the user wrote it.
pub struct Listed {
    pub system: Name,
    /// From and to.
    pub ends: [Endpoint; 2],
    /// The file, if a transformation can be written into it.
    pub document: Option<Document>,
}

/// A component, a system or a dictionary at one place in the hierarchy.
pub struct Instance {
    pub name: Name,
    pub span: Span,
    pub connectors: FxHashMap<Name, (PortId, Flow)>,
    pub children: Arc<FxHashMap<Name, InstanceId>>,
    pub implementation: Option<Arc<Implementation>>,
    /// It has a source that was not read, so it may have more than its connectors.
    pub is_unread: bool,
    /// Its children are those of an earlier instance of the same system.
    pub is_copy: bool,
}

pub struct AppliedBinding {
    pub instance: InstanceId,
    pub prefix: Name,
    pub set: Arc<ParameterSet>,
    pub mapping: Option<Arc<Mapping>>,
    pub site: Site,
}

impl Network {
    /// The unit of a port, stated or deduced.
    pub fn unit(&self, port: PortId) -> Option<&Declared> {
        match self.deduction.origin(port) {
            Origin::Port(origin) => self.ports[origin].unit.as_ref(),
            Origin::Own => self.ports[port].unit.as_ref(),
            Origin::Ambiguous => None,
        }
    }

    fn add_instance(&mut self, name: &Name, span: &Span) -> InstanceId {
        self.instances.push(Instance {
            name: name.clone(),
            span: span.clone(),
            connectors: FxHashMap::default(),
            children: Arc::default(),
            implementation: None,
            is_unread: false,
            is_copy: false,
        });
        self.instances.len() - 1
    }

    fn add_port(&mut self, instance: InstanceId, port: Port, flow: Flow) -> PortId {
        let id = self.ports.len();
        let flow = match (flow, &port.variable) {
            (Flow::Either, Some(variable)) => variable.flow,
            _ => flow,
        };
        self.instances[instance]
            .connectors
            .insert(port.name.clone(), (id, flow));
        self.ports.push(port);
        id
    }

    /// The connector of this name. A variable needs none to be connected, as most masters agree.
    fn connector(&mut self, instance: InstanceId, name: &Name) -> Option<(PortId, Flow)> {
        let owner = &self.instances[instance];
        if let Some(&found) = owner.connectors.get(name) {
            return Some(found);
        }
        let mut port = Port::of(&Connector::bare(name, &owner.span), false);
        port.bind(owner.implementation.as_ref()?).then_some(())?;
        self.add_port(instance, port, Flow::Either);
        self.instances[instance].connectors.get(name).copied()
    }
}

/// Whether values run from the second of two ends to the first. Flows are seen from outside.
pub fn runs_backwards(flows: [Flow; 2]) -> bool {
    flows[0] != flows[1] && (flows[0] == Flow::In || flows[1] == Flow::Out)
}
