//! Functions that build, reshape and reduce arrays.

use unitcheck_syntax::ast::Operator;

use super::Applied;
use super::mathematical::shared_arguments;
use crate::constrain::arithmetic::multiply;
use crate::constrain::array::concatenation;
use crate::constrain::context::Context;
use crate::constrain::equate::{as_whole, share};
use crate::constrain::operand::{Form, Literal, Operand};

pub(super) fn structural<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
) -> Option<Operand<'a>> {
    let count = applied.arguments.len();
    let rank = applied.arguments.first().and_then(|first| first.rank);
    Some(match (applied.name, count) {
        ("size", 1 | 2) | ("ndims", 1) => applied.result(
            Form::Literal(Literal::integer()),
            Some(usize::from(applied.name == "size" && count == 1)),
        ),
        ("zeros", _) => applied.result(Form::Literal(Literal::of(0.0, true)), Some(count)),
        ("ones", _) => applied.result(Form::Literal(Literal::integer()), Some(count)),
        ("identity", 1) => applied.result(Form::Literal(Literal::integer()), Some(2)),
        ("fill", 1..) => reshaped(cx, applied, rank.map(|rank| rank + count - 1)),
        ("scalar", 1) => reshaped(cx, applied, Some(0)),
        ("vector", 1) => reshaped(cx, applied, Some(1)),
        ("matrix" | "skew" | "diagonal" | "symmetric", 1) => reshaped(cx, applied, Some(2)),
        ("transpose", 1) => reshaped(cx, applied, rank),
        ("promote", 2) => reshaped(cx, applied, None),
        ("sum" | "min" | "max", 1) => reduced(cx, applied),
        ("product", 1) => {
            let factors = reduced(cx, applied);
            let is_number = factors.is_open()
                || matches!(&factors.form, Form::Quantity(term) if term.is_known() && term.unit.is_one());
            if is_number {
                factors
            } else {
                factors.with(cx.unchecked())
            }
        }
        ("linspace", 3) => {
            let ends = shared_arguments(cx, applied, 2);
            Operand {
                rank: Some(1),
                ..ends
            }
        }
        ("cat", 2..) => {
            let parts: Vec<_> = (1..count).map(|at| applied.take(at)).collect();
            let rank = parts[0].rank;
            concatenation(cx, parts, applied.side.clone(), rank)
        }
        ("cross" | "outerProduct", 2) => {
            let [left, right] = [0, 1].map(|at| as_whole(cx, applied.take(at)));
            let is_cross = applied.name == "cross";
            let product = match is_cross {
                true => multiply(
                    cx,
                    left,
                    Operator::MultiplyElements,
                    right,
                    applied.side.clone(),
                ),
                false => multiply(
                    cx,
                    Operand {
                        rank: Some(2),
                        ..left
                    },
                    Operator::Multiply,
                    Operand {
                        rank: Some(2),
                        ..right
                    },
                    applied.side.clone(),
                ),
            };
            Operand {
                rank: Some(if is_cross { 1 } else { 2 }),
                ..product
            }
        }
        _ => return None,
    })
}

fn reshaped<'a>(
    cx: &mut Context<'_, 'a>,
    applied: &mut Applied<'_, 'a>,
    rank: Option<usize>,
) -> Operand<'a> {
    let array = as_whole(cx, applied.first());
    match array.form {
        Form::Elements(_) => Operand::any(array.side),
        _ => Operand { rank, ..array },
    }
}

/// A sum or an extreme of all elements, which must therefore agree.
fn reduced<'a>(cx: &mut Context<'_, 'a>, applied: &mut Applied<'_, 'a>) -> Operand<'a> {
    fn scalars<'a>(operand: Operand<'a>) -> Vec<Operand<'a>> {
        if let Form::Elements(elements) = operand.form {
            elements.into_iter().flat_map(scalars).collect()
        } else {
            vec![operand]
        }
    }
    let all = share(cx, scalars(applied.first()), applied.side.clone());
    let all = match all.form {
        Form::Literal(Literal { is_integer, .. }) => {
            all.with(Form::Literal(Literal::unknown(is_integer)))
        }
        _ => as_whole(cx, all),
    };
    Operand {
        rank: Some(0),
        ..if applied.name == "sum" {
            all.computed()
        } else {
            all
        }
    }
}
