//! Which members of two connectors or records need comparing.
//!
//! Most declare the same unit. That is found once for each pair of classes, which spares making
//! an instance of every variable in every connection.

use std::rc::Rc;

use unitcheck_frontend::tree::{Attribute, ById, Instance, Primitive};
use unitcheck_syntax::ast::{Argument, Change, ExprKind, Name};

use super::context::Context;

const COMPARED: [Attribute; 2] = [Attribute::Unit, Attribute::Quantity];

/// The members of `left`, without those that agree with their namesakes in `right` for certain.
pub(super) fn members_to_compare<'a>(
    cx: &Context<'_, 'a>,
    left: &'a Instance<'a>,
    right: &'a Instance<'a>,
) -> Rc<[Name]> {
    let names = cx.tree.layout_of(left).component_names();
    let mut modifiers = left.modifiers.iter().chain(&right.modifiers);
    // Natural units see a variable differently in each statement.
    if modifiers.any(|modifier| may_change_units(modifier.arguments))
        || !cx.env.config.unit_systems.is_empty()
    {
        return names.collect();
    }
    let (known, key) = (&cx.env.counterparts, [ById(left.class), ById(right.class)]);
    if let Some(names) = known.borrow().get(&key) {
        return names.clone();
    }
    // A class that holds itself finds this.
    known.borrow_mut().insert(key, names.clone().collect());
    let agrees = |name: &Name| {
        let [left, right] = key.map(|class| cx.tree.component(cx.tree.plain(class.0), name));
        left.zip(right)
            .is_some_and(|(left, right)| surely_agree(cx, left, right))
    };
    let open: Rc<[Name]> = names.filter(|name| !agrees(name)).collect();
    known.borrow_mut().insert(key, open.clone());
    open
}

fn surely_agree<'a>(cx: &Context<'_, 'a>, left: &'a Instance<'a>, right: &'a Instance<'a>) -> bool {
    let [first, second] = [left, right].map(|member| cx.tree.layout_of(member));
    match (first.primitive, second.primitive) {
        (Some(Primitive::Real), Some(Primitive::Real)) => COMPARED
            .into_iter()
            .all(|name| have_same_text(cx, left, right, name)),
        (None, None) => {
            !first.is_expandable
                && !second.is_expandable
                && cx
                    .tree
                    .deeper(|| members_to_compare(cx, left, right).is_empty())
                    == Some(true)
        }
        (first, second) => first == second,
    }
}

fn have_same_text<'a>(
    cx: &Context<'_, 'a>,
    left: &'a Instance<'a>,
    right: &'a Instance<'a>,
    attribute: Attribute,
) -> bool {
    let [Some(left), Some(right)] =
        [left, right].map(|member| Some(cx.tree.attribute(member, attribute)?.value))
    else {
        return false;
    };
    let [first, second] = [left, right].map(|text| cx.env.lexical_system(text.scope.class));
    matches!((&left.expr.kind, &right.expr.kind), (ExprKind::String(left), ExprKind::String(right))
            if left == right && !left.is_empty() && !left.contains('\'') && Rc::ptr_eq(&first, &second))
}

fn may_change_units(arguments: &[Argument]) -> bool {
    arguments.iter().any(|argument| match &argument.change {
        Change::Modify(inner) => {
            COMPARED.iter().any(|own| argument.name == own.name())
                || may_change_units(&inner.arguments)
        }
        _ => true,
    })
}
