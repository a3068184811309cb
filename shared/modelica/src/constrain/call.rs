//! Calls of functions and record constructors.

use unitcheck_frontend::tree::{Attribute, Callee, Cause, Class, Instance, Primitive, Unresolved};
use unitcheck_syntax::ast::{Call, Causality, Name, Restriction};

use super::access::{Access, CallSite, operand_of};
use super::arithmetic::multiply;
use super::builtin::builtin;
use super::context::Context;
use super::conversion::unit_conversion;
use super::equate::{as_whole, equate};
use super::expression::{discard, expression};
use super::operand::{Form, Operand};
use super::overload::overloaded_constructor;
use super::record::record_class;
use crate::declared::Declared;
use crate::site::{Side, Term};
use crate::summary::Segment;

/// For each input, the argument that is given for it.
pub(super) type Arguments<'a> = Vec<(&'a Instance<'a>, Operand<'a>)>;

pub(super) fn call_result<'a>(cx: &mut Context<'_, 'a>, call: &'a Call, side: Side) -> Operand<'a> {
    let callee = cx.tree.callee(cx.scope, &call.function);
    if let Some(converted) = unit_conversion(cx, call, callee.as_ref().ok().copied(), &side) {
        return converted;
    }
    let unresolved = match callee {
        Ok(Callee::Class(class)) => return call_class(cx, class, call, side),
        Ok(Callee::Builtin(name)) => match builtin(cx, name, call, side.clone()) {
            Some(result) => return result,
            None => cx
                .tree
                .lookup(cx.scope, &call.function)
                .err()
                .unwrap_or(Unresolved {
                    name: name.into(),
                    range: call.function.range,
                    class: cx.scope.class,
                    cause: Cause::NotAClass,
                }),
        },
        Err(unresolved) => {
            call.arguments().for_each(|argument| discard(cx, argument));
            unresolved
        }
    };
    cx.unresolved(unresolved);
    Operand::any(side)
}

/// `function f(a = 1)`: the arguments are checked, and the function has no unit.
pub(super) fn partial_call<'a>(
    cx: &mut Context<'_, 'a>,
    call: &'a Call,
    side: Side,
) -> Operand<'a> {
    call_result(cx, call, side.clone());
    Operand::any(side)
}

fn call_class<'a>(
    cx: &mut Context<'_, 'a>,
    class: &'a Class<'a>,
    call: &'a Call,
    side: Side,
) -> Operand<'a> {
    if let Some((function, variables)) = cx.tree.partial_derivative(class) {
        return call_partial_derivative(cx, function, variables, call, side);
    }
    if class.is_record() {
        return construct(cx, class, call, side);
    }
    // An external object is made by its constructor, and has no unit.
    let constructor = (!class.is(Restriction::Function))
        .then(|| cx.tree.nested_class(class, "constructor"))
        .flatten();
    let function = constructor.unwrap_or(class);
    let arguments = arguments_of(cx, function, call);
    apply(cx, function, arguments, false, side)
}

pub(super) fn arguments_of<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    call: &'a Call,
) -> Arguments<'a> {
    let inputs = cx.tree.inputs(function);
    let layout = cx.tree.layout(function);
    cx.rely_on(function);
    call.positional
        .iter()
        .skip(inputs.len())
        .for_each(|surplus| discard(cx, surplus));
    for (name, argument) in call
        .named
        .iter()
        .filter(|(name, _)| !inputs.iter().any(|input| input.name == *name))
    {
        discard(cx, argument);
        if !layout.is_damaged && layout.slot(name).is_none() && !function.definition.partial {
            cx.unresolved(Unresolved {
                name: name.clone(),
                range: argument.range,
                class: cx.scope.class,
                cause: Cause::NoMember(function),
            });
        }
    }
    let given = inputs
        .into_iter()
        .enumerate()
        .filter_map(|(at, input)| Some((input, call.argument(at, &input.name)?)));
    given
        .map(|(input, argument)| (input, expression(cx, argument)))
        .collect()
}

