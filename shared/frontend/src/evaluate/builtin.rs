//! The values of built-in functions.

use unitcheck_syntax::ast::{Call, Comparison, Operator};

use super::value::MAX_ELEMENTS;
use super::{Evaluator, Value};
use crate::tree::Scope;

/// The built-in function from one Real to one Real.
pub fn real_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log10" => f64::log10,
        "sqrt" => f64::sqrt,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "abs" => f64::abs,
        _ => return None,
    })
}

impl<'a> Evaluator<'a> {
    pub(super) fn builtin(
        &mut self,
        scope: Scope<'a>,
        name: &str,
        call: &'a Call,
    ) -> Option<Value<'a>> {
        if name == "size" {
            let sizes = self.sizes_of(scope, call.positional.first()?)?;
            let dimension = self.value(scope, call.positional.get(1)?)?.integer()?;
            return sizes
                .elements()?
                .get(usize::try_from(dimension).ok()?.checked_sub(1)?)
                .cloned();
        }
        let arguments = self
            .values(scope, &call.positional)
            .filter(|_| call.named.is_empty())?;
        match (name, &arguments[..]) {
            ("fill", [element, sizes @ ..]) => self.filled(element.clone(), sizes),
            ("zeros", sizes) => self.filled(Value::Integer(0), sizes),
            ("ones", sizes) => self.filled(Value::Integer(1), sizes),
            ("array", _) => self.array(arguments),
            ("cat", [Value::Integer(1), arrays @ ..]) => self.array(
                arrays
                    .iter()
                    .map(Value::elements)
                    .collect::<Option<Vec<_>>>()?
                    .concat(),
            ),
            ("vector", [array]) => self.array(array.flatten()),
            _ => scalar_function(name, &arguments),
        }
    }

    fn filled(&mut self, element: Value<'a>, sizes: &[Value<'a>]) -> Option<Value<'a>> {
        sizes.iter().rev().try_fold(element, |element, size| {
            let size = size.integer().filter(|&size| size <= MAX_ELEMENTS)?;
            self.array(vec![element; usize::try_from(size).ok()?])
        })
    }
}

fn scalar_function<'a>(name: &str, arguments: &[Value<'a>]) -> Option<Value<'a>> {
    let fold = |start, operator| {
        arguments
            .first()?
            .flatten()
            .iter()
            .try_fold(Value::Integer(start), |all, next| all.apply(operator, next))
    };
    let extreme = |comparison| {
        let mut values = arguments.iter().flat_map(Value::flatten);
        let first = values.next()?;
        values.try_fold(first, |best, next| {
            Some(if next.compare(comparison, &best)? {
                next
            } else {
                best
            })
        })
    };
    match (name, arguments) {
        ("sum", [_]) => fold(0, Operator::Add),
        ("product", [_]) => fold(1, Operator::Multiply),
        ("min", _) => extreme(Comparison::Less),
        ("max", _) => extreme(Comparison::Greater),
        ("noEvent" | "Integer" | "pure", [value]) | ("smooth", [_, value]) => Some(value.clone()),
        ("scalar", [array]) => array.flatten().pop(),
        ("ndims", [array]) => Some(Value::Integer(array.sizes().len() as i64)),
        ("String", [Value::Integer(integer)]) => Some(Value::String(integer.to_string().into())),
        ("abs", [Value::Integer(integer)]) => integer.checked_abs().map(Value::Integer),
        ("sign", [value]) => Some(Value::Integer(value.number()?.partial_cmp(&0.0)? as i64)),
        ("integer", [value]) => Some(Value::Integer(value.number()?.floor() as i64)),
        ("div", [Value::Integer(a), Value::Integer(b)]) => a.checked_div(*b).map(Value::Integer),
        ("rem", [Value::Integer(a), Value::Integer(b)]) => a.checked_rem(*b).map(Value::Integer),
        ("mod", [Value::Integer(a), Value::Integer(b)]) => a
            .checked_rem(*b)?
            .checked_add(*b)?
            .checked_rem(*b)
            .map(Value::Integer),
        ("atan2", [y, x]) => Value::real(y.number()?.atan2(x.number()?)),
        ("nthRoot", [value, n]) => Value::real(value.number()?.powf(n.number()?.recip())),
        (_, [value]) => {
            let function = real_function(name)?;
            value.map(&|scalar| Value::real(function(scalar.number()?)))
        }
        _ => None,
    }
}
