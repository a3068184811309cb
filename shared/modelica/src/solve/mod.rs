//! Solves the unit equations of one instance, on top of its components' summaries.

mod bus;
mod finish;
mod further;
mod members;
mod query;
mod traced;
mod unknowns;

use unitcheck_frontend::tree::Class;
use unitcheck_solver::{Problem, Step, Var};

use self::bus::Buses;
pub(crate) use self::query::Query;
pub(crate) use self::traced::{Traced, traced};
use self::unknowns::Unknowns;
use crate::constrain::{self, Fact, Kind, Outcome, Position, Reading, Statement};
use crate::fault::{Fault, Gap, Grounds, rule_of};
use crate::frame::Frame;
use crate::site::{Conflict, Term};
use crate::statements::{Listing, Selection};
use crate::summary::{Child, Summary};

/// How many earlier faults a conflict may be an echo of.
const MAX_FAULTS_COMPARED: usize = 200;

pub(crate) struct Solution<'a> {
    pub summary: Summary<'a>,
    pub statements: Vec<Statement<'a>>,
    /// With the index of their statement.
    pub facts: Vec<(usize, Fact<'a>)>,
    /// For each if-expression whose branch was chosen by the reading: how many it has.
    pub choices: Vec<usize>,
}

pub(crate) fn instance<'a>(frame: &mut Frame<'a>) -> Solution<'a> {
    let (mut summary, mut statements) = members::solve(frame);
    let listing = Listing::of(frame, Selection::ToSolve);
    for (gap, class, span) in listing.gaps {
        summary.add_gap(frame.env.faults, &gap, class, span);
    }
    for package in listing.packages {
        if let Some(solved) = frame.summaries.of_class(package) {
            summary.adopt_faults(Child {
                instance: frame.env.tree.plain(package),
                summary: solved,
            });
        }
    }
    summary.inactive.extend(listing.inactive);
    summary.equations = listing.equations;
    statements.extend(listing.statements);
    members::add_unit_variables(frame, &statements, &mut summary);
    self::statements(frame, summary, statements, Reading::default())
}

/// Adds the statements to a summary of the components, in order.
pub(crate) fn statements<'a>(
    frame: &mut Frame<'a>,
    summary: Summary<'a>,
    statements: Vec<Statement<'a>>,
    reading: Reading,
) -> Solution<'a> {
    let mut solving = Solving {
        frame,
        reading,
        summary,
        unknowns: Unknowns::default(),
        buses: Buses::default(),
        spread: Vec::new(),
    };
    let (mut facts, mut choices) = (Vec::new(), Vec::new());
    for (at, statement) in statements.iter().enumerate() {
        let outcome = solving.add(statement);
        facts.extend(outcome.facts.into_iter().map(|fact| (at, fact)));
        choices.extend(outcome.choices);
    }
    while let Some(signals) = solving.buses.next_signals(solving.frame, &solving.summary) {
        signals.iter().for_each(|signal| drop(solving.add(signal)));
    }
    let conflicts = solving.unknowns.solver().finish();
    solving.record(conflicts, None);
    let Solving {
        frame,
        mut summary,
        unknowns,
        spread,
        ..
    } = solving;
    finish::keep(frame, unknowns, spread, &mut summary);
    Solution {
        summary,
        statements,
        facts,
        choices,
    }
}

struct Solving<'s, 'a> {
    frame: &'s mut Frame<'a>,
    reading: Reading,
    summary: Summary<'a>,
    unknowns: Unknowns,
    buses: Buses<'a>,
    spread: Vec<(Var, Vec<Term>)>,
}

