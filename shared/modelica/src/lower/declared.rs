//! Reads the `unit` attribute of a variable.

use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_syntax::ast::{ExprKind, Name, Restriction, Variability};
use unitcheck_units::{Parsed, SyntaxError, Unit};

use super::Lowering;
use crate::checker::Checker;
use crate::definitions::{Defined, System};
use crate::site::{Side, Site, Term};
use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{Binding, Instance, Tree, covers};

#[derive(Clone)]
pub(crate) enum Declared {
    Nothing,
    Unit(Box<Term>),
    /// An array whose elements differ.
    Elements(Vec<Declared>),
    /// The attribute is invalid, or cannot be evaluated.
    Unknown,
}

/// `definitions` serve for names that the attribute's own scope does not define.
pub(crate) fn read_declared<'a>(
    checker: &Checker<'a>,
    evaluator: &mut Evaluator<'a>,
    definitions: &[Defined<'a>],
    variable: &'a Instance<'a>,
) -> Declared {
    if let Some(Some(term)) = checker.declared.borrow().get(variable.number as usize) {
        return Declared::Unit(term.clone());
    }
    let Some(attribute) = checker.tree.attribute(variable, Attribute::Unit) else {
        return Declared::Nothing;
    };
    let Some(value) = evaluator
        .evaluate(attribute.value)
        .and_then(|value| value.for_each(checker.tree.rank(variable)))
    else {
        return Declared::Unknown;
    };
    let reader = Reader {
        checker,
        definitions,
        variable,
        attribute,
    };
    let strings = value.flatten();
    match strings.split_first() {
        Some((first, rest)) if rest.iter().all(|other| other == first) => reader.declared(first),
        Some(_) => reader.declared(&value),
        None => Declared::Unknown,
    }
}

/// Whether it is a difference, by `absoluteValue = false` on it or on its type.
pub(crate) fn is_relative<'a>(tree: &Tree<'a>, variable: &Instance<'a>) -> bool {
    tree.flag(variable, "absoluteValue") == Some(false)
}

struct Reader<'r, 'a> {
    checker: &'r Checker<'a>,
    definitions: &'r [Defined<'a>],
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

    fn term(&self, text: &Name) -> Option<Box<Term>> {
        let (system, is_lexical) = system_for(self.checker, self.definitions, self.attribute, text);
        let parsed = system.parse(text);
        let unit = parsed.as_ref().as_ref().ok()?.unit.clone();
        let is_fixed = matches!(self.attribute.value.expr.kind, ExprKind::String(_));
        let is_in_block = self
            .variable
            .parent
            .is_some_and(|parent| parent.class.is(Restriction::Block));
        let is_gain =
            unit.is_one() && is_in_block && self.variable.variability == Variability::Parameter;
        let name = match (is_fixed, is_gain) {
            (false, _) => Side::Configurable,
            (true, true) => Side::Gain,
            (true, false) => Side::Variable,
        }(self.variable.name.clone());
        let site = Site {
            span: self.span(),
            sides: [name, Side::Unnamed],
        };
        let term = Box::new(match is_relative(self.checker.tree, self.variable) {
            true => Term::given(unit.without_offset(), site).computed(),
            false => Term::given(unit, site),
        });
        if is_fixed && is_lexical {
            let (mut known, at) = (
                self.checker.declared.borrow_mut(),
                self.variable.number as usize,
            );
            if known.len() <= at {
                known.resize(at + 1, None);
            }
            known[at] = Some(term.clone());
        }
        Some(term)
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
fn system_for<'a>(
    checker: &Checker<'a>,
    definitions: &[Defined<'a>],
    attribute: Binding<'a>,
    text: &Name,
) -> (std::rc::Rc<System<'a>>, bool) {
    let class = attribute.value.scope.class;
    let lexical = checker.lexical_system(class);
    if matches!(&*lexical.parse(text), Ok(parsed) if !parsed.unknown.is_empty()) {
        let mut all = checker.definitions(class).to_vec();
        crate::definitions::merge(&mut all, definitions);
        return (checker.system(checker.settings(class).natural, &all), false);
    }
    (lexical, true)
}

impl<'a> Lowering<'a> {
    pub(super) fn declared(&mut self, variable: &'a Instance<'a>) -> Declared {
        read_declared(
            self.checker,
            &mut self.evaluator,
            &self.summary.definitions,
            variable,
        )
    }

    /// Reports what is wrong with the strings of a `unit` attribute, and notes its unit variables.
    pub(super) fn check_unit_strings(&mut self, attribute: Binding<'a>) {
        for value in self
            .evaluator
            .evaluate(attribute.value)
            .map(|value| value.flatten())
            .unwrap_or_default()
        {
            let Some(text) = value.string().filter(|text| !text.is_empty()) else {
                continue;
            };
            let (system, _) = system_for(self.checker, &self.summary.definitions, attribute, text);
            if let Some(parsed) = self.understood(&system, attribute, text) {
                self.own_parameters(&parsed.unit);
            }
        }
    }

    pub(super) fn own_parameters(&mut self, unit: &Unit) {
        for (parameter, _) in unit.dimension().variables() {
            if !self
                .summary
                .parameters
                .iter()
                .any(|known| known == parameter)
            {
                self.summary.parameters.push(parameter.into());
            }
        }
    }

    /// The unit, if it is in the grammar. Faults are reported at the attribute.
    pub(super) fn understood(
        &mut self,
        system: &System<'a>,
        attribute: Binding<'a>,
        text: &Name,
    ) -> Option<Parsed> {
        let parsed = system.parse(text);
        let (rule, message, suggestion) = match &*parsed {
            Ok(parsed) if parsed.unknown.is_empty() => return Some(parsed.clone()),
            Ok(parsed) => (
                Rule::UnknownUnit,
                format!("`{}` is not a known unit", parsed.unknown[0]),
                system.units.suggest(text),
            ),
            Err(SyntaxError {
                message,
                suggestion,
                ..
            }) => (
                Rule::InvalidUnit,
                format!("`{text}` is not a valid unit: {message}"),
                suggestion.clone(),
            ),
        };
        let span = attribute.value.scope.span(attribute.value.expr.range);
        let mut finding = Diagnostic::new(rule, span.clone(), message);
        if let Some(suggestion) = suggestion {
            finding = finding.help(format!("write `{suggestion}`"));
            if matches!(attribute.value.expr.kind, ExprKind::String(_)) {
                finding = finding.suggest(span, format!("\"{suggestion}\""));
            }
        } else if rule == Rule::UnknownUnit {
            finding = finding.help("it is taken as a base unit of its own; define it with `defineunit`, or in the configuration");
        }
        self.report(finding);
        parsed.as_ref().as_ref().ok().cloned()
    }
}
