//! A variable as an expression names it, and its unit.

use smallvec::SmallVec;
use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Attribute, Instance, Primitive, Scoped};
use unitcheck_syntax::ast::{Causality, ExprKind, Name};

use super::call::implied_unit;
use super::constant::{is_own_number, unitless_constant};
use super::context::Context;
use super::natural::{seen_declared, seen_inferred};
use super::operand::{Form, Literal, Named, Operand};
use crate::declared::Declared;
use crate::site::{Constraint, Side, Term};
use crate::summary::{Segment, open_parameters};

type Segments = SmallVec<[Segment; 4]>;

#[derive(Clone, Copy)]
pub(crate) enum Index<'a> {
    All,
    Fixed(i64),
    /// Evaluated only if the elements can differ, since the solution then depends on it.
    Written(Scoped<'a>),
}

/// One call of a function, whose variables are unknowns of that call alone.
#[derive(Clone)]
pub(crate) struct CallSite<'a> {
    pub segment: Segment,
    pub function: &'a Instance<'a>,
    /// An overloaded operator's body is the arithmetic of its record, so it binds firmly.
    pub is_operator: bool,
}

#[derive(Clone)]
pub(crate) struct Access<'a> {
    pub instance: &'a Instance<'a>,
    pub call: Option<CallSite<'a>>,
    /// The subscripts of the instance, and of those above it, by their depth.
    pub indices: Vec<(u32, Vec<Index<'a>>)>,
    /// If the instance is an expandable connector: the undeclared member of it that is meant.
    pub signal: Vec<Name>,
}

impl<'a> Access<'a> {
    pub fn of(instance: &'a Instance<'a>) -> Self {
        Self {
            instance,
            call: None,
            indices: Vec::new(),
            signal: Vec::new(),
        }
    }

    pub fn member(&self, instance: &'a Instance<'a>) -> Self {
        Self {
            instance,
            ..self.clone()
        }
    }

    fn indices_of(&self, instance: &Instance<'a>) -> &[Index<'a>] {
        self.indices
            .iter()
            .find(|(depth, _)| *depth == instance.depth)
            .map_or(&[], |(_, indices)| indices)
    }
}

fn anchor_of<'a>(cx: &Context<'_, 'a>, access: &Access<'a>) -> &'a Instance<'a> {
    access
        .call
        .as_ref()
        .map_or(cx.frame.root, |call| call.function)
}

/// The element at `index` of the first dimension that has no subscript yet.
pub(super) fn element_of<'a>(
    cx: &Context<'_, 'a>,
    access: &Access<'a>,
    index: i64,
) -> Option<Access<'a>> {
    access
        .instance
        .path_from(anchor_of(cx, access))
        .into_iter()
        .find_map(|instance| {
            let mut indices = access.indices_of(instance).to_vec();
            indices.resize(cx.tree.rank(instance), Index::All);
            *indices.iter_mut().find(|open| matches!(open, Index::All))? = Index::Fixed(index);
            let mut element = access.clone();
            element
                .indices
                .retain(|(depth, _)| *depth != instance.depth);
            element.indices.push((instance.depth, indices));
            Some(element)
        })
}

pub(super) fn operand_of<'a>(
    cx: &mut Context<'_, 'a>,
    access: Access<'a>,
    side: Side,
    rank: Option<usize>,
) -> Operand<'a> {
    let form = match cx.tree.primitive(access.instance) {
        _ if !access.signal.is_empty() => Form::of(undeclared_unit(cx, &access)),
        Some(Primitive::Real) => real_form(cx, access, &side, rank),
        Some(Primitive::Integer) => Form::Literal(integer_literal(cx, &access)),
        Some(Primitive::Other) => Form::Any,
        None if let Some(unresolved) = &access.instance.unresolved => {
            cx.unresolved((**unresolved).clone());
            Form::Any
        }
        None => {
            cx.rely_on(access.instance.class);
            Form::Variable(access)
        }
    };
    Operand::new(form, side, rank)
}

