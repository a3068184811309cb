//! Calls of functions and record constructors.

use unitcheck_syntax::ast::{Call, Causality, Name, Restriction};

use super::operand::{Form, Operand};
use super::place::{CallSite, Place};
use super::{Declared, Lowering};
use crate::site::{Side, Term};
use crate::summary::Segment;
use unitcheck_frontend::tree::{Callee, Cause, Class, Instance, Primitive, Unresolved};

/// For each input, the argument that is given for it.
pub(super) type Arguments<'a> = Vec<(&'a Instance<'a>, Operand<'a>)>;

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, call: &'a Call, side: Side) -> Operand<'a> {
        let callee = self.tree.callee(self.scope, &call.function);
        if let Some(converted) = self.unit_conversion(call, callee.as_ref().ok().copied(), &side) {
            return converted;
        }
        let unresolved = match callee {
            Ok(Callee::Class(class)) => return self.call_class(class, call, side),
            Ok(Callee::Builtin(name)) => match self.builtin(name, call, side.clone()) {
                Some(result) => return result,
                None => self
                    .tree
                    .lookup(self.scope, &call.function)
                    .err()
                    .unwrap_or(Unresolved {
                        name: name.into(),
                        range: call.function.range,
                        class: self.scope.class,
                        cause: Cause::NotAClass,
                    }),
            },
            Err(unresolved) => {
                call.arguments().for_each(|argument| self.discard(argument));
                unresolved
            }
        };
        self.report_unresolved(&unresolved);
        Operand::any(side)
    }

    /// `function f(a = 1)`: the arguments are checked, and the function has no unit.
    pub(super) fn partial_call(&mut self, call: &'a Call, side: Side) -> Operand<'a> {
        self.call(call, side.clone());
        Operand::any(side)
    }

    fn call_class(&mut self, class: &'a Class<'a>, call: &'a Call, side: Side) -> Operand<'a> {
        if let Some((function, variables)) = self.tree.partial_derivative(class) {
            return self.call_partial_derivative(function, variables, call, side);
        }
        if class.is_record() {
            return self.construct(class, call, side);
        }
        // An external object is made by its constructor, and has no unit.
        let constructor = (!class.is(Restriction::Function))
            .then(|| self.tree.nested_class(class, "constructor"))
            .flatten();
        let function = constructor.unwrap_or(class);
        let arguments = self.arguments(function, call);
        self.apply(function, arguments, false, side)
    }

    pub(super) fn arguments(&mut self, function: &'a Class<'a>, call: &'a Call) -> Arguments<'a> {
        let inputs = self.tree.inputs(function);
        let layout = self.tree.layout(function);
        self.summary.has_gaps |= layout.is_damaged;
        call.positional
            .iter()
            .skip(inputs.len())
            .for_each(|surplus| self.discard(surplus));
        for (name, argument) in call
            .named
            .iter()
            .filter(|(name, _)| !inputs.iter().any(|input| input.name == *name))
        {
            self.discard(argument);
            if !layout.is_damaged && layout.slot(name).is_none() && !function.definition.partial {
                self.report_unresolved(&Unresolved {
                    name: name.clone(),
                    range: argument.range,
                    class: self.scope.class,
                    cause: Cause::NoMember(function),
                });
            }
        }
        let given = inputs
            .into_iter()
            .enumerate()
            .filter_map(|(at, input)| Some((input, call.argument(at, &input.name)?)));
        given
            .map(|(input, argument)| (input, self.expression(argument)))
            .collect()
    }

    fn call_site(&mut self, function: &'a Class<'a>, is_operator: bool) -> CallSite<'a> {
        CallSite {
            segment: self.fresh_segment(),
            function: self.tree.plain(function),
            is_operator,
        }
    }

    fn parameter(
        &mut self,
        site: &CallSite<'a>,
        parameter: &'a Instance<'a>,
        side: Side,
        extra_rank: usize,
    ) -> Operand<'a> {
        let place = Place {
            call: Some(site.clone()),
            ..Place::of(parameter)
        };
        self.variable(place, side, Some(self.tree.rank(parameter) + extra_rank))
    }

    /// Binds the arguments, and gives the outputs.
    pub(super) fn apply(
        &mut self,
        function: &'a Class<'a>,
        arguments: Arguments<'a>,
        is_operator: bool,
        side: Side,
    ) -> Operand<'a> {
        let site = self.call_site(function, is_operator);
        let mut extra_rank = 0;
        for (input, argument) in arguments {
            // A function of scalars may be applied to each element of an array.
            extra_rank = extra_rank.max(
                argument
                    .rank
                    .unwrap_or(0)
                    .saturating_sub(self.tree.rank(input)),
            );
            self.pass(&site, input, argument);
        }
        let outputs = self.tree.parameters(function, Causality::Output);
        let outputs = outputs
            .into_iter()
            .map(|output| self.parameter(&site, output, side.clone(), extra_rank))
            .collect();
        Operand::new(Form::Outputs(outputs), side, None)
    }

    fn pass(&mut self, site: &CallSite<'a>, input: &'a Instance<'a>, argument: Operand<'a>) {
        if !argument.is_open() && !input.class.is(Restriction::Function) {
            let name = format!("the input `{}` of `{}`", input.name, site.function.name);
            let input = self.parameter(site, input, Side::Demand(name.into()), 0);
            self.equate(input, argument);
        }
    }

    fn construct(&mut self, class: &'a Class<'a>, call: &'a Call, side: Side) -> Operand<'a> {
        if let Some(constructed) = self.overloaded_constructor(class, call, &side) {
            return constructed;
        }
        let mut arguments = self.arguments(class, call);
        let site = self.call_site(class, false);
        let fields = self
            .tree
            .components(site.function)
            .into_iter()
            .map(|field| {
                let given = arguments
                    .iter()
                    .position(|(input, _)| input.is(field))
                    .map(|at| arguments.swap_remove(at).1);
                let is_undeclared = self.tree.primitive(field) == Some(Primitive::Real)
                    && matches!(self.declared(field), Declared::Nothing);
                let value = match given {
                    Some(argument) if is_undeclared || self.record_class(&argument).is_some() => {
                        self.pass_through(&site, field, argument)
                    }
                    Some(argument) => {
                        self.pass(&site, field, argument);
                        self.parameter(&site, field, side.field(&field.name), 0)
                    }
                    None => self.parameter(&site, field, side.field(&field.name), 0),
                };
                (field.name.clone(), value)
            });
        Operand::new(Form::Record(class, fields.collect()), side.clone(), Some(0))
    }

    /// A field without a unit has that of its argument.
    fn pass_through(
        &mut self,
        site: &CallSite<'a>,
        field: &'a Instance<'a>,
        argument: Operand<'a>,
    ) -> Operand<'a> {
        let argument = if matches!(argument.form, Form::Shared(_)) {
            self.whole(argument)
        } else {
            argument
        };
        if self.record_class(&argument).is_some() {
            self.pass(site, field, argument.clone());
        }
        argument
    }

    fn call_partial_derivative(
        &mut self,
        function: &'a Class<'a>,
        variables: &[Name],
        call: &'a Call,
        side: Side,
    ) -> Operand<'a> {
        let arguments: Arguments<'a> = self
            .arguments(function, call)
            .into_iter()
            .map(|(input, argument)| (input, self.whole(argument)))
            .collect();
        let site = self.call_site(function, false);
        arguments
            .into_iter()
            .for_each(|(input, argument)| self.pass(&site, input, argument));
        let Some(&output) = self.tree.parameters(function, Causality::Output).first() else {
            return Operand::any(side);
        };
        let output = self.parameter(&site, output, side.clone(), 0);
        variables.iter().fold(output, |derivative, name| {
            match self.tree.component(site.function, name) {
                Some(input) => {
                    let input = self.parameter(&site, input, Side::Unnamed, 0);
                    self.multiply(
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
    pub(super) fn signature(&mut self, call: &CallSite<'a>, variable: &[Segment]) -> Option<Term> {
        let function = Some(call.function.class).filter(|class| class.is(Restriction::Function))?;
        let summary = self
            .checker
            .solve_class(function)
            .filter(|summary| !summary.is_recursive);
        self.summary.is_recursive |= summary.is_none() && self.is_function;
        // A body with a fault implies nothing that can be trusted.
        let summary = summary
            .filter(|summary| summary.faults.iter().all(|(fault, _)| !fault.is_conflict()))?;
        let mut paths = self.checker.paths.borrow_mut();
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
        let term = summary.lift(&mut paths, &call.segment, &term).ok()?;
        Some(Term {
            tentative: !call.is_operator,
            ..term
        })
    }
}
