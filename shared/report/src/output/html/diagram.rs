//! A system as SVG. Connections of one status between two components share a line.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use super::Text;
use super::layout::{Cell, Edge, Layout, Route, Size};
use crate::output::text::conversion;
use crate::{Component, Connection, ConnectionStatus, Endpoint};

const MOST_COMPONENTS: usize = 300;
const MOST_LINES: usize = 1500;
const LABEL_LINES: usize = 3;
const LONGEST_TEXT: usize = 32;
/// The advance of the page's monospace font at 13 and at 11 pixels, and the height of a label line.
const NAME_CHAR: f64 = 7.9;
const SMALL_CHAR: f64 = 6.7;
const LINE: f64 = 14.0;
/// The width that a box needs for each line that meets it.
const PORT: f64 = 12.0;

struct Node<'a> {
    name: &'a str,
    detail: &'a str,
    /// Not a component: the system's own connectors, or a name that nothing has.
    is_outline: bool,
}

struct Bundle<'a> {
    from: usize,
    to: usize,
    status: ConnectionStatus,
    connections: Vec<&'a Connection>,
    label: Vec<String>,
}

pub(super) fn write(
    components: &[Component],
    connections: &[&Connection],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (nodes, bundles) = graph(components, connections);
    if nodes.is_empty() {
        return Ok(());
    }
    let Some(layout) = arrange(&nodes, &bundles) else {
        return writeln!(
            out,
            r#"<p class="dim">This system is too large to draw.</p>"#
        );
    };
    let Size { width, height } = layout.size;
    writeln!(
        out,
        r#"<div class="diagram"><div class="zoom"><button value="0.8" aria-label="Zoom out">&minus;</button><button value="1.25" aria-label="Zoom in">+</button><button value="0">fit</button></div>
<div class="canvas"><svg role="img" aria-label="Components and their connections" viewBox="0 0 {width:.0} {height:.0}" style="width:clamp({least:.0}px,100%,{width:.0}px)">"#,
        least = width * 0.75,
    )?;
    let ports = ports(&layout);
    for (at, (bundle, route)) in bundles.iter().zip(&layout.routes).enumerate() {
        bundle.write(&layout, route, [ports[&(at, 0)], ports[&(at, 1)]], out)?;
    }
    for (at, (node, cell)) in nodes.iter().zip(&layout.cells).enumerate() {
        node.write(at, cell, out)?;
    }
    writeln!(out, "</svg></div></div>")
}

fn arrange(nodes: &[Node<'_>], bundles: &[Bundle<'_>]) -> Option<Layout> {
    if nodes.len() > MOST_COMPONENTS || bundles.len() > MOST_LINES {
        return None;
    }
    let mut sizes: Vec<Size> = nodes.iter().map(Node::size).collect();
    let mut needed = vec![0.0; nodes.len()];
    for node in bundles.iter().flat_map(|bundle| [bundle.from, bundle.to]) {
        needed[node] += PORT;
        sizes[node].width = sizes[node].width.max(needed[node]);
    }
    let edges: Vec<Edge> = bundles.iter().map(Bundle::edge).collect();
    Layout::new(&sizes, &edges)
}

fn graph<'a>(
    components: &'a [Component],
    connections: &[&'a Connection],
) -> (Vec<Node<'a>>, Vec<Bundle<'a>>) {
    let (mut nodes, mut places) = (Vec::new(), HashMap::new());
    for component in components {
        places.insert(Ok(component.name.as_str()), nodes.len());
        let source = component.source.as_deref().unwrap_or_default();
        nodes.push(Node {
            name: &component.name,
            detail: source.rsplit('/').next().unwrap_or(source),
            is_outline: false,
        });
    }
    let mut place = |end: &'a Endpoint, side: &'static str| {
        let key = end.component.as_deref().ok_or(side);
        *places.entry(key).or_insert_with(|| {
            nodes.push(Node {
                name: key.unwrap_or(side),
                detail: key.map_or("of the system", |_| "not found"),
                is_outline: true,
            });
            nodes.len() - 1
        })
    };
    let mut shared = BTreeMap::<_, Vec<_>>::new();
    for &connection in connections {
        let from = place(&connection.from, "inputs");
        let key = (from, place(&connection.to, "outputs"), connection.status);
        shared.entry(key).or_default().push(connection);
    }
    let bundles = shared.into_iter();
    let bundles = bundles.map(|((from, to, status), connections)| Bundle {
        from,
        to,
        status,
        label: label(&connections),
        connections,
    });
    (nodes, bundles.collect())
}

/// Each distinct pair of units once, with its conversion and how often it occurs.
fn label(connections: &[&Connection]) -> Vec<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    for connection in connections {
        let units = [&connection.from, &connection.to];
        // Ends that agree without units are not real numbers, so no unit is missing.
        let absent = if connection.status == ConnectionStatus::Same {
            "-"
        } else {
            "?"
        };
        let [from, to] = units.map(|end| clip(end.unit.as_deref().unwrap_or(absent)));
        let units = if from == to {
            from
        } else {
            format!("{from} → {to}")
        };
        *counts.entry((units, conversion(connection))).or_default() += 1;
    }
    let shown = match counts.len() {
        ..=LABEL_LINES => LABEL_LINES,
        _ => LABEL_LINES - 1,
    };
    let mut lines = Vec::new();
    for ((units, conversion), count) in counts.iter().take(shown) {
        lines.push(match count {
            1 => units.clone(),
            _ => format!("{units} ({count})"),
        });
        lines.extend(conversion.clone());
    }
    if let rest @ 1.. = counts.values().skip(shown).sum::<usize>() {
        lines.push(format!("+{rest} more"));
    }
    lines
}

