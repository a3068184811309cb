//! Rational exponents over an open set of bases.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_rational::Ratio;

use crate::spell;

pub type Exponent = Ratio<i32>;

/// The largest numerator or denominator of an exponent.
pub const MAX_EXPONENT: i32 = 10_000;

/// The bases that need no definition, in the order of FMI's `BaseUnit`.
pub const SI_BASES: [&str; 8] = ["kg", "m", "s", "A", "K", "mol", "cd", "rad"];
const RAD: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("an exponent exceeds the limit of {MAX_EXPONENT} on its numerator and denominator")]
pub struct Overflow;

/// An exponent in lowest terms. `Ratio` divides in order to compare or hash; this does not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Power {
    numer: i16,
    denom: i16,
}

impl Power {
    const ZERO: Self = Self { numer: 0, denom: 1 };
    const ONE: Self = Self { numer: 1, denom: 1 };

    #[inline]
    fn new(mut numer: i64, mut denom: i64) -> Result<Self, Overflow> {
        if denom != 1 {
            (numer, denom) = Ratio::new(numer, denom).into_raw();
        }
        if numer.abs().max(denom) > i64::from(MAX_EXPONENT) {
            return Err(Overflow);
        }
        Ok(Self {
            numer: numer as i16,
            denom: denom as i16,
        })
    }

    #[inline]
    fn add(self, other: Self, sign: i64) -> Result<Self, Overflow> {
        let [a, b, c, d] = [self.numer, self.denom, other.numer, other.denom].map(i64::from);
        Self::new(a * d + sign * c * b, b * d)
    }

    fn times(self, factor: Exponent) -> Result<Self, Overflow> {
        Self::new(
            i64::from(self.numer) * i64::from(*factor.numer()),
            i64::from(self.denom) * i64::from(*factor.denom()),
        )
    }

    fn exponent(self) -> Exponent {
        Ratio::new_raw(self.numer.into(), self.denom.into())
    }
}

impl Hash for Power {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_i32(i32::from(self.numer) << 16 | i32::from(self.denom));
    }
}

type Named = (Arc<str>, Power);

/// A product of powers of bases. Over [`SI_BASES`] alone it never allocates.
///
/// The order is total and the same in every run, but has no physical meaning.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Dimension {
    si: [Power; 8],
    /// Sorted by name, without zero powers, never empty.
    named: Option<Arc<Vec<Named>>>,
}

impl Dimension {
    pub const ONE: Self = Self {
        si: [Power::ZERO; 8],
        named: None,
    };

    /// One of [`SI_BASES`], or a further base of that name.
    pub fn base(name: &str) -> Self {
        let Some(index) = si_index(name) else {
            return Self::own_base(name);
        };
        let mut dimension = Self::ONE;
        dimension.si[index] = Power::ONE;
        dimension
    }

    /// A base beyond [`SI_BASES`], whatever its name: the angle `A` of natural units is no ampere.
    pub(crate) fn own_base(name: &str) -> Self {
        Self {
            named: Some(Arc::new(vec![(name.into(), Power::ONE)])),
            ..Self::ONE
        }
    }

    /// Whether this is a base of that name, and nothing else.
    pub(crate) fn is_base(&self, name: &str) -> bool {
        self.iter().eq([(name, Exponent::from(1))])
    }

    /// What remains without [`SI_BASES`].
    pub fn without_si(&self) -> Self {
        Self {
            named: self.named.clone(),
            ..Self::ONE
        }
    }

    /// From whole exponents in the order of [`SI_BASES`].
    pub fn from_si(exponents: [i32; 8]) -> Result<Self, Overflow> {
        let mut dimension = Self::ONE;
        for (power, exponent) in dimension.si.iter_mut().zip(exponents) {
            *power = Power::new(exponent.into(), 1)?;
        }
        Ok(dimension)
    }

    /// The inverse of [`Self::iter`]. A base may repeat.
    pub fn from_powers<'a>(
        powers: impl IntoIterator<Item = (&'a str, Exponent)>,
    ) -> Result<Self, Overflow> {
        powers
            .into_iter()
            .try_fold(Self::ONE, |product, (name, exponent)| {
                product.mul(&Self::base(name).pow(exponent)?)
            })
    }

    pub fn mul(&self, other: &Self) -> Result<Self, Overflow> {
        self.combine(other, 1)
    }

