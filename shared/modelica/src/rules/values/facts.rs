//! What the rules may ask about the variables and numbers of a solved class.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;
use unitcheck_frontend::evaluate::{Evaluator, Value, arithmetic};
use unitcheck_frontend::tree::{
    Attribute, Callee, Found, Instance, Primitive, Scope, Scoped, Tree, covers,
};
use unitcheck_report::{Diagnostic, Span};
use unitcheck_syntax::ast::{self, Causality, ExprKind, Name, Reference, Variability};
use unitcheck_units::{Parsed, SyntaxError, Unit};
use unitcheck_values::Variable;

use super::signals::Signals;
use super::text::{Left, Pair};
use crate::declared::{Declared, read_declared};
use crate::env::Env;
use crate::summary::{Segment, Summary};

pub(super) struct Facts<'s, 'a> {
    env: &'a Env<'a>,
    summary: &'s Summary<'a>,
    pub tree: &'a Tree<'a>,
    pub root: &'a Instance<'a>,
    evaluator: RefCell<Evaluator<'a>>,
    /// By the number of the instance.
    units: RefCell<FxHashMap<u32, Option<Unit>>>,
    cold: RefCell<FxHashMap<u32, bool>>,
    signals: OnceCell<Signals<'a>>,
}

/// What a declaration says about its values.
#[derive(Clone, Default)]
pub(super) struct Profile<'a> {
    pub name: &'a str,
    pub description: &'a str,
    pub quantity: Name,
    pub unit: Option<Unit>,
    pub display_unit: Option<Unit>,
    /// `min`, `max` and `nominal`.
    pub bounds: [Option<f64>; 3],
    pub is_absolute: Option<bool>,
}

impl Profile<'_> {
    pub fn variable(&self) -> Variable<'_> {
        let [min, max, nominal] = self.bounds;
        Variable {
            name: self.name,
            description: self.description,
            quantity: &self.quantity,
            unit: self.unit.as_ref(),
            alternatives: &[],
            display_unit: self.display_unit.as_ref(),
            min,
            max,
            nominal,
            is_absolute: self.is_absolute,
        }
    }
}

/// A unit that the equations give a variable.
pub(super) struct Inferred {
    pub unit: Unit,
    /// The variable is a copy of a declared one, so that it has its zero point.
    pub is_copy: bool,
}

pub(super) fn description<'a>(variable: &Instance<'a>) -> &'a str {
    variable.declaration.map_or("", |(component, scope)| {
        ast::description(scope.class.file.source.text(), component.description)
    })
}

impl<'s, 'a> Facts<'s, 'a> {
    pub fn new(env: &'a Env<'a>, root: &'a Instance<'a>, summary: &'s Summary<'a>) -> Self {
        let tree = env.tree;
        Self {
            env,
            summary,
            tree,
            root,
            evaluator: Evaluator::new(tree, root).into(),
            units: RefCell::default(),
            cold: RefCell::default(),
            signals: OnceCell::new(),
        }
    }

