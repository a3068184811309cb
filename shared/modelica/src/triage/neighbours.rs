//! The variables that an edit may bring into an equation.

use rustc_hash::FxHashMap;
use unitcheck_frontend::tree::{ById, Class, Instance, Primitive, Tree};
use unitcheck_syntax::ast::{Causality, Declared as Is, Element, ExprKind, Variability};
use unitcheck_units::{Dimension, Unit};

use super::study::Study;
use crate::constrain::{Kind, Part};
use crate::declared::Declared;
use crate::frame::Frame;

/// Of one dimension, only so many are tried: those that are used least.
const MAX_TRIED: usize = 24;

pub(super) struct Neighbour<'a> {
    pub text: String,
    pub unit: Unit,
    pub variable: &'a Instance<'a>,
    /// The statement whose loop indices its text needs.
    statement: Option<usize>,
}

#[derive(Default)]
pub(super) struct Neighbours<'a> {
    by_dimension: FxHashMap<Dimension, Vec<Neighbour<'a>>>,
    /// For each variable, the statements that read it, once for each time.
    reads: FxHashMap<ById<'a, Instance<'a>>, Vec<usize>>,
    /// The same for those that have it alone on the left.
    writes: FxHashMap<ById<'a, Instance<'a>>, Vec<usize>>,
    /// The marks of both.
    uses: FxHashMap<ById<'a, Instance<'a>>, Vec<usize>>,
    /// How often each name stands in the class's own declarations and equations, selected or not.
    mentions: FxHashMap<&'a str, usize>,
}

