//! Solves an instance's components, and takes stock of its own variables.

use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_solver::Var;

use super::operand::{Form, Operand};
use super::place::Place;
use super::{Declared, Lowering, is_package_constant};
use crate::definitions::merge;
use crate::fault::{Fault, Finding};
use crate::site::{Constraint, Side, Site, Term};
use crate::summary::{Child, Refusal, Segment, Variables};
use unitcheck_frontend::tree::{Class, Instance, Primitive, Scope};

impl<'a> Lowering<'a> {
    /// Gives the components that are there.
    pub(super) fn solve_members(&mut self) -> Vec<&'a Instance<'a>> {
        self.check_class(self.root.class);
        self.summary.definitions = self.checker.definitions(self.root.class).to_vec();
        let (components, disabled): (Vec<_>, Vec<_>) = self
            .tree
            .components(self.root)
            .into_iter()
            .partition(|component| self.evaluator.is_enabled(component));
        self.summary
            .inactive
            .extend(disabled.into_iter().map(Instance::span));
        for &component in &components {
            match (&component.unresolved, self.tree.primitive(component)) {
                (Some(unresolved), _) => self.report_unresolved(unresolved),
                (None, Some(_)) => merge(
                    &mut self.summary.definitions,
                    &self.checker.definitions(component.class),
                ),
                (None, None) if component.is_outer() => {}
                (None, None) => self.solve_child(component),
            }
        }
        self.check_definitions();
        for &variable in &components {
            match self.tree.primitive(variable) {
                Some(Primitive::Real) if variable.is_outer() => self.offer_outer(variable),
                Some(Primitive::Real) => self.count(variable),
                _ => {}
            }
        }
        for child in self.summary.children.clone() {
            child
                .summary
                .outers
                .iter()
                .for_each(|&outer| self.link_outer(child, outer));
        }
        components
    }

    /// Reports what is wrong with a class apart from its elements.
    fn check_class(&mut self, class: &'a Class<'a>) {
        let layout = self.tree.layout(class);
        self.summary.has_gaps |= layout.is_damaged;
        for &level in &layout.levels {
            self.tree
                .layout(level)
                .unresolved
                .iter()
                .for_each(|unresolved| self.report_unresolved(unresolved));
        }
        for import in &class.definition.imports {
            if let Err(unresolved) = self.tree.import(class, &import.path) {
                // What the import was needed for leaves its own gap.
                Fault::unresolved(&unresolved)
                    .into_iter()
                    .for_each(|fault| self.record(fault));
            }
        }
        self.check_options(&class.definition.annotation);
    }

    pub(super) fn check_options(&mut self, annotation: &[unitcheck_syntax::ast::Argument]) {
        for range in self.settings.misspelt(annotation) {
            let finding = Diagnostic::new(
                Rule::Unsupported,
                self.scope.span(range),
                "this option is not understood, and has no effect",
            );
            self.report(finding.help("the options are `check = false`, `literals = \"any\"` and `homogeneousArrays = true`"));
        }
    }

    fn check_definitions(&mut self) {
        if !self.summary.definitions.is_empty() {
            for (problem, class) in &self
                .checker
                .system(self.settings.natural, &self.summary.definitions)
                .problems
            {
                self.record(Fault::new(Finding::Plain(Box::new(problem.clone())), class));
            }
        }
    }

    fn solve_child(&mut self, component: &'a Instance<'a>) {
        let summary = match self.checker.solve_component(component, &mut self.evaluator) {
            Ok(summary) => summary,
            Err(refusal) => {
                let rule = if matches!(refusal, Refusal::ContainsItself) {
                    Rule::Unsupported
                } else {
                    Rule::LimitExceeded
                };
                let span = if matches!(refusal, Refusal::TooMany | Refusal::TooRecursive) {
                    component.upwards().last().unwrap_or(component).span()
                } else {
                    component.span()
                };
                let finding = Diagnostic::new(
                    rule,
                    span,
                    format!("`{}` is not checked: {}", component.name, refusal.reason()),
                );
                return self.record(Fault::new(
                    Finding::Plain(Box::new(finding)),
                    component
                        .declaration
                        .map_or(self.root.class, |(_, scope)| scope.class),
                ));
            }
        };
        let child = Child {
            instance: component,
            summary,
        };
        self.summary
            .child_index
            .insert(component.name.clone(), self.summary.children.len());
        self.summary.children.push(child);
        self.adopt_faults(child);
        self.summary.has_gaps |= summary.has_gaps;
        merge(&mut self.summary.definitions, &summary.definitions);
        if !is_package_constant(component) {
            self.summary.freedom = self
                .summary
                .freedom
                .saturating_add(summary.freedom)
                .saturating_add(summary.parameters.len());
            self.summary.variables += summary.variables;
        }
    }

