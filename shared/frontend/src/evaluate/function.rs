//! Runs functions and record constructors. Libraries compute unit strings with them.

use unitcheck_syntax::ast::{Call, Causality, Expr, ExprKind, Iteration, Statement, StatementKind};

use super::{Evaluator, Value};
use crate::tree::{Callee, Class, Instance, Scope};

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Next,
    Break,
    Return,
}

impl<'a> Evaluator<'a> {
    pub(super) fn call(&mut self, scope: Scope<'a>, call: &'a Call) -> Option<Value<'a>> {
        match self.tree.callee(scope, &call.function).ok()? {
            Callee::Builtin(name) => self.builtin(scope, name, call),
            Callee::Class(class) if self.tree.layout(class).primitive.is_some() => {
                self.value(scope, call.positional.first()?)
            }
            Callee::Class(class) => {
                let inputs = self.tree.inputs(class);
                let given = inputs
                    .iter()
                    .enumerate()
                    .filter_map(|(at, input)| Some((input, call.argument(at, &input.name)?)));
                let locals: Vec<_> = given
                    .map(|(input, argument)| (input.name.clone(), self.value(scope, argument)))
                    .collect();
                // Numerical functions of unknown arguments are many, and never give a value.
                let is_worth_running =
                    class.is_record() || locals.iter().all(|(_, value)| value.is_some());
                is_worth_running.then(|| self.with_locals(locals, |this| this.run(class)))?
            }
        }
    }

    fn run(&mut self, class: &'a Class<'a>) -> Option<Value<'a>> {
        let instance = self.tree.plain(class);
        let unset: Vec<_> = self
            .tree
            .components(instance)
            .into_iter()
            .filter(|variable| self.position(variable).is_none())
            .collect();
        let first = self.locals.len();
        self.locals
            .extend(unset.iter().map(|variable| (variable.name.clone(), None)));
        for (at, variable) in (first..).zip(unset) {
            self.locals[at].1 = self.initial_value(variable);
        }
        if class.is_record() {
            return Some(Value::Record(self.locals.iter().cloned().collect()));
        }
        for &level in &self.tree.layout(class).levels {
            if level.definition.external.is_some() {
                return None;
            }
            self.block(
                Scope {
                    instance,
                    class: level,
                },
                &level.definition.body,
            )?;
        }
        let output = *self.tree.parameters(class, Causality::Output).first()?;
        self.locals[self.position(output)?].1.clone()
    }

    fn position(&self, variable: &Instance<'a>) -> Option<usize> {
        self.locals
            .iter()
            .position(|(name, _)| *name == variable.name)
    }

    fn initial_value(&mut self, variable: &'a Instance<'a>) -> Option<Value<'a>> {
        let binding = variable.binding()?.value;
        // A short function's modifiers are written outside, where the arguments are not seen.
        if binding.scope.class.is_short()
            || !variable
                .parent
                .is_some_and(|function| function.is(binding.scope.instance))
        {
            return self.with_locals(Vec::new(), |this| this.value(binding.scope, binding.expr));
        }
        self.value(binding.scope, binding.expr)
    }

    fn block(&mut self, scope: Scope<'a>, statements: &'a [Statement]) -> Option<Flow> {
        self.spend(1)?;
        for statement in statements {
            let flow = self.statement(scope, statement)?;
            if flow != Flow::Next {
                return Some(flow);
            }
        }
        Some(Flow::Next)
    }

    fn statement(&mut self, scope: Scope<'a>, statement: &'a Statement) -> Option<Flow> {
        match &statement.kind {
            StatementKind::Equate(target, value) => {
                self.assign(scope, target, value).map(|()| Flow::Next)
            }
            StatementKind::If(branches) => {
                for branch in branches {
                    if branch.condition.as_ref().map_or(Some(true), |condition| {
                        self.value(scope, condition)?.boolean()
                    })? {
                        return self.block(scope, &branch.body);
                    }
                }
                Some(Flow::Next)
            }
            StatementKind::While(branch) => {
                let mut flow = Flow::Next;
                while flow == Flow::Next
                    && self.value(scope, branch.condition.as_ref()?)?.boolean()?
                {
                    flow = self.block(scope, &branch.body)?;
                }
                Some(after_loop(flow))
            }
            StatementKind::For(iterations, body) => {
                self.iterate(scope, iterations, body).map(after_loop)
            }
            StatementKind::Call(_) => Some(Flow::Next),
            StatementKind::Break => Some(Flow::Break),
            StatementKind::Return => Some(Flow::Return),
            StatementKind::When(_) | StatementKind::Connect(_) => None,
        }
    }

    fn iterate(
        &mut self,
        scope: Scope<'a>,
        iterations: &'a [Iteration],
        body: &'a [Statement],
    ) -> Option<Flow> {
        let Some((first, inner)) = iterations.split_first() else {
            return self.block(scope, body);
        };
        for index in self.value(scope, first.range.as_ref()?)?.elements()? {
            self.locals.push((first.name.clone(), Some(index.clone())));
            let flow = self.iterate(scope, inner, body);
            self.locals.pop();
            if flow != Some(Flow::Next) {
                return flow;
            }
        }
        Some(Flow::Next)
    }

    /// After an assignment to a part of a variable, its value counts as not known.
    fn assign(&mut self, scope: Scope<'a>, target: &'a Expr, value: &'a Expr) -> Option<()> {
        let ExprKind::Reference(target) = &target.kind else {
            return None;
        };
        let at = self.local(target)?;
        self.locals[at].1 = target.simple().and_then(|_| self.value(scope, value));
        Some(())
    }
}

fn after_loop(flow: Flow) -> Flow {
    if flow == Flow::Break {
        Flow::Next
    } else {
        flow
    }
}
