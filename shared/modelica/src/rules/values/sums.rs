//! Blocks that add their inputs with gains of 1 or -1. The gains have no unit, so the solver
//! accepts any inputs.

use unitcheck_frontend::tree::{ById, Instance, Scope, Scoped};
use unitcheck_report::{Diagnostic, Rule, Severity, Triage};
use unitcheck_syntax::ast::{Causality, Expr, ExprKind, Operator, Restriction, StatementKind};

use super::facts::Facts;
use super::linear::Linear;
use super::offsets::{self, Role};
use super::signals;
use super::text::Text;

/// `output = sign*input + ...`.
struct Sum<'a> {
    output: &'a Instance<'a>,
    inputs: Vec<(&'a Instance<'a>, i32)>,
    has_free_gain: bool,
}

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    let judge = |&block| {
        let sum = sum(facts, block)?;
        let finding =
            unlike_inputs(facts, block, &sum).or_else(|| zero_points(facts, block, &sum))?;
        Some(finding.severity(Severity::Warning))
    };
    text.components.iter().filter_map(judge).collect()
}

/// The one equation of a block.
fn equation<'a>(facts: &Facts<'_, 'a>, block: &'a Instance<'a>) -> Option<[Scoped<'a>; 2]> {
    let levels = block
        .class
        .is(Restriction::Block)
        .then(|| &facts.tree.layout_of(block).levels)?;
    let mut statements = levels
        .iter()
        .flat_map(|&class| class.definition.body.iter().map(move |own| (class, own)));
    let (class, only) = statements.next().filter(|_| statements.next().is_none())?;
    let StatementKind::Equate(left, right) = &only.kind else {
        return None;
    };
    Some([left, right].map(|expr| Scoped {
        expr,
        scope: Scope {
            instance: block,
            class,
        },
    }))
}

fn sum<'a>(facts: &Facts<'_, 'a>, block: &'a Instance<'a>) -> Option<Sum<'a>> {
    let [left, right] = equation(facts, block)?;
    let ExprKind::Sum(terms) = &right.expr.kind else {
        return None;
    };
    let variable = |expr: &'a Expr| facts.variable(Scoped { expr, ..right });
    let mut sum = Sum {
        output: facts.variable(left)?,
        inputs: Vec::new(),
        has_free_gain: false,
    };
    for (operator, term) in terms {
        let (input, gain) = match &term.kind {
            ExprKind::Product(factors)
                if let [(_, gain), (Operator::Multiply, input)] = &**factors =>
            {
                let gain = variable(gain)?;
                sum.has_free_gain |= facts.unit(gain).is_none();
                (
                    input,
                    facts.value(gain).filter(|gain| gain.abs() == 1.0)? as i32,
                )
            }
            _ => (term, 1),
        };
        sum.inputs.push((
            variable(input)?,
            if *operator == Operator::Subtract {
                -gain
            } else {
                gain
            },
        ));
    }
    Some(sum)
}

fn unlike_inputs<'a>(
    facts: &Facts<'_, 'a>,
    block: &'a Instance<'a>,
    sum: &Sum<'a>,
) -> Option<Diagnostic> {
    let inputs = sum.inputs.iter().filter(|_| sum.has_free_gain);
    let mut units = inputs
        .filter_map(|&(input, _)| Some((input, signals::declared(facts, (ById(input), 0))?.unit?)));
    let (first, unit) = units.next()?;
    let (second, other) =
        units.find(|(_, other)| !other.same_dimension(&unit) || !other.same_scale(&unit))?;
    let rule = if unit.same_dimension(&other) {
        Rule::ScaleMismatch
    } else {
        Rule::UnitMismatch
    };
    let message = format!(
        "`{}` adds `{}` in `{unit}` and `{}` in `{other}`",
        block.name, first.name, second.name
    );
    let finding = Diagnostic::new(rule, block.span(), message)
        .note("its gains are 1 or -1, so they convert nothing");
    Some(
        finding
            .help("check what is connected to its inputs")
            .triage(Triage::Bug),
    )
}

fn zero_points<'a>(
    facts: &Facts<'_, 'a>,
    block: &'a Instance<'a>,
    sum: &Sum<'a>,
) -> Option<Diagnostic> {
    let output = signals::declared(facts, (ById(sum.output), 0));
    let (role, side) = if output.is_some() {
        (Role::Equation, -1)
    } else {
        (Role::Value, 1)
    };
    let mut linear = Linear::default();
    for &(input, sign) in &sum.inputs {
        match constant(facts, input) {
            Some(value) => linear.add_number(value, side * sign),
            None => linear.add_declared(
                &signals::declared(facts, (ById(input), 0))?,
                input,
                side * sign,
            ),
        }
    }
    output
        .iter()
        .for_each(|output| linear.add_declared(output, sum.output, 1));
    offsets::judge(facts, &linear, role, || block.span())
}

/// The value of a parameter without a unit, or of a signal from a source such as `y = k`.
fn constant<'a>(facts: &Facts<'_, 'a>, input: &'a Instance<'a>) -> Option<f64> {
    let ends = facts.signals().ends((ById(input), 0));
    let output = ends
        .into_iter()
        .find(|end| facts.tree.causality(end) == Causality::Output);
    let parameter = match output {
        Some(output) => facts.variable(equation(facts, output.parent?)?[1])?,
        None => input,
    };
    let is_written = parameter
        .binding()
        .is_some_and(|binding| facts.number(binding.value).is_some());
    facts
        .value(parameter)
        .filter(|_| is_written && facts.unit(parameter).is_none())
}