impl<'a> Neighbours<'a> {
    /// The instance's own scalars, and whatever its text names.
    pub fn new(study: &Study<'a>, frame: &mut Frame<'a>) -> Self {
        let (tree, mut neighbours) = (frame.env.tree, Self::default());
        let mut named = FxHashMap::default();
        neighbours.mentions = mentions(study.root.class);
        for variable in tree.components(study.root) {
            let is_plain = tree.rank(variable) == 0 && variable.condition.is_none();
            if tree.primitive(variable) == Some(Primitive::Real)
                && is_plain
                && let Declared::Unit(term) = frame.declared(variable)
            {
                named.insert(
                    (variable.name.to_string(), None),
                    (variable, term.unit.clone()),
                );
            }
        }
        for mark in 0..study.marks.len() {
            let Some((part, variable)) = study.part(mark).and_then(|p| Some((p, p.variable?)))
            else {
                continue;
            };
            neighbours
                .uses
                .entry(ById(variable))
                .or_default()
                .push(mark);
            let uses = match is_target(study, part) {
                true => &mut neighbours.writes,
                false => &mut neighbours.reads,
            };
            uses.entry(ById(variable)).or_default().push(part.statement);
            if let Some(unit) = study.unit(mark).filter(|_| part.is_scalar)
                && let ExprKind::Reference(reference) = &part.expr.kind
            {
                let text = part.scope.span(reference.range).text().to_owned();
                let is_local = reference.parts.iter().any(|own| !own.subscripts.is_empty())
                    || !variable.is_within(study.root);
                let key = (text, is_local.then_some(part.statement));
                named.entry(key).or_insert((variable, unit.clone()));
            }
        }
        for ((text, statement), (variable, unit)) in named {
            let own = neighbours
                .by_dimension
                .entry(unit.dimension().without_radians());
            own.or_default().push(Neighbour {
                text,
                unit,
                variable,
                statement,
            });
        }
        for own in neighbours.by_dimension.values_mut() {
            let reads = |one: &Neighbour<'a>| {
                neighbours
                    .reads
                    .get(&ById(one.variable))
                    .map_or(0, Vec::len)
            };
            own.sort_by_cached_key(|one| (reads(one), one.text.clone(), one.statement));
            own.truncate(8 * MAX_TRIED);
        }
        neighbours
    }

    /// The statements that read a variable, in order.
    pub fn reads(&self, variable: &'a Instance<'a>) -> &[usize] {
        self.reads.get(&ById(variable)).map_or(&[], Vec::as_slice)
    }

    pub fn writes(&self, variable: &'a Instance<'a>) -> &[usize] {
        self.writes.get(&ById(variable)).map_or(&[], Vec::as_slice)
    }

    pub fn uses(&self, variable: &'a Instance<'a>) -> &[usize] {
        self.uses.get(&ById(variable)).map_or(&[], Vec::as_slice)
    }

    /// Whether the class declares it for its own use, and then never reads it.
    pub fn is_idle(&self, study: &Study<'a>, tree: &Tree<'a>, variable: &'a Instance<'a>) -> bool {
        let class = study.root.class;
        let is_own = variable.parent.is_some_and(|parent| parent.is(study.root))
            && (variable.declaration)
                .is_some_and(|(_, scope)| std::ptr::eq(scope.class.definition, class.definition));
        let is_means = match tree.causality(variable) {
            Causality::None => {
                variable.variability != Variability::Varying || variable.prefixes.protected
            }
            causality => causality == Causality::Input,
        };
        let mentions = self
            .mentions
            .get(variable.name.as_str())
            .copied()
            .unwrap_or(0);
        is_own
            && is_means
            && !(class.is_record() || class.definition.partial)
            && self.reads(variable).is_empty()
            && mentions <= 1 + self.writes(variable).len()
    }

    /// Those in `unit` that could be written at `part`.
    pub fn fitting(
        &self,
        study: &Study<'a>,
        tree: &Tree<'a>,
        part: &Part<'a>,
        unit: &Unit,
    ) -> Vec<&Neighbour<'a>> {
        let all = self.by_dimension.get(&unit.dimension().without_radians());
        let fitting = all.into_iter().flatten().filter(|one| {
            one.unit.same_scale(unit)
                && !one.unit.has_offset()
                && self.can_stand(study, tree, one, part)
        });
        let mut fitting: Vec<_> = fitting.take(MAX_TRIED).collect();
        fitting.dedup_by(|a, b| a.text == b.text);
        fitting
    }

    fn can_stand(
        &self,
        study: &Study<'a>,
        tree: &Tree<'a>,
        one: &Neighbour<'a>,
        part: &Part<'a>,
    ) -> bool {
        let here = &study.statements[part.statement];
        let is_visible = match one.statement {
            Some(at) => {
                let there = &study.statements[at].position;
                let is_bound = |name| here.position.loops().any(|own| own.iteration.name == name);
                std::ptr::eq(there.scope.class, part.scope.class)
                    && (!one.text.contains('[')
                        || there
                            .loops()
                            .all(|own| is_bound(own.iteration.name.clone())))
            }
            None => {
                let first = one.text.split('.').next().unwrap_or_default();
                tree.layout(part.scope.class).slot(first).is_some()
            }
        };
        let (is_own_target, variability) = match here.kind {
            Kind::Value(target, _) => (target.is(one.variable), target.variability),
            Kind::Attribute(..) => (false, Variability::Parameter),
            _ => (
                self.writes(one.variable).contains(&part.statement),
                Variability::Varying,
            ),
        };
        // In a function, a variable has a value only once it is assigned.
        let has_value = !study
            .root
            .class
            .is(unitcheck_syntax::ast::Restriction::Function)
            || one
                .variable
                .upwards()
                .any(|own| tree.causality(own) == Causality::Input || own.binding().is_some())
            || one.variable.depth > 1
            || self
                .writes(one.variable)
                .first()
                .is_some_and(|&first| first < part.statement);
        is_visible && has_value && !is_own_target && one.variable.variability <= variability
    }
}

/// Whether it is the whole left side of its equation or assignment.
pub(super) fn is_target(study: &Study<'_>, part: &Part<'_>) -> bool {
    matches!(study.statements[part.statement].kind, Kind::Equation(left, _) if std::ptr::eq(left, part.expr))
}

/// Whether `:=` follows it.
pub(super) fn is_assigned(part: &Part<'_>) -> bool {
    let source = part.scope.class.file.source.text();
    source[part.expr.range.end as usize..]
        .trim_start()
        .starts_with(":=")
}

fn mentions<'a>(class: &'a Class<'a>) -> FxHashMap<&'a str, usize> {
    let elements = class
        .definition
        .elements
        .iter()
        .filter_map(|element| match element {
            Element::Extends(clause) => Some(clause.range),
            Element::Declaration(declaration) => match &declaration.declared {
                Is::Component(component) => {
                    Some(component.name.range.to(component.modification.range))
                }
                Is::Class(_) => None,
            },
        });
    let texts = elements.chain(
        class
            .definition
            .body
            .iter()
            .map(|statement| statement.range),
    );
    let texts = texts.map(|range| &class.file.source.text()[range.bytes()]);
    let mut mentions = FxHashMap::default();
    for word in texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_')) {
        *mentions.entry(word).or_default() += 1;
    }
    mentions
}
