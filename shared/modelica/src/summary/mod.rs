//! The solution of one class under one set of modifications, as its users need it.
//!
//! A summary holds only the unknowns that its own class touched. The rest are looked up in its
//! components' summaries on demand, so that its size does not grow with the depth below it.

mod path;

use std::ops::AddAssign;

pub(crate) use path::{Kind, Paths, Segment};
use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;
use unitcheck_frontend::evaluate::{Evaluator, Read};
use unitcheck_frontend::tree::{Class, Instance, Unresolved};
use unitcheck_report::{Rule, Span, Verdict};
use unitcheck_solver::Var;
use unitcheck_syntax::ast::Name;
use unitcheck_units::{Dimension, Overflow, Unit};

use crate::definitions::Definitions;
use crate::fault::{self, Fault, Gap, Refusal};
use crate::site::{Constraint, Term};

/// Where an instance gets the solutions that it builds on.
pub(crate) trait Summaries<'a> {
    /// That of a class as it stands. `None` for a function that is being solved.
    fn of_class(&'a self, class: &'a Class<'a>) -> Option<&'a Summary<'a>>;

    /// `holder` comes to depend on the values that the component's solution depends on.
    fn of_component(
        &'a self,
        component: &'a Instance<'a>,
        holder: &mut Evaluator<'a>,
    ) -> Result<&'a Summary<'a>, Refusal>;
}

/// A component that was solved on its own.
#[derive(Clone, Copy)]
pub(crate) struct Child<'a> {
    pub instance: &'a Instance<'a>,
    pub summary: &'a Summary<'a>,
}

/// Real variables, by how they are declared.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variables {
    pub scalars: usize,
    pub declared_scalars: usize,
    pub arrays: usize,
    pub homogeneous_arrays: usize,
    pub heterogeneous_arrays: usize,
}

impl Variables {
    pub fn all(&self) -> usize {
        self.scalars.saturating_add(self.arrays)
    }

    pub fn declared(&self) -> usize {
        self.declared_scalars
            .saturating_add(self.homogeneous_arrays)
            .saturating_add(self.heterogeneous_arrays)
    }
}

impl AddAssign for Variables {
    fn add_assign(&mut self, other: Self) {
        self.scalars = self.scalars.saturating_add(other.scalars);
        self.declared_scalars = self.declared_scalars.saturating_add(other.declared_scalars);
        self.arrays = self.arrays.saturating_add(other.arrays);
        self.homogeneous_arrays = self
            .homogeneous_arrays
            .saturating_add(other.homogeneous_arrays);
        self.heterogeneous_arrays = self
            .heterogeneous_arrays
            .saturating_add(other.heterogeneous_arrays);
    }
}

/// The equations in a class's own text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Equations {
    pub checked: usize,
    /// Those with a name that could not be resolved.
    pub unresolved: usize,
    pub switched_off: usize,
    /// Those in branches that the parameters do not select.
    pub inactive: usize,
}

#[derive(Default)]
pub(crate) struct Summary<'a> {
    /// The unknowns that were solved here, in terms of those that are still free.
    pub solved: FxHashMap<Var, Term>,
    /// Every unknown that this class's equations hold, in order.
    pub touched: Vec<Var>,
    /// The free ones among them, each with the indices of its constraints in `waiting`.
    pub free: FxHashMap<Var, Vec<usize>>,
    /// Relations between arrays that a user of the class may yet set off.
    pub waiting: Vec<Constraint>,
    pub children: Vec<Child<'a>>,
    pub child_index: FxHashMap<Name, usize>,
    /// Its own Real variables without a declared unit.
    pub undeclared: Vec<(Var, &'a Instance<'a>)>,
    /// Its own Reals that are never given a unit, such as `pi`.
    pub named_numbers: FxHashSet<Var>,
    /// Arrays without a unit whose elements each have one.
    pub mixed: FxHashSet<Var>,
    /// Its unit variables, such as `'p`: fixed inside, and an unknown to each user.
    pub parameters: Vec<Name>,
    /// The variables of `outer` components that it constrains.
    pub outers: Vec<Var>,
    /// The signals that it puts on expandable connectors, by their names from the class.
    pub signals: Vec<Vec<Name>>,
    pub definitions: Definitions<'a>,
    pub reads: Vec<Read<'a>>,
    /// Its own and its components', each with the component that it came through.
    pub faults: Vec<(&'a Fault<'a>, Option<Child<'a>>)>,
    pub fault_index: FxHashMap<fault::Key, usize>,
    /// The statements whose equations conflict.
    pub dropped: FxHashSet<fault::Key>,
    /// How many unknowns were made for parts of its expressions.
    pub temporaries: u32,
    /// The branches and components that its parameters leave out.
    pub inactive: Vec<Span>,
    /// How many more units would have to be declared to settle all, at any depth.
    pub freedom: usize,
    /// Something here or below could not be resolved or evaluated.
    pub has_gaps: bool,
    /// An unknown here or below has a unit with a scale.
    pub has_scales: bool,
    /// It is a function that calls itself, or that calls one that does.
    pub is_recursive: bool,
    /// At any depth.
    pub variables: Variables,
    /// In its own text and that of its bases.
    pub own_variables: Variables,
    pub equations: Equations,
}