fn integer_literal<'a>(cx: &mut Context<'_, 'a>, access: &Access<'a>) -> Literal {
    let is_wanted = cx.reading.evaluates_factors || access.instance.is_global;
    let value = (is_wanted && access.call.is_none())
        .then(|| cx.frame.evaluator.variable(access.instance)?.number())
        .flatten();
    value.map_or_else(Literal::integer, |value| Literal::of(value, true))
}

fn real_form<'a>(
    cx: &mut Context<'_, 'a>,
    access: Access<'a>,
    side: &Side,
    rank: Option<usize>,
) -> Form<'a> {
    match cx.frame.declared(access.instance) {
        Declared::Nothing if let Some(constant) = unitless_constant(cx, access.instance) => {
            constant
        }
        Declared::Nothing if access.call.is_none() && is_own_number(cx, access.instance) => {
            let constants = vec![(access.instance, 1.into())];
            Form::Named(Named {
                constants,
                ..Named::default()
            })
        }
        Declared::Nothing if rank != Some(0) && !cx.settings.homogeneous_arrays => {
            Form::Variable(access)
        }
        Declared::Nothing => Form::of(undeclared_unit(cx, &access)),
        declared => {
            let indices = access.indices_of(access.instance).to_vec();
            declared_form(cx, &access, declared, &indices, side, rank)
        }
    }
}

fn declared_form<'a>(
    cx: &mut Context<'_, 'a>,
    access: &Access<'a>,
    declared: Declared,
    indices: &[Index<'a>],
    side: &Side,
    rank: Option<usize>,
) -> Form<'a> {
    match declared {
        Declared::Unit(term) => {
            let mut term = Box::new(Term::clone(&term));
            if let Some(marks) = &mut cx.frame.marks {
                let element = match indices {
                    [Index::Fixed(at)] => Some(*at),
                    _ => None,
                };
                marks.declare(access.instance, element, &mut term);
            }
            let term = seen_declared(cx, access.instance, term);
            cx.out.has_offset |= term.unit.has_offset();
            if term.unit.dimension().has_named_bases() {
                Form::of(instantiate(cx, access, *term))
            } else {
                Form::Quantity(term)
            }
        }
        Declared::Elements(mut elements) => {
            let rest = indices.get(1..).unwrap_or_default();
            let first = match indices.first() {
                None => Some(None),
                Some(Index::Written(last)) if matches!(last.expr.kind, ExprKind::End) => {
                    Some(Some(elements.len() as i64))
                }
                Some(&first) => index_value(cx, first),
            };
            match first {
                Some(Some(at)) if (1..=elements.len() as i64).contains(&at) => declared_form(
                    cx,
                    access,
                    elements.swap_remove(at as usize - 1),
                    rest,
                    side,
                    rank,
                ),
                Some(None) => {
                    let rank = rank.and_then(|rank| rank.checked_sub(1));
                    let element = |declared| {
                        Operand::new(
                            declared_form(cx, access, declared, rest, side, rank),
                            side.clone(),
                            rank,
                        )
                    };
                    Form::Elements(elements.into_iter().map(element).collect())
                }
                _ => cx.unchecked(),
            }
        }
        Declared::Nothing => Form::Any,
        Declared::Unknown => cx.unchecked(),
    }
}

/// `Some(None)` for `:`, and `None` if it is not known.
fn index_value<'a>(cx: &mut Context<'_, 'a>, index: Index<'a>) -> Option<Option<i64>> {
    match index {
        Index::All => Some(None),
        Index::Fixed(at) => Some(Some(at)),
        Index::Written(subscript) => match cx.frame.evaluator.evaluate(subscript)? {
            Value::Boolean(is_second) => Some(Some(1 + i64::from(is_second))),
            value => value.integer().map(Some),
        },
    }
}

/// Unit variables stay fixed in the class that declares them, and are unknowns elsewhere.
fn instantiate<'a>(cx: &mut Context<'_, 'a>, access: &Access<'a>, term: Term) -> Option<Term> {
    let owner = cx.tree.attribute(access.instance, Attribute::Unit)?.owner;
    let owner = owner
        .parent
        .filter(|_| owner.is(access.instance))
        .unwrap_or(owner);
    let is_fixed =
        access.call.is_none() && (owner.is(cx.frame.root) || !owner.is_within(cx.frame.root));
    if is_fixed || term.unit.dimension().variables().next().is_none() {
        return Some(term);
    }
    let (holder, _) = segments_of(cx, &access.member(owner))?;
    let opened = open_parameters(term, |parameter| {
        let path = cx.env.paths.borrow_mut().join(
            &[&holder[..], &[Segment::Member(parameter.into())]].concat(),
            None,
        )?;
        cx.undeclared(path)
    });
    cx.within_limits(opened)
}

