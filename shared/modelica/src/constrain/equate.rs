//! Makes operands agree: the two sides of an equation, the terms of a sum, the branches of an `if`.

use unitcheck_frontend::tree::Primitive;
use unitcheck_units::Unit;

use super::access::{element_of, operand_of, undeclared_unit};
use super::context::Context;
use super::operand::{Form, Literal, Operand};
use super::overload::equate_converted;
use super::record::{equate_records, record_class, shared_record};
use crate::site::{Constraint, Side, Term};

/// An array constructor with more elements than this is taken as a whole.
const MAX_SPREAD: usize = 64;

pub(super) fn equate<'a>(cx: &mut Context<'_, 'a>, left: Operand<'a>, right: Operand<'a>) {
    if left.is_open() || right.is_open() {
        settle(cx, left);
        return settle(cx, right);
    }
    match (record_class(cx, &left), record_class(cx, &right)) {
        (None, None) => equate_numbers(cx, left, right),
        (Some(_), Some(_)) => equate_records(cx, left, right),
        _ => equate_converted(cx, left, right),
    }
}

fn equate_numbers<'a>(cx: &mut Context<'_, 'a>, left: Operand<'a>, right: Operand<'a>) {
    if let (Form::Quantity(left), Form::Quantity(right)) = (&left.form, &right.form)
        && is_settled(left, right)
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
        let [mut terms, mut rights] = [left, right].map(|side| terms_of(cx, side));
        if !is_declared {
            allow_alternatives(&mut terms);
            allow_alternatives(&mut rights);
        }
        terms.extend(rights);
        agree(cx, terms);
        return;
    };
    let can_spread = |operand: &Operand<'a>| match &operand.form {
        Form::Elements(elements) => elements.len() == count,
        Form::Variable(_) => left.rank.is_some() && left.rank == right.rank && count <= MAX_SPREAD,
        Form::Quantity(term) => term.is_known(),
        _ => false,
    };
    if !(can_spread(&left) && can_spread(&right)) {
        let (left, right) = (as_whole(cx, left), as_whole(cx, right));
        return equate(cx, left, right);
    }
    let [lefts, rights] = [left, right].map(|operand| spread_out(cx, operand, count));
    lefts
        .into_iter()
        .zip(rights)
        .for_each(|(left, right)| equate(cx, left, right));
}

/// The first `count` elements, which are all that there are.
fn spread_out<'a>(cx: &mut Context<'_, 'a>, array: Operand<'a>, count: usize) -> Vec<Operand<'a>> {
    if let Form::Elements(elements) = array.form {
        return elements;
    }
    let elements: Vec<_> = (1..=count as i64)
        .map(|at| nth(cx, &array, at).unwrap_or(Operand::any(Side::Unnamed)))
        .collect();
    if matches!(array.form, Form::Variable(_)) {
        let side = array.side.clone();
        let parts: Option<Vec<_>> = elements
            .iter()
            .map(|element| unit_of(cx, element.clone()))
            .collect();
        if let Some((whole, parts)) = unit_of(cx, array).zip(parts) {
            cx.out
                .spread
                .extend(whole.as_unknown().map(|whole| (whole, parts.clone())));
            cx.require(Constraint::parts(
                whole,
                parts,
                cx.site(&side, &Side::Unnamed),
            ));
        }
    }
    elements
}

/// The element at `at`, from 1.
pub(super) fn nth<'a>(
    cx: &mut Context<'_, 'a>,
    array: &Operand<'a>,
    at: i64,
) -> Option<Operand<'a>> {
    let rank = array.rank.and_then(|rank| rank.checked_sub(1));
    match &array.form {
        Form::Elements(elements) => elements.get(at as usize - 1).cloned(),
        Form::Variable(access) => {
            let element = element_of(cx, access, at).unwrap_or(access.clone());
            Some(operand_of(cx, element, array.side.clone(), rank))
        }
        _ => Some(Operand {
            rank,
            ..array.clone()
        }),
    }
}

/// One operand for several that must agree.
pub(super) fn share<'a>(
    cx: &mut Context<'_, 'a>,
    mut operands: Vec<Operand<'a>>,
    side: Side,
) -> Operand<'a> {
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
        .find_map(|operand| record_class(cx, operand))
    {
        shared_record(cx, class, operands)
    } else if let Some(rows) = transposed(&mut operands) {
        Form::Elements(
            rows.into_iter()
                .map(|row| share(cx, row, side.clone()))
                .collect(),
        )
    } else {
        let terms: Vec<_> = operands
            .into_iter()
            .flat_map(|operand| terms_of(cx, operand))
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
pub(super) fn settle<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) {
    match operand.form {
        Form::Shared(_) => drop(unit_of(cx, operand)),
        Form::Elements(parts) | Form::Outputs(parts) => {
            parts.into_iter().for_each(|part| settle(cx, part))
        }
        _ => {}
    }
}

