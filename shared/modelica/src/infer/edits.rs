//! Which inferred units can be written into the source, and how.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Target};
use unitcheck_frontend::tree::Attribute;
use unitcheck_report::{Diagnostic, SourceEdit, Span};
use unitcheck_solver::Step;
use unitcheck_syntax::ast::Component;
use unitcheck_units::{Dimension, Unit};

use super::collect::{Solved, is_certain, solved_variables};
use crate::checker::Checker;
use crate::explain::{Describer, Spellings};
use crate::site::Term;
use crate::workers;

/// One instance of a declaration without a unit.
struct Sighting {
    /// The declaration's name.
    span: Span,
    unit: Option<Unit>,
    /// If the declaration is in the class's own text: the name of that class, and the edit.
    own: Option<(String, Insertion)>,
}

/// The place and text to insert, or the reason not to.
type Insertion = Result<(Span, String), String>;

/// A unit is written where the declaring class alone determines it, and every instance agrees.
/// Gives the edits in the order of their places, and any internal errors.
pub(crate) fn plan(
    library: &Library,
    config: &Config,
    targets: &[Target<'_>],
    spellings: &Spellings<'_>,
    is_wanted: impl Fn(&str) -> bool,
) -> (Vec<SourceEdit>, Vec<Diagnostic>) {
    let (mut edits, mut failures) = (Vec::new(), Vec::new());
    let mut declarations: BTreeMap<Span, Vec<Sighting>> = BTreeMap::new();
    for sightings in workers::for_each(library, config, targets, |checker, target| {
        sightings(checker, target, spellings)
    }) {
        match sightings {
            Ok(sightings) => sightings.into_iter().flatten().for_each(|seen| {
                declarations
                    .entry(seen.span.clone())
                    .or_default()
                    .push(seen)
            }),
            Err(failure) => failures.push(*failure),
        }
    }
    for (span, all) in declarations {
        let Some((class, insertion)) = all
            .iter()
            .find_map(|seen| seen.own.clone())
            .filter(|(class, _)| is_wanted(class))
        else {
            continue;
        };
        let Some(first) = all.iter().find_map(|seen| seen.unit.as_ref()) else {
            continue;
        };
        let differs = all.iter().any(|seen| {
            seen.unit
                .as_ref()
                .is_some_and(|unit| !unit.equivalent(first))
        });
        let variable = span.text().to_owned();
        let insertion = if differs {
            Err("its unit differs between instances".to_owned())
        } else {
            insertion
        };
        let (span, text) = insertion.map_or_else(
            |reason| (span, Err(reason)),
            |(span, text)| (span, Ok(text)),
        );
        edits.push(SourceEdit {
            class,
            variable,
            span,
            text,
        });
    }
    (edits, failures)
}

fn sightings<'a>(
    checker: &'a Checker<'a>,
    target: &Target<'a>,
    spellings: &Spellings<'_>,
) -> Option<Vec<Sighting>> {
    let class = checker
        .tree
        .class_below(target.root, &target.names)
        .filter(|class| std::ptr::eq(class.definition, target.definition))?;
    let summary = checker.solve_class(class)?;
    let solved = solved_variables(checker, class, summary);
    let paths = checker.paths.borrow();
    let describer = spellings.describer(checker, class, &paths);
    let is_sound = !summary.faults.iter().any(|(fault, _)| {
        fault.is_inconsistency() && checker.tree.library.is_checked(fault.span().source())
    });
    let words = summary.inactive.iter().flat_map(|span| {
        span.text()
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
    });
    let left_out: FxHashSet<_> = words.collect();
    let sighting = |solved: &Solved<'a>| {
        let (component, scope) = solved.instance.declaration.filter(|_| !solved.is_element)?;
        let is_own =
            solved.instance.depth == 1 && std::ptr::eq(scope.class, class) && !solved.is_declared;
        let insertion = || {
            let spelling = spelling(
                solved,
                &describer,
                is_sound && target.file.ast.errors.is_empty(),
            )?;
            if left_out.contains(component.name.name.as_str()) {
                return Err("other parameter values select other equations for it".to_owned());
            }
            let (at, text) = insertion(
                component,
                target.file.source.text(),
                &spelling,
                checker.tree.rank(solved.instance) > 0,
            );
            Ok((target.file.source.span(at..at), text))
        };
        let is_configured = checker
            .tree
            .attributes(solved.instance, Attribute::Unit)
            .any(|unit| is_own && unit.owner.is(checker.tree.plain(class)));
        let unit = solved
            .term
            .as_ref()
            .filter(|term| term.is_known())
            .map(|term| term.unit.clone());
        Some(Sighting {
            span: scope.span(component.name.range),
            unit,
            own: (is_own && !is_configured).then(|| (target.name(), insertion())),
        })
    };
    Some(
        solved
            .iter()
            .filter_map(sighting)
            .filter(|seen| checker.tree.library.is_checked(seen.span.source()))
            .collect(),
    )
}

