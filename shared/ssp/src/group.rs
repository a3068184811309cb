//! Variables that are connected as one: FMI terminals, Modelica connectors and OSP groups.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_report::{Diagnostic, Rule, Span};

use crate::model::Name;

#[derive(Debug)]
pub struct Group {
    pub name: Name,
    pub matching: Matching,
    pub members: Vec<Member>,
    pub streams: Vec<Stream>,
    pub groups: Vec<Group>,
    pub span: Span,
}

/// How the members of two groups find each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    /// By name, and each needs a partner.
    Plug,
    /// By name, as far as there are partners.
    Bus,
    Sequence,
    /// By a rule that is not known here.
    Unknown,
}

#[derive(Debug)]
pub struct Member {
    pub name: Name,
    pub variable: Name,
}

/// What a fluid carries. Its outflow meets its partner's inflow.
#[derive(Debug)]
pub struct Stream {
    pub name: Name,
    pub inflow: Name,
    pub outflow: Name,
}

/// The outcome of connecting two groups.
#[derive(Default)]
pub struct Pairing<'a> {
    /// The variables that meet.
    pub pairs: Vec<[&'a Name; 2]>,
    /// The members and groups that need a partner and have none, each with its group.
    pub unmatched: Vec<(&'a Group, &'a Name)>,
    /// Some part has a matching rule that is not known.
    pub has_gaps: bool,
}

impl Group {
    pub fn pair<'a>(&'a self, other: &'a Group) -> Pairing<'a> {
        let mut pairing = Pairing::default();
        pairing.add([self, other]);
        pairing
    }

    /// The finding for a member that meets nothing in the connection at `span`.
    pub fn unmatched(&self, member: &str, span: &Span) -> Diagnostic {
        let message = format!(
            "`{member}` of `{}` has no partner at the other end",
            self.name
        );
        Diagnostic::new(Rule::UnknownConnector, span.clone(), message)
            .subject(format!("{}.{member}", self.name))
            .label(
                self.span.clone(),
                format!("`{}` is declared here", self.name),
            )
    }

    /// The variables of this group and of those in it.
    pub fn variables(&self) -> Vec<&Name> {
        let own = self.members.iter().map(|member| &member.variable);
        own.chain(self.groups.iter().flat_map(Group::variables))
            .collect()
    }
}

impl<'a> Pairing<'a> {
    fn add(&mut self, sides: [&'a Group; 2]) {
        let rules = sides.map(|group| group.matching);
        let in_order = rules.map(|rule| rule == Matching::Sequence);
        if rules.contains(&Matching::Unknown) || in_order[0] != in_order[1] {
            self.has_gaps = true;
            return;
        }
        for members in self.partners(sides, |group| &group.members, |member| &member.name) {
            self.pairs.push(members.map(|member| &member.variable));
        }
        for [own, other] in self.partners(sides, |group| &group.streams, |stream| &stream.name) {
            self.pairs
                .extend([[&own.outflow, &other.inflow], [&own.inflow, &other.outflow]]);
        }
        for groups in self.partners(sides, |group| &group.groups, |group| &group.name) {
            self.add(groups);
        }
    }

    fn partners<T>(
        &mut self,
        sides: [&'a Group; 2],
        items: impl Fn(&'a Group) -> &'a Vec<T>,
        name: impl Fn(&'a T) -> &'a Name,
    ) -> Vec<[&'a T; 2]> {
        let lists = sides.map(&items);
        let names = lists.map(|list| list.iter().map(|item| &**name(item)).collect::<Vec<_>>());
        let pairs = match sides[0].matching {
            Matching::Sequence => in_order(&names),
            _ => by_name(&names),
        };
        for side in [0, 1]
            .into_iter()
            .filter(|&side| sides[side].matching != Matching::Bus)
        {
            let paired: FxHashSet<_> = pairs.iter().map(|pair| pair[side]).collect();
            let lone = (0..)
                .zip(lists[side])
                .filter(|(index, _)| !paired.contains(index));
            self.unmatched
                .extend(lone.map(|(_, item)| (sides[side], name(item))));
        }
        pairs
            .into_iter()
            .map(|pair| [0, 1].map(|side| &lists[side][pair[side]]))
            .collect()
    }
}

/// The array that a name like `x[1]` is an element of, or else the name.
fn array_of(name: &str) -> &str {
    let element = name
        .strip_suffix(']')
        .and_then(|open| open.rsplit_once('['));
    element.map_or(name, |(array, _)| array)
}

/// An array meets each element of its name.
fn by_name(names: &[Vec<&str>; 2]) -> Vec<[usize; 2]> {
    let indices = names.each_ref().map(|names| {
        names
            .iter()
            .copied()
            .zip(0..)
            .collect::<FxHashMap<_, usize>>()
    });
    let forward = (0..).zip(&names[0]).filter_map(|(own, name)| {
        Some([
            own,
            *indices[1].get(name).or(indices[1].get(array_of(name)))?,
        ])
    });
    let elements = (0..)
        .zip(&names[1])
        .filter(|(_, name)| !indices[0].contains_key(*name));
    let backward = elements.filter_map(|(own, name)| Some([*indices[0].get(array_of(name))?, own]));
    forward.chain(backward).collect()
}

/// Where the lists differ in length, an array may stand opposite a run of elements.
fn in_order(names: &[Vec<&str>; 2]) -> Vec<[usize; 2]> {
    let runs = names.each_ref().map(|names| {
        let runs = names.chunk_by(|a, b| array_of(a) == array_of(b));
        runs.map(<[_]>::len).collect::<Vec<_>>()
    });
    let opposite = || runs[0].iter().zip(&runs[1]).map(|(a, b)| [*a, *b]);
    let has_arrays = names[0].len() != names[1].len()
        && runs[0].len() == runs[1].len()
        && opposite().all(|[a, b]| a == b || a.min(b) == 1);
    if !has_arrays {
        return (0..names[0].len().min(names[1].len()))
            .map(|index| [index; 2])
            .collect();
    }
    let (mut pairs, mut starts) = (Vec::new(), [0, 0]);
    for lengths in opposite() {
        let pair = |index: usize| [0, 1].map(|side| starts[side] + index.min(lengths[side] - 1));
        pairs.extend((0..lengths[0].max(lengths[1])).map(pair));
        starts = [0, 1].map(|side| starts[side] + lengths[side]);
    }
    pairs
}
