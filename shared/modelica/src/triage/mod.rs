//! Says what a conflict most likely is, and what would mend it.
//!
//! The evidence is the smallest change that clears the conflict and opens no other: an edit to an
//! equation, another unit on a declaration, or a unit for a number. No name decides anything.

mod decide;
mod edits;
mod excuses;
mod familiar;
mod fellows;
mod idioms;
mod neighbours;
mod numbers;
mod origin;
mod scale;
mod study;
mod suspects;
mod words;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_frontend::tree::{ById, Class, Instance};
use unitcheck_report::{Span, Triage};
use unitcheck_solver::Problem;
use unitcheck_syntax::ast::Restriction;

use self::decide::{Cause, Evidence, telling_clashes};
use self::neighbours::Neighbours;
use self::origin::Origin;
use self::study::Study;
pub(crate) use self::suspects::{DeclarationKey, Reach};
use self::suspects::{Suspect, key};
pub(crate) use self::words::{Advice, Doubt, of_rule};
use crate::checker::Checker;
use crate::constrain::Mark;
use crate::explain::converted_already;
use crate::fault::{Content, Fault};
use crate::frame::Frame;
use crate::site::{Conflict, Side};
use crate::solve;

/// How many branches of an if-expression are searched for a conflict that parameters leave out.
const MAX_BRANCHES: usize = 8;

/// The declarations, and elements of them, on which an agreement in a class rests.
pub(crate) type Supported = Rc<FxHashSet<DeclarationKey>>;

/// What the evidence says about one conflict.
pub(crate) struct Assessment<'a> {
    cause: Cause,
    suspects: Vec<Suspect<'a>>,
    /// The index of the suspect that is likelier than `cause`, unless another class bears it out.
    culprit: Option<usize>,
    origin: Option<Origin>,
}

type Studied<'a> = Rc<(Study<'a>, Neighbours<'a>)>;

/// Assesses the faults of one class, and solves each instance that holds any once more.
pub(crate) struct Assessor<'a> {
    checker: &'a Checker<'a>,
    studies: FxHashMap<ById<'a, Instance<'a>>, Studied<'a>>,
}

impl<'a> Assessor<'a> {
    pub fn new(checker: &'a Checker<'a>) -> Self {
        let studies = FxHashMap::default();
        Self { checker, studies }
    }

    /// Parameters leave it out if `is_dormant`. `None` if it is no conflict.
    pub fn assess(&mut self, fault: &Fault<'a>, is_dormant: bool) -> Option<Assessment<'a>> {
        let (Content::Conflict(conflict), Some(root)) = (&fault.content, fault.root) else {
            return None;
        };
        let tree = self.checker.tree;
        let plain = |cause| Assessment {
            cause,
            suspects: Vec::new(),
            culprit: None,
            origin: None,
        };
        let is_pure_number = |side: &Side| matches!(side, Side::PureNumber(_));
        match conflict.problem {
            Problem::Overflow => return None,
            _ if conflict
                .earlier
                .iter()
                .chain([&conflict.site])
                .any(|site| site.sides.iter().any(is_pure_number)) =>
            {
                return Some(plain(Cause::Worded(Triage::Literal)));
            }
            Problem::Scale(_) if converted_already(conflict).is_some() => {
                return Some(plain(Cause::Worded(Triage::Declaration)));
            }
            Problem::Dimension | Problem::Scale(_) => {}
            _ => return Some(plain(Cause::Conversion(None))),
        }
        if let Some(idiom) = idioms::of_conflict(tree, root, conflict) {
            return Some(plain(Cause::Idiom(idiom)));
        }
        let studied = match is_dormant {
            true => self.study_branch(root, conflict),
            false => self.study(root),
        };
        let (study, neighbours) = &*studied;
        let clashes = telling_clashes(study, conflict);
        let mut suspects = match clashes.is_empty() || study.is_cut {
            true => Vec::new(),
            false => suspects::of(study, tree, &clashes),
        };
        let mends = match clashes.is_empty() || study.is_cut {
            true => Vec::new(),
            false => edits::search(study, neighbours, tree, &clashes),
        };
        let evidence = Evidence {
            study,
            neighbours,
            tree,
            conflict,
            clashes: &clashes,
            mends: &mends,
        };
        let cause = match conflict.problem {
            Problem::Scale(_) if mends.first().is_some_and(|best| best.places > 1) => {
                Cause::Slip(mends.clone())
            }
            Problem::Scale(check) => scale::cause(study, conflict, check),
            _ if clashes.is_empty() => decide::without_evidence(conflict),
            _ => evidence.cause(),
        };
        let levels = &tree.layout_of(root).levels;
        // Asking another class costs a further solution, and is not worth it for what is excused.
        let is_excused = matches!(
            cause,
            Cause::Numbers(_) | Cause::Fit | Cause::Ramp | Cause::Idiom(_)
        );
        suspects.retain(|suspect| {
            let (owner, key) = (suspect.owner, key(&suspect.span, suspect.element));
            levels
                .iter()
                .any(|level| std::ptr::eq(level.definition, owner.definition))
                || !is_excused && !self.supported(owner).contains(&key)
        });
        if let Cause::Slip(mends) = &cause {
            suspects.retain(|suspect| mends[0].places == 1 || suspect.places > mends[0].places);
        }
        let first = clashes.first().filter(|_| !study.is_cut && !is_dormant);
        Some(Assessment {
            culprit: clashes
                .first()
                .and_then(|_| evidence.culprit(&cause, &suspects)),
            origin: first.and_then(|&at| origin::of(study, tree, at, &cause)),
            cause,
            suspects,
        })
    }

    fn study(&mut self, root: &'a Instance<'a>) -> Studied<'a> {
        let known = self.studies.entry(ById(root));
        known
            .or_insert_with(|| studied(self.checker, root, None))
            .clone()
    }

    /// The class together with one statement, or one branch of it, that its parameters leave out.
    fn study_branch(&mut self, root: &'a Instance<'a>, conflict: &Conflict) -> Studied<'a> {
        let span = &conflict.site.span;
        let branches = span.text().matches("else").count().min(MAX_BRANCHES);
        let study = |branch| studied(self.checker, root, Some((span, branch)));
        let holds_it = |studied: &Studied<'a>| studied.0.has_own_clash(conflict);
        (0..branches)
            .map(study)
            .find(holds_it)
            .unwrap_or_else(|| study(branches))
    }

    pub fn supported(&self, class: &'a Class<'a>) -> Supported {
        if let Some(known) = self.checker.supported.borrow().get(&ById(class)) {
            return known.clone();
        }
        let mut supported = FxHashSet::default();
        if !class.is(Restriction::Package) {
            let mut frame = Frame::new(self.checker, self.checker, self.checker.tree.plain(class));
            let traced = solve::traced(&mut frame, None);
            for &(mark, _) in traced.agreements.iter().flat_map(|own| own.marks()) {
                if let Mark::Declaration(declaration) = &traced.marks[mark as usize] {
                    supported.insert(key(&declaration.span, declaration.element));
                }
            }
        }
        let mut known = self.checker.supported.borrow_mut();
        known
            .entry(ById(class))
            .or_insert(Rc::new(supported))
            .clone()
    }
}

fn studied<'a>(
    checker: &'a Checker<'a>,
    root: &'a Instance<'a>,
    left_out: Option<(&Span, usize)>,
) -> Studied<'a> {
    let mut frame = Frame::new(checker, checker, root);
    let study = Study::new(root, solve::traced(&mut frame, left_out));
    let neighbours = Neighbours::new(&study, &mut frame);
    Rc::new((study, neighbours))
}
