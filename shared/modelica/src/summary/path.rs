//! Names for unknown units: paths from the instance that is being solved.
//!
//! A path is a first segment and a shorter path, so that stepping into or out of a component
//! costs one table look-up.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use unitcheck_solver::Var;
use unitcheck_syntax::ast::Name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Segment {
    Member(Name),
    /// Elements of an array; `None` stands for `:`.
    Element(Name, Box<[Option<i64>]>),
    /// A member that connections add to an expandable connector.
    Signal(Name),
    /// An `outer` component.
    Outer(Name),
    /// A part of an expression, or one call of a function.
    Temporary(u32),
}

impl Segment {
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Member(name)
            | Self::Element(name, _)
            | Self::Signal(name)
            | Self::Outer(name) => Some(name),
            Self::Temporary(_) => None,
        }
    }
}

/// The solver never expresses an unknown through one of an earlier kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Temporary,
    /// Not a declared variable of its own: an element, a signal, or an `outer` variable.
    Secondary,
    Declared,
}

struct Node {
    first: Segment,
    rest: Option<Var>,
    kind: Kind,
    length: u32,
}

#[derive(Default)]
pub(crate) struct Paths {
    nodes: Vec<Node>,
    index: FxHashMap<(Segment, Option<Var>), Var>,
}

impl Paths {
    pub fn prepend(&mut self, first: Segment, rest: Option<Var>) -> Var {
        let nodes = &mut self.nodes;
        *self
            .index
            .entry((first, rest))
            .or_insert_with_key(|(first, _)| {
                let own = match first {
                    Segment::Member(_) => Kind::Declared,
                    Segment::Temporary(_) => Kind::Temporary,
                    _ => Kind::Secondary,
                };
                let (kind, length) = rest
                    .map(|rest| &nodes[rest.0 as usize])
                    .map_or((own, 1), |rest| (own.min(rest.kind), rest.length + 1));
                nodes.push(Node {
                    first: first.clone(),
                    rest,
                    kind,
                    length,
                });
                Var(nodes.len() as u32 - 1)
            })
    }

    /// `segments`, followed by `rest`. `None` if both are empty.
    pub fn join(&mut self, segments: &[Segment], rest: Option<Var>) -> Option<Var> {
        segments.iter().rev().fold(rest, |rest, segment| {
            Some(self.prepend(segment.clone(), rest))
        })
    }

    pub fn split(&self, path: Var) -> (Segment, Option<Var>) {
        let node = &self.nodes[path.0 as usize];
        (node.first.clone(), node.rest)
    }

    pub fn segments(&self, path: Var) -> Vec<Segment> {
        let nodes = std::iter::successors(Some(path), |path| self.nodes[path.0 as usize].rest);
        nodes
            .map(|path| self.nodes[path.0 as usize].first.clone())
            .collect()
    }

    pub fn kind(&self, path: Var) -> Kind {
        self.nodes[path.0 as usize].kind
    }

    /// Variables deep inside components are solved for first. The class's own then stay free,
    /// so that what its users see stays short.
    pub fn rank(&self, path: Var) -> u32 {
        let node = &self.nodes[path.0 as usize];
        match node.kind {
            Kind::Temporary => 0,
            Kind::Secondary => 1,
            Kind::Declared => u32::MAX - node.length,
        }
    }

    /// The array that an element belongs to: the path without its last subscripts.
    pub fn whole(&mut self, path: Var) -> Option<Var> {
        if self.kind(path) != Kind::Secondary {
            return None;
        }
        let mut segments = self.segments(path);
        let last = segments
            .iter_mut()
            .rfind(|segment| matches!(segment, Segment::Element(..)))?;
        *last = Segment::Member(last.name()?.clone());
        self.join(&segments, None)
    }

    /// As Modelica writes it, `a[2].b`. `None` for a temporary.
    pub fn display(&self, path: Var) -> Option<String> {
        let mut text = String::new();
        for segment in self.segments(path) {
            let _ = write!(
                text,
                "{}{}",
                if text.is_empty() { "" } else { "." },
                segment.name()?
            );
            if let Segment::Element(_, indices) = segment {
                let indices: Vec<_> = indices
                    .iter()
                    .map(|index| index.map_or(":".to_owned(), |index| index.to_string()))
                    .collect();
                let _ = write!(text, "[{}]", indices.join(","));
            }
        }
        Some(text)
    }
}
