//! The units of the system connectors and dictionary entries that state none.
//!
//! Systems are solved from the inside out, as the standard has it: a connector takes the unit of
//! what it is tied to inside, and only otherwise that of what is outside.

use rustc_hash::FxHashMap;
use unitcheck_solver::{Constraint, Solver, Term, Var};
use unitcheck_units::Unit;

use super::{Link, Network, Port, PortId};
use crate::rules::{Relation, relate};

/// Where a port's unit is stated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// On the port itself, if anywhere.
    Own,
    Port(PortId),
    Ambiguous,
}

/// A port that is tied to two units that disagree.
pub struct Ambiguity {
    pub port: PortId,
    pub origins: [PortId; 2],
    /// The units convert to each other.
    is_of_scale: bool,
}

/// What the levels so far say about a port.
pub(super) enum Inside {
    /// It has the unit that this port states.
    Known(PortId),
    /// It will have the unit of the other ports with this unknown.
    Open(Var),
    None,
}

/// Open ports that got their unit together.
struct Class {
    origin: PortId,
    ambiguity: Option<Ambiguity>,
}

pub struct Deduction {
    /// Each known unit is spelled as the index of its class. Since the solver keeps spellings,
    /// that names a port's origin without a walk through its derivation.
    solver: Solver<()>,
    classes: Vec<Class>,
    /// The class of each open port that has one, once all is solved.
    solved: FxHashMap<PortId, usize>,
}

impl Default for Deduction {
    fn default() -> Self {
        let mut solver = Solver::new();
        // From here on the solver eliminates, so that two unknowns are tied as soon as they meet.
        solver.finish();
        Self {
            solver,
            classes: Vec::new(),
            solved: FxHashMap::default(),
        }
    }
}

fn unknown(port: PortId) -> Term<()> {
    Term::unknown(Var(port as u32))
}

impl Deduction {
    pub fn origin(&self, port: PortId) -> Origin {
        match self.solved.get(&port).map(|&class| &self.classes[class]) {
            None => Origin::Own,
            Some(Class {
                ambiguity: Some(_), ..
            }) => Origin::Ambiguous,
            Some(class) => Origin::Port(class.origin),
        }
    }

    pub fn ambiguities(&self) -> impl Iterator<Item = &Ambiguity> {
        self.classes
            .iter()
            .filter_map(|class| class.ambiguity.as_ref())
    }

    fn class(&mut self, port: PortId) -> Result<usize, Option<Var>> {
        let term = self.solver.resolve(&unknown(port)).map_err(|_| None)?;
        let class = term.unit.spelling().and_then(|index| index.parse().ok());
        class.ok_or(term.as_unknown())
    }

    pub(super) fn inside(&mut self, ports: &[Port], port: PortId) -> Inside {
        if !ports[port].is_open() {
            return ports[port]
                .unit
                .as_ref()
                .map_or(Inside::None, |_| Inside::Known(port));
        }
        match self.class(port).map(|class| &self.classes[class]) {
            Ok(class) if class.ambiguity.as_ref().is_some_and(|own| !own.is_of_scale) => {
                Inside::None
            }
            Ok(class) => Inside::Known(class.origin),
            Err(open) => open.map_or(Inside::None, Inside::Open),
        }
    }

    /// Solves the links of one system. False if a transformation has an end that is still open.
    pub(super) fn add_level(&mut self, ports: &[Port], links: &[Link]) -> bool {
        let is_plain = |link: &&Link| !link.transfer.is_manual() && !link.transfer.transforms();
        for ambiguity in self.tie(ports, links.iter().filter(is_plain)) {
            if let Ok(class) = self.class(ambiguity.port) {
                let own = &mut self.classes[class].ambiguity;
                if own
                    .as_ref()
                    .is_none_or(|own| own.is_of_scale && !ambiguity.is_of_scale)
                {
                    *own = Some(ambiguity);
                }
            }
        }
        let mut ends = links
            .iter()
            .filter(|link| !is_plain(link))
            .flat_map(|link| [link.from, link.to]);
        !ends.any(|end| matches!(self.inside(ports, end), Inside::Open(_)))
    }

    /// Gives the open ends of these links their units, a sender's before a receiver's.
    fn tie<'a>(&mut self, ports: &[Port], links: impl Iterator<Item = &'a Link>) -> Vec<Ambiguity> {
        let (mut senders, mut receivers) = (Vec::new(), Vec::new());
        for &Link { from, to, .. } in links {
            match (self.inside(ports, from), self.inside(ports, to)) {
                (Inside::Open(_), Inside::Open(_)) => {
                    self.solver
                        .add([Constraint::equal(unknown(from), unknown(to), ())]);
                }
                (Inside::Known(origin), Inside::Open(_)) => senders.push((to, origin)),
                (Inside::Open(_), Inside::Known(origin)) => receivers.push((from, origin)),
                _ => {}
            }
        }
        // A difference says nothing about the zero point of a sum.
        senders.sort_by_key(|&(_, origin)| ports[origin].is_relative());
        let ties = senders.into_iter().chain(receivers);
        ties.filter_map(|(port, origin)| self.give(ports, port, origin))
            .collect()
    }

    fn give(&mut self, ports: &[Port], port: PortId, origin: PortId) -> Option<Ambiguity> {
        let stated = &ports[origin].unit.as_ref()?.unit;
        // A name that is not understood stands as a base of its own.
        let unit = stated
            .meaning
            .as_ref()
            .map_or_else(|| Unit::base(&stated.name), |own| own.unit.clone());
        let earlier = self.class(port);
        let given = Term::given(unit.with_spelling(self.classes.len().to_string()), ());
        let conflicts = self
            .solver
            .add([Constraint::equal(unknown(port), given, ())]);
        let Ok(class) = earlier else {
            self.classes.push(Class {
                origin,
                ambiguity: None,
            });
            return None;
        };
        conflicts.first()?;
        // The solver knows one reading of a name; a disagreement must hold for all.
        let origins = [self.classes[class].origin, origin];
        let is_relative = |origin: &PortId| ports[*origin].is_relative();
        let first = &ports[origins[0]].unit.as_ref()?.unit;
        let is_of_scale = match relate(first, stated, origins.iter().any(is_relative)) {
            Relation::Incompatible => false,
            Relation::Convertible(_) => true,
            Relation::Same(_) | Relation::Unknown => return None,
        };
        Some(Ambiguity {
            port,
            origins,
            is_of_scale,
        })
    }
}

impl Network {
    /// Completes the deduction, once every level is added.
    pub fn settle(&mut self) {
        let Self {
            deduction,
            ports,
            links,
            ..
        } = self;
        // A gain may be meant as a conversion, so it passes a unit on only if nothing else does.
        let carrying = || links.iter().filter(|link| !link.transfer.is_manual());
        deduction.tie(ports, carrying());
        for port in (0..ports.len()).filter(|&port| ports[port].is_open()) {
            if let Ok(class) = deduction.class(port) {
                deduction.solved.insert(port, class);
            }
        }
        // Scales may differ if the sender's unit is known: the value is converted for each receiver.
        let mut sender: Vec<_> = (0..ports.len())
            .map(|port| ports[port].unit.as_ref().map(|_| port))
            .collect();
        let edges = carrying().filter(|link| ports[link.to].is_open());
        super::backing::spread(&mut sender, edges.map(|link| (link.from, link.to)));
        for class in &mut deduction.classes {
            class
                .ambiguity
                .take_if(|own| own.is_of_scale && sender[own.port].is_some());
        }
    }
}
