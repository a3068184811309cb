//! Makes operands agree: the two sides of an equation, the terms of a sum, the branches of an `if`.

use unitcheck_units::Unit;

use super::Lowering;
use super::operand::{Form, Literal, Operand};
use crate::site::{Constraint, Side, Term};
use unitcheck_frontend::tree::Primitive;

/// An array constructor with more elements than this is taken as a whole.
const MAX_SPREAD: usize = 64;

impl<'a> Lowering<'a> {
    pub(super) fn equate(&mut self, left: Operand<'a>, right: Operand<'a>) {
        if left.is_open() || right.is_open() {
            self.settle(left);
            return self.settle(right);
        }
        match (self.record_class(&left), self.record_class(&right)) {
            (None, None) => self.equate_numbers(left, right),
            (Some(_), Some(_)) => self.equate_records(left, right),
            _ => self.equate_converted(left, right),
        }
    }

    fn equate_numbers(&mut self, left: Operand<'a>, right: Operand<'a>) {
        if let (Form::Quantity(left), Form::Quantity(right)) = (&left.form, &right.form)
            && is_same(left, right)
        {
            return;
        }
        let length = |operand: &Operand<'a>| {
            if let Form::Elements(elements) = &operand.form {
                Some(elements.len())
            } else {
                None
            }
        };
        let Some(count) = length(&left).or(length(&right)) else {
            let is_declared = [&left, &right]
                .iter()
                .any(|side| matches!(&side.form, Form::Quantity(term) if term.is_known()));
            let [mut terms, mut rights] = [left, right].map(|side| self.terms(side));
            if !is_declared {
                allow_alternatives(&mut terms);
                allow_alternatives(&mut rights);
            }
            terms.extend(rights);
            self.agree(terms);
            return;
        };
        let can_spread = |operand: &Operand<'a>| match &operand.form {
            Form::Elements(elements) => elements.len() == count,
            Form::Variable(_) => {
                left.rank.is_some() && left.rank == right.rank && count <= MAX_SPREAD
            }
            Form::Quantity(term) => term.is_known(),
            _ => false,
        };
        if !(can_spread(&left) && can_spread(&right)) {
            let (left, right) = (self.whole(left), self.whole(right));
            return self.equate(left, right);
        }
        let [lefts, rights] = [left, right].map(|operand| self.spread(operand, count));
        lefts
            .into_iter()
            .zip(rights)
            .for_each(|(left, right)| self.equate(left, right));
    }

    /// The first `count` elements, which are all that there are.
    fn spread(&mut self, array: Operand<'a>, count: usize) -> Vec<Operand<'a>> {
        if let Form::Elements(elements) = array.form {
            return elements;
        }
        let elements: Vec<_> = (1..=count as i64)
            .map(|at| self.nth(&array, at).unwrap_or(Operand::any(Side::Unnamed)))
            .collect();
        if matches!(array.form, Form::Variable(_)) {
            let side = array.side.clone();
            let parts: Option<Vec<_>> = elements
                .iter()
                .map(|element| self.term(element.clone()))
                .collect();
            if let Some((whole, parts)) = self.term(array).zip(parts) {
                self.spread
                    .extend(whole.as_unknown().map(|whole| (whole, parts.clone())));
                self.require(Constraint::parts(
                    whole,
                    parts,
                    self.site(&side, &Side::Unnamed),
                ));
            }
        }
        elements
    }

    /// The element at `at`, from 1.
    pub(super) fn nth(&mut self, array: &Operand<'a>, at: i64) -> Option<Operand<'a>> {
        let rank = array.rank.and_then(|rank| rank.checked_sub(1));
        match &array.form {
            Form::Elements(elements) => elements.get(at as usize - 1).cloned(),
            Form::Variable(place) => {
                let element = self.element(place, at).unwrap_or(place.clone());
                Some(self.variable(element, array.side.clone(), rank))
            }
            _ => Some(Operand {
                rank,
                ..array.clone()
            }),
        }
    }

    /// One operand for several that must agree.
    pub(super) fn shared(&mut self, mut operands: Vec<Operand<'a>>, side: Side) -> Operand<'a> {
        if operands.len() == 1 {
            return operands.remove(0);
        }
        let rank = operands.iter().filter_map(|operand| operand.rank).max();
        if let Some(literals) = operands
            .iter()
            .map(Operand::literal)
            .collect::<Option<Vec<_>>>()
            .filter(|literals| !literals.is_empty())
        {
            return Operand::new(Form::Literal(any_of(&literals)), side, rank);
        }
        operands.retain(|operand| !operand.is_open());
        let form = if let Some(class) = operands
            .iter()
            .find_map(|operand| self.record_class(operand))
        {
            self.shared_record(class, operands)
        } else if let Some(rows) = transposed(&mut operands) {
            Form::Elements(
                rows.into_iter()
                    .map(|row| self.shared(row, side.clone()))
                    .collect(),
            )
        } else {
            let terms: Vec<_> = operands
                .into_iter()
                .flat_map(|operand| self.terms(operand))
                .collect();
            if terms.is_empty() {
                Form::Any
            } else {
                Form::Shared(terms)
            }
        };
        Operand::new(form, side, rank)
    }

    /// Compares what is still to be compared within an operand.
    pub(super) fn settle(&mut self, operand: Operand<'a>) {
        match operand.form {
            Form::Shared(_) => drop(self.term(operand)),
            Form::Elements(parts) | Form::Outputs(parts) => {
                parts.into_iter().for_each(|part| self.settle(part))
            }
            _ => {}
        }
    }

    /// The operand with a term in place of an array variable.
    pub(super) fn numeric(&mut self, operand: Operand<'a>) -> Operand<'a> {
        if matches!(operand.form, Form::Variable(_)) {
            self.whole(operand)
        } else {
            operand
        }
    }

    /// The operand with one unit for all of it. Literals and records stay as they are.
    pub(super) fn whole(&mut self, operand: Operand<'a>) -> Operand<'a> {
        if operand.is_open() || self.record_class(&operand).is_some() {
            return operand;
        }
        let (side, rank) = (operand.side.clone(), operand.rank);
        Operand::new(Form::of(self.term(operand)), side, rank)
    }

    /// The unit that all of the operand has. `None` if it takes any.
    pub(super) fn term(&mut self, operand: Operand<'a>) -> Option<Term> {
        match operand.form {
            Form::Quantity(term) => Some(*term),
            Form::Shared(mut terms) => {
                allow_alternatives(&mut terms);
                self.agree(terms)
            }
            Form::Variable(place)
                if self.tree.primitive(place.instance) == Some(Primitive::Real) =>
            {
                self.undeclared(&place)
            }
            Form::Elements(elements) => self.gather(elements, &operand.side),
            _ => None,
        }
    }

    fn terms(&mut self, operand: Operand<'a>) -> Vec<(Term, Side)> {
        if let Form::Shared(terms) = operand.form {
            return terms;
        }
        let side = operand.side.clone();
        self.term(operand)
            .map(|term| (term, side))
            .into_iter()
            .collect()
    }

    /// An array has a unit if its elements agree, and passes on one that it gets otherwise.
    fn gather(&mut self, elements: Vec<Operand<'a>>, side: &Side) -> Option<Term> {
        let count = elements.len();
        let parts: Vec<_> = elements
            .into_iter()
            .filter_map(|element| Some((element.side.clone(), self.term(element)?)))
            .collect();
        let (_, first) = parts.first()?;
        let is_closed = parts.len() == count;
        if is_closed && parts.iter().all(|(_, part)| is_same(part, first)) {
            return Some(Term {
                plain: parts.iter().all(|(_, part)| part.plain),
                ..first.clone()
            });
        }
        let whole = self.temporary();
        for (part_side, part) in &parts {
            self.require(Constraint::part(
                whole.clone(),
                part.clone(),
                self.site(side, part_side),
            ));
        }
        if is_closed {
            self.require(Constraint::parts(
                whole.clone(),
                parts.into_iter().map(|(_, part)| part),
                self.site(side, &Side::Unnamed),
            ));
        }
        Some(whole)
    }

    /// Compares each term with the most certain one, and gives that.
    fn agree(&mut self, mut terms: Vec<(Term, Side)>) -> Option<Term> {
        let doubt = |term: &Term| {
            (
                !term.is_known(),
                !term.factors.is_none(),
                term.unknowns().count(),
            )
        };
        let best = (0..terms.len()).min_by_key(|&at| doubt(&terms[at].0))?;
        // Propagation cannot pass through a product of unknowns, but it can through a new one.
        let best = if terms.len() > 2 && terms[best].0.unknowns().count() > 1 {
            terms.insert(0, (self.temporary(), terms[best].1.clone()));
            0
        } else {
            best
        };
        let (anchor, anchor_side) = terms.remove(best);
        let mut plain = anchor.plain;
        for (at, (term, side)) in terms.into_iter().enumerate() {
            plain &= term.plain;
            if !is_same(&anchor, &term) {
                self.require(match at < best {
                    true => Constraint::equal(term, anchor.clone(), self.site(&side, &anchor_side)),
                    false => {
                        Constraint::equal(anchor.clone(), term, self.site(&anchor_side, &side))
                    }
                });
            }
        }
        Some(Term { plain, ..anchor })
    }

    /// Demands a unit of an operand, on behalf of the function or operator `by`.
    pub(super) fn demand(&mut self, by: &str, unit: Unit, operand: Operand<'a>) {
        let wanted = Operand::new(Form::fixed(unit), Side::Demand(by.into()), None);
        self.equate(wanted, operand);
    }
}

/// Whether two terms agree for certain, so that the solver need not see them.
fn is_same(left: &Term, right: &Term) -> bool {
    left.is_known()
        && right.is_known()
        && left.unit.equivalent(&right.unit)
        && !left.unit.radian_clash(&right.unit)
}

/// `if inKelvin then T else T_degC` is no copy from one zero point to another.
fn allow_alternatives(terms: &mut [(Term, Side)]) {
    let mut known = terms
        .iter()
        .map(|(term, _)| term)
        .filter(|term| term.is_known());
    if known
        .next()
        .is_some_and(|first| known.any(|other| !is_same(first, other)))
    {
        terms.iter_mut().for_each(|(term, _)| term.plain = false);
    }
}

/// A literal that is one of these.
fn any_of(literals: &[&Literal]) -> Literal {
    let is_integer = literals.iter().all(|literal| literal.is_integer);
    if literals.iter().all(|literal| literal.is_zero()) {
        Literal::of(0.0, is_integer)
    } else if literals
        .iter()
        .all(|literal| literal.factors.is_none() || literal.is_zero())
    {
        Literal {
            is_integer,
            ..Literal::default()
        }
    } else {
        Literal::unknown(is_integer)
    }
}

/// If all are arrays of one length: for each position, their elements there.
fn transposed<'a>(arrays: &mut Vec<Operand<'a>>) -> Option<Vec<Vec<Operand<'a>>>> {
    let length = |array: &Operand<'a>| {
        if let Form::Elements(elements) = &array.form {
            Some(elements.len())
        } else {
            None
        }
    };
    let count = length(arrays.first()?)
        .filter(|&count| arrays.iter().all(|array| length(array) == Some(count)))?;
    let mut rows = vec![Vec::new(); count];
    for array in arrays.drain(..) {
        if let Form::Elements(elements) = array.form {
            rows.iter_mut()
                .zip(elements)
                .for_each(|(row, element)| row.push(element));
        }
    }
    Some(rows)
}