    pub fn div(&self, other: &Self) -> Result<Self, Overflow> {
        self.combine(other, -1)
    }

    pub fn pow(&self, exponent: Exponent) -> Result<Self, Overflow> {
        let mut result = Self::ONE;
        if *exponent.numer() == 0 {
            return Ok(result);
        }
        for (power, own) in result.si.iter_mut().zip(self.si) {
            if own.numer != 0 {
                *power = own.times(exponent)?;
            }
        }
        if let Some(named) = &self.named {
            let raised = named
                .iter()
                .map(|(name, power)| Ok((name.clone(), power.times(exponent)?)));
            result.named = Some(Arc::new(raised.collect::<Result<_, _>>()?));
        }
        Ok(result)
    }

    #[inline]
    fn combine(&self, other: &Self, sign: i64) -> Result<Self, Overflow> {
        let mut si = self.si;
        for (power, other) in si.iter_mut().zip(other.si) {
            if other.numer != 0 {
                *power = power.add(other, sign)?;
            }
        }
        let named = match &other.named {
            None => self.named.clone(),
            Some(other) => merge(self.named(), other, sign)?,
        };
        Ok(Self { si, named })
    }

    pub fn is_one(&self) -> bool {
        *self == Self::ONE
    }

    /// Whether nothing but radians remain.
    pub fn is_dimensionless(&self) -> bool {
        self.eq_ignoring_radians(&Self::ONE)
    }

    pub fn eq_ignoring_radians(&self, other: &Self) -> bool {
        self.si[..RAD] == other.si[..RAD] && self.named == other.named
    }

    pub fn without_radians(&self) -> Self {
        let mut result = self.clone();
        result.si[RAD] = Power::ZERO;
        result
    }

    pub fn radians(&self) -> Exponent {
        self.si[RAD].exponent()
    }

    /// The exponent of one base, zero if it is absent.
    pub fn exponent(&self, base: &str) -> Exponent {
        let power = match si_index(base).filter(|&index| self.si[index].numer != 0) {
            Some(index) => self.si[index],
            None => self
                .named()
                .iter()
                .find(|(name, _)| **name == *base)
                .map_or(Power::ZERO, |named| named.1),
        };
        power.exponent()
    }

    /// The bases whose exponent is not zero: those of [`SI_BASES`], then the others by name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Exponent)> {
        let si = SI_BASES
            .into_iter()
            .zip(self.si)
            .filter(|(_, power)| power.numer != 0);
        si.map(|(name, power)| (name, power.exponent()))
            .chain(self.named_bases())
    }

    /// The bases beyond [`SI_BASES`], by name.
    pub fn named_bases(&self) -> impl Iterator<Item = (&str, Exponent)> {
        self.named()
            .iter()
            .map(|(name, power)| (&**name, power.exponent()))
    }

    pub fn has_named_bases(&self) -> bool {
        self.named.is_some()
    }

    /// The unit variables, such as `'p`, with their quote.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Exponent)> {
        self.named_bases()
            .filter(|(name, _)| name.starts_with('\''))
    }

    fn named(&self) -> &[Named] {
        self.named.as_deref().map_or(&[], Vec::as_slice)
    }
}

fn si_index(name: &str) -> Option<usize> {
    SI_BASES.iter().position(|base| *base == name)
}

fn merge(
    mut left: &[Named],
    right: &[Named],
    sign: i64,
) -> Result<Option<Arc<Vec<Named>>>, Overflow> {
    let mut merged = Vec::with_capacity(left.len() + right.len());
    for (name, power) in right {
        let mut own = Power::ZERO;
        while let Some((first, rest)) = left.split_first() {
            match first.0.cmp(name) {
                Ordering::Less => merged.push(first.clone()),
                Ordering::Equal => own = first.1,
                Ordering::Greater => break,
            }
            left = rest;
        }
        let sum = own.add(*power, sign)?;
        if sum.numer != 0 {
            merged.push((name.clone(), sum));
        }
    }
    merged.extend_from_slice(left);
    Ok((!merged.is_empty()).then(|| Arc::new(merged)))
}

impl Default for Dimension {
    fn default() -> Self {
        Self::ONE
    }
}

/// The base form, in Modelica's grammar: `kg.m2/(s3.A)`.
impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&spell::product(self.iter()))
    }
}

impl fmt::Debug for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
