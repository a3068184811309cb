//! Each connection: its units, and what the variables behind its ends say beside them.

use unitcheck_report::{Connection, ConnectionStatus, Diagnostic, Endpoint, Rule, Severity};
use unitcheck_units::quantities_conflict;

use super::transfer::{Judgement, Passage, Route, Side};
use super::{Relation, Rules, relate};
use crate::implementation::Variable;
use crate::model::{Declared, Flow, Site, ValueType};
use crate::network::{Cause, Link, Listed, Origin, PortId};

/// One end of a connection, or of one member of a connection between groups.
struct End<'a> {
    name: Endpoint,
    unit: Option<&'a Declared>,
    may_have_unit: bool,
    /// The variable that the values come from, or go to.
    variable: Option<&'a Variable>,
    /// That or another variable that they reach says that they are differences.
    is_relative: bool,
}

impl<'a> Rules<'a> {
    pub(super) fn connections(&mut self) {
        for link in &self.network.links {
            match &link.cause {
                Cause::StandsFor(inner) => self.stand_in(link, *inner),
                Cause::Connection(listed) if self.group_connection(link, listed).is_none() => {
                    self.plain_connection(link, listed);
                }
                Cause::Connection(_) => {}
            }
        }
    }

    pub(super) fn variable(&self, port: Option<PortId>) -> Option<&'a Variable> {
        self.network.ports[port?].variable.as_deref()
    }

    pub(super) fn is_relative(&self, port: PortId) -> bool {
        self.variable(self.backing.nearest(port))
            .is_some_and(|variable| variable.relative == Some(true))
    }

    fn has_members(&self, port: PortId) -> bool {
        let port = &self.network.ports[self.backing.nearest(port).unwrap_or(port)];
        port.group.is_some() || port.value_type == ValueType::Structured
    }

    fn plain_connection(&mut self, link: &Link, listed: &Listed) {
        let ports = [link.from, link.to];
        let backers = [self.backing.sender(link.from), Some(link.to)];
        let ends = [0, 1].map(|side| End {
            name: listed.ends[side].clone(),
            unit: self.network.unit(ports[side]),
            may_have_unit: self.network.ports[ports[side]].may_have_unit()
                || self.has_members(ports[side]),
            variable: self.variable(backers[side]),
            is_relative: self.is_relative(ports[side]),
        });
        let subject = subject(&ends);
        let is_ambiguous =
            |&port: &PortId| self.network.deduction.origin(port) == Origin::Ambiguous;
        let judgement = match ports.iter().any(is_ambiguous) {
            true => Judgement::new(ConnectionStatus::Mismatch, None),
            false => self.judge_ends(&ends, link, &subject, Route::Connection),
        };
        let is_writable =
            self.conversions.is_some() && ports.iter().all(|&port| self.states_true_unit(port));
        if let (Some(conversions), Some(document)) = (&mut self.conversions, &listed.document) {
            let site = Site {
                document: document.clone(),
                span: link.span.clone(),
            };
            conversions.element(&site, &subject, judgement.explicit.filter(|_| is_writable));
        }
        self.list(ends, link, listed, &judgement);
    }

    /// A master that converts nothing passes on the variable's number, whatever its connector says.
    fn states_true_unit(&self, port: PortId) -> bool {
        let port = &self.network.ports[self.backing.nearest(port).unwrap_or(port)];
        match (
            &port.unit,
            port.variable
                .as_ref()
                .and_then(|variable| variable.unit.as_ref()),
        ) {
            (Some(stated), Some(own)) => {
                matches!(relate(&stated.unit, &own.unit, false), Relation::Same(_))
            }
            _ => true,
        }
    }

    /// Judges a connection between terminals or Modelica connectors. `None` if it is not one.
    fn group_connection(&mut self, link: &Link, listed: &Listed) -> Option<()> {
        let (from, to) = (
            self.backing.nearest(link.from)?,
            self.backing.nearest(link.to)?,
        );
        let ports = &self.network.ports;
        let sides = [ports[from].group.as_ref()?, ports[to].group.as_ref()?];
        if from == to {
            // It only leads the group to a system's connector, and is judged where it arrives.
            self.list(
                bare_ends(listed),
                link,
                listed,
                &Judgement::new(ConnectionStatus::Same, None),
            );
            return Some(());
        }
        let pairing = sides[0].1.pair(&sides[1].1);
        // FMI calls its matching rules guidance.
        let unmatched = pairing
            .unmatched
            .iter()
            .map(|(group, member)| group.unmatched(member, &link.span));
        self.report
            .extend(unmatched.map(|finding| finding.severity(Severity::Warning)));
        if pairing.pairs.is_empty() && pairing.unmatched.is_empty() && !pairing.has_gaps {
            let [from, to] = listed.ends.each_ref().map(Endpoint::name);
            let message = format!("`{from}` and `{to}` have no member in common");
            let finding = Diagnostic::new(Rule::UnknownConnector, link.span.clone(), message);
            self.report.push(
                finding
                    .severity(Severity::Warning)
                    .subject(format!("{from} -> {to}")),
            );
        }
        if pairing.has_gaps || pairing.pairs.is_empty() {
            self.list(
                bare_ends(listed),
                link,
                listed,
                &Judgement::new(ConnectionStatus::Unknown, None),
            );
        }
        for names in pairing.pairs {
            let variables = [0, 1].map(|side| sides[side].0.variable(names[side]));
            let mut ends = [0, 1].map(|side| {
                member_end(
                    &listed.ends[side],
                    &sides[side].1.name,
                    names[side],
                    variables[side].as_ref(),
                )
            });
            let flow = |end: &End| end.variable.map_or(Flow::Either, |variable| variable.flow);
            if crate::network::runs_backwards(ends.each_ref().map(flow)) {
                ends.reverse();
            }
            let judgement = self.judge_ends(&ends, link, &subject(&ends), Route::Member);
            self.list(ends, link, listed, &judgement);
        }
        Some(())
    }

    fn judge_ends(
        &mut self,
        ends: &[End; 2],
        link: &Link,
        subject: &str,
        route: Route,
    ) -> Judgement {
        if ends.iter().all(|end| !end.may_have_unit) {
            return Judgement::new(ConnectionStatus::Same, None);
        }
        let names = ends.each_ref().map(|end| end.name.name());
        let [from, to] = [0, 1].map(|side| Side {
            name: &names[side],
            unit: ends[side].unit,
            variable: ends[side].variable,
        });
        let passage = Passage {
            route,
            from,
            to,
            relative: ends.iter().any(|end| end.is_relative),
            transfer: link.transfer,
            span: &link.span,
            subject,
        };
        let mut judgement = self.judge(&passage);
        if let [Some(from), Some(to)] = ends.each_ref().map(|end| end.variable)
            && judgement.status != ConnectionStatus::Mismatch
            && !link.transfer.is_manual()
        {
            if let Some(finding) = relative_mismatch([from, to], &passage) {
                if finding.severity == Severity::Error {
                    judgement = Judgement::new(ConnectionStatus::Mismatch, None);
                }
                self.report.push(finding);
            }
            self.report.extend(quantity_mismatch([from, to], &passage));
        }
        judgement
    }

    fn list(&mut self, ends: [End; 2], link: &Link, listed: &Listed, judgement: &Judgement) {
        let [from, to] = ends.map(|end| Endpoint {
            unit: end.unit.map(|declared| declared.unit.name.to_string()),
            ..end.name
        });
        let applied = judgement
            .applied
            .filter(|own| own.factor.is_finite() && own.offset.is_finite());
        self.report.connections.push(Connection {
            span: link.span.clone(),
            system: listed.system.to_string(),
            from,
            to,
            status: judgement.status,
            factor: applied.map(|applied| applied.factor),
            offset: applied.map(|applied| applied.offset),
        });
    }
}

