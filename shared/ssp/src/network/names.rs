//! Ties the names in connectors and connections to what they name, or reports that nothing does.

use std::sync::Arc;

use unitcheck_artifact::Document;
use unitcheck_report::{
    Connection, ConnectionStatus, Diagnostic, Endpoint, Report, Rule, Severity, Span,
};

use super::{Cause, Instance, InstanceId, Link, Listed, Network, Port, PortId, runs_backwards};
use crate::implementation::Implementation;
use crate::model::{Connector, Flow, Name, Transfer, ValueType};

/// Keeps the search for misspelt names linear when thousands are wrong.
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(300_000)
    }
}

impl Budget {
    /// Adds the candidate that is nearest to `name`, if it is near.
    pub fn suggest<'a, I: IntoIterator<Item = &'a str>>(
        &mut self,
        finding: Diagnostic,
        name: &str,
        candidates: impl FnOnce() -> I,
    ) -> Diagnostic {
        if self.0 == 0 || name.len() > 200 {
            return finding;
        }
        let (lower, allowed) = (name.to_lowercase(), name.len().div_ceil(4).min(3));
        let near = candidates().into_iter().filter_map(|candidate| {
            self.0 = self.0.saturating_sub(1);
            let is_comparable = candidate.len().abs_diff(name.len()) <= allowed;
            let distance =
                is_comparable.then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))?;
            (distance <= allowed && distance < name.len()).then_some((distance, candidate))
        });
        match near.min() {
            Some((_, nearest)) => finding.help(format!("did you mean `{nearest}`?")),
            None => finding,
        }
    }
}

/// One end of a connection, and its port if it has one.
#[derive(Clone)]
pub(super) struct End {
    pub name: Endpoint,
    pub port: Option<(PortId, Flow)>,
}

impl End {
    pub fn new(owner: Option<&Name>, connector: &str, port: Option<(PortId, Flow)>) -> Self {
        let name = Endpoint {
            component: owner.map(ToString::to_string),
            connector: connector.to_owned(),
            unit: None,
        };
        Self { name, port }
    }
}

/// A connection, but for its ends.
pub(super) struct Wire<'a> {
    pub system: &'a Name,
    pub transfer: Transfer,
    pub span: &'a Span,
    pub document: Option<&'a Document>,
}

pub(super) fn unknown(span: &Span, subject: &str, message: String) -> Diagnostic {
    Diagnostic::new(Rule::UnknownConnector, span.clone(), message).subject(subject)
}

/// The finding for a connector that names no variable.
fn unbound(connector: &Connector, implementation: &Implementation) -> Option<Diagnostic> {
    let name = &connector.name;
    let finding = |message| unknown(&connector.span, name, message).group("no such variable");
    match (implementation, connector.value_type) {
        (Implementation::Fmu(_), _) => Some(finding(format!("`{name}` is no variable of its FMU"))),
        // Of a class, only the `Real` variables are known.
        (Implementation::Class(_), ValueType::Other | ValueType::Unstated) => None,
        (Implementation::Class(_), _) => Some(doubted(finding(format!(
            "no `Real` variable of the Modelica class was found for `{name}`"
        )))),
    }
}

/// That a name was not found in a Modelica class does not prove that it is wrong.
fn doubted(finding: Diagnostic) -> Diagnostic {
    finding
        .severity(Severity::Warning)
        .note("it may be conditional, or come from a library that `--lib` does not give")
}

impl Network {
    /// Gives a component its connectors, each tied to its variable.
    pub(super) fn implement(
        &mut self,
        instance: InstanceId,
        connectors: &[Connector],
        implementation: Option<Arc<Implementation>>,
    ) {
        for connector in connectors {
            let mut port = Port::of(connector, false);
            if let Some(implementation) = implementation.as_ref().filter(|own| !port.bind(own)) {
                let variables = || implementation.names_after("");
                self.unbound
                    .extend(unbound(connector, implementation).map(|finding| {
                        (
                            self.ports.len(),
                            self.comparisons
                                .suggest(finding, &connector.name, variables),
                        )
                    }));
            }
            self.add_port(instance, port, connector.flow);
        }
        self.instances[instance].implementation = implementation;
    }

