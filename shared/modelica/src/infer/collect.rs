//! Walks a solved class, and lists the unit of each variable in it.

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Attribute, Class, Instance, Primitive};
use unitcheck_report::{Origin, Verdict};
use unitcheck_solver::Var;
use unitcheck_syntax::ast::{Causality, Restriction};
use unitcheck_units::{Dimension, Unit};

use super::{ClassUnits, VariableUnit};
use crate::checker::Checker;
use crate::declared::{Declared, is_relative, read_declared};
use crate::explain::{Describer, Spellings, describe_step};
use crate::site::Term;
use crate::summary::{Kind, Segment, Summary, open_parameters};

/// How many variables of one class are listed.
const MAX_VARIABLES: usize = 1_000_000;

/// A variable, and what the class determines about its unit.
pub(super) struct Solved<'a> {
    pub instance: &'a Instance<'a>,
    pub path: Var,
    /// `None` if its `unit` attribute cannot be used.
    pub term: Option<Term>,
    pub is_declared: bool,
    /// It is an element of an array, or lies in one.
    pub is_element: bool,
    /// It could be given a unit: it is neither an array whose elements have theirs, nor a literal.
    pub is_open: bool,
}

pub(super) fn solved_variables<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    top: &'a Summary<'a>,
) -> Vec<Solved<'a>> {
    let instance = checker.tree.plain(class);
    let mut walk = Walk {
        checker,
        top,
        evaluator: Evaluator::new(checker.tree, instance),
        above: Vec::new(),
        found: Vec::new(),
        seen: FxHashSet::default(),
    };
    walk.members(instance, top);
    walk.found
}

/// Of such a class, only its own variables are listed.
fn is_too_large(summary: &Summary<'_>) -> bool {
    summary.variables.all() > MAX_VARIABLES
}

struct Walk<'a> {
    checker: &'a Checker<'a>,
    top: &'a Summary<'a>,
    evaluator: Evaluator<'a>,
    above: Vec<Segment>,
    found: Vec<Solved<'a>>,
    seen: FxHashSet<Var>,
}

impl<'a> Walk<'a> {
    fn members(&mut self, holder: &'a Instance<'a>, summary: &'a Summary<'a>) {
        let tree = self.checker.tree;
        for member in tree.components(holder) {
            let segment = Segment::Member(member.name.clone());
            if self.found.len() >= MAX_VARIABLES {
                return;
            } else if let Some(child) = summary.child(&segment) {
                if !is_too_large(self.top) {
                    self.above.push(segment);
                    self.members(member, child);
                    self.above.pop();
                }
            } else if tree.primitive(member) == Some(Primitive::Real)
                && !member.is_outer()
                && self.evaluator.is_enabled(member)
            {
                let declared = read_declared(
                    self.checker,
                    &mut self.evaluator,
                    &self.top.definitions,
                    member,
                );
                self.variable(member, summary, declared, &mut Vec::new());
            }
        }
        for &path in &summary.touched {
            self.element(holder, path);
        }
    }

    fn path(&self, last: Segment) -> Var {
        let mut paths = self.checker.paths.borrow_mut();
        let last = paths.prepend(last, None);
        paths.join(&self.above, Some(last)).unwrap_or(last)
    }

    fn variable(
        &mut self,
        instance: &'a Instance<'a>,
        holder: &Summary<'a>,
        declared: Declared,
        indices: &mut Vec<Option<i64>>,
    ) {
        let name = instance.name.clone();
        let path = self.path(if indices.is_empty() {
            Segment::Member(name.clone())
        } else {
            Segment::Element(name.clone(), indices[..].into())
        });
        let (term, is_declared) = match declared {
            Declared::Elements(elements) => {
                for (at, element) in (1..).zip(elements) {
                    indices.push(Some(at));
                    self.variable(instance, holder, element, indices);
                    indices.pop();
                }
                return;
            }
            Declared::Unit(term) => (self.instantiated(Term::clone(&term)), true),
            Declared::Unknown => (None, true),
            Declared::Nothing => (
                self.top
                    .term(&mut self.checker.paths.borrow_mut(), path)
                    .ok(),
                false,
            ),
        };
        let own = self
            .checker
            .paths
            .borrow_mut()
            .prepend(Segment::Member(name), None);
        let is_mixed = holder.mixed.contains(&own) || self.top.mixed.contains(&path);
        let is_literal = instance.is_package_constant() || holder.named_numbers.contains(&own);
        self.seen.insert(path);
        self.found.push(Solved {
            instance,
            path,
            term,
            is_declared,
            is_element: !indices.is_empty(),
            is_open: !is_mixed && !is_literal,
        });
    }

    /// A component's unit variables have the values that the class gives them.
    fn instantiated(&self, term: Term) -> Option<Term> {
        let value = |parameter: &str| {
            let path =
                (!self.above.is_empty()).then(|| self.path(Segment::Member(parameter.into())))?;
            self.top
                .term(&mut self.checker.paths.borrow_mut(), path)
                .ok()
        };
        open_parameters(term, value).ok()
    }

