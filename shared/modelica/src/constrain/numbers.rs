//! Which constants are made of literals alone, however their value is computed.

use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Attribute, ById, Callee, Found, Instance, Primitive, Scope};
use unitcheck_syntax::ast::{Call, Causality, Expr, ExprKind, Name, Variability};

use crate::declared::{Declared, read_declared};
use crate::env::Env;

pub(super) fn is_made_of_literals<'a>(env: &'a Env<'a>, constant: &'a Instance<'a>) -> bool {
    let known = &env.literal_constants;
    if let Some(&is_literal) = known.borrow().get(&ById(constant)) {
        return is_literal;
    }
    // A constant that needs itself finds this.
    known.borrow_mut().insert(ById(constant), false);
    // Instances of a model share a solution, whatever value each gives to its constant.
    let mut values = constant
        .modifiers
        .iter()
        .filter_map(|given| Some((given.value?, given.scope)));
    let binding = match constant.is_package_constant() {
        true => values.next(),
        false => values.rfind(|(_, scope)| {
            constant
                .parent
                .is_some_and(|parent| parent.is(scope.instance))
        }),
    };
    let is_literal = binding.is_some_and(|(expr, scope)| {
        let mut walk = Walk {
            env,
            scope,
            indices: Vec::new(),
        };
        env.tree.deeper(|| walk.is_number(expr)) == Some(true)
    });
    known.borrow_mut().insert(ById(constant), is_literal);
    is_literal
}

struct Walk<'a> {
    env: &'a Env<'a>,
    scope: Scope<'a>,
    /// Those of the comprehensions around the expression.
    indices: Vec<&'a Name>,
}

impl<'a> Walk<'a> {
    fn all(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> bool {
        exprs.into_iter().all(|expr| self.is_number(expr))
    }

    fn is_number(&mut self, expr: &'a Expr) -> bool {
        match &expr.kind {
            ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::Boolean(_)
            | ExprKind::String(_) => true,
            ExprKind::Reference(name) if self.indices.contains(&&name.parts[0].name) => true,
            ExprKind::Reference(name) => match self.env.tree.lookup(self.scope, name) {
                Ok(Found::Component(variable)) => self.is_number_variable(variable),
                found => found.is_ok(),
            },
            ExprKind::Call(call) => self.gives_number(call) && self.all(call.arguments()),
            ExprKind::Negate(operand) | ExprKind::Index(operand, _) => self.is_number(operand),
            ExprKind::Sum(operands) | ExprKind::Product(operands) => {
                self.all(operands.iter().map(|(_, operand)| operand))
            }
            ExprKind::Power(operands) => self.all(&**operands),
            ExprKind::If(branches, otherwise) => self.all(
                branches
                    .iter()
                    .map(|(_, value)| value)
                    .chain([&**otherwise]),
            ),
            ExprKind::Range(elements) | ExprKind::Array(elements) => self.all(elements),
            ExprKind::Matrix(rows) => self.all(rows.iter().flatten()),
            ExprKind::Comprehension(element, iterations) => {
                let outside = self.indices.len();
                self.indices.extend(iterations.iter().map(|own| &own.name));
                let is_number = self.all(
                    iterations
                        .iter()
                        .flat_map(|own| &own.range)
                        .chain([&**element]),
                );
                self.indices.truncate(outside);
                is_number
            }
            _ => false,
        }
    }

    fn is_number_variable(&self, variable: &'a Instance<'a>) -> bool {
        match self.env.tree.primitive(variable) {
            Some(Primitive::Integer | Primitive::Other) => true,
            // The fields of a record of data are coefficients, each with a unit that nobody wrote.
            _ if variable.is_package_constant() && variable.depth > 1 => false,
            _ => {
                variable.variability == Variability::Constant
                    && self.env.tree.attribute(variable, Attribute::Unit).is_none()
                    && is_made_of_literals(self.env, variable)
            }
        }
    }

    /// Whether the function declares no unit for its result, other than `1` or `rad`.
    fn gives_number(&self, call: &'a Call) -> bool {
        let tree = self.env.tree;
        match tree.callee(self.scope, &call.function) {
            Ok(Callee::Builtin(name)) => !name.to_lowercase().contains("unit"),
            Ok(Callee::Class(record)) if record.is_record() => {
                tree.layout(record).is_operator_record
            }
            Ok(Callee::Class(function)) => tree
                .parameters(function, Causality::Output)
                .first()
                .is_some_and(|output| {
                    let mut evaluator = Evaluator::new(tree, tree.plain(function));
                    match read_declared(self.env, &mut evaluator, &Default::default(), output) {
                        Declared::Nothing => true,
                        Declared::Unit(term) => term.unit.equivalent(&unitcheck_units::Unit::one()),
                        _ => false,
                    }
                }),
            Err(_) => false,
        }
    }
}
