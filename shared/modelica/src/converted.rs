//! Values that end in a conversion out of their variable's own unit, as `60*pi/180` does in `deg`.

use unitcheck_frontend::evaluate::{Evaluator, arithmetic};
use unitcheck_frontend::tree::{Found, Scoped, Tree};
use unitcheck_syntax::ast::{Expr, ExprKind, Variability};
use unitcheck_units::Unit;

/// Whether `value` is plain numbers that are then converted from `unit` to its base units.
pub(crate) fn is_converted<'a>(tree: &'a Tree<'a>, value: Scoped<'a>, unit: &Unit) -> bool {
    let (scope, scale) = (value.scope, unit.scale().to_f64());
    let mut expr = value.expr;
    while let ExprKind::Negate(operand) = &expr.kind {
        expr = operand;
    }
    let ExprKind::Product(factors) = &expr.kind else {
        return false;
    };
    if is_step_to_neighbour(scale)
        || !factors
            .iter()
            .all(|(_, expr)| is_plain_number(tree, Scoped { expr, scope }))
    {
        return false;
    }
    let mut evaluator = Evaluator::new(tree, scope.instance);
    // The first factor is the value itself.
    let from_the_end = factors[1..]
        .iter()
        .rev()
        .scan(1.0, |product, (operator, expr)| {
            *product = arithmetic(
                *product,
                *operator,
                evaluator.evaluate(Scoped { expr, scope })?.number()?,
            );
            Some(*product)
        });
    from_the_end
        .into_iter()
        .any(|product| (product / scale - 1.0).abs() < 1e-4)
}

/// `2*60` in `min` may be two hours, and `5/1000` in `mm` five micrometres.
fn is_step_to_neighbour(scale: f64) -> bool {
    let thousands = scale.log10() / 3.0;
    (thousands - thousands.round()).abs() < 1e-9 || [60.0, 10.0, 0.1].contains(&scale)
}

fn is_plain_number<'a>(tree: &'a Tree<'a>, Scoped { expr, scope }: Scoped<'a>) -> bool {
    let is_plain = |expr: &'a Expr| is_plain_number(tree, Scoped { expr, scope });
    match &expr.kind {
        ExprKind::Integer(_) | ExprKind::Real(_) => true,
        ExprKind::Negate(operand) => is_plain(operand),
        ExprKind::Sum(operands) | ExprKind::Product(operands) => {
            operands.iter().all(|(_, operand)| is_plain(operand))
        }
        ExprKind::Array(elements) => elements.iter().all(is_plain),
        ExprKind::Matrix(rows) => rows.iter().flatten().all(is_plain),
        ExprKind::Reference(name) => {
            matches!(tree.lookup(scope, name), Ok(Found::Component(found)) if found.variability == Variability::Constant)
        }
        _ => false,
    }
}
