//! Each system: its diagram, and the table of its connections.

use std::collections::HashMap;
use std::io::{self, Write};

use super::{Text, diagram};
use crate::output::text::{conversion, count};
use crate::{Connection, ConnectionStatus, Report, System};

/// After this many systems, only those with a mismatch start unfolded.
const FEW_SYSTEMS: usize = 4;
/// A longer table starts folded.
const FEW_ROWS: usize = 12;

const STATUSES: [(ConnectionStatus, &str); 5] = [
    (ConnectionStatus::Same, "the units agree"),
    (ConnectionStatus::Converted, "the value is converted"),
    (ConnectionStatus::Assumed, "one end has no unit"),
    (ConnectionStatus::Unknown, "could not be judged"),
    (ConnectionStatus::Mismatch, "the connection is wrong"),
];

pub(super) fn section(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    if report.systems.is_empty() {
        return Ok(());
    }
    let mut by_system = HashMap::<_, Vec<&Connection>>::new();
    for connection in &report.connections {
        let key = (connection.span.source().name(), &connection.system);
        by_system.entry(key).or_default().push(connection);
    }
    writeln!(
        out,
        r#"<section id="systems"><h2>Systems and their subsystems</h2>"#
    )?;
    write!(out, r#"<p class="legend key">"#)?;
    for (status, meaning) in STATUSES {
        let name = status.name();
        write!(
            out,
            r#"<span class="{name}">{name} <i>{meaning}</i></span>"#
        )?;
    }
    writeln!(out, "</p>")?;
    for (at, system) in report.systems.iter().enumerate() {
        let connections = by_system.remove(&(system.span.source().name(), &system.name));
        let connections = connections.unwrap_or_default();
        let is_open = at < FEW_SYSTEMS
            || (connections.iter()).any(|c| c.status == ConnectionStatus::Mismatch);
        write!(out, r#"<details class="card system"{}>"#, open(is_open))?;
        heading(system, &connections, out)?;
        diagram::write(&system.components, &connections, out)?;
        table(&connections, out)?;
        writeln!(out, "</details>")?;
    }
    writeln!(out, "</section>")
}

fn open(is_open: bool) -> &'static str {
    if is_open { " open" } else { "" }
}

fn heading(system: &System, connections: &[&Connection], out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        r#"<summary><b>{}</b> <span class="dim">{}, {}</span><span class="legend">"#,
        Text(&system.name),
        Text(&system.span.source().name()),
        count(system.components.len(), ("component", "components")),
    )?;
    for (status, _) in STATUSES {
        let name = status.name();
        if let count @ 1.. = connections.iter().filter(|c| c.status == status).count() {
            write!(out, r#"<span class="{name}">{count} {name}</span>"#)?;
        }
    }
    writeln!(out, "</span></summary>")
}

fn table(connections: &[&Connection], out: &mut dyn Write) -> io::Result<()> {
    if connections.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        r#"<details class="connections"{}><summary>{}</summary><table>
<thead><tr><th>Status<th>From<th>Unit<th>To<th>Unit<th>Conversion<th>Line</thead><tbody>"#,
        open(connections.len() <= FEW_ROWS),
        count(connections.len(), ("connection", "connections")),
    )?;
    for connection in connections {
        let status = connection.status.name();
        write!(out, r#"<tr><td class="{status}">{status} "#)?;
        for end in [&connection.from, &connection.to] {
            let unit = end.unit.as_deref().unwrap_or_default();
            write!(out, "<td>{} <td>{} ", Text(&end.name()), Text(unit))?;
        }
        let conversion = conversion(connection).unwrap_or_default();
        writeln!(out, "<td>{conversion} <td>{}", connection.span.start().line)?;
    }
    writeln!(out, "</tbody></table></details>")
}