    /// Lists an element or a bus signal that has a unit of its own.
    fn element(&mut self, holder: &'a Instance<'a>, own: Var) {
        let mut paths = self.checker.paths.borrow_mut();
        if paths.kind(own) != Kind::Secondary {
            return;
        }
        let (segments, path) = (
            paths.segments(own),
            paths.join(&self.above, Some(own)).unwrap_or(own),
        );
        let is_slice = |segment: &Segment| {
            matches!(segment, Segment::Outer(_))
                || matches!(segment, Segment::Element(_, indices) if indices.contains(&None))
        };
        let whole_is_known = paths.whole(path).is_some_and(|whole| {
            self.top
                .term(&mut paths, whole)
                .is_ok_and(|term| term.is_known())
        });
        let declared: Vec<_> = segments
            .iter()
            .filter(|segment| !matches!(segment, Segment::Signal(_)))
            .filter_map(Segment::name)
            .cloned()
            .collect();
        let term =
            self.top.term(&mut paths, path).ok().filter(|term| {
                term.is_known() && !whole_is_known && !segments.iter().any(is_slice)
            });
        if let Some(instance) = self
            .checker
            .tree
            .descend(holder, &declared)
            .filter(|_| term.is_some() && self.seen.insert(path))
        {
            self.found.push(Solved {
                instance,
                path,
                term,
                is_declared: false,
                is_element: true,
                is_open: false,
            });
        }
    }
}

/// `why` names the variable whose derivation is wanted.
pub(crate) fn class_units<'a>(
    checker: &'a Checker<'a>,
    class: &'a Class<'a>,
    name: String,
    spellings: &Spellings<'_>,
    why: Option<&str>,
) -> Option<ClassUnits> {
    let summary = checker.solve_class(class)?;
    let solved = solved_variables(checker, class, summary);
    let paths = checker.paths.borrow();
    let mut describer = spellings.describer(checker, class, &paths);
    describer.units = checker
        .system(checker.settings(class).natural, &summary.definitions)
        .units
        .clone();
    let mut evaluator = Evaluator::new(checker.tree, checker.tree.plain(class));
    let variables: Vec<_> = solved
        .iter()
        .map(|solved| variable_unit(checker, &mut evaluator, &describer, solved, why))
        .collect();
    let mut free = FxHashSet::default();
    let open = solved.iter().filter(|solved| solved.is_open);
    let needed = open
        .filter_map(|solved| solved.term.as_ref())
        .flat_map(Term::unknowns)
        .filter(|&unknown| free.insert(unknown));
    let is_inconsistent = summary.faults.iter().any(|(fault, _)| {
        fault.is_inconsistency() && checker.tree.library.is_checked(fault.span().source())
    });
    Some(ClassUnits {
        name,
        span: class.file.span(class.definition.name.range),
        verdict: if is_inconsistent {
            Verdict::Inconsistent
        } else {
            summary.completeness()
        },
        is_truncated: is_too_large(summary) || solved.len() >= MAX_VARIABLES,
        needed: needed
            .filter_map(|unknown| paths.display(unknown))
            .collect(),
        signature: class
            .is(Restriction::Function)
            .then(|| signature(checker, &solved, &describer)),
        by_name: variables
            .iter()
            .enumerate()
            .map(|(at, variable)| (variable.name.clone(), at))
            .collect(),
        variables,
    })
}

fn variable_unit<'a>(
    checker: &Checker<'a>,
    evaluator: &mut Evaluator<'a>,
    describer: &Describer<'_>,
    solved: &Solved<'a>,
    why: Option<&str>,
) -> VariableUnit {
    let name = describer.paths.display(solved.path).unwrap_or_default();
    let known = solved.term.as_ref().filter(|term| term.is_known());
    let mut text = |attribute| {
        let value = evaluator
            .evaluate(checker.tree.attribute(solved.instance, attribute)?.value)?
            .for_each(0)?;
        value
            .string()
            .filter(|text| !text.is_empty())
            .map(ToString::to_string)
    };
    let steps = solved
        .term
        .iter()
        .filter(|_| why == Some(&name))
        .flat_map(|term| term.derivation.steps());
    VariableUnit {
        unit: known.map(|term| term.unit.clone().with_spelling(describer.show(&term.unit))),
        origin: match known {
            None => Origin::Free,
            Some(_) if solved.is_declared => Origin::Declared,
            Some(term) if term.eliminated => Origin::Solved,
            Some(_) => Origin::Propagated,
        },
        is_certain: known.is_some_and(is_certain),
        is_plain: known.is_some_and(|term| term.plain || solved.is_declared),
        display_unit: text(Attribute::DisplayUnit),
        quantity: text(Attribute::Quantity),
        is_relative: is_relative(checker.tree, solved.instance),
        span: solved.instance.span(),
        why: steps
            .filter_map(|step| describe_step(step, describer))
            .collect(),
        name,
    }
}

pub(super) fn is_certain(term: &Term) -> bool {
    !term.tentative && !term.factors.may_convert()
}

/// Unknowns that remain are shown as unit variables.
fn signature<'a>(
    checker: &Checker<'a>,
    solved: &[Solved<'a>],
    describer: &Describer<'_>,
) -> String {
    let mut letters = FxHashMap::default();
    let mut list = |causality| {
        let is_listed = |solved: &&Solved<'a>| {
            solved
                .instance
                .upwards()
                .any(|top| top.depth == 1 && checker.tree.causality(top) == causality)
        };
        let each = solved.iter().filter(is_listed).map(|solved| {
            let letter = |unknown| {
                let count = letters.len();
                let number = *letters.entry(unknown).or_insert(count);
                let name = format!(
                    "'{}",
                    char::from(b'a' + (number % 26) as u8)
                        .to_string()
                        .repeat(number / 26 + 1)
                );
                Some(Term::of(Unit::from(Dimension::base(&name))))
            };
            let unit = solved
                .term
                .as_ref()
                .and_then(|term| term.substitute(letter).ok())
                .map_or("?".to_owned(), |term| describer.show(&term.unit));
            format!(
                "{}: {unit}",
                describer.paths.display(solved.path).unwrap_or_default()
            )
        });
        each.collect::<Vec<_>>().join(", ")
    };
    format!(
        "({}) -> ({})",
        list(Causality::Input),
        list(Causality::Output)
    )
}
