//! The operators that name a unit: `UnitConvert`, `unitConvert`, `inUnit`, `withUnit` and `withoutUnit`.

use unitcheck_frontend::tree::{Callee, Found, Primitive};
use unitcheck_solver::Factors;
use unitcheck_syntax::ast::{Call, Expr, ExprKind, Name};
use unitcheck_units::Unit;

use super::context::Context;
use super::equate::{equate, settle};
use super::expression::{discard, expression};
use super::operand::{Form, Literal, Operand};
use super::outcome::{ByFactor, Fact};
use crate::declared::is_relative;
use crate::fault::Gap;
use crate::site::{Side, Site, Term};

/// `None` for any other call. A library's own function of the name and shape counts too.
pub(super) fn unit_conversion<'a>(
    cx: &mut Context<'_, 'a>,
    call: &'a Call,
    callee: Option<Callee<'a>>,
    side: &Side,
) -> Option<Operand<'a>> {
    let name = call.function.parts.last()?.name.as_str();
    let built_in: &[&str] = match name {
        "UnitConvert" => &["a", "fromUnit", "toUnit", "factor"],
        "unitConvert" => &["a", "toUnit"],
        "inUnit" | "withUnit" | "withoutUnit" if matches!(callee, Some(Callee::Builtin(_))) => {
            &["value", "unit"]
        }
        _ => return None,
    };
    let names: Vec<Name> = match callee? {
        Callee::Builtin(_) => built_in.iter().map(|&name| name.into()).collect(),
        Callee::Class(function) => {
            let inputs = cx.tree.inputs(function);
            let kinds = inputs
                .iter()
                .map(|input| cx.tree.primitive(input) == Some(Primitive::Real));
            kinds
                .eq(built_in.iter().map(|name| !name.ends_with("Unit")))
                .then(|| inputs.iter().map(|input| input.name.clone()).collect())?
        }
    };
    let given = |at: usize| {
        call.argument(at, &names[at])
            .or_else(|| call.argument(at, built_in[at].trim_end_matches("Unit")))
    };
    let arguments: Option<Vec<_>> = (0..names.len()).map(given).collect();
    let (form, rank) = match arguments.as_deref() {
        Some(&[value, from, to, factor]) => convert_by_factor(cx, value, from, to, factor),
        Some(&[value, unit]) if name == "withUnit" => with_unit(cx, value, unit),
        // What is left is a number, which takes any unit as a literal does.
        Some(&[value, unit]) if name == "withoutUnit" => (
            Form::Literal(Literal::unknown(false)),
            convert(cx, name, value, unit).1,
        ),
        Some(&[value, to]) => convert(cx, name, value, to),
        _ => {
            cx.leave(
                Gap::Conversion(format!("it takes the arguments {}", names.join(", "))),
                call.function.range,
            );
            (Form::Any, None)
        }
    };
    Some(Operand::new(form, side.clone(), rank))
}

pub(super) fn unit_argument<'a>(cx: &mut Context<'_, 'a>, expr: &'a Expr) -> Option<Term> {
    let Some(text) = cx.evaluate(expr).and_then(|value| value.string().cloned()) else {
        cx.leave(
            Gap::Conversion("the unit cannot be evaluated".into()),
            expr.range,
        );
        return None;
    };
    let parsed = cx.frame.system(cx.settings.natural).parse(&text);
    cx.out.facts.push(Fact::UnitText(expr, text));
    let unit = parsed.as_ref().as_ref().ok()?.unit.clone();
    Some(Term::given(
        unit,
        Site::new(cx.scope.span(expr.range), [Side::Unnamed, Side::Unnamed]),
    ))
}

/// A literal with a unit that is a whole binding is converted, so only its dimension counts.
pub(super) fn whole_measure<'a>(cx: &mut Context<'_, 'a>, value: &'a Expr) -> Option<Operand<'a>> {
    let unit = match &value.kind {
        ExprKind::Negate(operand) => return whole_measure(cx, operand),
        ExprKind::Measure(_, unit) => unit_argument(cx, unit),
        _ => return None,
    };
    let any_scale = unit.map(|unit| unit.times_factors(&Factors::Unknown));
    Some(Operand::new(
        Form::of(any_scale),
        Side::Text(value.range),
        Some(0),
    ))
}

fn with_unit<'a>(
    cx: &mut Context<'_, 'a>,
    value: &'a Expr,
    unit: &'a Expr,
) -> (Form<'a>, Option<usize>) {
    let value = expression(cx, value);
    let rank = value.rank;
    let number = Operand::new(
        Form::fixed(Unit::one()),
        Side::Demand("`withUnit`".into()),
        None,
    );
    equate(cx, number, value);
    (Form::of(unit_argument(cx, unit)), rank)
}

fn convert<'a>(
    cx: &mut Context<'_, 'a>,
    name: &str,
    value: &'a Expr,
    to: &'a Expr,
) -> (Form<'a>, Option<usize>) {
    let (value, to) = (expression(cx, value), unit_argument(cx, to));
    let rank = value.rank;
    let any_scale = to.clone().map(|to| to.times_factors(&Factors::Unknown));
    let dimension = any_scale.map(|to| Term {
        unit: to.unit.dimension().clone().into(),
        ..to
    });
    equate(
        cx,
        Operand::new(
            Form::of(dimension),
            Side::Demand(format!("`{name}`").into()),
            None,
        ),
        value,
    );
    (Form::of(to), rank)
}

fn convert_by_factor<'a>(
    cx: &mut Context<'_, 'a>,
    value_expr: &'a Expr,
    from: &'a Expr,
    to: &'a Expr,
    factor: &'a Expr,
) -> (Form<'a>, Option<usize>) {
    let value = expression(cx, value_expr);
    let (from, to, rank) = (unit_argument(cx, from), unit_argument(cx, to), value.rank);
    discard(cx, factor);
    let is_difference = matches!(&value_expr.kind, ExprKind::Reference(name)
            if matches!(cx.tree.lookup(cx.scope, name), Ok(Found::Component(variable)) if is_relative(cx.tree, variable)));
    let conversion = from.as_ref().zip(to.as_ref()).map(|(from, to)| ByFactor {
        from: from.unit.clone(),
        to: to.unit.clone(),
        is_difference,
        factor: factor.range,
        claimed: cx.evaluate(factor).and_then(|value| value.number()),
    });
    let holds = conversion.as_ref().is_some_and(ByFactor::is_possible);
    cx.out
        .facts
        .extend(conversion.map(Box::new).map(Fact::Conversion));
    if !holds {
        // One slip is one error, whichever of the units is the wrong one.
        settle(cx, value);
        return (Form::Any, rank);
    }
    equate(
        cx,
        Operand::new(Form::of(from), Side::Demand("`UnitConvert`".into()), None),
        value,
    );
    (
        Form::of(to.map(|to| if is_difference { to.computed() } else { to })),
        rank,
    )
}
