//! Whether two known sides of an equation agree.

use std::f64::consts::TAU;

use num_traits::ToPrimitive;
use unitcheck_units::{Accuracy, Conversion, ConversionCheck};

use crate::Term;

/// How the two sides of an equation differ. Conversions run from the right side to the left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Problem {
    Dimension,
    /// No literal factors make up for the scales. The claimed factor is the likeliest attempt.
    Scale(ConversionCheck),
    /// Literal factors make up for the scales, but only roughly.
    Rounded(ConversionCheck),
    /// A plain copy between zero points.
    Offset(Conversion),
    /// A plain copy between cycles and radians.
    Radians,
    /// An exponent exceeds the limit.
    Overflow,
}

impl Problem {
    /// Whether the equation cannot hold, and is dropped.
    pub fn is_contradiction(&self) -> bool {
        !matches!(self, Self::Rounded(_) | Self::Radians)
    }
}

pub(crate) fn compare<S>(left: &Term<S>, right: &Term<S>) -> Option<Problem> {
    if !left.unit.same_dimension(&right.unit) {
        return Some(Problem::Dimension);
    }
    if !left.unit.same_scale(&right.unit) {
        return compare_scales(left, right);
    }
    if !(left.plain && right.plain) {
        None
    } else if !left.unit.same_offset(&right.unit) {
        Conversion::between(&right.unit, &left.unit).map(Problem::Offset)
    } else {
        left.unit
            .radian_clash(&right.unit)
            .then_some(Problem::Radians)
    }
}

fn compare_scales<S>(left: &Term<S>, right: &Term<S>) -> Option<Problem> {
    let products = right.factors.times(&left.factors.pow(-1.0)).products()?;
    let conversion = Conversion::between(&right.unit, &left.unit)?.without_offset();
    // A side without radians may count cycles: 60 turns Hz into rev/min.
    let radians = |term: &Term<S>| term.unit.dimension().radians().to_f64().unwrap_or(0.0);
    let in_cycles = Conversion::new(
        conversion.factor * TAU.powf(radians(left) - radians(right)),
        0.0,
    );
    let nearest = |target: f64| {
        let distance = |product: &f64| (product / target).ln().abs();
        products
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(1.0)
    };
    let [best, other] =
        [conversion, in_cycles].map(|right| right.check_factor(nearest(right.factor)));
    let best = if other.finding < best.finding {
        other
    } else {
        best
    };
    if !best.is_wrong() {
        return (best.finding != Accuracy::Right).then_some(Problem::Rounded(best));
    }
    let inverted = conversion.check_factor(nearest(conversion.factor.recip()));
    let of_all = conversion.check_factor(products.last().copied().unwrap_or(1.0));
    Some(Problem::Scale(if inverted.finding == Accuracy::Inverted {
        inverted
    } else {
        of_all
    }))
}
