//! What a call calls, and what it takes.

use unitcheck_syntax::ast::{
    Causality, Expr, ExprKind, Form, Name, Reference, Restriction, Statement, StatementKind,
    Variability,
};

use super::{Cause, Class, Found, Instance, Scope, Tree, Unresolved};

const ELEMENTARY: [&str; 13] = [
    "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "log",
    "log10",
];

#[derive(Clone, Copy)]
pub enum Callee<'a> {
    /// Perhaps a built-in function: nothing else has the name, or it only passes the call on to one.
    Builtin(&'a str),
    /// A function, or a record, enumeration or external object to construct.
    Class(&'a Class<'a>),
}

impl<'a> Tree<'a> {
    pub fn callee(
        &self,
        scope: Scope<'a>,
        function: &'a Reference,
    ) -> Result<Callee<'a>, Unresolved<'a>> {
        let (last, qualified) = (
            &function.parts[function.parts.len() - 1].name,
            &function.parts[..function.parts.len() - 1],
        );
        let may_be_builtin =
            qualified.is_empty() || (qualified.len() == 1 && qualified[0].name == "Connections");
        let class = match self.lookup(scope, function) {
            _ if qualified.is_empty() && last == "der" => return Ok(Callee::Builtin(last)),
            Ok(Found::Class(class)) if class.root.is_some() => class,
            Ok(Found::Component(Instance {
                unresolved: Some(class),
                ..
            })) => return Err((**class).clone()),
            Ok(Found::Component(input))
                if self.primitive(input).is_none() && input.class.is(Restriction::Function) =>
            {
                input.class
            }
            _ if may_be_builtin => return Ok(Callee::Builtin(last)),
            Ok(_) => {
                return Err(Unresolved {
                    name: last.clone(),
                    range: function.range,
                    class: scope.class,
                    cause: Cause::NotAClass,
                });
            }
            Err(unresolved) => return Err(unresolved),
        };
        let external = self
            .layout(class)
            .levels
            .iter()
            .find_map(|level| Some((level.definition.external.as_ref()?, level.name())));
        Ok(
            match external.filter(|(external, _)| external.language == "builtin") {
                Some((external, name)) => {
                    Callee::Builtin(external.function.as_ref().unwrap_or(name))
                }
                None if self.wraps_builtin(class) => Callee::Builtin(class.name()),
                None => Callee::Class(class),
            },
        )
    }

    /// Whether all that a function does is `y := .exp(u)`, under the name of that built-in.
    fn wraps_builtin(&self, function: &'a Class<'a>) -> bool {
        let [
            Statement {
                kind: StatementKind::Equate(_, value),
                ..
            },
        ] = &function.definition.body[..]
        else {
            return false;
        };
        let ExprKind::Call(call) = &value.kind else {
            return false;
        };
        let is_input = |(argument, input): (&Expr, &Instance<'a>)| matches!(&argument.kind, ExprKind::Reference(name) if name.simple() == Some(&input.name));
        call.function.global
            && call.function.simple() == Some(function.name())
            && ELEMENTARY.contains(&function.name().as_str())
            && call.positional.len() == self.inputs(function).len()
            && call
                .positional
                .iter()
                .zip(self.inputs(function))
                .all(is_input)
    }

    /// A function's inputs, or the fields that a record's constructor takes.
    pub fn inputs(&self, class: &'a Class<'a>) -> Vec<&'a Instance<'a>> {
        if !class.is_record() {
            return self.parameters(class, Causality::Input);
        }
        let is_fixed = |field: &Instance<'a>| {
            (field.prefixes.is_final || field.variability == Variability::Constant)
                && field.binding().is_some()
        };
        let mut fields = self.components(self.plain(class));
        fields.retain(|field| !field.prefixes.protected && !is_fixed(field));
        fields
    }

    /// For `function df = der(f, x)`: the function `f`, and the names of the inputs such as `x`.
    pub fn partial_derivative(&self, class: &'a Class<'a>) -> Option<(&'a Class<'a>, &'a [Name])> {
        let Form::Derivative { function, inputs } = &class.definition.form else {
            return None;
        };
        Some((self.class(class.enclosing?, function).ok()?, inputs))
    }
}
