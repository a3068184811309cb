//! A layered drawing of a directed graph, from top to bottom (Sugiyama's method).
//!
//! Boxes stand in the even layers. An edge takes a cell in every layer that it crosses, and one of
//! those cells holds its label, so that no box, label or line lies on a box or a label.

/// More boxes than this go on in the next row, so that a wide system still fits a screen.
const ROW: usize = 8;
const GAP_X: f64 = 11.0;
const GAP_Y: f64 = 22.0;
const MARGIN: f64 = 16.0;
const SWEEPS: usize = 24;
/// Beyond this a drawing is slow to make, and no use to read.
const MOST_CELLS: usize = 50_000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub width: f64,
    pub height: f64,
}

pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Size,
}

/// A box, a label, or the place where a line crosses a layer.
#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// The centre.
    pub x: f64,
    pub y: f64,
    pub size: Size,
    pub layer: usize,
    /// Half the height of its layer.
    pub reach: f64,
    neighbours: Vec<usize>,
}

pub(super) struct Route {
    /// From the edge's source to its target.
    pub cells: Vec<usize>,
    pub label: usize,
}

pub(super) struct Layout {
    /// The boxes first, in the order given.
    pub cells: Vec<Cell>,
    pub routes: Vec<Route>,
    pub size: Size,
    layers: Vec<Vec<usize>>,
}

impl Layout {
    /// `None` if the lines are too many and too long.
    pub fn new(boxes: &[Size], edges: &[Edge]) -> Option<Self> {
        let mut layout = Self {
            cells: Vec::new(),
            routes: Vec::new(),
            size: Size::default(),
            layers: Vec::new(),
        };
        for (&size, row) in boxes.iter().zip(rows(boxes.len(), edges)) {
            layout.add(2 * row, size);
        }
        for edge in edges {
            layout.route(edge);
            if layout.cells.len() > MOST_CELLS {
                return None;
            }
        }
        layout.untangle();
        layout.straighten();
        layout.frame();
        Some(layout)
    }

    fn add(&mut self, layer: usize, size: Size) -> usize {
        if self.layers.len() <= layer {
            self.layers.resize(layer + 1, Vec::new());
        }
        self.layers[layer].push(self.cells.len());
        self.cells.push(Cell {
            size,
            layer,
            ..Cell::default()
        });
        self.cells.len() - 1
    }

    /// The label stands just above the lower box; that of a loop, below its box.
    fn route(&mut self, edge: &Edge) {
        let (from, to) = (self.cells[edge.from].layer, self.cells[edge.to].layer);
        let (top, bottom) = (from.min(to), from.max(to));
        let mut cells: Vec<_> = (top + 1..bottom.saturating_sub(1))
            .map(|layer| self.add(layer, Size::default()))
            .collect();
        let label = self.add(bottom.max(top + 2) - 1, edge.label);
        cells.push(label);
        if from > to {
            cells.reverse();
        }
        cells.insert(0, edge.from);
        cells.push(edge.to);
        for pair in cells.windows(2) {
            self.cells[pair[0]].neighbours.push(pair[1]);
            self.cells[pair[1]].neighbours.push(pair[0]);
        }
        self.routes.push(Route { cells, label });
    }

    /// The mean place of a cell's neighbours in the layers that `counts` accepts.
    fn pull(&self, cell: usize, counts: impl Fn(usize) -> bool) -> f64 {
        let neighbours = self.cells[cell].neighbours.iter().map(|&n| &self.cells[n]);
        let places = neighbours.filter(|n| counts(n.layer)).map(|n| n.x);
        match places.fold((0.0, 0), |(sum, count), x| (sum + x, count + 1)) {
            (_, 0) => self.cells[cell].x,
            (sum, count) => sum / f64::from(count),
        }
    }

    /// The layers downwards, then upwards, in turn; and whether the sweep goes down.
    fn sweeps(&self) -> impl Iterator<Item = (usize, bool)> + use<> {
        let count = self.layers.len();
        (0..SWEEPS).flat_map(move |sweep| {
            let down = sweep % 2 == 0;
            (0..count).map(move |at| (if down { at } else { count - 1 - at }, down))
        })
    }

    /// Orders each layer by where its neighbours stand, which removes most crossings.
    fn untangle(&mut self) {
        for layer in 0..self.layers.len() {
            self.place(layer, &vec![0.0; self.layers[layer].len()]);
        }
        for (layer, down) in self.sweeps() {
            let cells = self.layers[layer].iter();
            let pulls = cells.map(|&cell| (self.pull(cell, |other| (other < layer) == down), cell));
            let mut pulls: Vec<_> = pulls.collect();
            pulls.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.layers[layer] = pulls.iter().map(|pull| pull.1).collect();
            self.place(layer, &vec![0.0; pulls.len()]);
        }
    }

    /// Moves cells towards their neighbours.
    fn straighten(&mut self) {
        for (layer, _) in self.sweeps() {
            let cells = self.layers[layer].iter();
            let wanted: Vec<_> = cells.map(|&cell| self.pull(cell, |_| true)).collect();
            self.place(layer, &wanted);
        }
    }

