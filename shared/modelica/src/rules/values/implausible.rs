//! Numbers that are unlikely in the unit of what they are given to, compared with or added to.

use unitcheck_frontend::tree::{Instance, Scoped};
use unitcheck_report::{Applicability, Diagnostic, Edit, Fix, Span, Triage};
use unitcheck_syntax::ast::{Causality, Expr, ExprKind, Restriction};
use unitcheck_units::{Dimension, Unit};
use unitcheck_values::Doubt;

use super::facts::{Facts, Profile, is_literal};
use super::level;
use super::text::{Pair, Relation, Text};

/// A number in an expression, and its column if it stands in a matrix.
struct Number<'a> {
    value: f64,
    expr: &'a Expr,
    column: usize,
}

pub(super) fn check<'a>(facts: &Facts<'_, 'a>, text: &Text<'a>) -> Vec<Diagnostic> {
    let given = text.pairs.iter().filter_map(|pair| given(facts, pair));
    let added = text.all_sums().filter_map(|sum| added_to_angle(facts, sum));
    let angles = text
        .angles
        .iter()
        .filter_map(|&angle| as_angle(facts, angle, "this angle is"));
    given.chain(added).chain(angles).collect()
}

fn given<'a>(facts: &Facts<'_, 'a>, pair: &Pair<'a>) -> Option<Diagnostic> {
    let mut numbers = Vec::new();
    collect(facts, pair.right, 0, &mut numbers);
    if numbers.iter().all(Number::is_placeholder) {
        return None;
    }
    let variable = facts
        .left(pair)
        .filter(|variable| level::is_described(facts, variable))?;
    let doubts = doubts(facts, pair, variable, &numbers);
    let (first, doubt) = doubts.first()?;
    let verb = match pair.relation {
        Relation::Comparison => "is compared with",
        Relation::Start => "starts at",
        Relation::Equal if numbers.len() > 1 => "holds",
        Relation::Equal => "is",
    };
    let scope = pair.right.scope;
    let mut finding = finding(
        doubt,
        &format!("`{}` {verb}", facts.name(variable)),
        scope.span(first.expr.range),
    );
    if doubts.len() > 1 {
        finding = finding.note(format!("{} numbers here are as unlikely", doubts.len()));
    }
    if facts.unit(variable).is_none()
        && facts
            .profile(variable)
            .variable()
            .judge(first.value, || false)
            .is_none()
    {
        finding =
            finding.note("it has no unit of its own, and takes this one from where it is used");
    }
    // Converting some numbers of a list and not the others would make it worse.
    let is_whole = numbers
        .iter()
        .filter(|number| is_literal(number.expr) && number.column == first.column)
        .count()
        <= doubts.len();
    let edits: Option<Vec<_>> = doubts
        .iter()
        .map(|(number, doubt)| edit(number.expr, doubt))
        .collect();
    let fix = edits.filter(|_| is_whole).and_then(|edits| {
        Fix::within(
            scope.span(pair.right.expr.range),
            edits,
            Applicability::Unsafe,
        )
    });
    Some(fix.into_iter().fold(finding, Diagnostic::fix))
}

fn doubts<'n, 'a>(
    facts: &Facts<'_, 'a>,
    pair: &Pair<'a>,
    variable: &'a Instance<'a>,
    numbers: &'n [Number<'a>],
) -> Vec<(&'n Number<'a>, Doubt)> {
    let mut whole = level::profile(facts, variable);
    if pair.relation == Relation::Comparison {
        // Guards and assertions test for what lies outside, and a difference is no fault of theirs.
        whole.bounds = [None; 3];
        whole.is_absolute = whole.is_absolute.filter(|absolute| !absolute);
    }
    if gives_difference(facts, variable) {
        whole.is_absolute = Some(false);
    }
    let width = numbers
        .iter()
        .map(|number| number.column + 1)
        .max()
        .filter(|_| whole.unit.is_none());
    let columns: Vec<_> = (0..width.unwrap_or(0))
        .map(|column| level::column(facts, variable, column))
        .collect();
    let judge = |number: &'n Number<'a>| {
        let profile = columns
            .get(number.column)
            .and_then(Option::as_ref)
            .unwrap_or(&whole);
        let doubt = profile
            .variable()
            .judge(number.value, || facts.has_cold_neighbour(variable))?;
        Some((number, doubt))
    };
    numbers
        .iter()
        .filter(|number| !number.is_placeholder())
        .filter_map(judge)
        .collect()
}

