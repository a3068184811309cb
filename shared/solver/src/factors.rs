//! The plain numbers that a term was multiplied by. Any of them may be a unit conversion.

use std::rc::Rc;

/// Every subset is tried, so a longer list is taken to fit any scale.
const MAX_FACTORS: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Factors {
    #[default]
    None,
    Known(Rc<[f64]>),
    /// A factor whose value is not known, and so may be any conversion.
    Unknown,
}

impl Factors {
    /// Whether they could be a conversion. The 2 and the 1/2 of formulas cannot.
    pub fn may_convert(&self) -> bool {
        let is_formula = |product: &f64| {
            (1.0..=12.0).contains(&product.max(product.recip()))
                && ![3.6, 10.0]
                    .iter()
                    .any(|usual| (product.max(product.recip()) / usual - 1.0).abs() < 0.05)
        };
        self.products()
            .is_none_or(|products| !products.iter().all(is_formula))
    }

    pub fn of(value: f64) -> Self {
        match value.abs() {
            1.0 => Self::None,
            size if size.is_normal() => Self::Known(Rc::new([size])),
            _ => Self::Unknown,
        }
    }

    pub fn is_none(&self) -> bool {
        *self == Self::None
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::None, only) | (only, Self::None) => only.clone(),
            (Self::Known(first), Self::Known(second))
                if first.len() + second.len() <= MAX_FACTORS =>
            {
                Self::Known(first.iter().chain(second.iter()).copied().collect())
            }
            _ => Self::Unknown,
        }
    }

    pub fn pow(&self, exponent: f64) -> Self {
        match self {
            Self::Known(values) if exponent != 1.0 => {
                Self::Known(values.iter().map(|value| value.powf(exponent)).collect())
            }
            other => other.clone(),
        }
    }

    /// The product of each subset, ending with that of all. `None` if a factor is unknown.
    pub fn products(&self) -> Option<Vec<f64>> {
        let values: &[f64] = match self {
            Self::None => &[],
            Self::Known(values) => values,
            Self::Unknown => return None,
        };
        let mut products = vec![1.0];
        for value in values {
            let count = products.len();
            products.extend_from_within(..);
            products[count..]
                .iter_mut()
                .for_each(|product| *product *= value);
        }
        Some(products)
    }
}