/// The unit of a variable that has none declared. `None` if it lies outside the instance.
pub(super) fn undeclared_unit<'a>(cx: &mut Context<'_, 'a>, access: &Access<'a>) -> Option<Term> {
    let (segments, is_exact) = segments_of(cx, access)?;
    let function = anchor_of(cx, access);
    let name = || {
        Side::Implied(Box::new([
            function.class.name().clone(),
            access.instance.name.clone(),
        ]))
    };
    let term = match &access.call {
        Some(call) => implied_unit(cx, call, &segments[1..])?,
        None => {
            let path = cx.env.paths.borrow_mut().join(&segments, None)?;
            cx.undeclared(path)?
        }
    };
    let term = seen_inferred(cx, term);
    let term = if is_exact {
        term
    } else {
        some_element(cx, term, &Side::Variable(access.instance.name.clone()))
    };
    let is_interface =
        |top: &Instance<'a>| top.depth == 1 && cx.tree.causality(top) != Causality::None;
    let is_tentative = access.call.as_ref().map_or(
        cx.frame.is_function() && access.instance.upwards().any(is_interface),
        |call| !call.is_operator,
    );
    if !is_tentative {
        return Some(term);
    }
    let occurrence = cx.temporary();
    cx.require(
        Constraint::equal(term, occurrence.clone(), cx.site(&name(), &Side::Unnamed)).tentative(),
    );
    Some(occurrence)
}

/// An element, of which it is not known which.
pub(super) fn some_element<'a>(cx: &mut Context<'_, 'a>, whole: Term, array: &Side) -> Term {
    if whole.is_known() || cx.settings.homogeneous_arrays {
        return whole;
    }
    let element = cx.temporary();
    cx.require(Constraint::part(
        whole,
        element.clone(),
        cx.site(array, &Side::Unnamed),
    ));
    element
}

/// The path to a place, and whether all its subscripts are known. Others are left out.
fn segments_of<'a>(cx: &mut Context<'_, 'a>, access: &Access<'a>) -> Option<(Segments, bool)> {
    let anchor = Some(anchor_of(cx, access)).filter(|anchor| access.instance.is_within(anchor))?;
    let mut segments: Segments = access
        .call
        .iter()
        .map(|call| call.segment.clone())
        .collect();
    let mut is_exact = true;
    for instance in access.instance.path_from(anchor) {
        let indices = if cx.settings.homogeneous_arrays {
            &[]
        } else {
            access.indices_of(instance)
        };
        let indices: Option<Vec<_>> = indices
            .iter()
            .map(|&index| index_value(cx, index))
            .collect();
        is_exact &= indices.is_some();
        let mut indices = indices.unwrap_or_default();
        if instance.is_outer() && instance.depth == cx.frame.root.depth + 1 {
            is_exact &= indices.is_empty();
            segments.push(Segment::Outer(instance.name.clone()));
        } else if indices.iter().all(Option::is_none) {
            segments.push(Segment::Member(instance.name.clone()));
        } else {
            indices.resize(cx.tree.rank(instance).max(indices.len()), None);
            segments.push(Segment::Element(instance.name.clone(), indices.into()));
        }
    }
    segments.extend(access.signal.iter().cloned().map(Segment::Signal));
    Some((segments, is_exact))
}

/// The subscripts as written; `:` leaves a dimension open.
pub(super) fn written_index<'a>(
    cx: &Context<'_, 'a>,
    subscript: &'a unitcheck_syntax::ast::Expr,
) -> Index<'a> {
    match subscript.kind {
        ExprKind::Colon => Index::All,
        ExprKind::Integer(at) => Index::Fixed(at),
        _ => Index::Written(Scoped {
            expr: subscript,
            scope: cx.scope,
        }),
    }
}