/// A long name without its middle, since names often differ only at the end.
fn clip(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    if chars.len() <= LONGEST_TEXT {
        return text.to_owned();
    }
    let (head, tail) = (LONGEST_TEXT / 2 - 1, chars.len() - LONGEST_TEXT / 2);
    let kept = chars[..head].iter().chain(&['…']).chain(&chars[tail..]);
    kept.collect()
}

fn text_width(text: &str, advance: f64) -> f64 {
    // East Asian characters take two cells.
    let cells = text.chars().map(|c| if c < '\u{2e80}' { 1.0 } else { 2.0 });
    cells.sum::<f64>() * advance
}

/// Where the start (0) and the end (1) of each route meet their box, spread so that none cross.
fn ports(layout: &Layout) -> HashMap<(usize, usize), f64> {
    let mut sides = HashMap::<_, Vec<_>>::new();
    for (at, Route { cells, .. }) in layout.routes.iter().enumerate() {
        let last = cells.len() - 1;
        for (end, (own, next)) in [(0, 1), (last, last - 1)].into_iter().enumerate() {
            let (node, next) = (cells[own], &layout.cells[cells[next]]);
            let side = (node, next.layer > layout.cells[node].layer);
            sides.entry(side).or_default().push((next.x, (at, end)));
        }
    }
    let mut ports = HashMap::new();
    for ((node, _), mut ends) in sides {
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let cell = &layout.cells[node];
        let step = cell.size.width / (ends.len() + 1) as f64;
        for (at, (_, end)) in ends.into_iter().enumerate() {
            ports.insert(end, cell.x - cell.size.width / 2.0 + step * (at + 1) as f64);
        }
    }
    ports
}

fn rectangle(cell: &Cell, radius: u8) -> String {
    let Size { width, height } = cell.size;
    let (x, y) = (cell.x - width / 2.0, cell.y - height / 2.0);
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}"/>"#
    )
}

impl Node<'_> {
    fn size(&self) -> Size {
        let name = text_width(&clip(self.name), NAME_CHAR);
        let detail = text_width(&clip(self.detail), SMALL_CHAR);
        Size {
            width: name.max(detail).max(60.0) + 24.0,
            height: 44.0,
        }
    }

    fn write(&self, id: usize, cell: &Cell, out: &mut dyn Write) -> io::Result<()> {
        let (x, outline) = (cell.x, if self.is_outline { " outline" } else { "" });
        writeln!(
            out,
            r#"<g class="node{outline}" data-id="{id}" tabindex="0"><title>{}</title>{}<text class="name" x="{x:.1}" y="{:.1}">{}</text><text x="{x:.1}" y="{:.1}">{}</text></g>"#,
            Text(self.name),
            rectangle(cell, 6),
            cell.y + if self.detail.is_empty() { 4.5 } else { -3.0 },
            Text(&clip(self.name)),
            cell.y + 13.0,
            Text(&clip(self.detail)),
        )
    }
}

impl Bundle<'_> {
    fn edge(&self) -> Edge {
        let widths = self.label.iter().map(|line| text_width(line, SMALL_CHAR));
        Edge {
            from: self.from,
            to: self.to,
            label: Size {
                width: widths.fold(0.0, f64::max) + 12.0,
                height: self.label.len() as f64 * LINE + 5.0,
            },
        }
    }

    fn write(
        &self,
        layout: &Layout,
        route: &Route,
        ports: [f64; 2],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (from, to, status) = (self.from, self.to, self.status.name());
        write!(
            out,
            r#"<g class="edge {status}" data-from="{from}" data-to="{to}"><title>{status}"#
        )?;
        for connection in &self.connections {
            let [from, to] = [&connection.from, &connection.to].map(Endpoint::with_unit);
            write!(out, "\n{} → {}", Text(&from), Text(&to))?;
        }
        let cell = &layout.cells[route.label];
        write!(out, "</title>{}", arrow(layout, route, ports))?;
        write!(out, "{}", rectangle(cell, 4))?;
        for (at, line) in self.label.iter().enumerate() {
            let (x, y) = (
                cell.x,
                cell.y - cell.size.height / 2.0 + LINE * (at + 1) as f64 - 1.0,
            );
            write!(out, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, Text(line))?;
        }
        writeln!(out, "</g>")
    }
}

/// The line of a route, straight through each layer and curved between two, and its head.
fn arrow(layout: &Layout, route: &Route, [start, end]: [f64; 2]) -> String {
    const HEAD: f64 = 7.0;
    let (mut path, mut head, mut x) = (String::new(), String::new(), start);
    for (at, pair) in route.cells.windows(2).enumerate() {
        let (a, b) = (&layout.cells[pair[0]], &layout.cells[pair[1]]);
        let down = if b.layer > a.layer { 1.0 } else { -1.0 };
        let is_last = at + 2 == route.cells.len();
        let (leave, mut enter) = (a.y + down * a.reach, b.y - down * b.reach);
        let next = if is_last { end } else { b.x };
        if is_last {
            enter -= down * HEAD;
            head = format!("M{:.1} {enter:.1}h8l-4 {}z", next - 4.0, down * HEAD);
        }
        let middle = f64::midpoint(leave, enter);
        let command = if at == 0 { 'M' } else { 'L' };
        path += &format!(
            "{command}{x:.1} {leave:.1}C{x:.1} {middle:.1} {next:.1} {middle:.1} {next:.1} {enter:.1}"
        );
        if !is_last {
            path += &format!("V{:.1}", b.y);
        }
        x = next;
    }
    format!(r#"<path d="{path}"/><path class="head" d="{head}"/>"#)
}