impl<'a> Summary<'a> {
    pub fn child(&self, segment: &Segment) -> Option<&'a Summary<'a>> {
        match segment {
            Segment::Member(name) | Segment::Element(name, _) => self
                .child_index
                .get(name)
                .map(|&at| self.children[at].summary),
            _ => None,
        }
    }

    /// Its fault of the same rule and place, with the component that it came through.
    pub fn fault(&self, like: &Fault<'a>) -> Option<(&'a Fault<'a>, Option<Child<'a>>)> {
        self.fault_index.get(&like.key).map(|&at| self.faults[at])
    }

    pub fn add_fault(&mut self, fault: &'a Fault<'a>, through: Option<Child<'a>>) {
        if self.fault(fault).is_none() {
            self.fault_index.insert(fault.key, self.faults.len());
            self.has_gaps |= fault.key.rule.leaves_unchecked();
            self.faults.push((fault, through));
        }
    }

    pub fn adopt_faults(&mut self, child: Child<'a>) {
        for &(fault, _) in &child.summary.faults {
            self.add_fault(fault, Some(child));
        }
    }

    /// `class` is the one whose text holds the gap.
    pub fn add_gap(
        &mut self,
        faults: &'a Arena<Fault<'a>>,
        gap: &Gap<'a>,
        class: &'a Class<'a>,
        span: Span,
    ) {
        self.has_gaps = true;
        if let Some(fault) = gap.fault(class, span) {
            self.add_fault(faults.alloc(fault), None);
        }
    }

    pub fn add_unresolved(&mut self, faults: &'a Arena<Fault<'a>>, unresolved: &Unresolved<'a>) {
        let class = unresolved.class;
        self.add_gap(
            faults,
            &Gap::Unresolved(unresolved.clone()),
            class,
            class.span(),
        );
    }

    pub fn drop_statement(&mut self, span: &Span) {
        self.dropped
            .insert(fault::Key::new(span, Rule::UnitMismatch));
    }

    pub fn has_dropped(&self, span: &Span) -> bool {
        !self.dropped.is_empty()
            && self
                .dropped
                .contains(&fault::Key::new(span, Rule::UnitMismatch))
    }

    /// The unit of a variable without a declared one, as far as this class determines it.
    pub fn term(&self, paths: &mut Paths, path: Var) -> Result<Term, Overflow> {
        if let Some(term) = self.solved.get(&path) {
            return Ok(term.clone());
        }
        let below = self.term_below(paths, path)?;
        if self.solved.is_empty() {
            Ok(below)
        } else {
            below.substitute(|unknown| self.solved.get(&unknown).cloned())
        }
    }

    /// The same, as far as the component that holds the variable determines it.
    pub fn term_below(&self, paths: &mut Paths, path: Var) -> Result<Term, Overflow> {
        let (first, rest) = paths.split(path);
        match self.child(&first).zip(rest) {
            Some((child, rest)) => child
                .term(paths, rest)
                .and_then(|term| child.lift(paths, &first, &term)),
            None => Ok(Term::unknown(path)),
        }
    }

    /// A term of this class, as the user who calls the class `name` sees it.
    pub fn lift(&self, paths: &mut Paths, name: &Segment, term: &Term) -> Result<Term, Overflow> {
        let lifted = term.renamed(|unknown| paths.prepend(name.clone(), Some(unknown)));
        let is_own = |variable: &str| self.parameters.iter().any(|own| own == variable);
        open_parameters(lifted, |variable| {
            is_own(variable).then(|| {
                paths
                    .join(&[name.clone(), Segment::Member(variable.into())], None)
                    .map(Term::unknown)
            })?
        })
    }

    /// The relations that wait for a free unknown of a component.
    pub fn waiting_below(&self, paths: &mut Paths, path: Var) -> Vec<Constraint> {
        let (first, rest) = paths.split(path);
        let Some((child, rest)) = self.child(&first).zip(rest) else {
            return Vec::new();
        };
        let waiting = match child.free.get(&rest) {
            Some(indices) => indices
                .iter()
                .map(|&at| child.waiting[at].clone())
                .collect(),
            None => child.waiting_below(paths, rest),
        };
        waiting
            .iter()
            .filter_map(|constraint| {
                constraint
                    .map_terms(|term| child.lift(paths, &first, term))
                    .ok()
            })
            .collect()
    }

    /// Without regard to faults.
    pub fn completeness(&self) -> Verdict {
        if self.freedom > 0 || self.has_gaps {
            Verdict::Incomplete
        } else {
            Verdict::Complete
        }
    }
}

/// Puts a term in place of each unit variable for which `value` has one.
pub(crate) fn open_parameters(
    mut term: Term,
    mut value: impl FnMut(&str) -> Option<Term>,
) -> Result<Term, Overflow> {
    if !term.unit.dimension().has_named_bases() {
        return Ok(term);
    }
    let (dimension, mut plain) = (term.unit.dimension().clone(), term.plain);
    for (variable, exponent) in dimension.variables() {
        if let Some(value) = value(variable) {
            let value = value.pow(exponent)?;
            term.unit = term
                .unit
                .div(&Unit::from(Dimension::base(variable)).pow(exponent)?)?;
            plain &= value.plain && term.unit.is_one();
            term = value.times(&term)?;
        }
    }
    term.plain = plain;
    Ok(term)
}