/// The unit to write, or the doubt about it.
fn spelling(
    solved: &Solved<'_>,
    describer: &Describer<'_>,
    is_sound: bool,
) -> Result<String, String> {
    let term = solved
        .term
        .as_ref()
        .filter(|term| term.is_known())
        .ok_or("only the users of its class give it a unit")?;
    let spelling = describer.show(&term.unit);
    let is = |base: &str, exponent: i32| {
        Dimension::base(base)
            .pow(exponent.into())
            .is_ok_and(|dimension| *term.unit.dimension() == dimension)
    };
    let doubt = if !is_sound {
        "its class has an error".to_owned()
    } else if term.tentative {
        format!("`{spelling}` rests on a function's body, not on declared units")
    } else if !is_certain(term) {
        format!("a literal factor may have converted `{spelling}` to another scale")
    } else if is("s", -1) && term.unit.spelling().is_none() {
        "s-1 may be Hz or rad/s".to_owned()
    } else if has_stray_radians(term) {
        format!("the radians in `{spelling}` may or may not belong there")
    } else if is("K", 1) && !term.plain {
        "it may be in K, in degC, or a difference".to_owned()
    } else if !describer
        .units
        .parse(&spelling)
        .is_ok_and(|parsed| parsed.unit.equivalent(&term.unit))
        || spelling.contains('\'')
    {
        format!("`{spelling}` cannot be written as a Modelica unit")
    } else {
        return Ok(spelling);
    };
    Err(doubt)
}

/// As in `w*r`, which is a speed, or `w*r/c`. Only a copy, and what is made of angles and their
/// derivatives alone, surely keep their radians.
fn has_stray_radians(term: &Term) -> bool {
    let is_angular = |unit: &Unit| {
        let dimension = unit.dimension();
        dimension.radians() == 1.into()
            && dimension
                .iter()
                .all(|(base, _)| ["rad", "s"].contains(&base))
    };
    let mut given = term.derivation.steps().filter_map(|step| match step {
        Step::Given { unit, .. } => Some(unit),
        Step::Inferred { .. } => None,
    });
    let is_sure = term.plain
        || (is_angular(&term.unit) && given.all(|unit| is_angular(unit) || unit.is_one()));
    term.unit.dimension().radians() != 0.into() && !is_sure
}

/// The offset at which to insert the attribute, and its text.
fn insertion(component: &Component, source: &str, unit: &str, is_array: bool) -> (usize, String) {
    let attribute = format!("{}unit=\"{unit}\"", if is_array { "each " } else { "" });
    let at = component.modification_at as usize;
    match component.modification.arguments.first() {
        Some(first) => (first.range.start as usize, format!("{attribute}, ")),
        None if source[at..].trim_start().starts_with('(') => (
            source[at..].find('(').map_or(at, |open| at + open + 1),
            attribute,
        ),
        None => (at, format!("({attribute})")),
    }
}