/// The operand with a term in place of an array variable.
pub(super) fn numeric<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) -> Operand<'a> {
    if matches!(operand.form, Form::Variable(_)) {
        as_whole(cx, operand)
    } else {
        operand
    }
}

/// The operand with one unit for all of it. Literals and records stay as they are.
pub(super) fn as_whole<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) -> Operand<'a> {
    if operand.is_open() || record_class(cx, &operand).is_some() {
        return operand;
    }
    let (side, rank) = (operand.side.clone(), operand.rank);
    Operand::new(Form::of(unit_of(cx, operand)), side, rank)
}

/// The unit that all of the operand has. `None` if it takes any.
pub(super) fn unit_of<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) -> Option<Term> {
    match operand.form {
        Form::Quantity(term) => Some(*term),
        Form::Shared(mut terms) => {
            allow_alternatives(&mut terms);
            agree(cx, terms)
        }
        Form::Variable(access) if cx.tree.primitive(access.instance) == Some(Primitive::Real) => {
            undeclared_unit(cx, &access)
        }
        Form::Elements(elements) => gather(cx, elements, &operand.side),
        _ => None,
    }
}

fn terms_of<'a>(cx: &mut Context<'_, 'a>, operand: Operand<'a>) -> Vec<(Term, Side)> {
    if let Form::Shared(terms) = operand.form {
        return terms;
    }
    let side = operand.side.clone();
    unit_of(cx, operand)
        .map(|term| (term, side))
        .into_iter()
        .collect()
}

/// An array has a unit if its elements agree, and passes on one that it gets otherwise.
fn gather<'a>(cx: &mut Context<'_, 'a>, elements: Vec<Operand<'a>>, side: &Side) -> Option<Term> {
    let count = elements.len();
    let parts: Vec<_> = elements
        .into_iter()
        .filter_map(|element| Some((element.side.clone(), unit_of(cx, element)?)))
        .collect();
    let (_, first) = parts.first()?;
    let is_closed = parts.len() == count;
    if is_closed && parts.iter().all(|(_, part)| is_same(part, first)) {
        return Some(Term {
            plain: parts.iter().all(|(_, part)| part.plain),
            ..first.clone()
        });
    }
    let whole = cx.temporary();
    for (part_side, part) in &parts {
        cx.require(Constraint::part(
            whole.clone(),
            part.clone(),
            cx.site(side, part_side),
        ));
    }
    if is_closed {
        cx.require(Constraint::parts(
            whole.clone(),
            parts.into_iter().map(|(_, part)| part),
            cx.site(side, &Side::Unnamed),
        ));
    }
    Some(whole)
}

/// Compares each term with the most certain one, and gives that.
fn agree<'a>(cx: &mut Context<'_, 'a>, mut terms: Vec<(Term, Side)>) -> Option<Term> {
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
        terms.insert(0, (cx.temporary(), terms[best].1.clone()));
        0
    } else {
        best
    };
    let (anchor, anchor_side) = terms.remove(best);
    let mut plain = anchor.plain;
    for (at, (term, side)) in terms.into_iter().enumerate() {
        plain &= term.plain;
        if !is_settled(&anchor, &term) {
            cx.require(match at < best {
                true => Constraint::equal(term, anchor.clone(), cx.site(&side, &anchor_side)),
                false => Constraint::equal(anchor.clone(), term, cx.site(&anchor_side, &side)),
            });
        }
    }
    Some(Term { plain, ..anchor })
}

/// Demands a unit of an operand, on behalf of the function or operator `by`.
pub(super) fn demand<'a>(cx: &mut Context<'_, 'a>, by: &str, unit: Unit, operand: Operand<'a>) {
    let wanted = Operand::new(Form::fixed(unit), Side::Demand(by.into()), None);
    equate(cx, wanted, operand);
}

/// Whether the solver need not see two terms. The triage counts the marked ones that agree.
fn is_settled(left: &Term, right: &Term) -> bool {
    is_same(left, right) && left.trace.is_empty() && right.trace.is_empty()
}

/// Whether two terms agree for certain.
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
