//! The statement that gives a wrong unit, with which several others then conflict.

use unitcheck_frontend::tree::Tree;
use unitcheck_report::Span;
use unitcheck_syntax::ast::ExprKind;
use unitcheck_units::Unit;

use super::decide::Cause;
use super::neighbours::is_target;
use super::study::Study;

pub(super) struct Origin {
    pub statement: Span,
    /// The class that holds it.
    pub subject: String,
    /// The expression whose unit would have to change, and by what factor.
    pub part: Span,
    pub factor: Unit,
}

/// Where one change clears the clash `at` and that of another statement too.
pub(super) fn of<'a>(
    study: &Study<'a>,
    tree: &Tree<'a>,
    at: usize,
    cause: &Cause,
) -> Option<Origin> {
    let named = match cause {
        Cause::Slip(mends) => Some(mends[0].fix.span()),
        Cause::Numbers(numbers) => Some(&numbers.spans[0]),
        Cause::Contradiction | Cause::Conversion(_) => None,
        _ => return None,
    };
    let origins = study.parts(&study.clashes[at]).filter_map(|(mark, part)| {
        let cure = study
            .cure(mark, at)
            .filter(|cure| study.places(cure.clears) > 1)?;
        let statement = study.statements[part.statement].position.span();
        let is_named =
            named.is_none_or(|named| unitcheck_frontend::tree::covers(&statement, named));
        let is_product = matches!(part.expr.kind, ExprKind::Product(_));
        let rank = (
            cure.clears.len(),
            !is_target(study, part),
            is_product,
            part.statement,
        );
        let origin = Origin {
            subject: part.scope.class.full_name(),
            part: part.scope.span(part.expr.range),
            factor: cure.factor,
            statement,
        };
        (is_named && tree.library.is_checked(origin.statement.source())).then_some((rank, origin))
    });
    origins
        .max_by_key(|(rank, _)| *rank)
        .map(|(_, origin)| origin)
}
