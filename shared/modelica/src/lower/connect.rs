//! `connect`: each variable of one connector has the unit of its namesake in the other.

use rustc_hash::FxHashMap;
use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_syntax::ast::{Name, Range, Reference};
use unitcheck_units::quantities_conflict;

use super::Lowering;
use super::place::Place;
use crate::site::Side;
use unitcheck_frontend::tree::{ById, Instance, Primitive};

/// One end of a connection, or a member of one.
#[derive(Clone)]
pub(super) struct End<'a> {
    pub place: Place<'a>,
    pub side: Side,
}

/// The connection sets, each with the first `quantity` in it.
#[derive(Default)]
pub(super) struct Quantities<'a> {
    set_of: FxHashMap<ById<'a, Instance<'a>>, usize>,
    sets: Vec<Set<'a>>,
}

struct Set<'a> {
    merged_into: usize,
    quantity: Option<(Name, &'a Instance<'a>)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn connect(&mut self, references: &'a [Reference; 2], range: Range) {
        let same = |a: &Reference, b: &Reference| a.to_string() == b.to_string();
        let is_broken = |ends: &&[Reference; 2]| {
            (0..2).any(|at| same(&ends[at], &references[0]) && same(&ends[1 - at], &references[1]))
        };
        let layout = self.tree.layout_of(self.root);
        let own = self.tree.layout(self.scope.class);
        let is_removed = references
            .iter()
            .any(|end| layout.has_removed(&end.parts[0].name, own));
        if is_removed || (!self.is_own_text() && layout.disconnected.iter().any(is_broken)) {
            return;
        }
        let is_inactive = std::cell::Cell::new(false);
        self.check(range, |this| {
            if let [Some(left), Some(right)] =
                references.each_ref().map(|reference| this.end(reference))
            {
                is_inactive.set(!(this.is_present(&left) && this.is_present(&right)));
                if !is_inactive.get() {
                    this.join(&left, &right);
                }
            }
        });
        if is_inactive.get() {
            self.summary.inactive.push(self.span());
            self.summary.equations.inactive += usize::from(self.is_own_text());
        } else {
            self.count_equation();
        }
    }

    fn end(&mut self, reference: &'a Reference) -> Option<End<'a>> {
        let (place, _) = self
            .place(reference)
            .map_err(|unresolved| self.report_unresolved(&unresolved))
            .ok()??;
        Some(End {
            place,
            side: Side::Text(reference.range),
        })
    }

    fn is_present(&mut self, end: &End<'a>) -> bool {
        let root = self.root;
        self.dormant.is_some()
            || end
                .place
                .instance
                .upwards()
                .take_while(|instance| !instance.is(root))
                .all(|instance| self.evaluator.is_enabled(instance))
    }

    pub(super) fn join(&mut self, left: &End<'a>, right: &End<'a>) {
        let is_bus = |end: &End<'a>| self.tree.layout_of(end.place.instance).is_expandable;
        if is_bus(left) || is_bus(right) {
            return self.join_bus(left, right);
        }
        let (first, second) = (left.place.instance, right.place.instance);
        match (self.tree.primitive(first), self.tree.primitive(second)) {
            (Some(Primitive::Real), Some(Primitive::Real)) => {
                self.join_variables(left, right);
                self.join_quantities(first, second);
            }
            (None, None) if !self.is_recursive(first) => {
                for name in self.members_to_compare(first, second).iter() {
                    if let [Some(member), Some(other)] =
                        [first, second].map(|end| self.tree.component(end, name))
                        && self.evaluator.is_enabled(member)
                        && self.evaluator.is_enabled(other)
                    {
                        self.join(&left.member(member), &right.member(other));
                    }
                }
            }
            _ => {}
        }
    }

    pub(super) fn join_variables(&mut self, left: &End<'a>, right: &End<'a>) {
        let [left, right] =
            [left, right].map(|end| self.variable(end.place.clone(), end.side.clone(), None));
        self.equate(left, right);
    }

    fn join_quantities(&mut self, first: &'a Instance<'a>, second: &'a Instance<'a>) {
        let (left, right) = (self.quantity_set(first), self.quantity_set(second));
        // The elements of an array are one instance, but lie in different sets.
        let is_array = |variable: &'a Instance<'a>| {
            variable
                .path_from(self.root)
                .iter()
                .any(|instance| self.tree.rank(instance) > 0)
        };
        let may_merge = !is_array(first) && !is_array(second);
        let sets = &mut self.quantities.sets;
        match (sets[left].quantity.clone(), sets[right].quantity.clone()) {
            (Some((one, one_at)), Some((other, other_at)))
                if one != other && quantities_conflict(&one, &other) =>
            {
                let finding = Diagnostic::new(
                    Rule::QuantityMismatch,
                    self.span(),
                    format!("this connects the quantities `{one}` and `{other}`"),
                );
                let finding =
                    finding.label(one_at.span(), format!("`{}` is a `{one}`", one_at.name));
                self.mismatched_quantity(
                    finding.label(
                        other_at.span(),
                        format!("`{}` is a `{other}`", other_at.name),
                    ),
                    [one_at, other_at],
                );
            }
            (Some(_), _) if may_merge => sets[right].merged_into = left,
            _ if may_merge => sets[left].merged_into = right,
            _ => {}
        }
    }

    /// Where the dimensions differ too, that error says it all.
    fn mismatched_quantity(&mut self, finding: Diagnostic, variables: [&'a Instance<'a>; 2]) {
        match variables.map(|variable| self.declared(variable)) {
            [super::Declared::Unit(left), super::Declared::Unit(right)]
                if !left.unit.same_dimension(&right.unit) => {}
            _ => self.report(finding),
        }
    }

    fn quantity_set(&mut self, variable: &'a Instance<'a>) -> usize {
        let mut at = match self.quantities.set_of.get(&ById(variable)) {
            Some(&at) => at,
            None => {
                let text =
                    self.tree
                        .attribute(variable, Attribute::Quantity)
                        .and_then(|quantity| {
                            self.evaluator.evaluate(quantity.value)?.string().cloned()
                        });
                let at = self.quantities.sets.len();
                self.quantities.sets.push(Set {
                    merged_into: at,
                    quantity: text
                        .filter(|text| !text.is_empty())
                        .map(|text| (text, variable)),
                });
                *self.quantities.set_of.entry(ById(variable)).or_insert(at)
            }
        };
        let sets = &mut self.quantities.sets;
        while sets[at].merged_into != at {
            sets[at].merged_into = sets[sets[at].merged_into].merged_into;
            at = sets[at].merged_into;
        }
        at
    }
}

impl<'a> End<'a> {
    pub fn member(&self, member: &'a Instance<'a>) -> Self {
        Self {
            place: self.place.member(member),
            side: self.side.field(&member.name),
        }
    }
}