    /// Puts a layer's cells as near to `wanted` as their order and widths allow (pooling adjacent violators).
    fn place(&mut self, layer: usize, wanted: &[f64]) {
        let (mut offsets, mut end) = (Vec::new(), 0.0);
        for &cell in &self.layers[layer] {
            let width = self.cells[cell].size.width;
            let room = if width > 0.0 {
                width + 2.0 * GAP_X
            } else {
                GAP_X
            };
            offsets.push(end + room / 2.0);
            end += room;
        }
        let mut pools: Vec<(f64, usize)> = Vec::new();
        for (wanted, offset) in wanted.iter().zip(&offsets) {
            let mut pool = (wanted - offset, 1);
            while let Some(last) = pools.pop_if(|l| l.0 / l.1 as f64 > pool.0 / pool.1 as f64) {
                pool = (pool.0 + last.0, pool.1 + last.1);
            }
            pools.push(pool);
        }
        let shifts = pools.iter();
        let shifts =
            shifts.flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for ((&cell, offset), shift) in self.layers[layer].iter().zip(offsets).zip(shifts) {
            self.cells[cell].x = offset + shift;
        }
    }

    /// Gives the layers their heights, and moves everything inside the margin.
    fn frame(&mut self) {
        let sides = |sign: f64| (self.cells.iter()).map(move |c| c.x + sign * c.size.width / 2.0);
        let left = sides(-1.0).reduce(f64::min).unwrap_or(0.0);
        let right = sides(1.0).reduce(f64::max).unwrap_or(0.0);
        let mut top = MARGIN;
        for (number, layer) in self.layers.iter().enumerate() {
            let cells = || layer.iter().map(|&cell| &self.cells[cell]);
            let reach = cells().map(|c| c.size.height / 2.0).fold(0.0, f64::max);
            // Lines that run far sideways need more height to be told apart.
            let runs = cells().flat_map(|cell| {
                let neighbours = cell.neighbours.iter().map(|&n| &self.cells[n]);
                let above = neighbours.filter(|n| n.layer < number);
                above.map(|n| (n.x - cell.x).abs())
            });
            if number > 0 {
                top += GAP_Y + (runs.fold(0.0, f64::max) / 14.0).min(2.0 * GAP_Y);
            }
            for &cell in layer {
                (self.cells[cell].y, self.cells[cell].reach) = (top + reach, reach);
            }
            top += 2.0 * reach;
        }
        self.cells.iter_mut().for_each(|c| c.x += MARGIN - left);
        self.size = Size {
            width: right - left + 2.0 * MARGIN,
            height: top + MARGIN,
        };
    }
}

/// The row of each box. Connected boxes never share one.
fn rows(count: usize, edges: &[Edge]) -> Vec<usize> {
    let (mut sources, mut targets) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for edge in edges.iter().filter(|edge| edge.from != edge.to) {
        sources[edge.to].push(edge.from);
        targets[edge.from].push(edge.to);
    }
    let mut rows: Vec<Option<usize>> = vec![None; count];
    let mut filled = vec![0; 2 * count + 1];
    let order = flow_order(&sources, &targets);
    for &node in &order {
        let neighbours = sources[node].iter().chain(&targets[node]);
        let lowest = neighbours.filter_map(|&other| rows[other]).max();
        let mut row = lowest.map_or(0, |row| row + 1);
        while filled[row] == ROW {
            row += 1;
        }
        filled[row] += 1;
        rows[node] = Some(row);
    }
    // A box that only feeds others comes down to them.
    for &node in order.iter().rev().filter(|&&node| sources[node].is_empty()) {
        let below = targets[node].iter().filter_map(|&other| rows[other]).min();
        if let (Some(own), Some(below)) = (rows[node], below)
            && let Some(row) = (own + 1..below).rfind(|&row| filled[row] < ROW)
        {
            (filled[own], filled[row]) = (filled[own] - 1, filled[row] + 1);
            rows[node] = Some(row);
        }
    }
    let rows = rows.into_iter().flatten();
    let rows = rows.map(|row| filled[..row].iter().filter(|&&boxes| boxes > 0).count());
    rows.collect()
}

/// An order in which few edges lead backwards: next comes the box that waits for the fewest others.
fn flow_order(sources: &[Vec<usize>], targets: &[Vec<usize>]) -> Vec<usize> {
    let mut waiting: Vec<usize> = sources.iter().map(Vec::len).collect();
    let mut reached = vec![usize::MAX; sources.len()];
    let mut left: Vec<usize> = (0..sources.len()).collect();
    let mut order = Vec::new();
    while let Some(at) = (0..left.len()).min_by_key(|&at| {
        let node = left[at];
        let is_alone = sources[node].is_empty() && targets[node].is_empty();
        let busy = std::cmp::Reverse(targets[node].len());
        (is_alone, waiting[node] > 0, reached[node], busy)
    }) {
        let node = left.remove(at);
        for &target in &targets[node] {
            waiting[target] -= 1;
            reached[target] = reached[target].min(order.len());
        }
        order.push(node);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_overlaps_in_a_tangle_of_fifty_boxes() {
        let size = |width, height| Size { width, height };
        let ends = (0..50).flat_map(|a| [(a, (a + 1) % 50), (a, a * 7 % 50), (0, a)]);
        let label = size(70.0, 18.0);
        let edges: Vec<_> = ends.map(|(from, to)| Edge { from, to, label }).collect();
        let layout = Layout::new(&[size(120.0, 40.0); 50], &edges).unwrap();
        let cells = &layout.cells;
        for (at, a) in cells.iter().enumerate() {
            assert!(a.x - a.size.width / 2.0 > 0.0 && a.x + a.size.width / 2.0 < layout.size.width);
            for b in &cells[at + 1..] {
                let beside = (a.x - b.x).abs() > (a.size.width + b.size.width) / 2.0;
                let above = (a.y - b.y).abs() > (a.size.height + b.size.height) / 2.0;
                assert!(beside || above, "{a:?} overlaps {b:?}");
            }
        }
    }
}
