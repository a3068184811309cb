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

    pub fn exponent(&self, mark: usize) -> Option<f32> {
        let marks = self.marks();
        let at = marks.binary_search_by_key(&mark, |&(own, _)| own as usize);
        Some(marks[at.ok()?].1)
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
        let (mut left, mut right) = (self.marks(), other.marks());
        let mut marks = Vec::with_capacity(left.len() + right.len() + 1);
        while let ([(a, own), ..], [(b, others), ..]) = (left, right) {
            let exponent = if a <= b { *own } else { 0.0 } + if b <= a { *others } else { 0.0 };
            if exponent.abs() > 1e-4 {
                marks.push((*a.min(b), exponent));
            }
            (left, right) = (&left[usize::from(a <= b)..], &right[usize::from(b <= a)..]);
        }
        marks.extend_from_slice(left);
        marks.extend_from_slice(right);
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
