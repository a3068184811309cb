//! Weighs the evidence on one conflict between dimensions.

use unitcheck_frontend::tree::{Attribute, Tree};
use unitcheck_report::{Fix, Triage};
use unitcheck_syntax::ast::{ExprKind, Variability};

use super::edits::{Mend, Slip};
use super::excuses::excuse;
use super::familiar;
use super::fellows::{self, Fellows};
use super::idioms::{self, Idiom};
use super::neighbours::Neighbours;
use super::numbers::{self, Numbers};
use super::study::Study;
use super::suspects::Suspect;
use crate::constrain::{Kind, Mark, Part};
use crate::site::{Conflict, Side};

/// With conflicts in so many statements, a class's declarations prove little.
const CROWDED: usize = 5;
/// So many products with numbers make a formula a fit.
const COEFFICIENTS: usize = 2;

/// The likeliest explanation of a conflict, if no declaration is to blame.
pub(super) enum Cause {
    /// The edits that would fit, the likeliest first.
    Slip(Vec<Mend>),
    /// Nothing excuses it, and no one edit stands out.
    Contradiction,
    /// A wrong factor or zero point.
    Conversion(Option<Fix>),
    /// A value that only scales the solver's errors.
    Nominal,
    /// The finding says all there is to say.
    Worded(Triage),
    /// A variable is passed on under its own name, and is declared differently at the two ends.
    Namesake,
    /// A ratio is compared with a limit that is declared as the quantity itself.
    RelativeLimit,
    Fellows(Fellows),
    /// A component's own equations take a variable without a unit for a plain number.
    Generic,
    /// Its declarations conflict in many ways.
    Tangle,
    Numbers(Numbers),
    /// The logarithm or an odd power of a quantity, or a function in a fit.
    Fit,
    /// `time` as a plain number.
    Ramp,
    /// It rests on what a function's body implies, which is less sure than a declaration.
    Signature,
    Idiom(Idiom),
}

pub(super) struct Evidence<'s, 'a> {
    pub study: &'s Study<'a>,
    pub neighbours: &'s Neighbours<'a>,
    pub tree: &'s Tree<'a>,
    pub conflict: &'s Conflict,
    /// Never empty.
    pub clashes: &'s [usize],
    pub mends: &'s [Mend],
}

/// The clashes of a conflict's statement that say what it is, one that nothing excuses first.
pub(super) fn telling_clashes(study: &Study<'_>, conflict: &Conflict) -> Vec<usize> {
    let mut all = study.clashes_of(conflict);
    let is_excused = |&at: &usize| excuse(study, &study.clashes[at]).is_some();
    let Some(own) = all.first().copied() else {
        return all;
    };
    if study.have_one_cure(&all) {
        all.sort_by_cached_key(is_excused);
    } else if is_excused(&own) {
        all.truncate(1);
    } else {
        all.retain(|at| !is_excused(at));
    }
    all
}

/// For a conflict that the second solution does not meet, such as one between buses.
pub(super) fn without_evidence(conflict: &Conflict) -> Cause {
    match conflict.left.factors.may_convert() || conflict.right.factors.may_convert() {
        true => Cause::Fit,
        false if conflict.tentative => Cause::Signature,
        false => Cause::Contradiction,
    }
}

