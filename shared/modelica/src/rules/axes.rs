//! The `unit` of a plot's axis, in the `figures` annotation, against the curves on that axis.

use unitcheck_frontend::tree::Scoped;
use unitcheck_report::{Diagnostic, Rule, Triage};
use unitcheck_syntax::ast::{self, Call, Expr, ExprKind};
use unitcheck_units::Unit;

use super::{Solved, unit_text};
use crate::constrain::{Asked, Position};

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    let given = ast::named(&solved.frame.root.class.definition.annotation, "figures");
    let figures = given.flat_map(|figures| records(figures.value.as_deref()));
    for plot in figures.flat_map(|figure| records(field(figure, "plots"))) {
        let position = Position::in_class(solved.frame, solved.frame.root.class);
        for name in ["x", "y"] {
            if let Some(finding) = axis(solved, &position, plot, name) {
                solved.report(&position, finding);
            }
        }
    }
}

fn field<'a>(record: &'a Call, name: &str) -> Option<&'a Expr> {
    record
        .named
        .iter()
        .find(|(given, _)| given == name)
        .map(|(_, value)| value)
}

/// The constructor calls in an array, or the one that stands alone.
fn records(value: Option<&Expr>) -> Vec<&Call> {
    match value.map(|value| &value.kind) {
        Some(ExprKind::Array(elements)) => elements
            .iter()
            .flat_map(|element| records(Some(element)))
            .collect(),
        Some(ExprKind::Call(call)) => vec![call],
        _ => Vec::new(),
    }
}

fn axis<'a>(
    solved: &mut Solved<'_, 'a>,
    position: &Position<'a>,
    plot: &'a Call,
    name: &str,
) -> Option<Diagnostic> {
    let (expr, scope) = (
        field(records(field(plot, name)).first()?, "unit")?,
        position.scope,
    );
    let value = solved.evaluate(position, expr)?;
    let (text, system) = (
        value.string().filter(|text| !text.is_empty())?,
        solved.frame.system(None),
    );
    unit_text::judge(solved, &system, Scoped { expr, scope }, text);
    let parsed = system.parse(text).as_ref().clone().ok();
    let unit = parsed
        .filter(|parsed| parsed.unknown.is_empty() && position.settings.natural.is_none())?
        .unit;
    let mut curves = records(field(plot, "curves"))
        .into_iter()
        .filter_map(|curve| match field(curve, name) {
            Some(plotted) => {
                let term = solved
                    .unit(position, Asked::Expression(plotted))
                    .filter(|term| !term.tentative)?;
                Some((scope.span(plotted.range).text().to_owned(), term.unit))
            }
            None => (name == "x").then(|| ("time".to_owned(), Unit::base("s"))),
        });
    let (curve, own) = curves.find(|(_, own)| !own.same_dimension(&unit))?;
    let message = format!("this axis is in `{unit}`, but `{curve}` on it is in `{own}`");
    let finding = Diagnostic::new(Rule::UnitMismatch, scope.span(expr.range), message);
    Some(
        finding
            .help("an axis's unit must be convertible from that of each of its curves")
            .triage(Triage::Declaration),
    )
}
