//! What is known about the values of a variable that has no unit of its own, such as the `k` of a
//! constant source.

use unitcheck_frontend::tree::{Attribute, ById, Instance};
use unitcheck_syntax::ast::Causality;

use super::facts::{Facts, Profile, description};
use super::signals::{self, End};

/// Whether anything can speak against a value. Most numbers in a library are coefficients of fits.
pub(super) fn is_described<'a>(facts: &Facts<'_, 'a>, variable: &'a Instance<'a>) -> bool {
    let has = |bound| facts.tree.attribute(variable, bound).is_some();
    facts.unit(variable).is_some()
        || variable.name == "table"
        || has(Attribute::Min)
        || has(Attribute::Max)
        || facts
            .inferred(variable)
            .is_some_and(|inferred| !inferred.unit.is_one())
}

/// The variable's declaration, completed from the equations and from the signals of its block.
pub(super) fn profile<'a>(facts: &Facts<'_, 'a>, variable: &'a Instance<'a>) -> Profile<'a> {
    let own = facts.profile(variable);
    // Under a hint of another unit, the number is right and its use is wrong.
    let Some(inferred) = own
        .unit
        .is_none()
        .then(|| facts.inferred(variable))
        .flatten()
        .filter(|inferred| {
            let hint = own.variable().hint();
            !inferred.unit.is_one() && hint.is_none_or(|hint| hint.fits(&inferred.unit))
        })
    else {
        return own;
    };
    let Some(block) = variable.parent.filter(|parent| !parent.is(facts.root)) else {
        let is_absolute = (!inferred.is_copy).then_some(false);
        return Profile {
            unit: Some(inferred.unit),
            is_absolute,
            ..own
        };
    };
    // A source's `offset` is its level, and its `height` a change.
    let is_change = variable.name != "offset" && own.variable().sounds_like_difference();
    let signals = signals::connectors(facts, block)
        .into_iter()
        .filter_map(|connector| {
            let end = (ById(connector), 0);
            signals::declared(facts, end).or_else(|| set_point(facts, block, end))
        });
    let mut alike = signals.filter(|signal| {
        signal
            .unit
            .as_ref()
            .is_some_and(|unit| unit.equivalent(&inferred.unit))
    });
    let signal = alike.next().filter(|_| !is_change).unwrap_or(Profile {
        unit: Some(inferred.unit.clone()),
        is_absolute: (is_change || !inferred.is_copy).then_some(false),
        ..Profile::default()
    });
    let bounds = if inferred.is_copy {
        signal.bounds
    } else {
        own.bounds
    };
    let signal = Profile { bounds, ..signal };
    if is_source(facts, block) || signal.name.is_empty() {
        of_block(block, signal)
    } else {
        Profile {
            name: own.name,
            description: "",
            ..of_signal(signal)
        }
    }
}

/// The signal that a column of a block's `table` gives, counting from 0. Column 0 is the argument.
pub(super) fn column<'a>(
    facts: &Facts<'_, 'a>,
    table: &'a Instance<'a>,
    column: usize,
) -> Option<Profile<'a>> {
    let block = table
        .parent
        .filter(|_| table.name == "table" && column > 0)?;
    let is_set = |name| {
        let binding = facts
            .tree
            .component(block, name)
            .and_then(Instance::binding);
        binding.is_some_and(|binding| !binding.owner.is_within(block))
    };
    let output = facts
        .tree
        .component(block, "y")
        .filter(|_| !is_set("offset") && !is_set("columns"))?;
    // With two arguments, the first row holds no values.
    let index = match facts.tree.rank(output) {
        _ if facts.tree.component(block, "u2").is_some() => return None,
        0 if column == 1 => 0,
        0 => return None,
        _ => column as i64,
    };
    let end = (ById(output), index);
    let signal = signals::declared(facts, end).or_else(|| set_point(facts, block, end))?;
    Some(of_block(block, signal))
}

/// A source's own name says more than that of its parameter.
fn of_block<'a>(block: &'a Instance<'a>, signal: Profile<'a>) -> Profile<'a> {
    // `step1` says only that it is a `Step`.
    let is_generic = block
        .name
        .trim_end_matches(char::is_numeric)
        .eq_ignore_ascii_case(block.class.name());
    Profile {
        name: if is_generic { "" } else { &block.name },
        description: description(block),
        ..of_signal(signal)
    }
}

/// That a difference is declared absolute is said where it is declared.
fn of_signal(signal: Profile<'_>) -> Profile<'_> {
    Profile {
        is_absolute: signal.variable().is_difference().then_some(false),
        ..signal
    }
}

fn is_input<'a>(facts: &Facts<'_, 'a>, connector: &Instance<'a>) -> bool {
    facts.tree.causality(connector) == Causality::Input
}

fn is_source<'a>(facts: &Facts<'_, 'a>, block: &'a Instance<'a>) -> bool {
    !signals::connectors(facts, block)
        .iter()
        .any(|connector| is_input(facts, connector))
}

/// A source that is named as a temperature, and that enters a block beside an absolute one.
fn set_point<'a>(
    facts: &Facts<'_, 'a>,
    source: &'a Instance<'a>,
    end: End<'a>,
) -> Option<Profile<'a>> {
    if !of_block(source, Profile::default())
        .variable()
        .sounds_like_temperature()
        || !is_source(facts, source)
    {
        return None;
    }
    let ends = facts.signals().ends(end);
    let blocks = ends[1..]
        .iter()
        .filter_map(|end| end.parent.filter(|block| !block.is(facts.root)));
    let inputs = blocks.flat_map(|block| signals::connectors(facts, block));
    let mut beside = inputs
        .filter(|input| is_input(facts, input))
        .filter_map(|input| signals::declared(facts, (ById(input), 0)));
    beside.find(|signal| signal.variable().is_declared_absolute())
}
