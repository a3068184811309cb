//! The size of a unit relative to its bases.

use std::f64::consts::PI;
use std::fmt;

use num_rational::Ratio;
use num_traits::{CheckedMul, checked_pow};

use crate::{Exponent, format_number};

/// Scales that are closer than this, relatively, are the same but for floating-point error.
const TOLERANCE: f64 = 1e-9;
/// A float with at most this many digits is taken as the decimal that it was written as.
const EXACT_DIGITS: usize = 12;

/// A positive number: a rational times powers of ten and pi where that is possible, else a float.
///
/// `==` compares representations, which suits interning. [`Scale::approx_eq`] compares values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scale(Repr);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Repr {
    /// In lowest terms; ten does not divide `numer`, and neither 2 nor 5 divides `denom`.
    Exact {
        numer: u64,
        denom: u64,
        ten: i32,
        pi: i16,
    },
    /// `f64::from_bits(bits)` times a power of ten, which is zero unless the float would overflow.
    Float { bits: u64, ten: i32 },
}

impl Scale {
    pub const ONE: Self = Self::power_of_ten(0);
    pub const PI: Self = Self(Repr::Exact {
        numer: 1,
        denom: 1,
        ten: 0,
        pi: 1,
    });

    pub const fn power_of_ten(ten: i32) -> Self {
        Self(Repr::Exact {
            numer: 1,
            denom: 1,
            ten,
            pi: 0,
        })
    }

    /// `None` unless the value is positive and finite. Short decimals such as 0.3048 become exact.
    pub fn from_f64(value: f64) -> Option<Self> {
        if value == 1.0 {
            return Some(Self::ONE);
        }
        (value > 0.0 && value.is_finite())
            .then(|| Self::decimal(value).unwrap_or(Self::float(value, 0)))
    }

    fn decimal(value: f64) -> Option<Self> {
        let text = format!("{value:e}");
        let (mantissa, ten) = text.split_once('e')?;
        let digits = mantissa.replace('.', "");
        if digits.len() > EXACT_DIGITS {
            return None;
        }
        let ten = ten.parse::<i32>().ok()? + 1 - digits.len() as i32;
        Self::exact(Ratio::from_integer(digits.parse().ok()?), ten, 0)
    }

    fn exact(ratio: Ratio<u64>, mut ten: i32, pi: i16) -> Option<Self> {
        let (mut numer, mut denom) = ratio.into_raw();
        for (prime, complement) in [(2, 5), (5, 2)] {
            while denom.is_multiple_of(prime) {
                (numer, denom, ten) = (
                    numer.checked_mul(complement)?,
                    denom / prime,
                    ten.checked_sub(1)?,
                );
            }
        }
        while numer.is_multiple_of(10) {
            (numer, ten) = (numer / 10, ten.checked_add(1)?);
        }
        Some(Self(Repr::Exact {
            numer,
            denom,
            ten,
            pi,
        }))
    }

    fn float(mantissa: f64, ten: i32) -> Self {
        let log = mantissa.log10() + f64::from(ten);
        if log.abs() < 100.0 && ten.unsigned_abs() < 300 {
            Self(Repr::Float {
                bits: times_power_of_ten(mantissa, ten).to_bits(),
                ten: 0,
            })
        } else {
            Self::from_log10(log)
        }
    }

    fn from_log10(log: f64) -> Self {
        let ten = if log.abs() < 100.0 { 0.0 } else { log.floor() };
        Self(Repr::Float {
            bits: 10f64.powf(log - ten).to_bits(),
            ten: ten as i32,
        })
    }

    /// A mantissa that is far from overflow, and a power of ten.
    fn parts(self) -> (f64, i32) {
        match self.0 {
            Repr::Exact {
                numer,
                denom,
                ten,
                pi,
            } => (numer as f64 * PI.powi(pi.into()) / denom as f64, ten),
            Repr::Float { bits, ten } => (f64::from_bits(bits), ten),
        }
    }

    /// Infinite or zero where the value is beyond a float's range.
    pub fn to_f64(self) -> f64 {
        let (mantissa, ten) = self.parts();
        times_power_of_ten(mantissa, ten)
    }

    pub fn log10(self) -> f64 {
        let (mantissa, ten) = self.parts();
        mantissa.log10() + f64::from(ten)
    }

    pub fn is_exact(self) -> bool {
        matches!(self.0, Repr::Exact { .. })
    }

    /// Whether the value is 1, but for floating-point error.
    pub fn is_one(self) -> bool {
        self == Self::ONE || (self.to_f64() - 1.0).abs() <= TOLERANCE
    }

