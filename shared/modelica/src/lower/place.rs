//! A variable as an expression names it, and its unit.

use unitcheck_frontend::tree::Attribute;
use unitcheck_solver::Var;
use unitcheck_syntax::ast::{Causality, ExprKind, Name};

use super::operand::{Form, Literal, Operand};
use super::{Declared, Lowering};
use crate::site::{Constraint, Side, Term};
use crate::summary::{Segment, open_parameters};
use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Instance, Primitive, Scoped};

#[derive(Clone, Copy)]
pub(super) enum Index<'a> {
    All,
    Fixed(i64),
    /// Evaluated only if the elements can differ, since the solution then depends on it.
    Written(Scoped<'a>),
}

/// One call of a function, whose variables are unknowns of that call alone.
#[derive(Clone)]
pub(super) struct CallSite<'a> {
    pub segment: Segment,
    pub function: &'a Instance<'a>,
    /// An overloaded operator's body is the arithmetic of its record, so it binds firmly.
    pub is_operator: bool,
}

#[derive(Clone)]
pub(super) struct Place<'a> {
    pub instance: &'a Instance<'a>,
    pub call: Option<CallSite<'a>>,
    /// The subscripts of the instance, and of those above it, by their depth.
    pub indices: Vec<(u32, Vec<Index<'a>>)>,
    /// If the instance is an expandable connector: the undeclared member of it that is meant.
    pub signal: Vec<Name>,
}

impl<'a> Place<'a> {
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

impl<'a> Lowering<'a> {
    fn anchor(&self, place: &Place<'a>) -> &'a Instance<'a> {
        place.call.as_ref().map_or(self.root, |call| call.function)
    }

    /// The element at `index` of the first dimension that has no subscript yet.
    pub(super) fn element(&self, place: &Place<'a>, index: i64) -> Option<Place<'a>> {
        place
            .instance
            .path_from(self.anchor(place))
            .into_iter()
            .find_map(|instance| {
                let mut indices = place.indices_of(instance).to_vec();
                indices.resize(self.tree.rank(instance), Index::All);
                *indices.iter_mut().find(|open| matches!(open, Index::All))? = Index::Fixed(index);
                let mut element = place.clone();
                element
                    .indices
                    .retain(|(depth, _)| *depth != instance.depth);
                element.indices.push((instance.depth, indices));
                Some(element)
            })
    }

    pub(super) fn variable(
        &mut self,
        place: Place<'a>,
        side: Side,
        rank: Option<usize>,
    ) -> Operand<'a> {
        let form = match self.tree.primitive(place.instance) {
            _ if !place.signal.is_empty() => Form::of(self.undeclared(&place)),
            Some(Primitive::Real) => self.real(place, &side, rank),
            Some(Primitive::Integer) => Form::Literal(self.integer(&place)),
            None if place.instance.unresolved.is_none() => Form::Variable(place),
            _ => Form::Any,
        };
        Operand::new(form, side, rank)
    }

    fn integer(&mut self, place: &Place<'a>) -> Literal {
        let is_wanted = self.statement.is_second_try || place.instance.is_global;
        let value = (is_wanted && place.call.is_none())
            .then(|| self.evaluator.variable(place.instance)?.number())
            .flatten();
        value.map_or_else(Literal::integer, |value| Literal::of(value, true))
    }