    /// The element of a system that a connection names.
    pub(super) fn element(
        &mut self,
        system: InstanceId,
        name: &Name,
        span: &Span,
        report: &mut Report,
    ) -> Option<InstanceId> {
        let Instance {
            children,
            name: own,
            ..
        } = &self.instances[system];
        // Some tools name the system where the standard leaves the element out.
        let found = children
            .get(name)
            .copied()
            .or((own == name).then_some(system));
        if found.is_none() {
            let finding = unknown(span, name, format!("the system has no element `{name}`"));
            let candidates = || children.keys().map(|key| &**key);
            report.push(self.comparisons.suggest(finding, name, candidates));
        }
        found
    }

    /// The connector of an element that a connection names.
    pub(super) fn port(
        &mut self,
        instance: InstanceId,
        name: &Name,
        span: &Span,
        report: &mut Report,
    ) -> Option<(PortId, Flow)> {
        let found = self.connector(instance, name);
        let owner = &self.instances[instance];
        let may_exist = owner.is_unread && (self.is_osp || owner.connectors.is_empty());
        if found.is_none() && !may_exist {
            let message = format!("`{}` has no connector `{name}`", owner.name);
            let finding = unknown(span, &format!("{}.{name}", owner.name), message).label(
                owner.span.clone(),
                format!("`{}` is declared here", owner.name),
            );
            let finding = match owner.implementation.as_deref() {
                Some(Implementation::Class(_)) => doubted(finding),
                _ => finding,
            };
            let candidates = || {
                let variables = owner
                    .implementation
                    .iter()
                    .flat_map(|own| own.names_after(""));
                owner.connectors.keys().map(|key| &**key).chain(variables)
            };
            report.push(self.comparisons.suggest(finding, name, candidates));
        }
        found
    }

    /// The standard does not say whether indices start at 0 or 1, so both are accepted.
    pub(super) fn check_indices(
        &self,
        port: PortId,
        indices: &[u64],
        end: &End,
        span: &Span,
    ) -> Option<Diagnostic> {
        let Port {
            shape,
            name,
            span: declared,
            ..
        } = &self.ports[port];
        let shape = shape.as_ref()?;
        let is_beyond =
            |(index, size): (&u64, &Option<u64>)| size.is_some_and(|size| *index > size);
        if indices.len() <= shape.len() && !indices.iter().zip(shape).any(is_beyond) {
            return None;
        }
        let sizes: Vec<_> = shape
            .iter()
            .map(|size| size.map_or(":".into(), |size| size.to_string()))
            .collect();
        let fact = match sizes.is_empty() {
            true => format!("`{name}` is a scalar"),
            false => format!("`{name}` has the size [{}]", sizes.join(", ")),
        };
        let subject = end.name.name();
        let finding = unknown(span, &subject, format!("there is no `{subject}`: {fact}"));
        Some(finding.label(declared.clone(), fact))
    }

    /// The link between two ends. If one has no port, the connection is listed as unknown.
    pub(super) fn link(
        &self,
        mut ends: [End; 2],
        wire: &Wire,
        report: &mut Report,
    ) -> Option<Link> {
        if runs_backwards(
            ends.each_ref()
                .map(|end| end.port.map_or(Flow::Either, |(_, flow)| flow)),
        ) {
            ends.reverse();
        }
        if let [Some((from, _)), Some((to, _))] = ends.each_ref().map(|end| end.port) {
            let listed = Listed {
                system: wire.system.clone(),
                ends: ends.map(|end| end.name),
                document: wire.document.cloned(),
            };
            return Some(Link {
                from,
                to,
                transfer: wire.transfer,
                span: wire.span.clone(),
                cause: Cause::Connection(Box::new(listed)),
            });
        }
        let [from, to] = ends.map(|End { name, port }| {
            let unit = port.and_then(|(port, _)| self.ports[port].unit.as_ref());
            Endpoint {
                unit: unit.map(|declared| declared.unit.name.to_string()),
                ..name
            }
        });
        report.connections.push(Connection {
            span: wire.span.clone(),
            system: wire.system.to_string(),
            from,
            to,
            status: ConnectionStatus::Unknown,
            factor: None,
            offset: None,
        });
        None
    }
}
