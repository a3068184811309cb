//! The unit and the value of a variable or an expression, in a solved class.

use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Attribute, Class, Found, Instance, Primitive, Scoped};
use unitcheck_report::Span;
use unitcheck_syntax::Cursor;
use unitcheck_syntax::ast::{ExprKind, Range};
use unitcheck_units::{Conversion, Unit, format_number};

use crate::checker::Checker;
use crate::constrain::{Asked, Position};
use crate::declared::{Declared, is_relative};
use crate::explain::{Describer, Spellings, describe_step};
use crate::frame::Frame;
use crate::site::Term;
use crate::solve::Query;
use crate::statements::{Listing, Selection};

/// A longer array is not shown.
const MAX_ELEMENTS: usize = 12;

pub struct Meaning {
    pub bytes: std::ops::Range<usize>,
    pub unit: Option<String>,
    /// How it comes by its unit, or why it has none.
    pub origin: &'static str,
    /// With its unit, and then in its display unit.
    pub value: Option<String>,
    /// The declarations and equations behind the unit.
    pub steps: Vec<(Span, String)>,
}

#[derive(Clone)]
pub struct Inferred {
    /// The name in the declaration.
    pub name: Span,
    pub unit: String,
    pub(super) class: String,
}

pub(super) fn at<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    cursor: Cursor<'a>,
    spellings: &Spellings<'_>,
) -> Option<Meaning> {
    let (tree, summary) = (checker.tree, checker.solve_class(class)?);
    let (mut frame, query) = (checker.frame(class, summary), Query::new(checker, summary));
    let scope = Position::in_class(&frame, class).scope;
    let component = |name| match tree.lookup(scope, name) {
        Ok(Found::Component(component)) => Some(component),
        _ => None,
    };
    let (range, variable, expr) = match cursor {
        Cursor::Member(names, range) => (range, Some(tree.descend(frame.root, &names)?), None),
        Cursor::Connector(name) => (name.range, Some(component(name)?), None),
        Cursor::Class(name) => (
            name.range,
            Some(tree.plain(tree.class(scope, name).ok()?)),
            None,
        ),
        Cursor::Import(_) => return None,
        Cursor::Expression(expr) => match &expr.kind {
            ExprKind::Reference(name) => (expr.range, component(name), Some(expr)),
            _ => (expr.range, None, Some(expr)),
        },
    };
    let position = position_at(&mut frame, query, range);
    let is_index = |own: &Instance<'_>| {
        position
            .loops()
            .any(|outer| outer.iteration.name == own.name)
    };
    let variable = variable.filter(|own| !is_index(own));
    let real = variable.filter(|own| tree.primitive(own) == Some(Primitive::Real));
    let declared = real.map(|own| frame.declared(own));
    position.enter(&mut frame);
    let value = match expr {
        Some(expr) => frame.evaluator.evaluate(Scoped { expr, scope }),
        None => variable
            .filter(|own| own.parent.is_some())
            .and_then(|own| frame.evaluator.variable(own)),
    };
    let is_declared = matches!(declared, Some(Declared::Unit(_) | Declared::Elements(_)));
    let term = match (expr, declared) {
        (Some(expr), _) => query.unit(&mut frame, &position, Asked::Expression(expr)),
        (None, Some(Declared::Unit(term))) => Some(Term::clone(&term)),
        (None, _) => (real.filter(|own| own.parent.is_some()))
            .and_then(|own| query.unit(&mut frame, &position, Asked::Variable(own))),
    };
    let is_numeric = real.is_some() || term.is_some();
    let origin = match (&term, real) {
        (Some(term), _) if term.is_known() && is_declared => "declared",
        (Some(term), _) if term.is_known() && term.tentative => "inferred from a function's body",
        (Some(term), Some(_)) if term.is_known() => "inferred",
        (Some(term), None) if term.is_known() => "from its parts",
        (Some(_), _) => "nothing in this class gives it a unit",
        (None, _) => "no unit of its own",
    };
    let term = term.filter(Term::is_known);
    let display = real.and_then(|own| {
        Some((
            frame.text(own, Attribute::DisplayUnit)?,
            is_relative(tree, own),
        ))
    });
    let paths = checker.paths.borrow();
    let mut describer = spellings.describer(checker, class, &paths);
    describer.units = frame.system(position.settings.natural).units.clone();
    let unit = term.as_ref().map(|term| &term.unit);
    let steps = term.iter().flat_map(|term| term.derivation.steps());
    let display = display
        .as_ref()
        .map(|(name, is_relative)| (&**name, *is_relative));
    let value = value.and_then(|value| show_value(&value, unit, display, &describer));
    (is_numeric || value.is_some()).then(|| Meaning {
        bytes: range.bytes(),
        unit: unit.map(|unit| describer.show(unit)),
        origin,
        value,
        steps: steps
            .filter_map(|step| describe_step(step, &describer))
            .collect(),
    })
}

