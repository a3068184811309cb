//! What goes into the solver, and what it objects to.

use smallvec::SmallVec;
use unitcheck_units::Overflow;

use crate::{Problem, Term};

/// An array has a unit of its own only if all its elements share it, so three of these
/// relations act only once enough is known.
#[derive(Clone, Debug)]
pub(crate) enum Relation {
    /// `[a, b]`: the two are equal.
    Equal,
    /// `[whole, part]`: equal once the whole is known.
    Part,
    /// `[whole, parts @ ..]`: equal once the parts are known and agree.
    Parts,
    /// `[product, a, b]`: a matrix product, which holds once two of the three are known.
    MatrixProduct,
}

#[derive(Clone, Debug)]
pub struct Constraint<S> {
    pub(crate) relation: Relation,
    pub(crate) terms: Vec<Term<S>>,
    pub(crate) tentative: bool,
    pub site: S,
}

impl<S: Clone> Constraint<S> {
    fn new(relation: Relation, terms: Vec<Term<S>>, site: S) -> Self {
        Self {
            relation,
            terms,
            tentative: false,
            site,
        }
    }

    pub fn equal(left: Term<S>, right: Term<S>, site: S) -> Self {
        Self::new(Relation::Equal, vec![left, right], site)
    }

    /// An element or slice has its array's unit, if the array has one.
    pub fn part(whole: Term<S>, part: Term<S>, site: S) -> Self {
        Self::new(Relation::Part, vec![whole, part], site)
    }

    /// An array has its parts' unit, if they all have the same.
    pub fn parts(whole: Term<S>, parts: impl IntoIterator<Item = Term<S>>, site: S) -> Self {
        Self::new(
            Relation::Parts,
            std::iter::once(whole).chain(parts).collect(),
            site,
        )
    }

    pub fn matrix_product(product: Term<S>, left: Term<S>, right: Term<S>, site: S) -> Self {
        Self::new(Relation::MatrixProduct, vec![product, left, right], site)
    }

    /// Makes it wait until all others are solved, and marks whatever follows from it.
    pub fn tentative(mut self) -> Self {
        self.tentative = true;
        self
    }

    pub fn terms(&self) -> &[Term<S>] {
        &self.terms
    }

    pub fn map_terms(
        &self,
        change: impl FnMut(&Term<S>) -> Result<Term<S>, Overflow>,
    ) -> Result<Self, Overflow> {
        let terms = self.terms.iter().map(change).collect::<Result<_, _>>()?;
        Ok(Self {
            relation: self.relation.clone(),
            terms,
            tentative: self.tentative,
            site: self.site.clone(),
        })
    }
}

/// The terms of a constraint, with all that is solved put in.
pub(crate) type Resolved<S> = SmallVec<[Term<S>; 2]>;

impl Relation {
    /// The equation that holds now, if any.
    pub(crate) fn equation<S: Clone>(
        &self,
        terms: Resolved<S>,
    ) -> Result<Option<[Term<S>; 2]>, Overflow> {
        let known = |term: &&Term<S>| term.is_known();
        Ok(match (self, &terms[..]) {
            (Relation::Equal, _) => terms.into_inner().ok(),
            (Relation::Part, [whole, part]) if whole.is_known() => {
                Some([whole.clone(), part.clone()])
            }
            (Relation::Parts, [whole, first, rest @ ..]) => {
                let agrees = |part: &Term<S>| part.is_known() && part.unit.equivalent(&first.unit);
                (first.is_known() && rest.iter().all(agrees)).then(|| {
                    let mut shared = first.clone();
                    shared.plain &= rest.iter().all(|part| part.plain);
                    shared.tentative |= rest.iter().any(|part| part.tentative);
                    [whole.clone(), shared]
                })
            }
            (Relation::MatrixProduct, [product, left, right])
                if terms.iter().filter(known).count() >= 2 =>
            {
                Some([product.clone(), left.clone().times(right)?])
            }
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Conflict<S> {
    pub problem: Problem,
    /// The constraint that closed the conflict.
    pub site: S,
    /// The earlier constraint whose sides these are, if it is not the closing one.
    pub earlier: Option<S>,
    pub left: Term<S>,
    pub right: Term<S>,
    /// There would be no conflict without a tentative constraint.
    pub tentative: bool,
}
