//! Turns one instance's declarations and equations into unit equations, and solves them.

mod arithmetic;
mod attributes;
mod binding;
mod builtin;
mod bus;
mod call;
mod connect;
mod constant;
mod conversion;
mod counterparts;
mod declared;
mod derivative;
mod dormant;
mod equate;
mod expression;
mod finish;
mod import;
mod members;
mod natural;
mod offset;
mod operand;
mod overload;
mod place;
mod power;
mod record;
mod statement;

use unitcheck_report::{Diagnostic, Rule, Span};
use unitcheck_solver::{Problem, Solver, Var};
use unitcheck_syntax::ast::{Expr, Name, Range, Restriction};
use unitcheck_units::Overflow;

pub(crate) use constant::is_package_constant;
pub(crate) use counterparts::Counterparts;
pub(crate) use declared::{Declared, is_relative, read_declared};
pub(crate) use dormant::dormant_faults;

use self::operand::Operand;
use crate::checker::Checker;
use crate::fault::{Fault, Finding, Grounds};
use crate::settings::Settings;
use crate::site::{Conflict, Constraint, Side, Site, Term};
use crate::summary::{Child, Segment, Summary};
use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{Instance, Scope, Scoped, Tree, Unresolved};

/// How many earlier faults a conflict may be an echo of.
const MAX_FAULTS_COMPARED: usize = 200;

pub(crate) fn solve<'a>(checker: &'a Checker<'a>, root: &'a Instance<'a>) -> Summary<'a> {
    let mut lowering = Lowering::new(checker, root);
    let components = lowering.solve_members();
    let mut modifications = lowering.modifications(&components);
    // Bases come first, so that a conflict closes in the class that causes it.
    for &class in &checker.tree.layout_of(root).levels {
        modifications
            .remove(class)
            .into_iter()
            .for_each(|modification| lowering.modification(modification));
        lowering.enter(Scope {
            instance: root,
            class,
        });
        lowering.body(class);
    }
    lowering.join_buses();
    lowering.finish()
}

struct Lowering<'a> {
    checker: &'a Checker<'a>,
    tree: &'a Tree<'a>,
    root: &'a Instance<'a>,
    is_function: bool,
    evaluator: Evaluator<'a>,
    solver: Solver<Site>,
    summary: Summary<'a>,
    /// Where the text at hand is written, and how it is checked.
    scope: Scope<'a>,
    settings: Settings,
    statement: Statement,
    /// The indices of the loops around it, innermost last.
    indices: Vec<(&'a Name, Operand<'a>)>,
    temporaries: u32,
    imports: import::Imports,
    buses: bus::Buses<'a>,
    quantities: connect::Quantities<'a>,
    affine: Vec<offset::Affine<'a>>,
    /// Arrays that are set element by element, with those elements.
    spread: Vec<(Var, Vec<Term>)>,
    /// Set while the text that parameters leave out is checked.
    dormant: Option<dormant::Dormant>,
}

/// The equation or binding at hand.
#[derive(Default)]
struct Statement {
    range: Range,
    constraints: Vec<Constraint>,
    /// Whether Integers and dimensionless parameters are evaluated, in case they convert units.
    is_second_try: bool,
    has_unresolved: bool,
    has_offset: bool,
    mixture: natural::Mixture,
}

impl<'a> Lowering<'a> {
    fn new(checker: &'a Checker<'a>, root: &'a Instance<'a>) -> Self {
        Self {
            checker,
            tree: checker.tree,
            root,
            is_function: root.class.is(Restriction::Function),
            evaluator: Evaluator::new(checker.tree, root),
            solver: Solver::new(),
            summary: Summary::default(),
            scope: Scope {
                instance: root,
                class: root.class,
            },
            settings: checker.settings(root.class),
            statement: Statement::default(),
            indices: Vec::new(),
            temporaries: 0,
            imports: import::Imports::default(),
            buses: bus::Buses::default(),
            quantities: connect::Quantities::default(),
            affine: Vec::new(),
            spread: Vec::new(),
            dormant: None,
        }
    }

    fn enter(&mut self, scope: Scope<'a>) {
        if !std::ptr::eq(scope.class, self.scope.class) {
            self.settings = self.checker.settings(scope.class);
        }
        self.scope = scope;
    }

    /// Adds the constraints that `lower` makes as one: if they conflict, all are dropped, so
    /// that one slip is one error. False in that case.
    fn check(&mut self, range: Range, lower: impl Fn(&mut Self)) -> bool {
        if self.dormant.is_some() {
            self.check_alone(range, &lower);
            return false;
        }
        self.check_together(range, &lower)
    }

    fn check_together(&mut self, range: Range, lower: &impl Fn(&mut Self)) -> bool {
        let mut conflicts = self.attempt(range, false, lower);
        if matches!(
            conflicts.last(),
            Some(Conflict {
                problem: Problem::Scale(_),
                ..
            })
        ) {
            conflicts = self.attempt(range, true, lower);
        }
        let holds = !conflicts
            .iter()
            .any(|conflict| conflict.problem.is_contradiction());
        self.report_conflicts(conflicts);
        holds
    }