impl<'a> Solving<'_, 'a> {
    /// If the statement's equations conflict, all are dropped, so that one slip is one error.
    fn add(&mut self, statement: &Statement<'a>) -> Outcome<'a> {
        let (mut outcome, mut conflicts) = self.attempt(statement, self.reading);
        if conflicts
            .last()
            .is_some_and(|last| matches!(last.problem, Problem::Scale(_)))
        {
            let reading = Reading {
                evaluates_factors: true,
                ..self.reading
            };
            (outcome, conflicts) = self.attempt(statement, reading);
        }
        let position = &statement.position;
        if conflicts
            .iter()
            .any(|conflict| conflict.problem.is_contradiction())
        {
            self.summary.drop_statement(&position.span());
            conflicts.extend(self.further_conflicts(statement, &conflicts[0]));
        }
        self.record(conflicts, Some(position));
        self.keep(statement, &mut outcome);
        outcome
    }

    fn attempt(
        &mut self,
        statement: &Statement<'a>,
        reading: Reading,
    ) -> (Outcome<'a>, Vec<Conflict>) {
        let env = self.frame.env;
        let mut outcome = self.constrain(statement, reading);
        let is_passed_on =
            outcome.has_gain && !outcome.variables.is_empty() && reading.branch.is_none();
        if is_passed_on && !reading.evaluates_factors {
            outcome = self.constrain(
                statement,
                Reading {
                    evaluates_factors: true,
                    ..reading
                },
            );
        }
        for path in std::mem::take(&mut outcome.variables) {
            let conflicts = self
                .unknowns
                .import(env, &mut self.summary, path, &statement.position);
            self.record(conflicts, Some(&statement.position));
            outcome.has_offset |= self.unknowns.has_offset(path);
        }
        let constraints = std::mem::take(&mut outcome.constraints);
        let (settings, solver) = (statement.position.settings, self.unknowns.solver());
        let spare = settings.allows_any().then(|| constraints.clone());
        let conflicts = match constraints.is_empty() {
            true => Vec::new(),
            false => solver.add(constraints),
        };
        // What is allowed to conflict still gives the units that it can.
        if let Some(last) = conflicts.last()
            && last.problem.is_contradiction()
            && settings.allows(rule_of(last))
        {
            spare
                .into_iter()
                .flatten()
                .for_each(|one| drop(solver.add([one])));
        }
        (outcome, conflicts)
    }

    /// Those that remain when literals may take any unit.
    fn further_conflicts(&mut self, statement: &Statement<'a>, first: &Conflict) -> Vec<Conflict> {
        let reading = Reading {
            any_literals: true,
            evaluates_factors: matches!(first.problem, Problem::Scale(_)),
            ..self.reading
        };
        let outcome = self.constrain(statement, reading);
        further::conflicts(self.unknowns.solver(), outcome.constraints, first)
    }

    fn constrain(&mut self, statement: &Statement<'a>, reading: Reading) -> Outcome<'a> {
        let known = self.unknowns.known(self.frame.env, &self.summary);
        constrain::statement(self.frame, &known, statement, reading)
    }

    /// Takes in what an outcome holds besides its equations.
    fn keep(&mut self, statement: &Statement<'a>, outcome: &mut Outcome<'a>) {
        let (position, summary) = (&statement.position, &mut self.summary);
        for (gap, range) in &outcome.gaps {
            let scope = position.scope;
            summary.add_gap(self.frame.env.faults, gap, scope.class, scope.span(*range));
        }
        summary.has_gaps |= outcome.has_gaps;
        summary.is_recursive |= outcome.is_recursive;
        if outcome.leaves_out || outcome.is_inactive {
            summary.inactive.push(position.span());
        }
        let count = if outcome.is_inactive {
            &mut summary.equations.inactive
        } else if outcome.has_gaps
            || outcome
                .gaps
                .iter()
                .any(|(gap, _)| matches!(gap, Gap::Unresolved(_)))
        {
            &mut summary.equations.unresolved
        } else {
            &mut summary.equations.checked
        };
        *count += usize::from(statement.is_counted);
        if let (Kind::Loop(own), Some(index)) = (&statement.kind, outcome.index.take()) {
            own.index.get_or_init(|| index);
        }
        outcome
            .facts
            .extend(outcome.has_offset.then_some(Fact::Offset));
        self.spread.append(&mut outcome.spread);
        self.buses.add(outcome, position, summary);
    }

    fn record(&mut self, conflicts: Vec<Conflict>, position: Option<&Position<'a>>) {
        let (env, root) = (self.frame.env, self.frame.root);
        for conflict in conflicts {
            // One that is allowed must hide no other.
            let is_allowed = position.is_some_and(|own| own.settings.allows(rule_of(&conflict)));
            let grounds = Grounds::of(&conflict, &env.paths.borrow()).filter(|_| !is_allowed);
            let span = &conflict.site.span;
            if (conflict.tentative && !conflict.problem.is_contradiction())
                || grounds
                    .as_ref()
                    .is_some_and(|grounds| self.is_echo(grounds, span))
            {
                continue;
            }
            let mut levels = env.tree.layout_of(root).levels.iter().copied();
            let class = levels.find(|level| level.holds(span));
            let class =
                class.unwrap_or(position.map_or(root.class, |position| position.scope.class));
            if self.rests_on_time_alone(&conflict, class) {
                self.summary
                    .add_gap(env.faults, &Gap::NoUnitDeclared, class, span.clone());
                continue;
            }
            self.summary.add_fault(
                env.faults
                    .alloc(Fault::conflict(conflict, grounds, class, root)),
                None,
            );
        }
    }

    /// A model that declares no unit may count time in plain numbers, as `der(x) = -x` does.
    fn rests_on_time_alone(&self, conflict: &Conflict, class: &'a Class<'a>) -> bool {
        let mut steps = conflict
            .left
            .derivation
            .steps()
            .chain(conflict.right.derivation.steps());
        let declares_none = |summary: &Summary<'a>| summary.variables.declared() == 0;
        conflict.problem == Problem::Dimension
            && !conflict.tentative
            && !steps.any(|step| matches!(step, Step::Given { .. }))
            && (declares_none(&self.summary)
                || (!std::ptr::eq(class, self.frame.root.class)
                    && self
                        .frame
                        .summaries
                        .of_class(class)
                        .is_some_and(declares_none)))
    }

    /// An echo is noted on the fault that it repeats, if that stands in the same class.
    fn is_echo(&self, grounds: &Grounds, span: &unitcheck_report::Span) -> bool {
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
}
