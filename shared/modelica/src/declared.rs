//! Reads the `unit` attribute of a variable.

use std::rc::Rc;

use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{Attribute, Binding, ById, Instance, Tree, covers};
use unitcheck_syntax::ast::{ExprKind, Name, Restriction, Variability};
use unitcheck_units::Unit;

use crate::converted::is_converted;
use crate::definitions::{Definitions, System};
use crate::env::Env;
use crate::site::{Side, Site, Term};

#[derive(Clone)]
pub(crate) enum Declared {
    Nothing,
    Unit(Rc<Term>),
    /// An array whose elements differ.
    Elements(Vec<Declared>),
    /// The attribute is invalid, or cannot be evaluated.
    Unknown,
}

/// `definitions` serve for names that the attribute's own scope does not define.
pub(crate) fn read_declared<'a>(
    env: &Env<'a>,
    evaluator: &mut Evaluator<'a>,
    definitions: &Definitions<'a>,
    variable: &'a Instance<'a>,
) -> Declared {
    if let Some(term) = env.fixed_unit(variable) {
        return Declared::Unit(term);
    }
    let Some(attribute) = env.tree.attribute(variable, Attribute::Unit) else {
        return Declared::Nothing;
    };
    let key = variable.declaration.map(|(own, _)| {
        (
            ById(own),
            ById(variable.class.definition),
            ById(attribute.value.expr),
            is_block_parameter(variable),
        )
    });
    if let Some(term) = key.and_then(|key| env.shared_units.borrow().get(&key).cloned()) {
        env.keep_fixed_unit(variable, term.clone());
        return Declared::Unit(term);
    }
    let Some(value) = evaluator
        .evaluate(attribute.value)
        .and_then(|value| value.for_each(env.tree.rank(variable)))
    else {
        return Declared::Unknown;
    };
    let reader = Reader {
        env,
        definitions,
        variable,
        attribute,
    };
    let strings = value.flatten();
    let declared = match strings.split_first() {
        Some((first, rest)) if rest.iter().all(|other| other == first) => reader.declared(first),
        Some(_) => reader.declared(&value),
        None => Declared::Unknown,
    };
    // Under a scale, the words for it depend on the instance's value.
    let term = env
        .fixed_unit(variable)
        .filter(|term| term.unit.scale().is_one());
    env.shared_units.borrow_mut().extend(key.zip(term));
    declared
}

fn is_block_parameter(variable: &Instance<'_>) -> bool {
    variable.variability == Variability::Parameter
        && variable
            .parent
            .is_some_and(|parent| parent.class.is(Restriction::Block))
}

/// Whether it is a difference, by `absoluteValue = false` on it or on its type.
pub(crate) fn is_relative<'a>(tree: &Tree<'a>, variable: &Instance<'a>) -> bool {
    tree.flag(variable, "absoluteValue") == Some(false)
}

struct Reader<'r, 'a> {
    env: &'r Env<'a>,
    definitions: &'r Definitions<'a>,
    variable: &'a Instance<'a>,
    attribute: Binding<'a>,
}

impl<'a> Reader<'_, 'a> {
    fn declared(&self, value: &Value<'a>) -> Declared {
        match value {
            Value::Array(elements) => Declared::Elements(
                elements
                    .iter()
                    .map(|element| self.declared(element))
                    .collect(),
            ),
            Value::String(text) if text.is_empty() => Declared::Nothing,
            Value::String(text) => self.term(text).map_or(Declared::Unknown, Declared::Unit),
            _ => Declared::Unknown,
        }
    }

    fn term(&self, text: &Name) -> Option<Rc<Term>> {
        let (system, is_lexical) = system_for(self.env, self.definitions, self.attribute, text);
        let parsed = system.parse(text);
        let unit = parsed.as_ref().as_ref().ok()?.unit.clone();
        let is_fixed = matches!(self.attribute.value.expr.kind, ExprKind::String(_));
        let is_gain = unit.is_one() && is_block_parameter(self.variable);
        let name = match (is_fixed, is_gain) {
            (false, _) => Side::Configurable,
            (true, true) => Side::Gain,
            (true, false) if self.is_converted(&unit) => Side::Converted,
            (true, false) => Side::Variable,
        }(self.variable.name.clone());
        let site = Site::new(self.span(), [name, Side::Unnamed]);
        let term = Rc::new(match is_relative(self.env.tree, self.variable) {
            true => Term::given(unit.without_offset(), site).computed(),
            false => Term::given(unit, site),
        });
        if is_fixed && is_lexical {
            self.env.keep_fixed_unit(self.variable, term.clone());
        }
        Some(term)
    }

    /// Only the class's own value counts: instances share a solution, whatever number each is given.
    fn is_converted(&self, unit: &Unit) -> bool {
        let own = self.variable.binding().filter(|binding| {
            self.variable
                .parent
                .is_some_and(|parent| parent.is(binding.owner))
        });
        !unit.scale().is_one()
            && own.is_some_and(|binding| is_converted(self.env.tree, binding.value, unit))
    }

    /// The variable's name, unless a modification elsewhere gives the unit.
    fn span(&self) -> unitcheck_report::Span {
        let attribute = self.attribute.value.scope.span(self.attribute.range);
        match self.variable.declaration {
            Some((component, scope))
                if self.attribute.owner.is(self.variable)
                    || covers(&self.variable.span(), &attribute) =>
            {
                scope.span(component.name.range)
            }
            _ => attribute,
        }
    }
}

/// The system that a unit string is read in, and whether that of its own scope sufficed.
pub(crate) fn system_for<'a>(
    env: &Env<'a>,
    definitions: &Definitions<'a>,
    attribute: Binding<'a>,
    text: &Name,
) -> (Rc<System<'a>>, bool) {
    let class = attribute.value.scope.class;
    let lexical = env.lexical_system(class);
    if matches!(&*lexical.parse(text), Ok(parsed) if !parsed.is_standard()) {
        let mut all = env.definitions(class);
        all.merge(definitions);
        return (env.system(env.settings(class).natural, &all), false);
    }
    (lexical, true)
}