fn call_site<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    is_operator: bool,
) -> CallSite<'a> {
    CallSite {
        segment: cx.fresh_segment(),
        function: cx.tree.plain(function),
        is_operator,
    }
}

fn parameter_of<'a>(
    cx: &mut Context<'_, 'a>,
    site: &CallSite<'a>,
    parameter: &'a Instance<'a>,
    side: Side,
    extra_rank: usize,
) -> Operand<'a> {
    let access = Access {
        call: Some(site.clone()),
        ..Access::of(parameter)
    };
    operand_of(cx, access, side, Some(cx.tree.rank(parameter) + extra_rank))
}

/// Binds the arguments, and gives the outputs.
pub(super) fn apply<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    arguments: Arguments<'a>,
    is_operator: bool,
    side: Side,
) -> Operand<'a> {
    let site = call_site(cx, function, is_operator);
    let mut extra_rank = 0;
    for (input, argument) in arguments {
        // A function of scalars may be applied to each element of an array.
        extra_rank = extra_rank.max(
            argument
                .rank
                .unwrap_or(0)
                .saturating_sub(cx.tree.rank(input)),
        );
        pass(cx, &site, input, argument);
    }
    let outputs = cx.tree.parameters(function, Causality::Output);
    let outputs = outputs
        .into_iter()
        .map(|output| parameter_of(cx, &site, output, side.clone(), extra_rank))
        .collect();
    Operand::new(Form::Outputs(outputs), side, None)
}

fn pass<'a>(
    cx: &mut Context<'_, 'a>,
    site: &CallSite<'a>,
    input: &'a Instance<'a>,
    argument: Operand<'a>,
) {
    if !argument.is_open() && !input.class.is(Restriction::Function) {
        let name = format!("the input `{}` of `{}`", input.name, site.function.name);
        let input = parameter_of(cx, site, input, Side::Demand(name.into()), 0);
        equate(cx, input, argument);
    }
}

fn construct<'a>(
    cx: &mut Context<'_, 'a>,
    class: &'a Class<'a>,
    call: &'a Call,
    side: Side,
) -> Operand<'a> {
    if let Some(constructed) = overloaded_constructor(cx, class, call, &side) {
        return constructed;
    }
    let mut arguments = arguments_of(cx, class, call);
    let site = call_site(cx, class, false);
    let fields = cx.tree.components(site.function).into_iter().map(|field| {
        let given = arguments
            .iter()
            .position(|(input, _)| input.is(field))
            .map(|at| arguments.swap_remove(at).1);
        let is_undeclared = cx.tree.primitive(field) == Some(Primitive::Real)
            && matches!(cx.frame.declared(field), Declared::Nothing);
        let value = match given {
            Some(argument) if is_undeclared || record_class(cx, &argument).is_some() => {
                pass_through(cx, &site, field, argument)
            }
            Some(argument) => {
                pass(cx, &site, field, argument);
                parameter_of(cx, &site, field, side.field(&field.name), 0)
            }
            None => parameter_of(cx, &site, field, side.field(&field.name), 0),
        };
        (field.name.clone(), value)
    });
    Operand::new(Form::Record(class, fields.collect()), side.clone(), Some(0))
}

/// A field without a unit has that of its argument.
fn pass_through<'a>(
    cx: &mut Context<'_, 'a>,
    site: &CallSite<'a>,
    field: &'a Instance<'a>,
    argument: Operand<'a>,
) -> Operand<'a> {
    let argument = if matches!(argument.form, Form::Shared(_)) {
        as_whole(cx, argument)
    } else {
        argument
    };
    if record_class(cx, &argument).is_some() {
        pass(cx, site, field, argument.clone());
    }
    argument
}

