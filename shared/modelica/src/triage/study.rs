//! For one instance: which change to one place would clear which conflicts, and open none.
//!
//! Units are linear in their exponents. The solver traces each comparison back to the marks that
//! it depends on, so one more solution answers this for every place at once.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unitcheck_frontend::tree::Instance;
use unitcheck_report::Span;
use unitcheck_solver::{Problem, Trace};
use unitcheck_syntax::ast::Range;
use unitcheck_units::{Dimension, Exponent, Unit};

use super::numbers;
use crate::constrain::{Mark, Part, Statement};
use crate::site::{Conflict, Site};
use crate::solve::Traced;

/// A comparison whose dimensions differ, or whose scales do for want of a factor.
pub(super) struct Clash {
    pub conflict: Conflict,
    /// The left side over the right one.
    pub gap: Unit,
    pub trace: Trace,
}

/// A change to the unit at one mark that opens no conflict.
pub(super) struct Cure<'s> {
    /// What the unit is multiplied by.
    pub factor: Unit,
    /// The clashes that it clears.
    pub clears: &'s [usize],
}

pub(super) struct Study<'a> {
    pub root: &'a Instance<'a>,
    pub statements: Vec<Statement<'a>>,
    pub marks: Vec<Mark<'a>>,
    pub clashes: Vec<Clash>,
    /// For each comparison that holds, the quotient of its sides.
    pub agreements: Vec<Trace>,
    /// For each mark, those of the expressions directly inside it.
    pub children: Vec<Vec<usize>>,
    /// For each mark, how many agreements depend on it.
    pub support: Vec<usize>,
    /// The same without those that hold whatever unit their numbers have.
    pub firm_support: Vec<usize>,
    /// For each mark, how many clashes depend on it.
    pub shaken: Vec<usize>,
    /// Some chains of equations were too long to be traced.
    pub is_cut: bool,
    cleared: FxHashMap<Change, Vec<usize>>,
    /// By the address of a statement's text.
    by_place: FxHashMap<usize, Vec<usize>>,
    /// The marks of each statement's expressions, by the same.
    written: BTreeMap<usize, Vec<usize>>,
}

impl<'a> Study<'a> {
    pub fn new(root: &'a Instance<'a>, traced: Traced<'a>) -> Self {
        let count = traced.marks.len();
        let mut study = Self {
            root,
            statements: traced.statements,
            marks: traced.marks,
            clashes: traced.conflicts.into_iter().filter_map(clash).collect(),
            children: vec![Vec::new(); count],
            support: vec![0; count],
            firm_support: vec![0; count],
            is_cut: traced.agreements.iter().any(Trace::is_cut),
            agreements: traced.agreements,
            cleared: FxHashMap::default(),
            by_place: FxHashMap::default(),
            written: BTreeMap::new(),
            shaken: vec![0; count],
        };
        for mark in 0..count {
            if let Some(parent) = study.part(mark).and_then(|part| part.parent) {
                study.children[parent].push(mark);
            }
        }
        let places: Vec<_> = study
            .statements
            .iter()
            .map(|own| address(&own.position.span()))
            .collect();
        study.written = places.iter().map(|&place| (place, Vec::new())).collect();
        for (mark, own) in study.marks.iter().enumerate() {
            if let Mark::Part(part) = own {
                study
                    .written
                    .entry(places[part.statement])
                    .or_default()
                    .push(mark);
            }
        }
        let has_number = |mark| numbers::has_coefficient(&study, mark);
        let has_number: Vec<_> = (0..count).map(has_number).collect();
        for agreement in &study.agreements {
            let marks = || agreement.marks().iter().map(|&(mark, _)| mark as usize);
            let is_firm = marks().filter(|&mark| has_number[mark]).count() < 2;
            for mark in marks() {
                study.support[mark] += 1;
                study.firm_support[mark] += usize::from(is_firm);
            }
        }
        for (at, clash) in study.clashes.iter().enumerate() {
            study.is_cut |= clash.trace.is_cut();
            let sites = [Some(&clash.conflict.site), clash.conflict.earlier.as_ref()];
            for site in sites.into_iter().flatten() {
                let own = study.by_place.entry(address(&site.span)).or_default();
                own.extend((own.last() != Some(&at)).then_some(at));
            }
            for &(mark, exponent) in clash.trace.marks() {
                study.shaken[mark as usize] += 1;
                if study.support[mark as usize] == 0
                    && let Some(factor) = clash.factor(exponent)
                {
                    let key = change(mark as usize, &factor);
                    study.cleared.entry(key).or_default().push(at);
                }
            }
        }
        study
    }

