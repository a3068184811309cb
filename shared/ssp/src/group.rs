//! Variables that are connected as one: FMI terminals, Modelica connectors and OSP groups.

use rustc_hash::FxHashMap;
use unitcheck_report::{Diagnostic, Rule, Span};

use crate::model::Name;

#[derive(Debug)]
pub struct Group {
    pub name: Name,
    pub matching: Matching,
    pub members: Vec<Member>,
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
        let mut pairs = Vec::new();
        for side in [0, 1] {
            let (own, others) = (sides[side], items(sides[1 - side]));
            let by_name: FxHashMap<_, _> = others.iter().map(|item| (name(item), item)).collect();
            for (index, item) in items(own).iter().enumerate() {
                let partner = match own.matching {
                    Matching::Sequence => others.get(index),
                    _ => by_name.get(name(item)).copied(),
                };
                match partner {
                    Some(partner) if side == 0 => pairs.push([item, partner]),
                    None if own.matching != Matching::Bus => self.unmatched.push((own, name(item))),
                    _ => {}
                }
            }
        }
        pairs
    }
}