    pub(super) fn adopt_faults(&mut self, child: Child<'a>) {
        child
            .summary
            .faults
            .iter()
            .for_each(|&(fault, _)| self.adopt(fault, Some(child)));
    }

    fn count(&mut self, variable: &'a Instance<'a>) {
        let (declared, is_array) = (self.declared(variable), self.tree.rank(variable) > 0);
        let mut count = Variables {
            scalars: usize::from(!is_array),
            arrays: usize::from(is_array),
            ..Variables::default()
        };
        match declared {
            Declared::Nothing if self.unitless_constant(variable).is_some() => {
                self.summary
                    .named_numbers
                    .insert(self.own_path(&variable.name));
                return;
            }
            Declared::Nothing => {
                self.summary
                    .undeclared
                    .push((self.own_path(&variable.name), variable));
                self.summary.freedom = self.summary.freedom.saturating_add(1);
            }
            Declared::Unit(term) => {
                if term.unit.dimension().has_named_bases()
                    && self
                        .tree
                        .attribute(variable, Attribute::Unit)
                        .is_some_and(|unit| unit.owner.is_within(self.root))
                {
                    self.own_parameters(&term.unit);
                }
                (count.declared_scalars, count.homogeneous_arrays) = (count.scalars, count.arrays);
            }
            Declared::Elements(_) => count.heterogeneous_arrays = 1,
            Declared::Unknown => self.summary.has_gaps = true,
        }
        self.summary.variables += count;
        self.summary.own_variables += count;
    }

    /// The `inner` variable must have the unit that an `outer` one declares.
    fn offer_outer(&mut self, variable: &'a Instance<'a>) {
        let path = self
            .checker
            .paths
            .borrow_mut()
            .prepend(Segment::Outer(variable.name.clone()), None);
        if let Declared::Unit(declared) = self.declared(variable)
            && let Some(shared) = self.import(path)
        {
            let site = Site {
                span: variable.span(),
                sides: [Side::Unnamed, Side::Unnamed],
            };
            self.assume(Constraint::equal(shared, *declared, site));
        }
    }

    /// All `outer` variables of one name are one variable, that of the `inner` component.
    fn link_outer(&mut self, child: Child<'a>, outer: Var) {
        let Some((declaration, scope)) = child.instance.declaration else {
            return;
        };
        let segments = self.checker.paths.borrow().segments(outer);
        let names: Vec<_> = segments.iter().filter_map(Segment::name).cloned().collect();
        let inner = self
            .tree
            .component(self.root, &names[0])
            .filter(|inner| inner.prefixes.inner);
        let inner = inner.map(|_| self.tree.descend(self.root, &names));
        let below = self
            .checker
            .paths
            .borrow_mut()
            .prepend(Segment::Member(child.instance.name.clone()), Some(outer));
        let side = Side::Variable(names.join(".").into());
        self.enter(Scope {
            instance: self.root,
            class: scope.class,
        });
        self.check(declaration.modification.range, |this| {
            let operand = |term: Option<Term>, side| Operand::new(Form::of(term), side, None);
            let used = operand(
                this.import(below),
                Side::Variable(format!("{}.{}", child.instance.name, names.join(".")).into()),
            );
            let shared = match inner {
                Some(Some(_))
                    if segments.iter().any(|segment| {
                        matches!(segment, Segment::Element(..) | Segment::Signal(_))
                    }) =>
                {
                    return;
                }
                Some(Some(inner)) => this.variable(Place::of(inner), side.clone(), None),
                Some(None) => return,
                None => operand(this.import(outer), side.clone()),
            };
            this.equate(shared, used);
        });
    }
}
