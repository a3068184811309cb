//! A known unit times powers of unknown ones.

use num_traits::{CheckedAdd, CheckedMul, One, ToPrimitive, Zero};
use smallvec::{SmallVec, smallvec};
use unitcheck_units::{Exponent, MAX_EXPONENT, Overflow, Unit};

use crate::{Derivation, Factors, Step, Trace};

/// An unknown unit. The caller numbers them; no result depends on the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var(pub u32);

#[derive(Clone, Debug)]
pub struct Term<S> {
    pub unit: Unit,
    /// Each unknown once, in order of appearance, with an exponent that is not zero.
    pub unknowns: SmallVec<[(Var, Exponent); 1]>,
    pub factors: Factors,
    /// The value is an unchanged copy, so that its zero point and its cycles or radians count.
    pub plain: bool,
    /// Propagation alone would not have found this.
    pub eliminated: bool,
    /// This rests on a tentative constraint.
    pub tentative: bool,
    pub derivation: Derivation<S>,
    pub trace: Trace,
}

impl<S: Clone> Term<S> {
    /// A unit that needs no explanation, such as the seconds of a derivative.
    pub fn of(unit: Unit) -> Self {
        Self {
            unit,
            unknowns: SmallVec::new(),
            factors: Factors::None,
            plain: false,
            eliminated: false,
            tentative: false,
            derivation: Derivation::EMPTY,
            trace: Trace::default(),
        }
    }

    /// A unit that is declared at `site`.
    pub fn given(unit: Unit, site: S) -> Self {
        let derivation = Derivation::EMPTY.then(Step::Given {
            site,
            unit: unit.clone(),
        });
        Self {
            plain: true,
            derivation,
            ..Self::of(unit)
        }
    }

    pub fn unknown(variable: Var) -> Self {
        Self {
            plain: true,
            unknowns: smallvec![(variable, Exponent::one())],
            ..Self::of(Unit::one())
        }
    }

    /// Its unit and its unknowns alone.
    pub fn bare(&self) -> Self {
        Self {
            unknowns: self.unknowns.clone(),
            ..Self::of(self.unit.clone())
        }
    }

    pub fn is_known(&self) -> bool {
        self.unknowns.is_empty()
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Var> + '_ {
        self.unknowns.iter().map(|&(variable, _)| variable)
    }

    /// The unknown, if the term is nothing else.
    pub fn as_unknown(&self) -> Option<Var> {
        match self.unknowns[..] {
            [(variable, exponent)]
                if exponent.is_one() && self.unit.is_one() && self.factors.is_none() =>
            {
                Some(variable)
            }
            _ => None,
        }
    }

    /// The same unit, for a value that was computed from this one.
    pub fn computed(mut self) -> Self {
        self.plain = false;
        self
    }

    pub fn times_factors(mut self, factors: &Factors) -> Self {
        self.factors = self.factors.times(factors);
        self.computed()
    }

    pub fn times(mut self, other: &Self) -> Result<Self, Overflow> {
        self.unit = self.unit.mul(&other.unit)?;
        for &(variable, exponent) in &other.unknowns {
            self.multiply_unknown(variable, exponent)?;
        }
        self.eliminated |= other.eliminated;
        self.tentative |= other.tentative;
        self.derivation = self.derivation.and(&other.derivation);
        self.trace = self.trace.times(&other.trace);
        Ok(self.times_factors(&other.factors))
    }

    pub fn over(self, other: &Self) -> Result<Self, Overflow> {
        self.times(&other.clone().pow(-Exponent::one())?)
    }

    pub fn pow(mut self, exponent: Exponent) -> Result<Self, Overflow> {
        if exponent.is_one() {
            return Ok(self);
        }
        self.unit = self.unit.pow(exponent)?;
        for (_, own) in &mut self.unknowns {
            *own = bounded(own.checked_mul(&exponent))?;
        }
        self.unknowns.retain(|(_, own)| !own.is_zero());
        self.trace = self.trace.pow(exponent);
        self.factors = self.factors.pow(exponent.to_f64().unwrap_or(f64::NAN));
        Ok(self.computed())
    }

    /// Puts a term in place of each unknown for which `value` has one.
    pub fn substitute(&self, mut value: impl FnMut(Var) -> Option<Self>) -> Result<Self, Overflow> {
        // Most terms are one variable as it stands.
        if let Some(variable) = self.as_unknown().filter(|_| self.is_bare()) {
            return Ok(match value(variable) {
                Some(term) if self.plain => term,
                Some(term) => term.computed(),
                None => self.clone(),
            });
        }
        let mut result = Self {
            unknowns: SmallVec::new(),
            unit: self.unit.clone(),
            factors: self.factors.clone(),
            derivation: self.derivation.clone(),
            trace: self.trace.clone(),
            ..*self
        };
        let mut plain = self.plain;
        for &(variable, exponent) in &self.unknowns {
            match value(variable) {
                Some(term) => {
                    plain &= term.plain;
                    // Multiplying by plain one would keep the wrong spelling of one.
                    let spelled =
                        (result.unit.is_one() && exponent.is_one()).then(|| term.unit.clone());
                    result = result.times(&term.pow(exponent)?)?;
                    result.unit = spelled.unwrap_or(result.unit);
                }
                None => result.multiply_unknown(variable, exponent)?,
            }
        }
        result.plain = plain;
        Ok(result)
    }

    /// It has no history.
    fn is_bare(&self) -> bool {
        self.derivation.is_empty() && self.trace.is_empty() && !self.eliminated && !self.tentative
    }

    /// The same term in other unknowns, which must differ as these do.
    pub fn renamed(&self, mut name: impl FnMut(Var) -> Var) -> Self {
        let mut renamed = self.clone();
        for (variable, exponent) in &mut renamed.unknowns {
            *variable = name(*variable);
            if exponent.is_one() && self.unit.is_one() {
                renamed.unit = Unit::one();
            }
        }
        renamed
    }

    fn multiply_unknown(&mut self, variable: Var, exponent: Exponent) -> Result<(), Overflow> {
        let Some(at) = self.unknowns().position(|own| own == variable) else {
            self.unknowns.push((variable, exponent));
            return Ok(());
        };
        // Combining exponents is what plain propagation cannot do.
        self.eliminated = true;
        self.unknowns[at].1 = bounded(self.unknowns[at].1.checked_add(&exponent))?;
        if self.unknowns[at].1.is_zero() {
            self.unknowns.remove(at);
        }
        Ok(())
    }

    /// Takes `variable` out of the term, and gives the exponent that it had.
    pub(crate) fn remove(&mut self, variable: Var) -> Exponent {
        let at = self.unknowns().position(|own| own == variable);
        at.map_or_else(Exponent::zero, |at| self.unknowns.remove(at).1)
    }
}

pub(crate) fn bounded(exponent: Option<Exponent>) -> Result<Exponent, Overflow> {
    let within = |exponent: &Exponent| {
        exponent.numer().unsigned_abs() <= MAX_EXPONENT.unsigned_abs()
            && *exponent.denom() <= MAX_EXPONENT
    };
    exponent.filter(within).ok_or(Overflow)
}
