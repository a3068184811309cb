//! The one unit type.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::{Dimension, Exponent, Overflow, Scale, spell};

/// A value `x` in this unit is `scale * x + offset` in the bases of its dimension.
///
/// `==` includes the spelling, which suits interning: `N.m` and `J` differ. To compare meanings,
/// use [`Unit::same_dimension`] and [`Unit::equivalent`].
#[derive(Clone, Default)]
pub struct Unit {
    dimension: Dimension,
    /// Apart, since the solver copies units all the time, and most that it computes have none.
    detail: Option<Arc<Detail>>,
}

#[derive(Clone, Default)]
struct Detail {
    scale: Scale,
    offset: f64,
    spelling: Option<Arc<str>>,
}

impl Unit {
    pub const fn one() -> Self {
        Self {
            dimension: Dimension::ONE,
            detail: None,
        }
    }

    pub fn new(dimension: Dimension, scale: Scale) -> Self {
        let detail = || Detail {
            scale,
            ..Detail::default()
        };
        Self {
            dimension,
            detail: (scale != Scale::ONE).then(|| Arc::new(detail())),
        }
    }

    fn detail_mut(&mut self) -> &mut Detail {
        Arc::make_mut(self.detail.get_or_insert_default())
    }

    /// The base of that name, without a spelling.
    pub fn base(name: &str) -> Self {
        Dimension::base(name).into()
    }

    pub fn with_offset(mut self, offset: f64) -> Self {
        // This also keeps out -0, which `==` would tell from 0.
        if offset != self.offset() {
            self.detail_mut().offset = offset + 0.0;
        }
        self
    }

    pub fn with_spelling(mut self, spelling: impl Into<Arc<str>>) -> Self {
        self.detail_mut().spelling = Some(spelling.into());
        self
    }

    pub fn without_spelling(mut self) -> Self {
        if self.spelling().is_some() {
            self.detail_mut().spelling = None;
        }
        self
    }

    /// The unit of a difference of two values. It keeps its spelling.
    pub fn without_offset(self) -> Self {
        self.with_offset(0.0)
    }

    /// A unit `factor` times as large, without offset or spelling.
    pub fn scaled(&self, factor: Scale) -> Self {
        Self::new(self.dimension.clone(), self.scale().mul(factor))
    }

    pub fn dimension(&self) -> &Dimension {
        &self.dimension
    }

    pub fn scale(&self) -> Scale {
        self.detail.as_ref().map_or(Scale::ONE, |own| own.scale)
    }

    pub fn offset(&self) -> f64 {
        self.detail.as_ref().map_or(0.0, |own| own.offset)
    }

    pub fn has_offset(&self) -> bool {
        self.offset() != 0.0
    }

    pub fn spelling(&self) -> Option<&str> {
        self.detail.as_ref()?.spelling.as_deref()
    }

    /// Whether this is plain one, however it is spelled. `rad` and `%` are not.
    pub fn is_one(&self) -> bool {
        self.dimension.is_one() && self.scale() == Scale::ONE && !self.has_offset()
    }

    /// A product has no offset or spelling, unless one factor is plain one.
    pub fn mul(&self, other: &Self) -> Result<Self, Overflow> {
        if other.is_one() {
            Ok(self.clone())
        } else if self.is_one() {
            Ok(other.clone())
        } else {
            Ok(Self::new(
                self.dimension.mul(&other.dimension)?,
                self.scale().mul(other.scale()),
            ))
        }
    }

    pub fn div(&self, other: &Self) -> Result<Self, Overflow> {
        if other.is_one() {
            return Ok(self.clone());
        }
        Ok(Self::new(
            self.dimension.div(&other.dimension)?,
            self.scale().div(other.scale()),
        ))
    }

    pub fn pow(&self, exponent: Exponent) -> Result<Self, Overflow> {
        if exponent.numer() == exponent.denom() {
            return Ok(self.clone());
        }
        Ok(Self::new(
            self.dimension.pow(exponent)?,
            self.scale().pow(exponent),
        ))
    }

    /// Whether a value can be converted between the two. Radians are ignored.
    pub fn same_dimension(&self, other: &Self) -> bool {
        self.dimension.eq_ignoring_radians(&other.dimension)
    }

    pub fn same_scale(&self, other: &Self) -> bool {
        self.scale().approx_eq(other.scale())
    }

    pub fn same_offset(&self, other: &Self) -> bool {
        (self.offset() - other.offset()).abs()
            <= 1e-9 * self.offset().abs().max(other.offset().abs())
    }

    /// Whether a value can be copied between the two: same dimension, scale and zero point.
    pub fn equivalent(&self, other: &Self) -> bool {
        self.same_dimension(other) && self.same_scale(other) && self.same_offset(other)
    }

    /// Whether one counts cycles (`Hz`, `kHz`) and the other radians (`rad/s`), in either order.
    /// `1/s` may be either, so it clashes with neither.
    pub fn radian_clash(&self, other: &Self) -> bool {
        let clash = |cycles: &Self, angular: &Self| {
            *cycles.dimension.radians().numer() == 0
                && *angular.dimension.radians().numer() > 0
                && cycles.spelling().is_some_and(is_hertz)
        };
        (clash(self, other) || clash(other, self)) && self.same_dimension(other)
    }

    /// The unit without its spelling: `kg.m2/s2`, `km/h`, `degC`.
    ///
    /// This is in Modelica's grammar unless no symbols give the scale or the offset. Then a number
    /// leads or trails: `0.3048 m`, `K + 100`.
    pub fn base_form(&self) -> String {
        spell::base_form(self)
    }
}

fn is_hertz(spelling: &str) -> bool {
    let name = spelling
        .trim_matches(['[', ']', '(', ')', ' '])
        .to_lowercase();
    name.chars().all(char::is_alphabetic) && (name.ends_with("hz") || name.ends_with("hertz"))
}

impl From<Dimension> for Unit {
    fn from(dimension: Dimension) -> Self {
        Self::new(dimension, Scale::ONE)
    }
}

impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        self.dimension == other.dimension
            && self.scale() == other.scale()
            && self.offset().to_bits() == other.offset().to_bits()
            && self.spelling() == other.spelling()
    }
}

impl Eq for Unit {}

impl Hash for Unit {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (
            &self.dimension,
            self.scale(),
            self.offset().to_bits(),
            self.spelling(),
        )
            .hash(state);
    }
}

/// The spelling, or else [`Unit::base_form`].
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.spelling() {
            Some(spelling) => f.pad(spelling),
            None => f.pad(&self.base_form()),
        }
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{self} ({} {} + {})",
            self.scale(),
            self.dimension,
            self.offset()
        )
    }
}