/// A function that gives a difference of temperatures takes them on either scale.
fn gives_difference<'a>(facts: &Facts<'_, 'a>, input: &'a Instance<'a>) -> bool {
    let function = input
        .parent
        .filter(|parent| parent.class.is(Restriction::Function) && !parent.is(facts.root));
    let outputs = function.map(|function| facts.tree.parameters(function.class, Causality::Output));
    outputs
        .iter()
        .flatten()
        .any(|output| facts.is_real(output) && facts.profile(output).is_absolute == Some(false))
}

impl Number<'_> {
    fn is_placeholder(&self) -> bool {
        // The very small and the very large stand for "hardly any" and "not given".
        self.value.abs() == 1.0 || !(1e-6..1e15).contains(&self.value.abs())
    }
}

fn collect<'a>(
    facts: &Facts<'_, 'a>,
    text: Scoped<'a>,
    column: usize,
    numbers: &mut Vec<Number<'a>>,
) {
    let mut visit = |expr, column| collect(facts, Scoped { expr, ..text }, column, numbers);
    match &text.expr.kind {
        ExprKind::Array(elements) => elements.iter().for_each(|element| visit(element, column)),
        ExprKind::Matrix(rows) => rows
            .iter()
            .flat_map(|row| row.iter().zip(0..))
            .for_each(|(element, column)| visit(element, column)),
        ExprKind::Comprehension(element, _) => visit(element, column),
        ExprKind::Call(call) if call.function.simple().is_some_and(|name| name == "fill") => call
            .positional
            .iter()
            .take(1)
            .for_each(|element| visit(element, column)),
        _ => numbers.extend(facts.number(text).map(|value| Number {
            value,
            expr: text.expr,
            column,
        })),
    }
}

/// `heading - 180`.
fn added_to_angle<'a>(facts: &Facts<'_, 'a>, sum: Scoped<'a>) -> Option<Diagnostic> {
    let ExprKind::Sum(terms) = &sum.expr.kind else {
        return None;
    };
    let mut terms = terms.iter().map(|(_, expr)| Scoped { expr, ..sum });
    let number = terms.clone().find(|&term| {
        is_literal(term.expr) && facts.number(term).is_some_and(|value| value.abs() > 1.0)
    })?;
    let is_radians =
        |unit: Unit| *unit.dimension() == Dimension::base("rad") && unit.scale().is_one();
    let angle = terms.find_map(|term| {
        facts
            .variable(term)
            .filter(|variable| facts.unit(variable).is_some_and(is_radians))
    })?;
    as_angle(
        facts,
        number,
        &format!("`{}` is shifted by", facts.name(angle)),
    )
}

fn as_angle<'a>(facts: &Facts<'_, 'a>, number: Scoped<'a>, lead: &str) -> Option<Diagnostic> {
    let value = is_literal(number.expr).then(|| facts.number(number))??;
    let angle = Profile {
        unit: Some(Unit::base("rad")),
        ..Profile::default()
    };
    let doubt = angle.variable().judge(value, || false)?;
    let span = number.scope.span(number.expr.range);
    let finding = finding(&doubt, lead, span.clone());
    Some(finding.suggest(span, doubt.replacement()?))
}

fn finding(doubt: &Doubt, lead: &str, span: Span) -> Diagnostic {
    let triage = if doubt.is_of_declaration {
        Triage::Declaration
    } else {
        Triage::Bug
    };
    doubt.finding(lead, span).triage(triage)
}

fn edit(number: &Expr, doubt: &Doubt) -> Option<Edit> {
    let meant = doubt.replacement().filter(|_| is_literal(number))?;
    Some(Edit::replace(number.range.bytes(), meant))
}
