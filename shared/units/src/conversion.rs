//! Conversions between units, and the one check of a claimed factor and offset.

use crate::{Unit, format_number};

/// Up to this relative error a number is right.
const RIGHT: f64 = 1e-6;
/// Up to this relative error a number is rounded.
const ROUNDED: f64 = 1e-2;

/// `to = factor * from + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    pub factor: f64,
    pub offset: f64,
}

impl Conversion {
    pub const IDENTITY: Self = Self::new(1.0, 0.0);

    pub const fn new(factor: f64, offset: f64) -> Self {
        Self { factor, offset }
    }

    /// `None` if the dimensions differ. Radians are ignored.
    pub fn between(from: &Unit, to: &Unit) -> Option<Self> {
        let offset = if from.same_offset(to) {
            0.0
        } else {
            without_noise((from.offset() - to.offset()) / to.scale().to_f64())
        };
        from.same_dimension(to)
            .then(|| Self::new(from.scale().div(to.scale()).to_f64(), offset))
    }

    /// From `unit` to its bases, as in FMI's `BaseUnit`.
    pub fn to_base(unit: &Unit) -> Self {
        Self::new(unit.scale().to_f64(), unit.offset())
    }

    pub fn apply(self, value: f64) -> f64 {
        self.factor * value + self.offset
    }

    pub fn inverse(self) -> Self {
        Self::new(1.0 / self.factor, 0.0 - self.offset / self.factor)
    }

    /// This conversion, followed by `next`.
    pub fn then(self, next: Self) -> Self {
        Self::new(next.factor * self.factor, next.apply(self.offset))
    }

    /// The conversion of differences.
    pub fn without_offset(self) -> Self {
        Self::new(self.factor, 0.0)
    }

    pub fn is_identity(self) -> bool {
        Self::IDENTITY.check(self).finding == Accuracy::Right
    }

    /// Judges `claimed`, taking `self` as the truth.
    pub fn check(self, claimed: Self) -> ConversionCheck {
        ConversionCheck {
            finding: self.judge(claimed),
            right: self,
            claimed,
        }
    }

    /// Judges a claimed factor alone.
    pub fn check_factor(self, claimed: f64) -> ConversionCheck {
        self.without_offset().check(Self::new(claimed, 0.0))
    }

    fn judge(self, claimed: Self) -> Accuracy {
        let factor_error = relative_error(claimed.factor, self.factor);
        if factor_error > ROUNDED {
            return self.judge_wrong_factor(claimed.factor);
        }
        let error = factor_error.max(self.offset_error(claimed.offset));
        if error <= RIGHT {
            Accuracy::Right
        } else if error <= ROUNDED {
            Accuracy::Rounded
        } else if claimed.offset == 0.0 {
            Accuracy::OffsetMissing
        } else if self.offset_error(-claimed.offset) <= ROUNDED {
            Accuracy::OffsetSign
        } else {
            Accuracy::WrongOffset
        }
    }

    fn judge_wrong_factor(self, claimed: f64) -> Accuracy {
        let ratio = claimed / self.factor;
        let ten = ratio.log10().round();
        if relative_error(claimed, 1.0 / self.factor) <= ROUNDED {
            Accuracy::Inverted
        } else if ten.is_finite() && relative_error(ratio, 10f64.powf(ten)) <= ROUNDED {
            Accuracy::PowerOfTen(ten as i32)
        } else {
            Accuracy::WrongFactor
        }
    }

    /// Where the right offset is zero, the error is measured against the smaller of the units.
    fn offset_error(self, claimed: f64) -> f64 {
        if self.offset == 0.0 && claimed.is_finite() {
            (claimed / self.factor.abs().min(1.0)).abs()
        } else {
            relative_error(claimed, self.offset)
        }
    }
}

impl Unit {
    /// Whether it is written in revolutions.
    pub fn names_turns(&self) -> bool {
        self.spelling()
            .is_some_and(|text| text.contains("rev") || text.contains("rpm"))
    }

