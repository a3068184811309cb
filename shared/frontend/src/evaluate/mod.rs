//! Evaluates constants and parameters as far as units need it. `None` means "not known".
//!
//! While one class is solved, its evaluator records the values that came from outside. Another
//! instance that has the same values has the same solution.

mod builtin;
mod expression;
mod function;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_syntax::ast::{self, ExprKind, Name, Variability};

pub use builtin::real_function;
pub use value::{Value, arithmetic};

use crate::tree::{Attribute, ById, Found, Instance, Scoped, Tree};

/// How many steps one value may take, so that no loop in a model runs for ever.
const FUEL: u32 = 50_000;
const MAX_DEPTH: u32 = 1_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Query {
    Value,
    Sizes,
}

/// A value that a solution depends on.
pub struct Read<'a> {
    variable: &'a Instance<'a>,
    /// The way to it from the instance that was solved; `None` if it lies outside.
    path: Option<Vec<Name>>,
    query: Query,
    result: Option<Value<'a>>,
}

pub struct Evaluator<'a> {
    tree: &'a Tree<'a>,
    root: &'a Instance<'a>,
    /// Loop indices and the variables of the running function, innermost last.
    pub locals: Vec<(Name, Option<Value<'a>>)>,
    /// By variable, query, and whether reads were recorded at the time.
    known: FxHashMap<(ById<'a, Instance<'a>>, Query, bool), Option<Value<'a>>>,
    pub reads: Vec<Read<'a>>,
    recorded: FxHashSet<(ById<'a, Instance<'a>>, Query)>,
    /// The names of what was read through an `outer` component. They all see one `inner`.
    recorded_outer: FxHashSet<(Vec<Name>, Query)>,
    is_recording: bool,
    /// What `end` stands for.
    end: Option<i64>,
    fuel: u32,
    depth: u32,
    /// A constant record, and the one whose fields are read in its place.
    replacement: Option<(&'a Instance<'a>, &'a Instance<'a>)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(tree: &'a Tree<'a>, root: &'a Instance<'a>) -> Self {
        Self {
            tree,
            root,
            locals: Vec::new(),
            known: FxHashMap::default(),
            reads: Vec::new(),
            recorded: FxHashSet::default(),
            recorded_outer: FxHashSet::default(),
            is_recording: true,
            end: None,
            fuel: FUEL,
            depth: 0,
            replacement: None,
        }
    }

    /// Evaluates as if the source declared the constant `record` to be `replacement`.
    pub fn replacing(self, record: &'a Instance<'a>, replacement: &'a Instance<'a>) -> Self {
        Self {
            replacement: Some((record, replacement)),
            ..self
        }
    }

    pub fn evaluate(&mut self, expression: Scoped<'a>) -> Option<Value<'a>> {
        self.fuel = FUEL;
        self.value(expression.scope, expression.expr)
    }

    pub fn variable(&mut self, variable: &'a Instance<'a>) -> Option<Value<'a>> {
        self.fuel = FUEL;
        self.read(variable, Query::Value)
    }

    /// Whether a conditional component may be there.
    pub fn is_enabled(&mut self, component: &'a Instance<'a>) -> bool {
        component
            .condition
            .is_none_or(|condition| self.evaluate(condition) != Some(Value::Boolean(false)))
    }

    /// Whether `instance` has the values that another one was solved with. They count as read.
    pub fn replay(&mut self, instance: &'a Instance<'a>, reads: &[Read<'a>]) -> bool {
        reads.iter().all(|read| {
            self.fuel = FUEL;
            match &read.path {
                Some(path) => self
                    .tree
                    .descend(instance, path)
                    .is_some_and(|variable| self.read(variable, read.query) == read.result),
                None => {
                    self.read(read.variable, read.query);
                    true
                }
            }
        })
    }

    fn read(&mut self, variable: &'a Instance<'a>, query: Query) -> Option<Value<'a>> {
        let variable = match self.replacement {
            Some((record, replacement)) if variable.is_within(record) => {
                self.tree.descend(replacement, &names(variable, record))?
            }
            _ => variable,
        };
        if query == Query::Value {
            if self.tree.primitive(variable).is_none() {
                return Some(Value::Instance(ById(variable)));
            }
            if variable.is_global {
                return self.global(variable);
            }
        }
        let outer = variable.upwards().find(|instance| instance.is_outer());
        let inner = outer.and_then(|outer| self.inner(outer, variable));
        if let Some(inner) = inner.filter(|inner| inner.is_within(self.root)) {
            return self.read(inner, query);
        }
        let source = inner.unwrap_or(variable);
        if !self.is_recording || variable.is_global {
            return self.cached(source, query);
        }
        let is_inside = variable.is_within(self.root);
        let is_input = is_inside && (outer.is_some() || self.is_set_outside(variable, query));
        // The value of an input stands for all that went into it.
        self.is_recording = !is_input;
        let result = self.cached(source, query);
        self.is_recording = true;
        let is_new = (is_input || !is_inside)
            && match outer.and_then(|outer| outer.parent).filter(|_| is_inside) {
                Some(holder) => self.recorded_outer.insert((names(variable, holder), query)),
                None => self.recorded.insert((ById(variable), query)),
            };
        if is_new {
            let path = is_inside.then(|| names(variable, self.root));
            self.reads.push(Read {
                variable,
                path,
                query,
                result: result.clone(),
            });
        }
        result
    }

    /// Whether a modification of the root may set the value. One to a direct member does not
    /// show in the root's key, so those always count.
    fn is_set_outside(&self, variable: &'a Instance<'a>, query: Query) -> bool {
        let is_outside = |owner: &'a Instance<'a>| !owner.is_within(self.root);
        variable.depth == self.root.depth + 1
            || variable
                .binding()
                .is_some_and(|binding| is_outside(binding.owner))
            || (query == Query::Sizes && variable.redeclared_by.is_some_and(is_outside))
    }

    fn inner(
        &self,
        outer: &'a Instance<'a>,
        variable: &'a Instance<'a>,
    ) -> Option<&'a Instance<'a>> {
        self.tree
            .descend(self.tree.inner(outer)?, &names(variable, outer))
    }

    fn global(&mut self, constant: &'a Instance<'a>) -> Option<Value<'a>> {
        let is_shared = self.replacement.is_none();
        if let Some(value) = constant.value.get().filter(|_| is_shared) {
            return (**value).clone();
        }
        let fuel = std::mem::replace(&mut self.fuel, FUEL);
        let is_recording = std::mem::replace(&mut self.is_recording, false);
        let value = self.cached(constant, Query::Value);
        (self.fuel, self.is_recording) = (fuel, is_recording);
        if is_shared {
            (**constant.value.get_or_init(|| Box::new(value))).clone()
        } else {
            value
        }
    }

    fn cached(&mut self, variable: &'a Instance<'a>, query: Query) -> Option<Value<'a>> {
        let key = (ById(variable), query, self.is_recording);
        if let Some(value) = self.known.get(&key) {
            return value.clone();
        }
        // A value that needs itself finds this.
        self.known.insert(key, None);
        let value = self.with_locals(Vec::new(), |this| match query {
            Query::Value => this.bound_value(variable),
            Query::Sizes => this.sizes(variable),
        });
        self.known.insert(key, value.clone());
        value
    }

    fn with_locals<T>(
        &mut self,
        locals: Vec<(Name, Option<Value<'a>>)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = std::mem::replace(&mut self.locals, locals);
        let result = work(self);
        self.locals = outside;
        result
    }

    fn bound_value(&mut self, variable: &'a Instance<'a>) -> Option<Value<'a>> {
        let binding = variable
            .binding()
            .filter(|_| variable.variability != Variability::Varying)?;
        let is_false = |kind: Option<&ExprKind>| matches!(kind, Some(ExprKind::Boolean(false)));
        let fixed = self
            .tree
            .attribute(variable, Attribute::Fixed)
            .map(|fixed| &fixed.value.expr.kind);
        let evaluate = variable
            .declaration
            .and_then(|(component, _)| ast::value_of(&component.annotation, "Evaluate"));
        if is_false(fixed) || is_false(evaluate) {
            return None;
        }
        self.binding_value(variable, binding)?
            .for_each(self.tree.rank(variable))
    }

    fn binding_value(
        &mut self,
        variable: &'a Instance<'a>,
        binding: crate::tree::Binding<'a>,
    ) -> Option<Value<'a>> {
        let whole = self.value(binding.value.scope, binding.value.expr)?;
        let has_it_whole = |instance: &&Instance<'a>| {
            let mut modifiers = instance.modifiers.iter();
            modifiers.any(|modifier| {
                !modifier.is_projected
                    && modifier
                        .value
                        .is_some_and(|value| std::ptr::eq(value, binding.value.expr))
            })
        };
        let record = variable.upwards().find(has_it_whole)?;
        names(variable, record)
            .iter()
            .try_fold(whole, |record, field| self.field(&record, field))
    }

    fn field(&mut self, record: &Value<'a>, name: &str) -> Option<Value<'a>> {
        match record {
            Value::Record(fields) => fields.iter().find(|(field, _)| field == name)?.1.clone(),
            Value::Instance(instance) => {
                self.read(self.tree.component(instance.0, name)?, Query::Value)
            }
            Value::Array(records) => records
                .iter()
                .map(|record| self.field(record, name))
                .collect::<Option<_>>()
                .map(Value::Array),
            _ => None,
        }
    }

    /// The size in each dimension, as an array. It ends before the first that is not known.
    fn sizes(&mut self, variable: &'a Instance<'a>) -> Option<Value<'a>> {
        let rank = self.tree.rank(variable);
        let sizes = self
            .tree
            .dimensions(variable)
            .enumerate()
            .map_while(|(at, dimension)| {
                if !matches!(dimension.expr.kind, ExprKind::Colon) {
                    return self.dimension(dimension);
                }
                let binding = variable.binding()?;
                let written = expression::written_sizes(binding.value.expr)
                    .filter(|sizes| !binding.is_projected && sizes.len() == rank);
                let sizes = written.or_else(|| {
                    Some(
                        self.binding_value(variable, binding)?
                            .for_each(rank)?
                            .sizes(),
                    )
                })?;
                sizes.get(at).copied()
            });
        Some(Value::Array(sizes.map(Value::Integer).collect()))
    }

    fn dimension(&mut self, dimension: Scoped<'a>) -> Option<i64> {
        if let ExprKind::Reference(name) = &dimension.expr.kind
            && let Ok(Found::Class(class)) = self.tree.lookup(dimension.scope, name)
        {
            return Some(if class.name() == "Boolean" {
                2
            } else {
                self.tree.layout(class).enumeration.len() as i64
            });
        }
        self.value(dimension.scope, dimension.expr)?.integer()
    }
}

fn names<'a>(variable: &'a Instance<'a>, ancestor: &Instance<'a>) -> Vec<Name> {
    variable
        .path_from(ancestor)
        .iter()
        .map(|instance| instance.name.clone())
        .collect()
}
