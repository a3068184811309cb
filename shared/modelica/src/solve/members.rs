//! Solves an instance's components, and takes stock of its own variables.

use unitcheck_frontend::tree::{Attribute, Instance, Primitive, Scope};

use super::query::Query;
use crate::constrain::{self, Kind, Position, Statement, Unitless};
use crate::declared::Declared;
use crate::fault::{Gap, Refusal};
use crate::frame::Frame;
use crate::summary::{Child, Segment, Summary, Variables};

/// The summary before any equation, and the statements that tie `outer` variables together.
pub(super) fn solve<'a>(frame: &mut Frame<'a>) -> (Summary<'a>, Vec<Statement<'a>>) {
    let (env, tree, root) = (frame.env, frame.env.tree, frame.root);
    let (mut summary, mut outers) = (Summary::default(), Vec::new());
    add_class_gaps(frame, &mut summary);
    let mut components = tree.components(root);
    components.retain(|component| {
        let is_enabled = frame.evaluator.is_enabled(component);
        summary
            .inactive
            .extend((!is_enabled).then(|| component.span()));
        is_enabled
    });
    for &component in &components {
        match (&component.unresolved, tree.primitive(component)) {
            (Some(unresolved), _) => summary.add_unresolved(env.faults, unresolved),
            (None, Some(_)) => frame.definitions.merge(&env.definitions(component.class)),
            (None, None) if component.is_outer() => {}
            (None, None) => solve_child(frame, component, &mut summary),
        }
    }
    summary.definitions = frame.definitions.clone();
    for &variable in &components {
        match tree.primitive(variable) {
            Some(Primitive::Real) if variable.is_outer() => {
                outers.extend(at_declaration(
                    frame,
                    variable,
                    Kind::OuterVariable(variable),
                ));
            }
            Some(Primitive::Real) => count(frame, variable, &mut summary),
            _ => {}
        }
    }
    frame.has_unknowns = !summary.undeclared.is_empty();
    for &Child { instance, summary } in &summary.children {
        let link = |&outer| at_declaration(frame, instance, Kind::OuterOf(instance, outer));
        outers.extend(summary.outers.iter().filter_map(link));
    }
    (summary, outers)
}

fn at_declaration<'a>(
    frame: &Frame<'a>,
    component: &Instance<'a>,
    kind: Kind<'a>,
) -> Option<Statement<'a>> {
    let (declaration, Scope { class, .. }) = component.declaration?;
    let position = Position::in_class(frame, class).at(declaration.modification.range);
    Some(Statement::new(kind, position))
}

/// What is missing of the class apart from its elements.
fn add_class_gaps<'a>(frame: &Frame<'a>, summary: &mut Summary<'a>) {
    let (tree, faults, class) = (frame.env.tree, frame.env.faults, frame.root.class);
    let layout = tree.layout(class);
    summary.has_gaps |= layout.is_damaged;
    for unresolved in layout
        .levels
        .iter()
        .flat_map(|level| &tree.layout(level).unresolved)
    {
        summary.add_unresolved(faults, unresolved);
    }
    for import in &class.definition.imports {
        // What the import was needed for leaves its own gap.
        if let Err(unresolved) = tree.import(class, &import.path)
            && let Some(fault) = Gap::Unresolved(unresolved).fault(class, class.span())
        {
            summary.add_fault(faults.alloc(fault), None);
        }
    }
}

fn solve_child<'a>(frame: &mut Frame<'a>, component: &'a Instance<'a>, holder: &mut Summary<'a>) {
    let summary = match frame
        .summaries
        .of_component(component, &mut frame.evaluator)
    {
        Ok(summary) => summary,
        Err(refusal) => {
            let blamed = match refusal {
                Refusal::TooMany | Refusal::TooRecursive => component.upwards().last(),
                Refusal::ContainsItself | Refusal::TooDeep => None,
            };
            let class = component
                .declaration
                .map_or(frame.root.class, |(_, scope)| scope.class);
            let gap = Gap::Refused(component.name.clone(), refusal);
            return holder.add_gap(
                frame.env.faults,
                &gap,
                class,
                blamed.unwrap_or(component).span(),
            );
        }
    };
    let child = Child {
        instance: component,
        summary,
    };
    holder
        .child_index
        .insert(component.name.clone(), holder.children.len());
    holder.children.push(child);
    holder.adopt_faults(child);
    holder.has_gaps |= summary.has_gaps;
    frame.definitions.merge(&summary.definitions);
    if !component.is_package_constant() {
        let freedom = summary.freedom.saturating_add(summary.parameters.len());
        holder.freedom = holder.freedom.saturating_add(freedom);
        holder.variables += summary.variables;
    }
}

fn count<'a>(frame: &mut Frame<'a>, variable: &'a Instance<'a>, summary: &mut Summary<'a>) {
    let (env, is_array) = (frame.env, frame.env.tree.rank(variable) > 0);
    let mut count = Variables {
        scalars: usize::from(!is_array),
        arrays: usize::from(is_array),
        ..Variables::default()
    };
    match frame.declared(variable) {
        Declared::Nothing => {
            let path = env
                .paths
                .borrow_mut()
                .prepend(Segment::Member(variable.name.clone()), None);
            let kind = constrain::unitless(frame, &Query::new(env, summary), variable);
            summary
                .named_numbers
                .extend((kind != Unitless::Unknown).then_some(path));
            if kind == Unitless::Number {
                return;
            }
            summary.undeclared.push((path, variable));
            summary.freedom = summary.freedom.saturating_add(1);
        }
        Declared::Unit(term) => {
            let unit = || env.tree.attribute(variable, Attribute::Unit);
            if term.unit.dimension().has_named_bases()
                && unit().is_some_and(|unit| unit.owner.is_within(frame.root))
            {
                add_parameters(&Declared::Unit(term), summary);
            }
            (count.declared_scalars, count.homogeneous_arrays) = (count.scalars, count.arrays);
        }
        Declared::Elements(_) => count.heterogeneous_arrays = 1,
        Declared::Unknown => summary.has_gaps = true,
    }
    summary.variables += count;
    summary.own_variables += count;
}

/// Notes the unit variables, such as `'p`, in the `unit` attributes that the instance gives.
pub(super) fn add_unit_variables<'a>(
    frame: &mut Frame<'a>,
    statements: &[Statement<'a>],
    summary: &mut Summary<'a>,
) {
    for statement in statements {
        if let Kind::Attribute(variable, Attribute::Unit, _) = statement.kind {
            add_parameters(&frame.declared(variable), summary);
        }
    }
}

fn add_parameters(declared: &Declared, summary: &mut Summary<'_>) {
    match declared {
        Declared::Unit(term) => {
            for (parameter, _) in term.unit.dimension().variables() {
                if !summary.parameters.iter().any(|known| known == parameter) {
                    summary.parameters.push(parameter.into());
                }
            }
        }
        Declared::Elements(elements) => elements
            .iter()
            .for_each(|element| add_parameters(element, summary)),
        Declared::Nothing | Declared::Unknown => {}
    }
}