impl<'a> Evidence<'_, 'a> {
    pub fn cause(&self) -> Cause {
        let (study, clash) = (self.study, &self.study.clashes[self.clashes[0]]);
        let is_inverted = |mend: &Mend| mend.is_here && mend.slip == Slip::Inverted;
        let is_near = |mend: &Mend| mend.is_here && mend.is_telling();
        match excuse(study, clash) {
            Some(Cause::Numbers(numbers)) => {
                let is_familiar = familiar::name(numbers.unit.dimension()).is_some();
                let slip = match numbers.are_round || numbers.are_far {
                    true => self.slip(|mend| is_near(mend) && mend.slip != Slip::WrongVariable),
                    false if is_familiar || self.has_coefficients_on_both_sides() => None,
                    false => self.slip(|mend| {
                        is_inverted(mend) || mend.is_here && mend.slip == Slip::WrongPower
                    }),
                };
                return slip.unwrap_or(Cause::Numbers(numbers));
            }
            Some(cause) => {
                // What a logarithm or an odd power can lack is a reference value to divide by.
                let is_missing = |mend: &Mend| {
                    is_near(mend)
                        && (mend.slip == Slip::MissingDivisor
                            || mend.slip == Slip::MissingFactor && !matches!(cause, Cause::Fit))
                };
                return self
                    .slip(|mend| is_inverted(mend) || is_missing(mend))
                    .unwrap_or(cause);
            }
            None => {}
        }
        if self.is_nominal() {
            return Cause::Nominal;
        }
        if self.is_relative_limit() {
            return Cause::RelativeLimit;
        }
        if self.is_namesake() {
            return Cause::Namesake;
        }
        if self.is_generic() {
            return Cause::Generic;
        }
        if let Some(idiom) = idioms::of_clash(study, self.neighbours, self.tree, clash) {
            return self.slip(is_inverted).unwrap_or(Cause::Idiom(idiom));
        }
        let otherwise = match self.conflict.tentative {
            true => Some(Cause::Signature),
            false if self.is_in_fit() => Some(Cause::Fit),
            false => (fellows::of(study, self.clashes[0]).map(Cause::Fellows))
                .or_else(|| self.is_tangled().then_some(Cause::Tangle))
                .or_else(|| numbers::in_sizing(study, clash).map(Cause::Numbers)),
        };
        match otherwise {
            Some(cause) => self
                .slip(|mend| is_near(mend) && mend.slip != Slip::WrongVariable)
                .unwrap_or(cause),
            None => self.likeliest_slip().unwrap_or(Cause::Contradiction),
        }
    }

    /// The declaration that explains the conflict better than `cause` does.
    pub fn culprit(&self, cause: &Cause, suspects: &[Suspect<'a>]) -> Option<usize> {
        let (by_edit, is_told) = match cause {
            Cause::Slip(mends) => (mends[0].places, mends[0].is_telling()),
            Cause::Contradiction
            | Cause::Namesake
            | Cause::RelativeLimit
            | Cause::Tangle
            | Cause::Signature => (1, false),
            _ => return None,
        };
        let sides = self.sides();
        let is_in = |kind: fn(&ExprKind) -> bool, part: &Part<'a>| {
            let parent = part.parent.and_then(|parent| self.study.part(parent));
            parent.is_some_and(|parent| kind(&parent.expr.kind))
        };
        // Whoever adds two terms takes them for alike, so no declaration is the likelier slip.
        let is_added = |part: &Option<&Part<'a>>| {
            part.is_some_and(|part| is_in(|kind| matches!(kind, ExprKind::Sum(_)), part))
        };
        let is_threshold = |own: &Suspect<'a>| {
            sides.iter().flatten().any(|part| {
                part.variable
                    .is_some_and(|variable| variable.is(own.variable))
                    && is_in(|kind| matches!(kind, ExprKind::Compare(..)), part)
            })
        };
        let strength = |own: &Suspect<'a>| {
            let is_familiar =
                own.needed.is_one() || familiar::name(own.needed.dimension()).is_some();
            let [against_declared, against_needed] =
                [&own.declared, &own.needed].map(|unit| own.is_described_against(unit));
            if own.places > by_edit {
                Some(2 + own.places)
            } else if by_edit > 1 || sides.iter().all(is_added) {
                None
            } else if own.needed.is_one() && is_threshold(own)
                || !is_told && against_declared && !against_needed
            {
                Some(2)
            } else {
                (!is_told && is_familiar && (own.needed.is_one() || !against_needed)).then_some(1)
            }
        };
        let rated = suspects
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(at, own)| Some((at, strength(own)?)));
        rated
            .max_by_key(|(_, strength)| *strength)
            .map(|(at, _)| at)
    }

    fn slip(&self, keep: impl Fn(&Mend) -> bool) -> Option<Cause> {
        let kept: Vec<_> = self
            .mends
            .iter()
            .filter(|mend| keep(mend))
            .cloned()
            .collect();
        (!kept.is_empty()).then_some(Cause::Slip(kept))
    }

    /// None is offered if it is one of many that fit by chance.
    fn likeliest_slip(&self) -> Option<Cause> {
        let best = self.mends.first()?;
        let has_rivals = self
            .mends
            .get(4)
            .is_some_and(|other| other.weight >= best.weight - 0.5);
        let stands_out = best.is_telling()
            || !has_rivals
                && (best.is_here || best.places > 1 || !self.conflict.site.is_connection);
        stands_out.then(|| Cause::Slip(self.mends.to_vec()))
    }

    /// The two expressions that the first clash compares, where they have a text.
    fn sides(&self) -> [Option<&Part<'a>>; 2] {
        let clash = &self.study.clashes[self.clashes[0]];
        clash.compared().sides.each_ref().map(|side| {
            let mut parts = self.study.parts(clash).map(|(_, part)| part);
            parts.find(|part| Some(part.expr.range) == side.range())
        })
    }

    /// Whether its statement has many coefficients, and another conflict that a number excuses;
    /// or has one, beside which the pure number of a conflicting term is likely a second.
    fn is_in_fit(&self) -> bool {
        let study = self.study;
        let others = study.clashes_of(self.conflict).into_iter();
        let mut others = others.filter(|at| !self.clashes.contains(at));
        let products = study.written_in(&self.conflict.site.span);
        let products: Vec<_> = products
            .filter(|(mark, _)| numbers::has_coefficient(study, *mark))
            .collect();
        let is_beside_coefficient = |(mark, term): (usize, &Part<'a>)| {
            numbers::is_multiple(study, mark)
                && term.parent.is_some()
                && products.iter().any(|(_, own)| own.parent == term.parent)
        };
        let mut terms = study.parts(&study.clashes[self.clashes[0]]);
        products.len() >= COEFFICIENTS && others.next().is_some()
            || terms.any(is_beside_coefficient)
    }

    /// As in a polynomial, whose terms differ in their powers on purpose.
    fn has_coefficients_on_both_sides(&self) -> bool {
        let (study, clash) = (self.study, &self.study.clashes[self.clashes[0]]);
        clash.compared().sides.iter().all(|side| {
            study.parts(clash).any(|(mark, part)| {
                Some(part.expr.range) == side.range() && numbers::has_coefficient(study, mark)
            })
        })
    }

    /// As in `compare(x=T)`, where the equations of `compare` add `x` to a ratio.
    fn is_generic(&self) -> bool {
        let (study, clash) = (self.study, &self.study.clashes[self.clashes[0]]);
        let span = &clash.conflict.site.span;
        let mut statements = study.written_in(span).map(|(_, part)| part.statement);
        let Some(Kind::Value(target, _)) = statements.next().map(|at| &study.statements[at].kind)
        else {
            return false;
        };
        let is_elsewhere = |(_, part): (usize, &Part<'a>)| {
            study.statements[part.statement].position.span() != *span
        };
        let sides = [&clash.conflict.left, &clash.conflict.right];
        target.depth > study.root.depth + 1
            && target.variability == Variability::Varying
            && self.tree.attribute(target, Attribute::Unit).is_none()
            && sides.iter().any(|side| side.unit.is_one())
            && !study.parts(clash).any(is_elsewhere)
    }

    fn is_nominal(&self) -> bool {
        let [_, value] = self.sides();
        value.is_some_and(|value| {
            matches!(
                self.study.statements[value.statement].kind,
                Kind::Attribute(_, Attribute::Nominal, _)
            )
        })
    }

    /// As in `abs(dp/p) < tolerance`, with a tolerance in `Pa`.
    fn is_relative_limit(&self) -> bool {
        let conflict = &self.study.clashes[self.clashes[0]].conflict;
        let is_limit = |part: &Part<'a>| {
            let parent = part.parent.and_then(|parent| self.study.part(parent));
            parent.is_some_and(|parent| matches!(parent.expr.kind, ExprKind::Compare(..)))
                && part
                    .variable
                    .is_some_and(|own| self.neighbours.writes(own).is_empty())
        };
        let is_ratio = |part: &Part<'a>| matches!(part.expr.kind, ExprKind::Product(_));
        let [left, right] = self.sides();
        left.is_some_and(is_ratio) && conflict.left.unit.is_one() && right.is_some_and(is_limit)
    }

    /// As in `pump(tau=tau)`, or `f(dp=dp)`.
    fn is_namesake(&self) -> bool {
        let ([_, value], clash) = (self.sides(), &self.study.clashes[self.clashes[0]]);
        let Some(name) = value.and_then(|value| Some(&value.variable?.name)) else {
            return false;
        };
        match &clash.compared().sides[0] {
            Side::Variable(target) => target.rsplit('.').next() == Some(name),
            Side::Demand(input) => input.starts_with(&format!("the input `{name}`")),
            _ => false,
        }
    }

    /// Whether its class, or one of its declarations, has more conflicts than one edit explains.
    fn is_tangled(&self) -> bool {
        let study = self.study;
        let by_edit = self.mends.iter().map(|mend| mend.places).max().unwrap_or(0);
        let hard = (0..study.clashes.len().min(64))
            .filter(|&at| excuse(study, &study.clashes[at]).is_none());
        let hard: Vec<_> = hard.collect();
        let marks = study.clashes[self.clashes[0]].marks();
        let mut declarations =
            marks.filter(|&mark| matches!(study.marks[mark], Mark::Declaration(_)));
        let is_shaken = |mark: usize| {
            let through = hard
                .iter()
                .copied()
                .filter(|&at| study.clashes[at].factor_at(mark).is_some());
            let places = study.places(&through.collect::<Vec<_>>());
            places > by_edit.max(2) && places > study.support[mark]
        };
        by_edit < 2 && study.places(&hard) >= CROWDED + study.statements.len() / 50
            || declarations.any(is_shaken)
    }
}
