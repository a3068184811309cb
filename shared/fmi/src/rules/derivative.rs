//! A derivative's unit is its state's over time's.

use rustc_hash::FxHashMap;
use unitcheck_artifact::Meaning;
use unitcheck_report::{Diagnostic, Item, Report, Rule, Severity};
use unitcheck_units::{Conversion, Exponent, Unit, format_number};

use super::with_caveats;
use crate::source::names::{MAX_ORDER, underived};
use crate::{Model, Variable, Version};

/// A derivative, and the nearest variable with a unit among those that it derives from.
struct Chain<'a> {
    derivative: &'a Variable,
    state: &'a Variable,
    order: i32,
    /// Only a name such as `der(x)` says that it is a derivative.
    by_name: bool,
}

pub(super) fn check(model: &Model, report: &mut Report) {
    let time = model.time();
    let mut agreements = FxHashMap::default();
    for derivative in &model.variables {
        if derivative.derivative.is_some() && model.state_of(derivative).is_none() {
            report.push(dangling(model, derivative));
        }
        let (Some(own), Some(time)) = (model.unit_meaning(derivative), &time) else {
            continue;
        };
        let Some(chain) = chain(model, derivative) else {
            continue;
        };
        let Some(state) = model.unit_meaning(chain.state) else {
            continue;
        };
        if is_placeholder(derivative) && is_placeholder(chain.state) {
            report.not_checked.add(Item::Equation, 1);
            let cause = "it and its state are both in `-`";
            report.gaps.push(
                Diagnostic::gap(model.span(derivative), &derivative.name, cause).group(cause),
            );
            continue;
        }
        let key = (
            derivative.attributes.meaning,
            chain.state.attributes.meaning,
            chain.order,
        );
        if !*agreements
            .entry(key)
            .or_insert_with(|| agrees(own, state, time, chain.order))
        {
            report.extend(mismatch(model, &chain, [own, state, time]));
        }
    }
}

fn chain<'a>(model: &'a Model, derivative: &'a Variable) -> Option<Chain<'a>> {
    let (mut state, mut order, mut by_name) = (derivative, 0, false);
    while order < MAX_ORDER {
        by_name |= state.derivative.is_none();
        let (next, steps) = match state.derivative {
            Some(_) => (model.state_of(state)?, 1),
            None => state_by_name(model, state)?,
        };
        (state, order) = (next, order + steps);
        if state.unit().is_some() {
            return Some(Chain {
                derivative,
                state,
                order,
                by_name,
            });
        }
    }
    None
}

/// Structured names show derivatives that are not declared: `der(a.x)` or `a.der(x)`.
fn state_by_name<'a>(model: &'a Model, derivative: &Variable) -> Option<(&'a Variable, i32)> {
    if !model.structured || !derivative.name.ends_with(')') {
        return None;
    }
    let (state, order) = Some(underived(&derivative.name)).filter(|(_, order)| *order > 0)?;
    Some((model.variable(&state)?, order))
}

/// Some exporters write `-` for every variable that declares no unit.
fn is_placeholder(variable: &Variable) -> bool {
    variable
        .unit()
        .is_some_and(|unit| unit.trim_matches(['[', ']', '(', ')', ' ']) == "-")
}

fn rate(state: &Unit, time: &Unit, order: i32) -> Option<Unit> {
    let per = time.pow(Exponent::from(order)).ok()?;
    Some(state.div(&per).ok()?.without_offset().without_spelling())
}

/// Whether any reading of the three names fits. A rounded factor is the definition's fault.
fn agrees(own: &Meaning, state: &Meaning, time: &Meaning, order: i32) -> bool {
    let fits = |expected: &Unit, found: &Unit| {
        Conversion::between(found, expected).is_some_and(|way| !way.check_factor(1.0).is_wrong())
    };
    let mut rates = state
        .readings()
        .flat_map(|state| time.readings().map(|time| rate(state, time, order)));
    rates.any(|rate| rate.is_none_or(|rate| own.readings().any(|found| fits(&rate, found))))
}

/// `m/s` over `s` is `m/s2`, and `mm` over `ms` is best shown as `mm/ms`.
fn spell_rate(state: &Unit, time: &Unit, order: i32, rate: &Unit) -> String {
    let [state, time] = [state, time].map(Unit::to_string);
    let is_simple = |name: &str| name.chars().all(char::is_alphabetic);
    match (is_simple(&state) && is_simple(&time), order) {
        (true, 1) => format!("{state}/{time}"),
        (true, _) => format!("{state}/{time}{order}"),
        (false, _) => rate.base_form(),
    }
}

fn mismatch(model: &Model, chain: &Chain, meanings: [&Meaning; 3]) -> Option<Diagnostic> {
    let [found, state, time] = meanings.map(|meaning| &meaning.unit);
    let expected = rate(state, time, chain.order)?;
    let shown = spell_rate(state, time, chain.order, &expected);
    let (name, state_name) = (&chain.derivative.name, &chain.state.name);
    let which = match chain.order {
        1 => "the derivative".to_owned(),
        order => format!("derivative number {order}"),
    };
    let message =
        format!("`{name}` is in `{found}`, but {which} of `{state_name}` is in `{shown}`");
    let difference = match Conversion::between(found, &expected) {
        Some(way) => format!("1 {found} is {} {shown}", format_number(way.factor)),
        None => format!(
            "the dimensions are `{}` and `{}`",
            found.dimension(),
            expected.dimension()
        ),
    };
    let mut finding = Diagnostic::new(
        Rule::DerivativeUnitMismatch,
        model.span(chain.derivative),
        message,
    )
    .subject(&**name)
    .label(
        model.span(chain.state),
        format!("`{state_name}` is in `{state}`"),
    )
    .note(difference)
    .group(format!("`{found}` in place of `{shown}`"));
    if let Some(independent) = model
        .independent()
        .filter(|_| !time.equivalent(&Unit::base("s")))
    {
        finding = finding.label(model.span(independent), format!("time is in `{time}`"));
    }
    finding = correct(model, chain.derivative, &expected, shown, finding);
    Some(match model.version {
        Version::One => finding
            .severity(Severity::Warning)
            .note("FMI 1 has no `BaseUnit` and declares no derivatives, so this goes by the names"),
        _ if chain.by_name => with_caveats(finding, meanings)
            .severity(Severity::Warning)
            .note("it has no `derivative` attribute, so this goes by its name"),
        _ => with_caveats(finding, meanings),
    })
}

/// Suggests the right unit, under a name that the file defines if there is one.
fn correct(
    model: &Model,
    derivative: &Variable,
    expected: &Unit,
    shown: String,
    finding: Diagnostic,
) -> Diagnostic {
    let name = model.units.name_of(expected).map_or(shown, str::to_owned);
    let finding = finding.help(format!(
        "write `unit=\"{name}\"`, or correct the state's unit or `derivative`"
    ));
    match model.typed_tag(derivative) {
        Some(tag) => tag.suggest(finding, &[tag.set("unit", &name)]),
        None => finding,
    }
}

fn dangling(model: &Model, derivative: &Variable) -> Diagnostic {
    let name = &*derivative.name;
    let message =
        format!("`derivative` of `{name}` names no variable, so its unit was not compared");
    let help = match model.version {
        Version::Three => "write the state's value reference",
        _ => "write the state's position among the variables, counted from 1",
    };
    let finding = Diagnostic::new(Rule::UnresolvedName, model.span(derivative), message);
    finding.subject(name).help(help).group("no such state")
}