    pub fn scope(&self) -> Scope<'a> {
        Scope {
            instance: self.root,
            class: self.root.class,
        }
    }

    pub fn signals(&self) -> &Signals<'a> {
        self.signals.get_or_init(|| Signals::of(self))
    }

    /// Whether solving gave a finding of this rule in this place.
    pub fn is_reported(&self, finding: &Diagnostic) -> bool {
        let mut faults = self.summary.faults.iter();
        faults
            .any(|(fault, _)| fault.key.rule == finding.rule && covers(fault.span(), &finding.span))
    }

    /// Whether the default parameters may leave this out.
    pub fn is_inactive(&self, span: &Span) -> bool {
        self.summary
            .inactive
            .iter()
            .any(|inactive| covers(inactive, span))
    }

    fn parse(&self, text: &Name) -> Result<Parsed, SyntaxError> {
        let system = self.env.system(None, &self.summary.definitions);
        system.parse(text).as_ref().clone()
    }

    /// As the class would write it.
    pub fn name(&self, variable: &'a Instance<'a>) -> Name {
        match variable.is_within(self.root) {
            true => variable.name_from(self.root),
            false => variable.name.clone(),
        }
    }

    pub fn is_real(&self, variable: &Instance<'a>) -> bool {
        self.tree.primitive(variable) == Some(Primitive::Real)
    }

    pub fn component(&self, scope: Scope<'a>, name: &Reference) -> Option<&'a Instance<'a>> {
        match self.tree.lookup(scope, name) {
            Ok(Found::Component(component)) => Some(component),
            _ => None,
        }
    }

    /// The Real that an expression is a copy of: a variable, or the output of a function.
    pub fn variable(&self, text: Scoped<'a>) -> Option<&'a Instance<'a>> {
        let found = match &text.expr.kind {
            ExprKind::Reference(name) => self.component(text.scope, name)?,
            ExprKind::Call(call) => match self.tree.callee(text.scope, &call.function).ok()? {
                Callee::Builtin("pre" | "previous" | "inStream" | "actualStream" | "noEvent") => {
                    return self.variable(Scoped {
                        expr: call.positional.first()?,
                        ..text
                    });
                }
                Callee::Builtin(_) => return None,
                Callee::Class(function) => {
                    *self.tree.parameters(function, Causality::Output).first()?
                }
            },
            _ => return None,
        };
        Some(found).filter(|found| self.is_real(found))
    }

    /// The Real on the left of a pair.
    pub fn left(&self, pair: &Pair<'a>) -> Option<&'a Instance<'a>> {
        let inputs = |call: &'a ast::Call| match self.tree.callee(pair.right.scope, &call.function)
        {
            Ok(Callee::Class(function)) => self.tree.inputs(function),
            _ => Vec::new(),
        };
        let input = match pair.left {
            Left::Variable(variable) => return Some(variable),
            Left::Expr(expr) => return self.variable(Scoped { expr, ..pair.right }),
            Left::Position(call, at) => inputs(call).get(at).copied(),
            Left::Named(call, name) => inputs(call).into_iter().find(|input| input.name == *name),
        };
        input.filter(|input| self.is_real(input))
    }

    /// The declared unit, if all elements have the same.
    pub fn unit(&self, variable: &'a Instance<'a>) -> Option<Unit> {
        let read = || {
            let evaluator = &mut self.evaluator.borrow_mut();
            match read_declared(self.env, evaluator, &self.summary.definitions, variable) {
                Declared::Unit(term) => Some(term.unit.clone()),
                _ => None,
            }
        };
        self.units
            .borrow_mut()
            .entry(variable.number)
            .or_insert_with(read)
            .clone()
    }

    pub fn inferred(&self, variable: &'a Instance<'a>) -> Option<Inferred> {
        if !variable.is_within(self.root) {
            return None;
        }
        let steps = variable.path_from(self.root).into_iter();
        let segments: Vec<_> = steps
            .map(|step| Segment::Member(step.name.clone()))
            .collect();
        let paths = &mut self.env.paths.borrow_mut();
        let path = paths.join(&segments, None)?;
        let term = self.summary.term(paths, path).ok()?;
        (term.is_known() && !term.tentative && term.factors.is_none()).then_some(Inferred {
            unit: term.unit,
            is_copy: term.plain,
        })
    }

    pub fn evaluate(&self, text: Scoped<'a>) -> Option<Value<'a>> {
        self.evaluator.borrow_mut().evaluate(text)
    }

    /// The value of a parameter or constant.
    pub fn value(&self, variable: &'a Instance<'a>) -> Option<f64> {
        let is_fixed = variable.variability != Variability::Varying;
        is_fixed.then(|| {
            self.evaluator
                .borrow_mut()
                .variable(variable)?
                .for_each(0)?
                .number()
        })?
    }

    /// The number that is written here. In a product, a parameter without a unit counts as one.
    pub fn number(&self, text: Scoped<'a>) -> Option<f64> {
        let inner = |expr| Scoped { expr, ..text };
        match &text.expr.kind {
            ExprKind::Integer(integer) => Some(*integer as f64),
            ExprKind::Real(real) => Some(*real),
            ExprKind::Negate(operand) => self.number(inner(operand)).map(|value| -value),
            ExprKind::Sum(terms) => terms.iter().try_fold(0.0, |sum, (operator, term)| {
                Some(arithmetic(sum, *operator, self.number(inner(term))?))
            }),
            ExprKind::Product(factors) if factors.iter().any(|(_, factor)| is_literal(factor)) => {
                factors.iter().try_fold(1.0, |product, (operator, factor)| {
                    Some(arithmetic(product, *operator, self.factor(inner(factor))?))
                })
            }
            ExprKind::Call(call) if call.function.simple()? == "ones" => Some(1.0),
            _ => None,
        }
    }

    /// A written number, or the value of a name without a unit.
    pub fn factor(&self, text: Scoped<'a>) -> Option<f64> {
        let ExprKind::Reference(name) = &text.expr.kind else {
            return self.number(text);
        };
        let named = self
            .component(text.scope, name)
            .filter(|named| named.variability != Variability::Varying)?;
        self.unit(named).is_none().then(|| self.value(named))?
    }

    pub fn profile(&self, variable: &'a Instance<'a>) -> Profile<'a> {
        let attribute = |name| {
            self.evaluate(self.tree.attribute(variable, name)?.value)?
                .for_each(0)
        };
        let text = |name| {
            attribute(name)?
                .string()
                .cloned()
                .filter(|text| !text.is_empty())
        };
        let display_unit = text(Attribute::DisplayUnit).and_then(|text| self.parse(&text).ok());
        Profile {
            name: &variable.name,
            description: description(variable),
            quantity: text(Attribute::Quantity).unwrap_or_default(),
            unit: self.unit(variable),
            display_unit: display_unit
                .filter(|parsed| parsed.unknown.is_empty())
                .map(|parsed| parsed.unit),
            bounds: [Attribute::Min, Attribute::Max, Attribute::Nominal]
                .map(|bound| attribute(bound)?.number()),
            is_absolute: self.tree.flag(variable, "absoluteValue"),
        }
    }

    /// Whether the variable's class, or the one at hand, is named as cold or has a cold temperature.
    pub fn has_cold_neighbour(&self, variable: &'a Instance<'a>) -> bool {
        variable
            .parent
            .into_iter()
            .chain([self.root])
            .any(|holder| {
                let is_cold =
                    |member| self.is_real(member) && self.profile(member).variable().is_cold();
                let named = Variable {
                    name: holder.class.name(),
                    ..Variable::default()
                };
                let search = || {
                    named.is_said_to_be_cold()
                        || self.tree.components(holder).into_iter().any(is_cold)
                };
                *self
                    .cold
                    .borrow_mut()
                    .entry(holder.number)
                    .or_insert_with(search)
            })
    }
}

/// A number, with or without a sign.
pub(super) fn is_literal(expr: &ast::Expr) -> bool {
    match &expr.kind {
        ExprKind::Negate(operand) => is_literal(operand),
        kind => matches!(kind, ExprKind::Integer(_) | ExprKind::Real(_)),
    }
}
