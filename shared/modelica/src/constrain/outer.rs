//! All `outer` variables of one name are one variable, that of the `inner` component.

use unitcheck_frontend::tree::Instance;
use unitcheck_solver::Var;

use super::access::{Access, operand_of};
use super::context::Context;
use super::equate::equate;
use super::operand::{Form, Operand};
use crate::declared::Declared;
use crate::site::{Constraint, Side};
use crate::summary::Segment;

/// The `inner` variable must have the unit that an `outer` one declares.
pub(super) fn offer<'a>(cx: &mut Context<'_, 'a>, variable: &'a Instance<'a>) {
    let segment = Segment::Outer(variable.name.clone());
    let path = cx.env.paths.borrow_mut().prepend(segment, None);
    if let Declared::Unit(declared) = cx.frame.declared(variable)
        && let Some(shared) = cx.undeclared(path)
    {
        let site = cx.site(&Side::Unnamed, &Side::Unnamed);
        cx.require(Constraint::equal(shared, (*declared).clone(), site));
    }
}

/// Ties what a component knows of an `outer` variable to the `inner` one, or passes it outwards.
pub(super) fn link<'a>(cx: &mut Context<'_, 'a>, component: &'a Instance<'a>, outer: Var) {
    let (root, segments) = (cx.frame.root, cx.env.paths.borrow().segments(outer));
    let names: Vec<_> = segments.iter().filter_map(Segment::name).cloned().collect();
    let first = Segment::Member(component.name.clone());
    let below = cx.env.paths.borrow_mut().prepend(first, Some(outer));
    let name = names.join(".");
    let side = Side::Variable(format!("{}.{name}", component.name).into());
    let used = Operand::new(Form::of(cx.undeclared(below)), side, None);
    let side = Side::Variable(name.into());
    let holder = cx.tree.component(root, &names[0]);
    let is_part = |segment: &Segment| matches!(segment, Segment::Element(..) | Segment::Signal(_));
    let shared = if !holder.is_some_and(|holder| holder.prefixes.inner) {
        Operand::new(Form::of(cx.undeclared(outer)), side, None)
    } else if let Some(inner) = cx.tree.descend(root, &names)
        && !segments.iter().any(is_part)
    {
        operand_of(cx, Access::of(inner), side, None)
    } else {
        return;
    };
    equate(cx, shared, used);
}
