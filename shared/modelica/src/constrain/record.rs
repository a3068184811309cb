//! Records, which carry a unit for each field.

use unitcheck_frontend::tree::{Class, Instance};
use unitcheck_syntax::ast::Name;

use super::access::operand_of;
use super::context::Context;
use super::counterparts::members_to_compare;
use super::equate::{as_whole, equate, nth, share};
use super::operand::{Form, Operand};
use crate::fault::MAX_COMPONENT_DEPTH;

pub(super) fn record_class<'a>(
    cx: &Context<'_, 'a>,
    operand: &Operand<'a>,
) -> Option<&'a Class<'a>> {
    match &operand.form {
        Form::Record(class, _) => Some(class),
        Form::Variable(access) => {
            Some(access.instance.class).filter(|_| cx.tree.primitive(access.instance).is_none())
        }
        Form::Elements(elements) => elements
            .iter()
            .find_map(|element| record_class(cx, element)),
        _ => None,
    }
}

pub(super) fn field_names<'a>(cx: &Context<'_, 'a>, record: &Operand<'a>) -> Vec<Name> {
    match &record.form {
        Form::Record(_, fields) => fields.iter().map(|(name, _)| name.clone()).collect(),
        Form::Variable(access) if !is_endless(access.instance) => cx
            .tree
            .layout_of(access.instance)
            .component_names()
            .collect(),
        _ => Vec::new(),
    }
}

pub(super) fn field_of<'a>(
    cx: &mut Context<'_, 'a>,
    record: &Operand<'a>,
    name: &Name,
) -> Option<Operand<'a>> {
    match &record.form {
        Form::Record(_, fields) => fields
            .iter()
            .find(|(field, _)| field == name)
            .map(|(_, field)| field.clone()),
        Form::Variable(access) => {
            let field = cx
                .tree
                .component(access.instance, name)
                .filter(|field| cx.frame.evaluator.is_enabled(field))?;
            Some(operand_of(
                cx,
                access.member(field),
                record.side.field(name),
                record.rank.map(|rank| rank + cx.tree.rank(field)),
            ))
        }
        _ => None,
    }
}

pub(super) fn equate_records<'a>(cx: &mut Context<'_, 'a>, left: Operand<'a>, right: Operand<'a>) {
    match (left, right) {
        (
            Operand {
                form: Form::Elements(elements),
                ..
            },
            other,
        )
        | (
            other,
            Operand {
                form: Form::Elements(elements),
                ..
            },
        ) => {
            for (at, element) in (1..).zip(elements) {
                if let Some(other) = nth(cx, &other, at) {
                    equate(cx, other, element);
                }
            }
        }
        (left, right) => {
            let names = match (&left.form, &right.form) {
                (Form::Variable(left), Form::Variable(right)) if !is_endless(left.instance) => {
                    members_to_compare(cx, left.instance, right.instance)
                }
                _ => field_names(cx, &left).into(),
            };
            for name in names.iter() {
                let left = field_of(cx, &left, name);
                // A variable that meets no unit need not be looked at.
                let left =
                    left.filter(|left| !left.is_open() || !matches!(right.form, Form::Variable(_)));
                if let Some(left) = left
                    && let Some(right) = field_of(cx, &right, name)
                {
                    equate(cx, left, right);
                }
            }
        }
    }
}

pub(super) fn shared_record<'a>(
    cx: &mut Context<'_, 'a>,
    class: &'a Class<'a>,
    records: Vec<Operand<'a>>,
) -> Form<'a> {
    let names = records
        .iter()
        .map(|record| field_names(cx, record))
        .find(|names| !names.is_empty())
        .unwrap_or_default();
    let field = |name: Name| {
        let fields = records
            .iter()
            .filter_map(|record| field_of(cx, record, &name))
            .collect();
        let shared = share(cx, fields, records[0].side.field(&name));
        (name, as_whole(cx, shared))
    };
    Form::Record(class, names.into_iter().map(field).collect())
}

fn is_endless<'a>(record: &'a Instance<'a>) -> bool {
    record.depth >= MAX_COMPONENT_DEPTH || record.is_recursive()
}
