//! Turns one statement into unit equations.
//!
//! This changes no solution and words no finding. A statement can therefore be constrained again,
//! with other [`Reading`]s or against a finished solution, and nothing has to be taken back.

mod access;
mod arithmetic;
mod array;
mod builtin;
mod bus;
mod call;
mod connect;
mod constant;
mod context;
mod conversion;
mod counterparts;
mod derivative;
mod equate;
mod expression;
mod marks;
mod natural;
mod numbers;
mod operand;
mod outcome;
mod outer;
mod overload;
mod power;
mod record;
mod reference;
mod statement;

pub(crate) use bus::declared_signals;
pub(crate) use connect::End;
pub(crate) use context::{Known, Reading};
pub(crate) use marks::{Declaration, Mark, Marks, Number, Part};
pub(crate) use outcome::{ByFactor, Fact, Outcome};
pub(crate) use statement::{Kind, Loop, Position, Statement, is_literal};
use unitcheck_frontend::tree::{Attribute, Binding, Instance};
use unitcheck_syntax::ast::{Expr, ExprKind};

use self::access::{Access, operand_of};
use self::context::Context;
use self::equate::{equate, unit_of};
use self::expression::{discard, expression, outputs_of};
use self::operand::Form;
use crate::frame::Frame;
use crate::site::{Side, Term};

pub(crate) fn statement<'a>(
    frame: &mut Frame<'a>,
    known: &dyn Known,
    statement: &Statement<'a>,
    reading: Reading,
) -> Outcome<'a> {
    let constrain = |cx: &mut Context<'_, 'a>| match &statement.kind {
        Kind::Equation(left, right) => equation(cx, left, right),
        Kind::Expression(expr) => discard(cx, expr),
        Kind::Loop(own) => cx.out.index = Some(array::loop_variable(cx, own.iteration)),
        Kind::Connect(ends) => connect::connect(cx, ends),
        Kind::Value(variable, binding) => bind(cx, variable, None, binding),
        Kind::Attribute(variable, attribute, binding) => match attribute {
            Attribute::Start | Attribute::Min | Attribute::Max | Attribute::Nominal => {
                bind(cx, variable, Some(*attribute), binding)
            }
            Attribute::Unit if !is_literal(binding.value.expr) => discard(cx, binding.value.expr),
            Attribute::Unit | Attribute::DisplayUnit | Attribute::Quantity | Attribute::Fixed => {}
        },
        Kind::Derivative(function, annotation) => {
            derivative::compare_derivative(cx, cx.scope.class, function, annotation)
        }
        Kind::Signal(link, names) => bus::join_signal(cx, &link[0], &link[1], names),
        Kind::OuterVariable(variable) => outer::offer(cx, variable),
        Kind::OuterOf(component, path) => outer::link(cx, component, *path),
    };
    Context::run(frame, known, &statement.position, reading, constrain).1
}

/// What a unit can be asked of.
#[derive(Clone, Copy)]
pub(crate) enum Asked<'a> {
    Expression(&'a Expr),
    Variable(&'a Instance<'a>),
}

/// The unit that all of it has, under the outcome's equations. `None` if it takes any.
pub(crate) fn unit<'a>(
    frame: &mut Frame<'a>,
    known: &dyn Known,
    position: &Position<'a>,
    asked: Asked<'a>,
) -> (Option<Term>, Outcome<'a>) {
    Context::run(frame, known, position, Reading::default(), |cx| {
        let operand = match asked {
            Asked::Expression(expr) => expression(cx, expr),
            Asked::Variable(variable) => {
                operand_of(cx, Access::of(variable), Side::Unnamed, Some(0))
            }
        };
        unit_of(cx, operand)
    })
}

/// What a Real without a unit is.
#[derive(PartialEq)]
pub(crate) enum Unitless {
    /// A number with a name, which is never given a unit.
    Number,
    /// A number that is given one only by a product with a quantity.
    NumberOrUnknown,
    Unknown,
}

pub(crate) fn unitless<'a>(
    frame: &mut Frame<'a>,
    known: &dyn Known,
    variable: &'a Instance<'a>,
) -> Unitless {
    let position = Position::in_class(frame, frame.root.class);
    let look = |cx: &mut Context<'_, 'a>| match constant::unitless_constant(cx, variable) {
        Some(_) => Unitless::Number,
        None if constant::is_own_number(cx, variable) => Unitless::NumberOrUnknown,
        None => Unitless::Unknown,
    };
    Context::run(frame, known, &position, Reading::default(), look).0
}

fn equation<'a>(cx: &mut Context<'_, 'a>, left: &'a Expr, right: &'a Expr) {
    let ExprKind::Tuple(targets) = &left.kind else {
        let (left, right) = (expression(cx, left), expression(cx, right));
        return equate(cx, left, right);
    };
    let value = outputs_of(cx, right);
    let outputs = match value.form {
        Form::Outputs(outputs) => outputs,
        _ => vec![value],
    };
    for (target, output) in targets.iter().zip(outputs) {
        if let Some(target) = target {
            let target = expression(cx, target);
            equate(cx, target, output);
        }
    }
}

fn bind<'a>(
    cx: &mut Context<'_, 'a>,
    variable: &'a Instance<'a>,
    attribute: Option<Attribute>,
    binding: &Binding<'a>,
) {
    let root = cx.frame.root;
    let name = match attribute {
        Some(attribute) => format!("{}.{}", variable.name_from(root), attribute.name()).into(),
        None => variable.name_from(root),
    };
    let below_root = variable
        .upwards()
        .take_while(|instance| instance.depth > root.depth);
    let rank = below_root.map(|instance| cx.tree.rank(instance)).sum();
    let target = operand_of(cx, Access::of(variable), Side::Variable(name), Some(rank));
    let value = conversion::whole_measure(cx, binding.value.expr)
        .unwrap_or_else(|| expression(cx, binding.value.expr));
    let target = if value.is_open() {
        target
    } else {
        constant::with_unknown_constants(cx, target)
    };
    equate(cx, target, value);
}