fn subject(ends: &[End; 2]) -> String {
    format!("{} -> {}", ends[0].name.name(), ends[1].name.name())
}

fn bare_ends<'a>(listed: &Listed) -> [End<'a>; 2] {
    listed.ends.clone().map(|name| End {
        name,
        unit: None,
        may_have_unit: false,
        variable: None,
        is_relative: false,
    })
}

/// The end for the variable `name`, a member of `group`, which is connected as `whole`.
fn member_end<'a>(
    whole: &Endpoint,
    group: &str,
    name: &str,
    variable: Option<&'a Variable>,
) -> End<'a> {
    let connector = match name
        .strip_prefix(group)
        .filter(|rest| rest.starts_with(['.', '[']))
    {
        Some(rest) => format!("{}{rest}", whole.connector),
        None => format!("{}.{name}", whole.connector),
    };
    End {
        name: Endpoint {
            connector,
            ..whole.clone()
        },
        unit: variable.and_then(|variable| variable.unit.as_ref()),
        may_have_unit: variable.is_none_or(|variable| variable.is_float),
        variable,
        is_relative: variable.is_some_and(|variable| variable.relative == Some(true)),
    }
}

fn relative_mismatch(variables: [&Variable; 2], passage: &Passage) -> Option<Diagnostic> {
    let relative = [variables[0].relative?, variables[1].relative?];
    if relative[0] == relative[1] {
        return None;
    }
    let kinds = relative.map(|relative| {
        if relative {
            "a difference"
        } else {
            "an absolute value"
        }
    });
    let Passage {
        from,
        to,
        span,
        subject,
        ..
    } = passage;
    let message = format!(
        "`{}`, {}, is connected to `{}`, {}",
        from.name, kinds[0], to.name, kinds[1]
    );
    let mut finding = Diagnostic::new(Rule::ConnectionMismatch, (*span).clone(), message)
        .subject(*subject)
        .group("`relativeQuantity` differs")
        .help("if both are of one kind, correct the `relativeQuantity` that is wrong");
    let units = from.unit.zip(to.unit);
    if !units.is_some_and(|(from, to)| {
        matches!(
            relate(&from.unit, &to.unit, false),
            Relation::Convertible(_)
        )
    }) {
        finding = finding
            .severity(Severity::Warning)
            .note("the value is copied, since the units need no conversion");
    }
    for (variable, kind) in variables.into_iter().zip(kinds) {
        finding = finding.label(
            variable.span.clone(),
            format!("`{}` is {kind}", variable.name),
        );
    }
    Some(finding)
}

fn quantity_mismatch(variables: [&Variable; 2], passage: &Passage) -> Option<Diagnostic> {
    let quantities = [
        variables[0].quantity.as_ref()?,
        variables[1].quantity.as_ref()?,
    ];
    if passage.transfer.transforms() || !quantities_conflict(quantities[0], quantities[1]) {
        return None;
    }
    let Passage {
        from,
        to,
        span,
        subject,
        ..
    } = passage;
    let [sent, received] = quantities;
    let message = format!(
        "`{}` is a `{sent}`, but is connected to `{}`, a `{received}`",
        from.name, to.name
    );
    let mut finding = Diagnostic::new(Rule::QuantityMismatch, (*span).clone(), message)
        .subject(*subject)
        .group(format!("`{sent}` to `{received}`"));
    for (variable, quantity) in variables.into_iter().zip(quantities) {
        finding = finding.label(
            variable.span.clone(),
            format!("`{}` has the quantity `{quantity}`", variable.name),
        );
    }
    Some(finding)
}