    pub fn part(&self, mark: usize) -> Option<&Part<'a>> {
        match &self.marks[mark] {
            Mark::Part(part) => Some(part),
            Mark::Declaration(_) => None,
        }
    }

    /// The expressions that a clash depends on, with their marks.
    pub fn parts<'s>(&'s self, clash: &'s Clash) -> impl Iterator<Item = (usize, &'s Part<'a>)> {
        clash
            .marks()
            .filter_map(|mark| Some((mark, self.part(mark)?)))
    }

    /// The expressions of the statement at `span`, with their marks.
    pub fn written_in(&self, span: &Span) -> impl Iterator<Item = (usize, &Part<'a>)> {
        let marks = self
            .written
            .get(&self.statement_at(span))
            .into_iter()
            .flatten();
        marks.filter_map(|&mark| Some((mark, self.part(mark)?)))
    }

    pub fn unit(&self, mark: usize) -> Option<&Unit> {
        let term = self.part(mark)?.term.as_ref()?;
        term.is_known().then_some(&term.unit)
    }

    /// The clashes of a conflict's statement, or else those that pass through it. Its own is first.
    pub fn clashes_of(&self, conflict: &Conflict) -> Vec<usize> {
        let place = self.statement_at(&conflict.site.span);
        let mut found = self.by_place.get(&place).cloned().unwrap_or_default();
        if found.is_empty() {
            let own = self.written.get(&place).map_or(&[][..], Vec::as_slice);
            let passes = |clash: &Clash| clash.marks().any(|mark| own.binary_search(&mark).is_ok());
            found.extend((0..self.clashes.len()).filter(|&at| passes(&self.clashes[at])));
        }
        let is_of_dimensions = |conflict: &Conflict| conflict.problem == Problem::Dimension;
        found.retain(|&at| {
            is_of_dimensions(&self.clashes[at].conflict) == is_of_dimensions(conflict)
        });
        found.sort_by_key(|&at| sides(&self.clashes[at].conflict) != sides(conflict));
        found
    }

    /// The address of the statement that holds `span`. A second finding stands on one of its terms.
    fn statement_at(&self, span: &Span) -> usize {
        let mut before = self.written.range(..=address(span));
        before.next_back().map_or(0, |(&place, _)| place)
    }

    /// Whether one change clears all of these.
    pub fn have_one_cure(&self, clashes: &[usize]) -> bool {
        let mut marks = self.clashes[clashes[0]].marks();
        marks.any(|mark| {
            self.cure(mark, clashes[0])
                .is_some_and(|cure| cure.clears_all(clashes))
        })
    }

    pub fn has_own_clash(&self, conflict: &Conflict) -> bool {
        let own = self.clashes_of(conflict).into_iter().next();
        own.is_some_and(|at| sides(&self.clashes[at].conflict) == sides(conflict))
    }

    /// The change at `mark` that clears the clash `at`, unless an agreement depends on the mark.
    pub fn cure(&self, mark: usize, at: usize) -> Option<Cure<'_>> {
        let factor = self.clashes[at].factor_at(mark)?;
        let clears = self.cleared.get(&change(mark, &factor))?;
        Some(Cure { factor, clears })
    }

    /// In how many statements these clashes close, counted up to a few.
    pub fn places(&self, clashes: &[usize]) -> usize {
        let spans = clashes
            .iter()
            .map(|&at| &self.clashes[at].conflict.site.span);
        let mut spans: Vec<_> = spans.take(64).map(address).collect();
        spans.sort_unstable();
        spans.dedup();
        spans.len()
    }
}

impl Cure<'_> {
    pub fn clears_all(&self, clashes: &[usize]) -> bool {
        clashes
            .iter()
            .all(|at| self.clears.binary_search(at).is_ok())
    }
}

impl Clash {
    /// Where its two sides stand.
    pub fn compared(&self) -> &Site {
        self.conflict
            .earlier
            .as_ref()
            .unwrap_or(&self.conflict.site)
    }

    pub fn marks(&self) -> impl Iterator<Item = usize> {
        self.trace.marks().iter().map(|&(mark, _)| mark as usize)
    }

    /// What the unit at `mark` must be multiplied by, for the sides to agree.
    pub fn factor_at(&self, mark: usize) -> Option<Unit> {
        self.factor(self.trace.exponent(mark)?)
    }

    fn factor(&self, exponent: f32) -> Option<Unit> {
        let twelfths = (exponent * 12.0).round();
        let is_exact = (exponent * 12.0 - twelfths).abs() < 1e-2 && twelfths.abs() < 1e4;
        let exponent =
            (is_exact && twelfths != 0.0).then(|| Exponent::new(-12, twelfths as i32))?;
        self.gap.pow(exponent).ok()
    }
}

fn clash(conflict: Conflict) -> Option<Clash> {
    let Conflict { left, right, .. } = &conflict;
    let gap = without_radians(&left.unit.div(&right.unit).ok()?);
    let is_clash = match conflict.problem {
        Problem::Scale(check) => check.claimed.factor == 1.0,
        problem => problem == Problem::Dimension,
    };
    let trace = left.trace.over(&right.trace);
    is_clash.then_some(Clash {
        gap,
        trace,
        conflict,
    })
}

pub(super) fn without_radians(unit: &Unit) -> Unit {
    Unit::new(unit.dimension().without_radians(), unit.scale())
}

/// A mark, and the dimension and the scale of its factor.
type Change = (usize, Dimension, i64);

fn change(mark: usize, factor: &Unit) -> Change {
    let scale = (factor.scale().to_f64().ln() * 1e6).round() as i64;
    (mark, factor.dimension().clone(), scale)
}

/// What is compared.
fn sides(conflict: &Conflict) -> [Option<Range>; 2] {
    let site = conflict.earlier.as_ref().unwrap_or(&conflict.site);
    site.sides.each_ref().map(|side| side.range())
}

fn address(span: &Span) -> usize {
    span.text().as_ptr().addr()
}
