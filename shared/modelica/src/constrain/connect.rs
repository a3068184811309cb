//! `connect`: each variable of one connector has the unit of its namesake in the other.

use unitcheck_frontend::tree::{Instance, Primitive};
use unitcheck_syntax::ast::Reference;

use super::access::{Access, operand_of};
use super::bus::join_bus;
use super::context::Context;
use super::counterparts::members_to_compare;
use super::equate::equate;
use super::outcome::Fact;
use super::reference::access_of;
use crate::site::Side;

/// One end of a connection, or a member of one.
#[derive(Clone)]
pub(crate) struct End<'a> {
    pub access: Access<'a>,
    pub side: Side,
}

pub(super) fn connect<'a>(cx: &mut Context<'_, 'a>, references: &'a [Reference; 2]) {
    if let [Some(left), Some(right)] = references.each_ref().map(|reference| end_of(cx, reference))
    {
        cx.out.is_inactive = !(is_present(cx, &left) && is_present(cx, &right));
        if !cx.out.is_inactive {
            join(cx, &left, &right);
        }
    }
}

fn end_of<'a>(cx: &mut Context<'_, 'a>, reference: &'a Reference) -> Option<End<'a>> {
    let (access, _) = access_of(cx, reference)
        .map_err(|unresolved| cx.unresolved(unresolved.of_component()))
        .ok()??;
    Some(End {
        access,
        side: Side::Text(reference.range),
    })
}

fn is_present<'a>(cx: &mut Context<'_, 'a>, end: &End<'a>) -> bool {
    let root = cx.frame.root;
    cx.reading.branch.is_some()
        || end
            .access
            .instance
            .upwards()
            .take_while(|instance| !instance.is(root))
            .all(|instance| cx.frame.evaluator.is_enabled(instance))
}

fn join<'a>(cx: &mut Context<'_, 'a>, left: &End<'a>, right: &End<'a>) {
    let is_bus = |end: &End<'a>| cx.tree.layout_of(end.access.instance).is_expandable;
    if is_bus(left) || is_bus(right) {
        return join_bus(cx, left, right);
    }
    let (first, second) = (left.access.instance, right.access.instance);
    match (cx.tree.primitive(first), cx.tree.primitive(second)) {
        (Some(Primitive::Real), Some(Primitive::Real)) => {
            join_variables(cx, left, right);
            cx.out.facts.push(Fact::Connection([first, second]));
        }
        (None, None) if !first.is_recursive() => {
            for name in members_to_compare(cx, first, second).iter() {
                if let [Some(member), Some(other)] =
                    [first, second].map(|end| cx.tree.component(end, name))
                    && cx.frame.evaluator.is_enabled(member)
                    && cx.frame.evaluator.is_enabled(other)
                {
                    join(cx, &left.member(member), &right.member(other));
                }
            }
        }
        _ => {}
    }
}

pub(super) fn join_variables<'a>(cx: &mut Context<'_, 'a>, left: &End<'a>, right: &End<'a>) {
    cx.is_connection = true;
    let [left, right] =
        [left, right].map(|end| operand_of(cx, end.access.clone(), end.side.clone(), None));
    equate(cx, left, right);
}

impl<'a> End<'a> {
    pub fn member(&self, member: &'a Instance<'a>) -> Self {
        Self {
            access: self.access.member(member),
            side: self.side.field(&member.name),
        }
    }
}