    /// Whether the values are the same, but for floating-point error.
    pub fn approx_eq(self, other: Self) -> bool {
        self == other || self.div(other).is_one()
    }

    #[inline]
    #[expect(
        clippy::should_implement_trait,
        reason = "reads like the checked methods of `Unit`"
    )]
    pub fn mul(self, other: Self) -> Self {
        if other == Self::ONE {
            self
        } else if self == Self::ONE {
            other
        } else {
            self.exact_product(other).unwrap_or_else(|| {
                let ((a, a_ten), (b, b_ten)) = (self.parts(), other.parts());
                Self::float(a * b, a_ten.saturating_add(b_ten)).snapped()
            })
        }
    }

    #[inline]
    #[expect(
        clippy::should_implement_trait,
        reason = "reads like the checked methods of `Unit`"
    )]
    pub fn div(self, other: Self) -> Self {
        if self == other {
            Self::ONE
        } else {
            self.mul(other.pow(Exponent::new_raw(-1, 1)))
        }
    }

    #[inline]
    pub fn pow(self, exponent: Exponent) -> Self {
        if self == Self::ONE || *exponent.numer() == 0 {
            return Self::ONE;
        }
        self.exact_power(exponent).unwrap_or_else(|| {
            let exponent = f64::from(*exponent.numer()) / f64::from(*exponent.denom());
            let log = self.log10();
            if log.abs().max((log * exponent).abs()) < 100.0 {
                Self::float(self.to_f64().powf(exponent), 0).snapped()
            } else {
                Self::from_log10(log * exponent)
            }
        })
    }

    /// Returns to exact arithmetic at a power of ten, as after squaring the root of a millimetre.
    fn snapped(self) -> Self {
        let log = self.log10();
        if log.abs() < 100.0 && (log - log.round()).abs() < 1e-14 {
            Self::power_of_ten(log.round() as i32)
        } else {
            self
        }
    }

    fn exact_parts(self) -> Option<(Ratio<u64>, i32, i16)> {
        match self.0 {
            Repr::Exact {
                numer,
                denom,
                ten,
                pi,
            } => Some((Ratio::new_raw(numer, denom), ten, pi)),
            Repr::Float { .. } => None,
        }
    }

    fn exact_product(self, other: Self) -> Option<Self> {
        let ((a, a_ten, a_pi), (b, b_ten, b_pi)) = (self.exact_parts()?, other.exact_parts()?);
        Self::exact(
            a.checked_mul(&b)?,
            a_ten.checked_add(b_ten)?,
            power_of_pi((a_pi + b_pi).into())?,
        )
    }

    fn exact_power(self, exponent: Exponent) -> Option<Self> {
        let (ratio, ten, pi) = self.exact_parts()?;
        let (times, root) = exponent.into_raw();
        let scaled = |power: i32| {
            power
                .checked_mul(times)
                .filter(|_| power % root == 0)
                .map(|power| power / root)
        };
        let raised =
            |whole: &u64| checked_pow(exact_root(*whole, root)?, times.unsigned_abs() as usize);
        let ratio = Ratio::new_raw(raised(ratio.numer())?, raised(ratio.denom())?);
        let ratio = if times < 0 { ratio.recip() } else { ratio };
        Self::exact(ratio, scaled(ten)?, power_of_pi(scaled(pi.into())?)?)
    }
}

/// Bounded, so that the mantissa of an exact scale is far from overflow.
fn power_of_pi(power: i32) -> Option<i16> {
    (power.unsigned_abs() <= 64).then_some(power as i16)
}

fn exact_root(whole: u64, root: i32) -> Option<u64> {
    if root == 1 {
        return Some(whole);
    }
    let guess = (whole as f64).powf(1.0 / f64::from(root)).round() as u64;
    (guess.checked_pow(root.unsigned_abs()) == Some(whole)).then_some(guess)
}

/// Divides for negative powers, since 1e-3 is not exact and 1e3 is.
fn times_power_of_ten(mantissa: f64, ten: i32) -> f64 {
    match ten {
        0.. => mantissa * 10f64.powi(ten),
        _ => mantissa / 10f64.powi(ten.saturating_neg()),
    }
}

impl Default for Scale {
    fn default() -> Self {
        Self::ONE
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log = self.log10();
        if log.abs() < 300.0 {
            f.pad(&format_number(self.to_f64()))
        } else {
            write!(
                f,
                "{}e{}",
                format_number(10f64.powf(log - log.floor())),
                log.floor()
            )
        }
    }
}

impl fmt::Debug for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
