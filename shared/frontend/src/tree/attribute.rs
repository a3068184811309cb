//! The attributes of the predefined types, such as `start`.

use unitcheck_syntax::ast::{self, Expr, ExprKind};

use super::{Binding, Instance, Scoped, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Attribute {
    Start,
    Min,
    Max,
    Nominal,
    Fixed,
    Unit,
    DisplayUnit,
    Quantity,
}

impl Attribute {
    pub const ALL: [Self; 8] = [
        Self::Start,
        Self::Min,
        Self::Max,
        Self::Nominal,
        Self::Fixed,
        Self::Unit,
        Self::DisplayUnit,
        Self::Quantity,
    ];

    /// Those that hold a value of their variable.
    pub const BOUNDS: [Self; 4] = [Self::Start, Self::Min, Self::Max, Self::Nominal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Min => "min",
            Self::Max => "max",
            Self::Nominal => "nominal",
            Self::Fixed => "fixed",
            Self::Unit => "unit",
            Self::DisplayUnit => "displayUnit",
            Self::Quantity => "quantity",
        }
    }
}

impl<'a> Tree<'a> {
    /// Every value given to an attribute; the first is in force.
    pub fn attributes(
        &self,
        instance: &'a Instance<'a>,
        attribute: Attribute,
    ) -> impl Iterator<Item = Binding<'a>> + use<'a> {
        let of_type = self.layout_of(instance).attributes.iter().rev();
        let of_type = of_type
            .map(move |&(arguments, written)| (arguments, written.scope(instance), instance));
        let all = instance
            .modifiers
            .iter()
            .map(|modifier| (modifier.arguments, modifier.scope, modifier.owner))
            .chain(of_type);
        let name = attribute.name();
        all.filter_map(move |(arguments, scope, owner)| {
            let (expr, range) = ast::named(arguments, name)
                .find_map(|given| Some((given.value.as_deref()?, given.range)))?;
            Some(Binding {
                value: Scoped {
                    expr: without_fill(expr),
                    scope,
                },
                range,
                is_projected: false,
                owner,
            })
        })
    }

    pub fn attribute(
        &self,
        instance: &'a Instance<'a>,
        attribute: Attribute,
    ) -> Option<Binding<'a>> {
        self.attributes(instance, attribute)
            .next()
            .filter(|binding| !matches!(binding.value.expr.kind, ExprKind::Break))
    }

    /// A Boolean annotation of the declaration, or else of the nearest type that has it.
    pub fn flag(&self, instance: &Instance<'a>, name: &str) -> Option<bool> {
        let own = instance.declaration.map(|(own, _)| &own.annotation[..]);
        let types = self.layout_of(instance).levels.iter().rev();
        own.into_iter()
            .chain(types.map(|level| &level.definition.annotation[..]))
            .find_map(|annotation| match ast::value_of(annotation, name)? {
                ExprKind::Boolean(flag) => Some(*flag),
                _ => None,
            })
    }
}

/// `fill("K", n)` gives each element one string, also where `n` is not known.
fn without_fill(attribute: &Expr) -> &Expr {
    match &attribute.kind {
        ExprKind::Call(call) if call.function.simple().is_some_and(|name| name == "fill") => {
            let value = call.positional.first().map(without_fill);
            value
                .filter(|value| matches!(value.kind, ExprKind::String(_)))
                .unwrap_or(attribute)
        }
        _ => attribute,
    }
}
