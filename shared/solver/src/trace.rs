//! How a term depends on the places that it was made of.

use std::rc::Rc;

use unitcheck_units::Exponent;

/// A longer trace is cut, so that a long chain of equations stays linear.
const MAX_MARKS: usize = 512;
/// Stands for all that was cut.
const CUT: u32 = u32::MAX;

/// Marks with exponents: if the unit at a mark is multiplied by `u`, the term's unit is multiplied
/// by `u` to that power. It is empty, and costs nothing, unless the caller marks terms.
#[derive(Clone, Debug, Default)]
pub struct Trace(Option<Rc<Vec<(u32, f32)>>>);

impl Trace {
    pub fn of(mark: u32) -> Self {
        Self::new(vec![(mark, 1.0)])
    }

    fn new(marks: Vec<(u32, f32)>) -> Self {
        Self((!marks.is_empty()).then(|| Rc::new(marks)))
    }

    /// By rising mark, each once, and none with the exponent zero.
    pub fn marks(&self) -> &[(u32, f32)] {
        let all = self.all();
        &all[..all.len() - usize::from(self.is_cut())]
    }

    fn all(&self) -> &[(u32, f32)] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether marks are missing, or have wrong exponents.
    pub fn is_cut(&self) -> bool {
        self.all().last().is_some_and(|&(mark, _)| mark == CUT)
    }

    pub fn times(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self(self.0.as_ref().or(other.0.as_ref()).cloned());
        }
        let mut marks = [self.marks(), other.marks()].concat();
        marks.sort_by_key(|&(mark, _)| mark);
        marks.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            kept.1 += if is_same { later.1 } else { 0.0 };
            is_same
        });
        marks.retain(|(_, exponent)| exponent.abs() > 1e-4);
        let is_long = marks.len() > MAX_MARKS;
        if is_long {
            marks.clear();
        }
        marks.extend((is_long || self.is_cut() || other.is_cut()).then_some((CUT, 1.0)));
        Self::new(marks)
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.pow(Exponent::from(-1)))
    }

    pub(crate) fn pow(&self, exponent: Exponent) -> Self {
        if self.is_empty() {
            return Self(None);
        }
        let exponent = *exponent.numer() as f32 / *exponent.denom() as f32;
        let marks = self.all().iter().filter(|_| exponent != 0.0);
        Self::new(marks.map(|&(mark, own)| (mark, own * exponent)).collect())
    }
}
