//! Records, which carry a unit for each field.

use unitcheck_syntax::ast::Name;

use super::Lowering;
use super::operand::{Form, Operand};
use crate::summary::MAX_COMPONENT_DEPTH;
use unitcheck_frontend::tree::{Class, Instance};

impl<'a> Lowering<'a> {
    pub(super) fn record_class(&self, operand: &Operand<'a>) -> Option<&'a Class<'a>> {
        match &operand.form {
            Form::Record(class, _) => Some(class),
            Form::Variable(place) => {
                Some(place.instance.class).filter(|_| self.tree.primitive(place.instance).is_none())
            }
            Form::Elements(elements) => elements
                .iter()
                .find_map(|element| self.record_class(element)),
            _ => None,
        }
    }

    pub(super) fn field_names(&self, record: &Operand<'a>) -> Vec<Name> {
        match &record.form {
            Form::Record(_, fields) => fields.iter().map(|(name, _)| name.clone()).collect(),
            Form::Variable(place) if !self.is_endless(place.instance) => self
                .tree
                .layout_of(place.instance)
                .component_names()
                .collect(),
            _ => Vec::new(),
        }
    }

    fn is_endless(&self, record: &'a Instance<'a>) -> bool {
        record.depth >= MAX_COMPONENT_DEPTH || self.is_recursive(record)
    }

    /// Whether a record or connector lies inside one of its own class, and so has no end.
    pub(super) fn is_recursive(&self, instance: &'a Instance<'a>) -> bool {
        instance
            .upwards()
            .skip(1)
            .any(|above| std::ptr::eq(above.class.definition, instance.class.definition))
    }

    pub(super) fn field(&mut self, record: &Operand<'a>, name: &Name) -> Option<Operand<'a>> {
        match &record.form {
            Form::Record(_, fields) => fields
                .iter()
                .find(|(field, _)| field == name)
                .map(|(_, field)| field.clone()),
            Form::Variable(place) => {
                let field = self
                    .tree
                    .component(place.instance, name)
                    .filter(|field| self.evaluator.is_enabled(field))?;
                Some(self.variable(
                    place.member(field),
                    record.side.field(name),
                    record.rank.map(|rank| rank + self.tree.rank(field)),
                ))
            }
            _ => None,
        }
    }

    pub(super) fn equate_records(&mut self, left: Operand<'a>, right: Operand<'a>) {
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
                    if let Some(other) = self.nth(&other, at) {
                        self.equate(other, element);
                    }
                }
            }
            (left, right) => {
                let names = match (&left.form, &right.form) {
                    (Form::Variable(left), Form::Variable(right))
                        if !self.is_endless(left.instance) =>
                    {
                        self.members_to_compare(left.instance, right.instance)
                    }
                    _ => self.field_names(&left).into(),
                };
                for name in names.iter() {
                    let left = self.field(&left, name);
                    // A variable that meets no unit need not be looked at.
                    let left = left
                        .filter(|left| !left.is_open() || !matches!(right.form, Form::Variable(_)));
                    if let Some(left) = left
                        && let Some(right) = self.field(&right, name)
                    {
                        self.equate(left, right);
                    }
                }
            }
        }
    }

    pub(super) fn shared_record(
        &mut self,
        class: &'a Class<'a>,
        records: Vec<Operand<'a>>,
    ) -> Form<'a> {
        let names = records
            .iter()
            .map(|record| self.field_names(record))
            .find(|names| !names.is_empty())
            .unwrap_or_default();
        let field = |name: Name| {
            let fields = records
                .iter()
                .filter_map(|record| self.field(record, &name))
                .collect();
            let shared = self.shared(fields, records[0].side.field(&name));
            (name, self.whole(shared))
        };
        Form::Record(class, names.into_iter().map(field).collect())
    }
}