    fn attempt(
        &mut self,
        range: Range,
        is_second_try: bool,
        lower: &impl Fn(&mut Self),
    ) -> Vec<Conflict> {
        self.dormant
            .iter_mut()
            .for_each(dormant::Dormant::begin_attempt);
        self.statement = Statement {
            range,
            is_second_try,
            ..Statement::default()
        };
        lower(self);
        if let Some(mixture) = self.statement.mixture.in_real_units() {
            self.statement.mixture = mixture;
            self.statement.constraints.clear();
            lower(self);
        }
        let constraints = std::mem::take(&mut self.statement.constraints);
        if constraints.is_empty() {
            Vec::new()
        } else {
            self.solver.add(constraints)
        }
    }

    /// Adds a constraint that holds whatever becomes of the statement at hand.
    fn assume(&mut self, constraint: Constraint) {
        let conflicts = self.solver.add([constraint]);
        self.report_conflicts(conflicts);
    }

    fn require(&mut self, constraint: Constraint) {
        self.statement.constraints.push(constraint);
    }

    fn span(&self) -> Span {
        self.scope.span(self.statement.range)
    }

    fn site(&self, left: &Side, right: &Side) -> Site {
        Site {
            span: self.span(),
            sides: [left.clone(), right.clone()],
        }
    }

    fn fresh_segment(&mut self) -> Segment {
        self.temporaries += 1;
        Segment::Temporary(self.temporaries)
    }

    fn temporary(&mut self) -> Term {
        let segment = self.fresh_segment();
        Term::unknown(self.checker.paths.borrow_mut().prepend(segment, None))
    }

    fn evaluate(&mut self, expr: &'a Expr) -> Option<Value<'a>> {
        self.evaluator.evaluate(Scoped {
            expr,
            scope: self.scope,
        })
    }

    /// The term, unless its exponents overflowed, which is reported.
    fn within_limits(&mut self, term: Result<Term, Overflow>) -> Option<Term> {
        term.map_err(|overflow| {
            self.report(Diagnostic::new(
                Rule::LimitExceeded,
                self.span(),
                overflow.to_string(),
            ))
        })
        .ok()
    }

    fn report_conflicts(&mut self, conflicts: Vec<Conflict>) {
        for conflict in conflicts
            .into_iter()
            .filter(|conflict| conflict.problem.is_contradiction() || !conflict.tentative)
        {
            let mut levels = self.tree.layout_of(self.root).levels.iter();
            let class = levels
                .find(|level| level.holds(&conflict.site.span))
                .map_or(self.scope.class, |level| level);
            let grounds = Grounds::of(&conflict, &self.checker.paths.borrow());
            if !grounds
                .as_ref()
                .is_some_and(|grounds| self.is_echo(grounds, &conflict.site.span))
            {
                self.record(Fault {
                    grounds,
                    ..Fault::new(Finding::Conflict(Box::new(conflict)), class)
                });
            }
        }
    }

    /// An echo is noted on the fault that it repeats, if that stands in the same class.
    fn is_echo(&self, grounds: &Grounds, span: &Span) -> bool {
        let mut recent = self.summary.faults.iter().rev().take(MAX_FAULTS_COMPARED);
        let original = recent.find(|(fault, _)| {
            fault
                .grounds
                .as_ref()
                .is_some_and(|earlier| grounds.echoes(earlier))
        });
        if let Some((fault, None)) = original.filter(|(fault, _)| fault.class.holds(span)) {
            fault.echoes.borrow_mut().push(span.clone());
        }
        original.is_some()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.record(Fault::new(
            Finding::Plain(Box::new(diagnostic)),
            self.scope.class,
        ));
    }

    fn report_unresolved(&mut self, unresolved: &Unresolved<'a>) {
        self.statement.has_unresolved = true;
        self.summary.has_gaps = true;
        if let Some(fault) = Fault::unresolved(unresolved) {
            self.record(fault);
        }
    }

    fn record(&mut self, fault: Fault<'a>) {
        self.adopt(self.checker.faults.alloc(fault), None);
    }

    /// Drops all but the first `count` faults.
    fn forget_faults(&mut self, count: usize) {
        for (fault, _) in self.summary.faults.drain(count..) {
            self.summary.fault_index.remove(&fault.key);
        }
    }

    fn adopt(&mut self, fault: &'a Fault<'a>, through: Option<Child<'a>>) {
        if self.summary.fault(fault).is_none() {
            self.summary
                .fault_index
                .insert(fault.key, self.summary.faults.len());
            self.summary.has_gaps |= fault.key.rule.leaves_unchecked();
            self.summary.faults.push((fault, through));
        }
    }
}
