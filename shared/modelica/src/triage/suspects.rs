//! Declarations whose unit may be what is wrong.

use unitcheck_frontend::tree::{Attribute, Class, Instance, Tree, covers};
use unitcheck_report::{Applicability, Fix, Span};
use unitcheck_syntax::ast::{
    self, Causality, Declared, Element, ExprKind, Name, Restriction, Variability,
};
use unitcheck_units::{Unit, UnitSystem};
use unitcheck_values::Variable;

use super::study::{Study, without_radians};
use crate::constrain::Mark;

/// A declaration that would clear a conflict with another unit, and on which nothing else rests.
#[derive(Clone)]
pub(super) struct Suspect<'a> {
    pub variable: &'a Instance<'a>,
    /// The class whose text declares it.
    pub owner: &'a Class<'a>,
    pub span: Span,
    pub declared: Unit,
    pub needed: Unit,
    /// Only this element of the array needs that unit.
    pub element: Option<i64>,
    /// In how many statements it clears conflicts.
    pub places: usize,
}

/// Those that clear the first of `clashes`, and most of the others that they take part in.
pub(super) fn of<'a>(study: &Study<'a>, tree: &Tree<'a>, clashes: &[usize]) -> Vec<Suspect<'a>> {
    let suspect = |mark: usize| {
        let Mark::Declaration(declaration) = &study.marks[mark] else {
            return None;
        };
        let cure = study.cure(mark, clashes[0])?;
        let (variable, span) = (declaration.variable, &declaration.span);
        let modifiers = variable.modifiers.iter().map(|modifier| modifier.scope);
        let scopes = variable
            .declaration
            .map(|(_, scope)| scope)
            .into_iter()
            .chain(modifiers);
        let owner = scopes
            .map(|scope| scope.class)
            .find(|class| class.holds(span))?;
        // A connector's variables fit in all that is connected.
        let is_private =
            !owner.is(Restriction::Connector) && tree.library.is_checked(span.source());
        let needed = without_radians(&declaration.unit.mul(&cure.factor).ok()?);
        let explains_most = 2 * cure.clears.len() > study.shaken[mark];
        (is_private && explains_most).then(|| Suspect {
            variable,
            owner,
            span: span.clone(),
            declared: declaration.unit.clone(),
            needed,
            element: declaration.element,
            places: study.places(cure.clears),
        })
    };
    let mut all: Vec<_> = study.clashes[clashes[0]]
        .marks()
        .filter_map(suspect)
        .collect();
    all.sort_by_key(|suspect| (suspect.span.clone(), suspect.element.is_none()));
    all.dedup_by(|whole, element| element.span == whole.span);
    all
}

/// The address of a declaration's text, and one element of it.
pub(crate) type DeclarationKey = (usize, Option<i64>);

pub(super) fn key(declaration: &Span, element: Option<i64>) -> DeclarationKey {
    (declaration.text().as_ptr().addr(), element)
}

/// How other classes can get at a declaration.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reach {
    /// What a user's text must hold: the variable's name, or that of its function.
    pub name: Name,
    pub class: Name,
    /// A user needs no instance of the class.
    pub is_global: bool,
    pub key: DeclarationKey,
}

impl<'a> Suspect<'a> {
    /// `None` if only its own function can see it.
    pub fn reach(&self, tree: &Tree<'a>) -> Option<Reach> {
        let is_in_function = self.owner.is(Restriction::Function);
        let name = if is_in_function {
            self.owner.name()
        } else {
            &self.variable.name
        };
        (!is_in_function || tree.causality(self.variable) != Causality::None).then(|| Reach {
            name: name.clone(),
            class: self.owner.name().clone(),
            is_global: is_in_function || self.variable.variability == Variability::Constant,
            key: key(&self.span, self.element),
        })
    }

    /// Whether its name or description speaks against `unit`.
    pub fn is_described_against(&self, unit: &Unit) -> bool {
        let description = self.variable.declaration.map(|(component, scope)| {
            ast::description(scope.class.file.source.text(), component.description)
        });
        let variable = Variable {
            name: &self.variable.name,
            description: description.unwrap_or_default(),
            unit: Some(unit),
            ..Variable::default()
        };
        variable.contradiction().is_some()
    }

    /// Writes `spelling` as its unit, or gives it a type with that unit from its own type's package.
    pub fn fix(&self, tree: &Tree<'a>, units: &UnitSystem, spelling: &str) -> Option<Fix> {
        let (component, scope) = self.variable.declaration?;
        let rests_on_unit = |name| {
            ast::named(&component.modification.arguments, name)
                .next()
                .is_some()
        };
        let is_spelt = units
            .parse(spelling)
            .is_ok_and(|parsed| parsed.unit.equivalent(&self.needed));
        if self.element.is_some()
            || !is_spelt
            || rests_on_unit("displayUnit")
            || rests_on_unit("quantity")
        {
            return None;
        }
        let attribute = tree.attribute(self.variable, Attribute::Unit)?;
        let value = attribute.value.scope.span(attribute.value.expr.range);
        if covers(&self.variable.span(), &value) {
            let is_plain = tree.attribute(self.variable, Attribute::Quantity).is_none()
                && tree
                    .attribute(self.variable, Attribute::DisplayUnit)
                    .is_none();
            return is_plain
                .then(|| Fix::replace(value, format!("\"{spelling}\""), Applicability::Unsafe));
        }
        let sharing = components(scope.class.definition)
            .filter(|other| other.class.range == component.class.range);
        let package = self.variable.class.enclosing?.class;
        let (own, written) = (
            &component.class.parts.last()?.name,
            scope.span(component.class.range),
        );
        let qualifier = written
            .text()
            .strip_suffix(own.as_str())
            .filter(|rest| !rest.is_empty())?;
        if sharing.count() > 1 || self.needed.is_one() || !attribute.owner.is(self.variable) {
            return None;
        }
        let types = package.definition.elements.iter().filter_map(|element| {
            let (name, text) = unit_of_type(element)?;
            let unit = units.parse(text).ok()?.unit;
            unit.equivalent(&self.needed)
                .then_some((text != spelling, name))
        });
        let (_, name) = types.min_by_key(|(is_spelt_otherwise, _)| *is_spelt_otherwise)?;
        Some(Fix::replace(
            written.clone(),
            format!("{qualifier}{name}"),
            Applicability::Unsafe,
        ))
    }
}

fn components(class: &ast::Class) -> impl Iterator<Item = &ast::Component> {
    class.elements.iter().filter_map(|element| match element {
        Element::Declaration(ast::Declaration {
            declared: Declared::Component(component),
            ..
        }) => Some(&**component),
        _ => None,
    })
}

/// The name and the unit of `type Length = Real(unit="m")`.
fn unit_of_type(element: &Element) -> Option<(&str, &str)> {
    if let Element::Declaration(ast::Declaration {
        declared: Declared::Class(class),
        ..
    }) = element
        && let [Element::Extends(base)] = &class.elements[..]
        && let Some(ExprKind::String(text)) = ast::value_of(&base.modification.arguments, "unit")
    {
        return Some((&class.name.name, text));
    }
    None
}
