//! Compares what the binary did with what the description says.

use unitcheck_fmi::{Kind, Model, Variable};
use unitcheck_report::{Diagnostic, Item, Report, Rule, Severity};
use unitcheck_units::{Conversion, UnitSystem, format_number};

use super::explain::{Explainer, MixUp, prefixes};
use super::plan::{Plan, Readable};
use super::record::{Record, Sample};

/// How far a start value may be from the description's, which exporters round.
const START_TOLERANCE: f64 = 1e-3;
/// A step over which the derivative changes by more than this says nothing about its factor.
const STEADY: f64 = 0.05;
/// What a solver's own error may add to that.
const SOLVER_TOLERANCE: f64 = 0.01;
/// How many steps must agree.
const WITNESSES: usize = 3;

pub fn judge(
    model: &Model,
    plan: &Plan,
    record: &Record,
    system: &UnitSystem,
    report: &mut Report,
) {
    let judge = Judge {
        model,
        explainer: Explainer::new(model, system),
    };
    let mut found = record.starts.iter().copied();
    for (readable, declared) in &plan.starts {
        let pairs: Vec<_> = declared.iter().copied().zip(&mut found).collect();
        let mut differing = pairs
            .into_iter()
            .filter(|&(declared, found)| !is_near(declared, found));
        report.extend(
            differing
                .next()
                .map(|pair| judge.start(readable.variable, pair)),
        );
    }
    let (mut column, mut still) = (0, Vec::new());
    for &[state, derivative] in &plan.pairs {
        let columns = column..column + state.length;
        column += 2 * state.length;
        let ratios: Vec<_> = columns
            .filter_map(|column| ratio(record, state, column))
            .collect();
        still.extend(ratios.is_empty().then_some(state.variable));
        let mut findings = ratios
            .iter()
            .filter_map(|ratio| judge.rate(state.variable, derivative.variable, *ratio));
        report.extend(findings.next());
    }
    report.not_checked.add(Item::Variable, plan.left_out);
    if !record.runs.is_empty() {
        report.extend(still.into_iter().map(|state| judge.inconclusive(state)));
    }
}

fn is_near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= START_TOLERANCE * a.abs().min(b.abs())
}

/// The range in which a state's rate of change over its derivative lies.
#[derive(Clone, Copy)]
struct Ratio {
    low: f64,
    high: f64,
}

impl Ratio {
    fn admits(self, factor: f64) -> bool {
        (self.low..=self.high).contains(&factor)
    }

    fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }
}

/// The ratio of a run whose steps all agree on one. A run that gives 1 is believed first.
fn ratio(record: &Record, state: Readable, column: usize) -> Option<Ratio> {
    let of_run = |run: &Vec<Sample>| {
        let steps: Vec<_> = run
            .windows(2)
            .filter_map(|step| step_ratio(step, state, column))
            .collect();
        if let Some(right) = steps.iter().find(|step| step.admits(1.0)) {
            return Some(*right);
        }
        let common = steps.iter().copied().reduce(|a, b| Ratio {
            low: a.low.max(b.low),
            high: a.high.min(b.high),
        })?;
        (steps.len() >= WITNESSES && common.low < common.high).then_some(common)
    };
    record
        .runs
        .iter()
        .filter_map(of_run)
        .min_by_key(|ratio| !ratio.admits(1.0))
}

fn step_ratio(step: &[Sample], state: Readable, column: usize) -> Option<Ratio> {
    let at = |sample: &Sample| {
        Some((
            *sample.values.get(column)?,
            *sample.values.get(column + state.length)?,
        ))
    };
    let ((before, rate_before), (after, rate_after)) = (at(&step[0])?, at(&step[1])?);
    let size = step[1].time - step[0].time;
    let resolution = if state.variable.kind == Kind::Float32 {
        1e-4
    } else {
        1e-10
    };
    let is_steady = (rate_after - rate_before).abs() < STEADY * rate_before.abs();
    let is_visible = (rate_before * size).abs() > resolution * before.abs();
    let [a, b] = [rate_before, rate_after].map(|rate| (after - before) / size / rate);
    let margin = SOLVER_TOLERANCE * a.abs();
    (is_steady && is_visible && a.is_finite()).then(|| Ratio {
        low: a.min(b) - margin,
        high: a.max(b) + margin,
    })
}

struct Judge<'a> {
    model: &'a Model,
    explainer: Explainer,
}

impl Judge<'_> {
    /// An error if a mix-up of units explains the difference, else a warning.
    fn finding(&self, variable: &Variable, message: String, cause: Option<MixUp>) -> Diagnostic {
        let finding = Diagnostic::new(Rule::RuntimeMismatch, self.model.span(variable), message)
            .subject(&*variable.name);
        match cause {
            Some(MixUp { description, .. }) => finding
                .help(format!("the two differ by {description}: convert in the code, or declare the unit that it uses"))
                .group(description),
            None => finding
                .severity(Severity::Warning)
                .note("no conversion of units explains the difference")
                .group("a difference that is no unit's"),
        }
    }

    fn start(&self, variable: &Variable, (declared, found): (f64, f64)) -> Diagnostic {
        let unit = self.model.meaning(variable).map(|meaning| meaning.unit);
        let mut mix_ups = unit
            .iter()
            .flat_map(|unit| self.explainer.mix_ups(unit))
            .chain(prefixes());
        let cause = mix_ups.find(|mix_up| is_near(mix_up.conversion.apply(declared), found));
        let [declared, found] = [declared, found].map(format_number);
        let (name, unit) = (&variable.name, variable.unit().unwrap_or_default());
        let message = format!(
            "`{name}` is declared to start at {declared} {unit}, but the binary starts it at {found}"
        );
        self.finding(variable, message, cause)
    }

    fn rate(&self, state: &Variable, derivative: &Variable, ratio: Ratio) -> Option<Diagnostic> {
        let [own, rate] =
            [state, derivative].map(|variable| self.model.meaning(variable).map(|m| m.unit));
        let time = self.model.time().map(|meaning| meaning.unit);
        // If the declared units call for a factor, the static rule has said so already.
        let declared =
            || Conversion::between(rate.as_ref()?, &own.as_ref()?.div(time.as_ref()?).ok()?);
        if ratio.admits(1.0) || declared().is_some_and(|way| ratio.admits(way.factor)) {
            return None;
        }
        let units = [&rate, &own, &time].into_iter().flatten();
        let mut mix_ups = units
            .flat_map(|unit| self.explainer.mix_ups(unit))
            .chain(prefixes());
        let cause = mix_ups.find(|mix_up| ratio.admits(mix_up.conversion.factor));
        let factor = cause
            .as_ref()
            .map_or(ratio.middle(), |cause| cause.conversion.factor);
        let factor = format!("{factor:.3e}")
            .parse()
            .map(format_number)
            .unwrap_or_default();
        let message = format!(
            "`{}` changes {factor} times as fast as its derivative `{}` says",
            state.name, derivative.name
        );
        let finding = self.finding(derivative, message, cause);
        Some(finding.label(self.model.span(state), "this is the state"))
    }

    fn inconclusive(&self, state: &Variable) -> Diagnostic {
        let message = format!(
            "`{}` did not change steadily, so its derivative was not probed",
            state.name
        );
        Diagnostic::new(Rule::Unsupported, self.model.span(state), message)
            .severity(Severity::Note)
            .subject(&*state.name)
            .group("no steady change")
    }
}