/// That of the innermost statement around `range`, which knows its loops and its settings.
fn position_at<'a>(frame: &mut Frame<'a>, query: Query<'_, 'a>, range: Range) -> Position<'a> {
    let class = frame.root.class;
    let statements = Listing::of(frame, Selection::AllBranches).statements;
    query.enter_loops(frame, &statements);
    let positions = statements.into_iter().map(|statement| statement.position);
    let around =
        positions.filter(|own| std::ptr::eq(own.scope.class, class) && own.range.contains(range));
    let innermost = around.min_by_key(|own| own.range.bytes().len());
    innermost.unwrap_or_else(|| Position::in_class(frame, class).at(range))
}

fn show_value(
    value: &Value<'_>,
    unit: Option<&Unit>,
    display: Option<(&str, bool)>,
    describer: &Describer<'_>,
) -> Option<String> {
    if value.flatten().len() > MAX_ELEMENTS {
        return None;
    }
    let plain = numbers(value, Conversion::IDENTITY)?;
    let Some(unit) = unit else {
        return Some(plain);
    };
    let own = describer.show(unit);
    let displayed = display
        .filter(|(name, _)| *name != own)
        .and_then(|(name, is_relative)| {
            let way = Conversion::between(unit, &describer.units.parse(name).ok()?.unit)?;
            let way = if is_relative {
                way.without_offset()
            } else {
                way
            };
            Some(format!(" = {} {name}", numbers(value, way)?))
        });
    let own = if own == "1" {
        String::new()
    } else {
        format!(" {own}")
    };
    Some(format!("{plain}{own}{}", displayed.unwrap_or_default()))
}

fn numbers(value: &Value<'_>, way: Conversion) -> Option<String> {
    let Some(elements) = value.elements() else {
        return Some(format_number(way.apply(value.number()?)));
    };
    let elements = elements.iter().map(|element| numbers(element, way));
    Some(format!(
        "{{{}}}",
        elements.collect::<Option<Vec<_>>>()?.join(", ")
    ))
}

pub(super) fn inferred<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    spellings: &Spellings<'_>,
) -> Option<Vec<Inferred>> {
    let summary = checker.solve_class(class)?;
    let (mut frame, query) = (checker.frame(class, summary), Query::new(checker, summary));
    let position = Position::in_class(&frame, class);
    let infer = |variable: &'a Instance<'a>| {
        let (declaration, scope) = variable.declaration?;
        let is_open = std::ptr::eq(scope.class, class)
            && checker.tree.primitive(variable) == Some(Primitive::Real)
            && matches!(frame.declared(variable), Declared::Nothing);
        let term = is_open.then(|| query.unit(&mut frame, &position, Asked::Variable(variable)))?;
        Some((
            scope.span(declaration.name.range),
            term.filter(Term::is_known)?.unit,
        ))
    };
    let variables = checker.tree.components(checker.tree.plain(class));
    let units: Vec<_> = variables.into_iter().filter_map(infer).collect();
    units.first()?;
    let paths = checker.paths.borrow();
    let mut describer = spellings.describer(checker, class, &paths);
    describer.units = frame.system(position.settings.natural).units.clone();
    let inferred = units.into_iter().map(|(name, unit)| Inferred {
        name,
        unit: describer.show(&unit),
        class: class.full_name(),
    });
    Some(inferred.collect())
}