fn call_partial_derivative<'a>(
    cx: &mut Context<'_, 'a>,
    function: &'a Class<'a>,
    variables: &[Name],
    call: &'a Call,
    side: Side,
) -> Operand<'a> {
    let arguments: Arguments<'a> = arguments_of(cx, function, call)
        .into_iter()
        .map(|(input, argument)| (input, as_whole(cx, argument)))
        .collect();
    let site = call_site(cx, function, false);
    arguments
        .into_iter()
        .for_each(|(input, argument)| pass(cx, &site, input, argument));
    let Some(&output) = cx.tree.parameters(function, Causality::Output).first() else {
        return Operand::any(side);
    };
    let output = parameter_of(cx, &site, output, side.clone(), 0);
    variables.iter().fold(output, |derivative, name| {
        match cx.tree.component(site.function, name) {
            Some(input) => {
                let input = parameter_of(cx, &site, input, Side::Unnamed, 0);
                multiply(
                    cx,
                    derivative,
                    unitcheck_syntax::ast::Operator::Divide,
                    input,
                    side.clone(),
                )
            }
            None => Operand::any(side.clone()),
        }
    })
}

/// What a function's body implies for a variable without a unit, in unknowns of this call.
pub(super) fn implied_unit<'a>(
    cx: &mut Context<'_, 'a>,
    call: &CallSite<'a>,
    variable: &[Segment],
) -> Option<Term> {
    // The bindings of an external function only fill its work space.
    let has_body = |class: &&Class<'a>| {
        class
            .definition
            .external
            .as_ref()
            .is_none_or(|own| own.language == "builtin")
    };
    let function = Some(call.function.class)
        .filter(|class| class.is(Restriction::Function) && has_body(class))?;
    let summary = cx
        .frame
        .summaries
        .of_class(function)
        .filter(|summary| !summary.is_recursive);
    cx.out.is_recursive |= summary.is_none() && cx.frame.is_function();
    // A body with a fault implies nothing that can be trusted.
    let summary =
        summary.filter(|summary| summary.faults.iter().all(|(fault, _)| !fault.is_conflict()))?;
    let mut paths = cx.env.paths.borrow_mut();
    let mut path = paths.join(variable, None)?;
    while let Some(whole) = paths
        .whole(path)
        .filter(|_| !summary.solved.contains_key(&path) && !summary.free.contains_key(&path))
    {
        path = whole;
        summary.term(&mut paths, path).ok().filter(Term::is_known)?;
    }
    let is_unused =
        |term: &Term| term.as_unknown() == Some(path) && !summary.free.contains_key(&path);
    let term = summary
        .term(&mut paths, path)
        .ok()
        .filter(|term| !is_unused(term))?;
    if !call.is_operator && term.is_known() && term.unit.is_one() && takes_numbers(cx, function) {
        return None;
    }
    let term = summary.lift(&mut paths, &call.segment, &term).ok()?;
    Some(Term {
        tentative: !call.is_operator,
        ..term
    })
}

/// Whether it is a helper for plain numbers, to which callers give the values of quantities: a
/// polynomial or a smoothed power with its coefficients, or a function that strips a unit.
fn takes_numbers<'a>(cx: &Context<'_, 'a>, function: &'a Class<'a>) -> bool {
    let declares_unit =
        |variable: &&'a Instance<'a>| cx.tree.attribute(variable, Attribute::Unit).is_some();
    let reals = |causality| {
        let all = cx.tree.parameters(function, causality).into_iter();
        all.filter(|own| cx.tree.primitive(own) == Some(Primitive::Real))
            .collect::<Vec<_>>()
    };
    let (inputs, outputs) = (reals(Causality::Input), reals(Causality::Output));
    let is_elementary = unitcheck_frontend::evaluate::real_function(function.name()).is_some();
    !is_elementary
        && !inputs.iter().any(declares_unit)
        && (inputs.len() > 1 || outputs.iter().any(declares_unit))
}