    /// The factor to `to`, for a message. A side without radians may count turns, and `Hz` does.
    pub fn factor_words(&self, to: &Self) -> Option<String> {
        let in_radians = Conversion::between(self, to)?.factor;
        let turns = (to.dimension().radians() - self.dimension().radians()).to_integer();
        let [in_radians, in_turns] =
            [in_radians, in_radians * std::f64::consts::TAU.powi(turns)].map(format_number);
        Some(if self.radian_clash(to) {
            in_turns
        } else if turns != 0 && (self.names_turns() || to.names_turns()) {
            format!("{in_radians} (or {in_turns}, if a turn counts as 1)")
        } else {
            in_radians
        })
    }
}

/// Subtracting two zero points loses digits: 32 degrees Fahrenheit come out as 31.99999999999994.
fn without_noise(offset: f64) -> f64 {
    let rounded = format!("{offset:.8e}").parse().unwrap_or(offset);
    if relative_error(rounded, offset) < 1e-13 {
        rounded
    } else {
        offset
    }
}

fn relative_error(claimed: f64, right: f64) -> f64 {
    let error = if claimed == right {
        0.0
    } else {
        ((claimed - right) / right).abs()
    };
    if error.is_nan() { f64::INFINITY } else { error }
}

/// How a claimed conversion relates to the right one. Nearer misses sort first, so that the
/// minimum over the readings of a name is the most charitable one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Accuracy {
    /// Within 1e-6, relatively.
    Right,
    /// Off by more than 1e-6 and at most 1e-2.
    Rounded,
    OffsetMissing,
    OffsetSign,
    /// The factor is that of the opposite direction.
    Inverted,
    WrongOffset,
    /// The claimed factor is the right one times ten to this power.
    PowerOfTen(i32),
    WrongFactor,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConversionCheck {
    pub finding: Accuracy,
    pub right: Conversion,
    pub claimed: Conversion,
}

impl ConversionCheck {
    /// Neither right nor merely rounded.
    pub fn is_wrong(&self) -> bool {
        self.finding > Accuracy::Rounded
    }

    /// What is the matter, without the right value: "the factor is inverted".
    pub fn cause(&self) -> Option<String> {
        Some(match self.finding {
            Accuracy::Right => return None,
            Accuracy::Rounded if self.factor_is_right() => "the offset is rounded".to_owned(),
            Accuracy::Rounded => "the factor is rounded".to_owned(),
            Accuracy::OffsetMissing => "the offset is missing".to_owned(),
            Accuracy::OffsetSign => "the offset has the wrong sign".to_owned(),
            Accuracy::WrongOffset => "the offset is wrong".to_owned(),
            Accuracy::Inverted => "the factor is inverted".to_owned(),
            Accuracy::PowerOfTen(ten) => {
                let times = format_number(10f64.powi(ten.saturating_abs()));
                format!(
                    "the factor is {times} times too {}",
                    if ten > 0 { "large" } else { "small" }
                )
            }
            Accuracy::WrongFactor => "the factor is wrong".to_owned(),
        })
    }

    /// The cause and the right value: "the factor is inverted: write 3.6".
    pub fn help(&self) -> Option<String> {
        let cause = self.cause()?;
        let (factor, offset) = (
            format_number(self.right.factor),
            format_number(self.right.offset),
        );
        let offset_is_right = self.right.offset_error(self.claimed.offset) <= RIGHT;
        Some(match (self.factor_is_right(), offset_is_right) {
            (true, _) => format!("{cause}: write {offset}"),
            (false, true) => format!("{cause}: write {factor}"),
            (false, false) => format!("{cause}: write factor {factor} and offset {offset}"),
        })
    }

    fn factor_is_right(&self) -> bool {
        relative_error(self.claimed.factor, self.right.factor) <= RIGHT
    }
}
