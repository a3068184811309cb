//! Each connector against what it stands for, and against what it is tied to.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use unitcheck_report::{Diagnostic, Rule, Severity};

use super::relation::relate_with_angles;
use super::transfer::in_words;
use super::turns::Angles;
use super::{Relation, Rules, relate};
use crate::model::{Declared, Flow};
use crate::network::{Link, Network, Port, PortId};

impl Rules<'_> {
    /// Exporters list connectors for their own settings, which do no harm while nothing uses them.
    pub(super) fn unbound_connectors(&mut self) {
        let Network {
            unbound,
            links,
            ports,
            ..
        } = self.network;
        if unbound.is_empty() {
            return;
        }
        let used: FxHashSet<_> = links.iter().flat_map(|link| [link.from, link.to]).collect();
        self.report.extend(unbound.iter().map(|(port, finding)| {
            match used.contains(port) || ports[*port].unit.is_some() {
                true => finding.clone(),
                false => finding
                    .clone()
                    .severity(Severity::Warning)
                    .group("no such name, and unused"),
            }
        }));
    }

    pub(super) fn connectors(&mut self) {
        for port in &self.network.ports {
            if let (Some(stated), Some(variable)) = (&port.unit, &port.variable)
                && let Some(own) = variable.unit.as_ref().filter(|own| own.span != stated.span)
            {
                let (sends, relative) =
                    (variable.flow == Flow::Out, variable.relative == Some(true));
                self.compare(stated, own, "its variable", sends, relative);
            }
        }
        self.shared_outputs();
    }

    /// A connector of a dictionary reference, or of a component that is a system in another file.
    pub(super) fn stand_in(&mut self, link: &Link, inner: PortId) {
        let sends = link.from == inner;
        let outer = if sends { link.to } else { link.from };
        if let (Some(stated), Some(own)) = (self.network.unit(outer), self.network.unit(inner)) {
            self.compare(
                stated,
                own,
                "what it stands for",
                sends,
                self.is_relative(inner),
            );
        }
    }

    /// `sends` says that values run from `own` to the connector.
    fn compare(
        &mut self,
        stated: &Declared,
        own: &Declared,
        noun: &str,
        sends: bool,
        relative: bool,
    ) {
        let (name, unit, own_unit) = (&stated.owner, &stated.unit.name, &own.unit.name);
        let difference = match unit == own_unit {
            true => format!("the connector `{name}` and {noun} go by two definitions of `{unit}`"),
            false => {
                format!("the connector `{name}` is in `{unit}`, but {noun} is in `{own_unit}`")
            }
        };
        let (from, to) = if sends { (own, stated) } else { (stated, own) };
        let finding = |rule, message| Diagnostic::new(rule, stated.span.clone(), message);
        let finding = match relate_with_angles([&from.unit, &to.unit], relative, self.units) {
            (Relation::Incompatible, _) => finding(Rule::ConnectorMismatch, difference),
            (_, Angles::Turns(_)) => {
                finding(Rule::RadianMismatch, difference).note("one turn is 2 pi radians")
            }
            (_, Angles::Ratio) => finding(Rule::RadianMismatch, difference)
                .note("no factor relates a ratio to an angle"),
            (Relation::Convertible(conversions), angles) => {
                let needed = match (&conversions[..], angles) {
                    ([only], Angles::Agree) => in_words(*only),
                    _ => "a conversion".to_owned(),
                };
                self.unconverted(finding(
                    Rule::ConversionRequired,
                    format!("{difference}, which needs {needed}"),
                ))
            }
            (Relation::Same(_) | Relation::Unknown, _) => return,
        };
        let finding = finding
            .subject(&**name)
            .group(format!("`{unit}` for `{own_unit}`"))
            .help(format!(
                "if the values are in `{own_unit}`, leave the connector's unit out; else correct {noun}"
            ));
        self.report.push(self.with_origins(finding, [stated, own]));
    }

    pub(super) fn ambiguities(&mut self) {
        for ambiguity in self.network.deduction.ambiguities() {
            let finding = self.ambiguous(ambiguity.port, ambiguity.origins);
            let help = "correct the connections or, if they are right, state the unit";
            self.report
                .extend(finding.map(|finding| finding.help(help)));
        }
    }

    /// A component's output without a unit may be a mere number, such as a constant zero, so
    /// receivers of two dimensions are suspicious but prove nothing.
    fn shared_outputs(&mut self) {
        let ports = &self.network.ports;
        let is_bare = |port: &Port| !port.is_relay && port.unit.is_none() && port.may_have_unit();
        let mut receivers: BTreeMap<PortId, Vec<(PortId, &Declared)>> = BTreeMap::new();
        for link in self
            .network
            .links
            .iter()
            .filter(|link| link.transfer.linear.is_none())
        {
            if let Some(unit) = ports[link.to]
                .unit
                .as_ref()
                .filter(|_| is_bare(&ports[link.from]))
            {
                receivers
                    .entry(link.from)
                    .or_default()
                    .push((link.to, unit));
            }
        }
        for (port, receivers) in receivers {
            let (first, unit) = receivers[0];
            let disagrees = |(_, other): &&(PortId, &Declared)| {
                matches!(
                    relate(&unit.unit, &other.unit, false),
                    Relation::Incompatible | Relation::Convertible(_)
                )
            };
            let finding = receivers
                .iter()
                .find(disagrees)
                .and_then(|&(other, _)| self.ambiguous(port, [first, other]));
            self.report.extend(finding.map(|finding| {
                finding
                    .severity(Severity::Warning)
                    .note("each receiver takes the same number in its own unit")
            }));
        }
    }

    fn ambiguous(&self, port: PortId, origins: [PortId; 2]) -> Option<Diagnostic> {
        let Port { name, span, .. } = &self.network.ports[port];
        let [first, second] = origins.map(|origin| self.network.ports[origin].unit.as_ref());
        let origins = [first?, second?];
        let [first, second] = origins.map(|origin| &origin.unit.name);
        let message = format!("`{name}` has no unit, and is tied to both `{first}` and `{second}`");
        let finding = Diagnostic::new(Rule::AmbiguousUnit, span.clone(), message).subject(&**name);
        Some(self.with_origins(finding, origins))
    }
}