    fn real(&mut self, place: Place<'a>, side: &Side, rank: Option<usize>) -> Form<'a> {
        match self.declared(place.instance) {
            Declared::Nothing if let Some(constant) = self.unitless_constant(place.instance) => {
                constant
            }
            Declared::Nothing if rank != Some(0) && !self.settings.homogeneous_arrays => {
                Form::Variable(place)
            }
            Declared::Nothing => Form::of(self.undeclared(&place)),
            declared => {
                let indices = place.indices_of(place.instance).to_vec();
                self.declared_form(&place, declared, &indices, side, rank)
            }
        }
    }

    fn declared_form(
        &mut self,
        place: &Place<'a>,
        declared: Declared,
        indices: &[Index<'a>],
        side: &Side,
        rank: Option<usize>,
    ) -> Form<'a> {
        match declared {
            Declared::Unit(term) => {
                let term = self.seen_declared(place.instance, term);
                self.statement.has_offset |= term.unit.has_offset();
                if term.unit.dimension().has_named_bases() {
                    Form::of(self.instantiate(place, *term))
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
                    Some(&first) => self.index(first),
                };
                match first {
                    Some(Some(at)) if (1..=elements.len() as i64).contains(&at) => self
                        .declared_form(
                            place,
                            elements.swap_remove(at as usize - 1),
                            rest,
                            side,
                            rank,
                        ),
                    Some(None) => {
                        let rank = rank.and_then(|rank| rank.checked_sub(1));
                        let element = |declared| {
                            Operand::new(
                                self.declared_form(place, declared, rest, side, rank),
                                side.clone(),
                                rank,
                            )
                        };
                        Form::Elements(elements.into_iter().map(element).collect())
                    }
                    _ => Form::Any,
                }
            }
            Declared::Nothing | Declared::Unknown => Form::Any,
        }
    }

    /// `Some(None)` for `:`, and `None` if it is not known.
    fn index(&mut self, index: Index<'a>) -> Option<Option<i64>> {
        match index {
            Index::All => Some(None),
            Index::Fixed(at) => Some(Some(at)),
            Index::Written(subscript) => match self.evaluator.evaluate(subscript)? {
                Value::Boolean(is_second) => Some(Some(1 + i64::from(is_second))),
                value => value.integer().map(Some),
            },
        }
    }

    /// Unit variables stay fixed in the class that declares them, and are unknowns elsewhere.
    fn instantiate(&mut self, place: &Place<'a>, term: Term) -> Option<Term> {
        let owner = self.tree.attribute(place.instance, Attribute::Unit)?.owner;
        let owner = owner
            .parent
            .filter(|_| owner.is(place.instance))
            .unwrap_or(owner);
        let is_fixed = place.call.is_none() && (owner.is(self.root) || !owner.is_within(self.root));
        if is_fixed || term.unit.dimension().variables().next().is_none() {
            return Some(term);
        }
        let (holder, _) = self.segments(&place.member(owner))?;
        let opened = open_parameters(term, |parameter| {
            let path = self.checker.paths.borrow_mut().join(
                &[&holder[..], &[Segment::Member(parameter.into())]].concat(),
                None,
            )?;
            self.import(path)
        });
        self.within_limits(opened)
    }

    /// The unit of a variable that has none declared. `None` if it lies outside the instance.
    pub(super) fn undeclared(&mut self, place: &Place<'a>) -> Option<Term> {
        let (segments, is_exact) = self.segments(place)?;
        let function = self.anchor(place);
        let name = || {
            Side::Implied(Box::new([
                function.class.name().clone(),
                place.instance.name.clone(),
            ]))
        };
        let term = match &place.call {
            Some(call) => self.signature(call, &segments[1..])?,
            None => {
                let path = self.checker.paths.borrow_mut().join(&segments, None)?;
                self.import(path)?
            }
        };
        let term = self.seen_inferred(term);
        let term = if is_exact {
            term
        } else {
            self.some_element(term, &Side::Variable(place.instance.name.clone()))
        };
        let is_interface =
            |top: &Instance<'a>| top.depth == 1 && self.tree.causality(top) != Causality::None;
        let is_tentative = place.call.as_ref().map_or(
            self.is_function && place.instance.upwards().any(is_interface),
            |call| !call.is_operator,
        );
        if !is_tentative {
            return Some(term);
        }
        let occurrence = self.temporary();
        self.require(
            Constraint::equal(term, occurrence.clone(), self.site(&name(), &Side::Unnamed))
                .tentative(),
        );
        Some(occurrence)
    }

    /// An element, of which it is not known which.
    pub(super) fn some_element(&mut self, whole: Term, array: &Side) -> Term {
        if whole.is_known() || self.settings.homogeneous_arrays {
            return whole;
        }
        let element = self.temporary();
        self.require(Constraint::part(
            whole,
            element.clone(),
            self.site(array, &Side::Unnamed),
        ));
        element
    }

    /// The path to a place, and whether all its subscripts are known. Others are left out.
    fn segments(&mut self, place: &Place<'a>) -> Option<(Vec<Segment>, bool)> {
        let anchor = Some(self.anchor(place)).filter(|anchor| place.instance.is_within(anchor))?;
        let mut segments: Vec<_> = place.call.iter().map(|call| call.segment.clone()).collect();
        let mut is_exact = true;
        for instance in place.instance.path_from(anchor) {
            let indices = if self.settings.homogeneous_arrays {
                &[]
            } else {
                place.indices_of(instance)
            };
            let indices: Option<Vec<_>> = indices.iter().map(|&index| self.index(index)).collect();
            is_exact &= indices.is_some();
            let mut indices = indices.unwrap_or_default();
            if instance.is_outer() && instance.depth == self.root.depth + 1 {
                is_exact &= indices.is_empty();
                segments.push(Segment::Outer(instance.name.clone()));
            } else if indices.iter().all(Option::is_none) {
                segments.push(Segment::Member(instance.name.clone()));
            } else {
                indices.resize(self.tree.rank(instance).max(indices.len()), None);
                segments.push(Segment::Element(instance.name.clone(), indices.into()));
            }
        }
        segments.extend(place.signal.iter().cloned().map(Segment::Signal));
        Some((segments, is_exact))
    }

    pub(super) fn own_path(&self, name: &Name) -> Var {
        self.checker
            .paths
            .borrow_mut()
            .prepend(Segment::Member(name.clone()), None)
    }

    /// The subscripts as written; `:` leaves a dimension open.
    pub(super) fn written_index(&self, subscript: &'a unitcheck_syntax::ast::Expr) -> Index<'a> {
        match subscript.kind {
            ExprKind::Colon => Index::All,
            ExprKind::Integer(at) => Index::Fixed(at),
            _ => Index::Written(Scoped {
                expr: subscript,
                scope: self.scope,
            }),
        }
    }
}
