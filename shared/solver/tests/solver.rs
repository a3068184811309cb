use proptest::prelude::*;
use unitcheck_solver::{Conflict, Constraint, Factors, Problem, Solver, Step, Term, Var};
use unitcheck_units::{Accuracy, Dimension, Exponent, Unit, UnitSystem};

/// Sites are the numbers of the equations.
type Site = usize;
const DECLARED: Site = usize::MAX;

fn unit(text: &str) -> Unit {
    UnitSystem::si().parse(text).unwrap().unit
}

fn known(text: &str) -> Term<Site> {
    Term::given(unit(text), DECLARED)
}

fn var(number: u32) -> Term<Site> {
    Term::unknown(Var(number))
}

fn power(number: u32, exponent: i32) -> Term<Site> {
    var(number).pow(exponent.into()).unwrap()
}

fn product(terms: impl IntoIterator<Item = Term<Site>>) -> Term<Site> {
    terms
        .into_iter()
        .fold(Term::of(Unit::one()), |all, term| all.times(&term).unwrap())
}

fn solve(
    equations: impl IntoIterator<Item = (Term<Site>, Term<Site>)>,
) -> (Solver<Site>, Vec<Conflict<Site>>) {
    let mut solver = Solver::new();
    let mut conflicts = Vec::new();
    for (site, (left, right)) in equations.into_iter().enumerate() {
        conflicts.extend(solver.add([Constraint::equal(left, right, site)]));
    }
    conflicts.extend(solver.finish());
    (solver, conflicts)
}

fn solution(solver: &mut Solver<Site>, number: u32) -> Option<Unit> {
    Some(solver.resolve(&var(number)).unwrap())
        .filter(Term::is_known)
        .map(|term| term.unit)
}

fn problem(left: Term<Site>, right: Term<Site>) -> Option<Problem> {
    solve([(left, right)])
        .1
        .first()
        .map(|conflict| conflict.problem)
}

fn scaled(text: &str, factors: &[f64]) -> Term<Site> {
    factors.iter().fold(known(text), |term, &factor| {
        term.times_factors(&Factors::of(factor))
    })
}

#[test]
fn propagation_keeps_the_spelling_and_the_chain() {
    let (mut solver, conflicts) = solve([(var(0), var(1)), (var(1), known("N.m"))]);
    let term = solver.resolve(&var(0)).unwrap();
    assert!(conflicts.is_empty() && !term.eliminated);
    assert_eq!(term.unit.to_string(), "N.m");
    let sites = term
        .derivation
        .steps()
        .map(|(Step::Given { site, .. } | Step::Inferred { site, .. })| *site);
    assert_eq!(sites.collect::<Vec<_>>(), [0, 1, DECLARED]);
}

#[test]
fn elimination_needs_no_exponent_of_one() {
    let (mut solver, conflicts) = solve([
        (product([power(0, 4), power(1, 6)]), known("m2/s")),
        (product([power(0, 4), power(1, -6)]), known("m2.s")),
    ]);
    assert!(conflicts.is_empty());
    assert!(
        solution(&mut solver, 0)
            .unwrap()
            .equivalent(&unit("m(1/2)"))
    );
    assert!(
        solution(&mut solver, 1)
            .unwrap()
            .equivalent(&unit("s-(1/6)"))
    );
    assert!(solver.resolve(&var(0)).unwrap().eliminated);
}

#[test]
fn an_unknown_on_both_sides_cancels() {
    let (mut solver, _) = solve([(product([var(0), var(1), known("s-1")]), var(1))]);
    assert!(solution(&mut solver, 0).unwrap().equivalent(&unit("s")));
    assert_eq!(solution(&mut solver, 1), None);
}

#[test]
fn a_conflict_is_blamed_on_its_last_equation_which_is_dropped() {
    let square = product([var(0), var(1)]);
    let (mut solver, conflicts) = solve([
        (var(0), var(1)),
        (square, known("m2")),
        (var(0), known("s")),
        (var(1), known("m")),
    ]);
    assert_eq!(
        conflicts
            .iter()
            .map(|conflict| (conflict.site, conflict.earlier))
            .collect::<Vec<_>>(),
        [(2, Some(1))]
    );
    assert_eq!(solution(&mut solver, 0), Some(unit("m")));
}

#[test]
fn some_of_the_literal_factors_may_convert() {
    assert_eq!(
        problem(known("kW.h"), scaled("J", &[0.5, 1.0 / 3.6e6])),
        None
    );
    assert_eq!(problem(known("rev/min"), scaled("Hz", &[60.0])), None);
    assert!(matches!(
        problem(known("rev/min"), scaled("rad/s", &[9.55])),
        Some(Problem::Rounded(_))
    ));
    let Some(Problem::Scale(check)) = problem(known("mm"), scaled("m", &[2.0, 0.001])) else {
        panic!("no scale problem")
    };
    assert_eq!(
        (check.finding, check.right.factor),
        (Accuracy::Inverted, 1000.0)
    );
}

#[test]
fn a_conversion_may_lie_behind_an_unknown() {
    let (mut solver, conflicts) = solve([
        (var(0), scaled("m", &[1000.0])),
        (known("mm"), var(0)),
        (known("m"), var(0)),
    ]);
    assert_eq!(
        conflicts
            .iter()
            .map(|conflict| conflict.site)
            .collect::<Vec<_>>(),
        [2]
    );
    assert_eq!(solution(&mut solver, 0), Some(unit("mm")));
}

#[test]
fn only_plain_copies_are_judged_for_offsets_and_radians() {
    assert!(matches!(
        problem(known("degC"), known("K")),
        Some(Problem::Offset(_))
    ));
    assert_eq!(problem(known("rad/s"), known("Hz")), Some(Problem::Radians));
    assert_eq!(problem(known("degC"), known("K").computed()), None);
    assert_eq!(problem(known("rad/s"), known("Hz").computed()), None);
}

#[test]
fn a_part_follows_its_array_but_not_the_reverse() {
    let mut solver = Solver::new();
    solver.add([
        Constraint::part(var(0), var(1), 0),
        Constraint::part(var(2), var(3), 0),
    ]);
    solver.add([
        Constraint::equal(var(1), known("m"), 1),
        Constraint::equal(var(2), known("s"), 1),
    ]);
    assert!(solver.finish().is_empty());
    assert_eq!(
        (solution(&mut solver, 0), solution(&mut solver, 3)),
        (None, Some(unit("s")))
    );
    assert_eq!(solver.waiting().len(), 1);
}

#[test]
fn a_tentative_constraint_gives_way() {
    let mut solver = Solver::new();
    assert!(
        solver
            .add([Constraint::equal(var(0), known("m"), 0).tentative()])
            .is_empty()
    );
    assert!(
        solver
            .add([Constraint::equal(var(0), known("s"), 1)])
            .is_empty()
    );
    assert!(matches!(
        solver.finish()[..],
        [Conflict {
            site: 0,
            tentative: true,
            ..
        }]
    ));
}

#[test]
fn an_exponent_that_overflows_is_a_problem() {
    let squares = (0..40).map(|number| (var(number + 1), power(number, 2)));
    let (_, conflicts) = solve([(var(0), known("m"))].into_iter().chain(squares));
    assert_eq!(conflicts[0].problem, Problem::Overflow);
}

#[test]
fn long_chains_need_no_deep_stack() {
    const LENGTH: u32 = 100_000;
    let chain = || (0..LENGTH).map(|number| (var(number), var(number + 1)));
    let (mut solver, _) = solve(chain().chain([(var(LENGTH), known("m"))]));
    assert_eq!(solution(&mut solver, 0), Some(unit("m")));
    let (mut solver, _) = solve(chain().chain([(product([var(0), var(LENGTH)]), known("m2"))]));
    assert!(solution(&mut solver, 0).unwrap().equivalent(&unit("m")));
}

const UNKNOWNS: usize = 6;

/// Exponents of the unknowns in one equation.
type Row = [i32; UNKNOWNS];

fn planted() -> impl Strategy<Value = (Vec<Unit>, Vec<Row>)> {
    let unit = prop::array::uniform3(-2..=2).prop_map(|[kg, m, s]| {
        Dimension::from_si([kg, m, s, 0, 0, 0, 0, 0])
            .unwrap()
            .into()
    });
    let row = prop::array::uniform6(prop_oneof![3 => Just(0), 2 => -1..=1]);
    (
        prop::collection::vec(unit, UNKNOWNS),
        prop::collection::vec(row, 1..10),
    )
}

/// An equation that the planted units satisfy.
fn equation(units: &[Unit], row: &Row) -> (Term<Site>, Term<Site>) {
    let values = units
        .iter()
        .zip(row)
        .map(|(unit, &exponent)| Term::of(unit.pow(Exponent::from(exponent)).unwrap()));
    (
        product(
            (0..)
                .zip(row)
                .map(|(number, &exponent)| power(number, exponent)),
        ),
        product(values),
    )
}

fn dimensions(units: &[Unit], rows: &[Row]) -> Vec<Option<Dimension>> {
    let (mut solver, conflicts) = solve(rows.iter().map(|row| equation(units, row)));
    assert!(conflicts.is_empty());
    (0..UNKNOWNS as u32)
        .map(|number| solution(&mut solver, number).map(|unit| unit.dimension().clone()))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_order_gives_the_planted_units(
        (units, rows, shuffled) in planted().prop_flat_map(|(units, rows)| (Just(units), Just(rows.clone()), Just(rows).prop_shuffle()))
    ) {
        let found = dimensions(&units, &rows);
        prop_assert_eq!(&found, &dimensions(&units, &shuffled));
        for (found, planted) in found.iter().zip(&units) {
            prop_assert!(found.as_ref().is_none_or(|found| found == planted.dimension()));
        }
    }

    #[test]
    fn a_planted_conflict_is_always_found((units, rows) in planted(), picks: [prop::sample::Index; 3]) {
        let (first, second) = (picks[0].get(&rows), picks[1].get(&rows));
        let (left, right) = equation(&units, &std::array::from_fn(|at| first[at] + second[at]));
        let mut equations: Vec<_> = rows.iter().map(|row| equation(&units, row)).collect();
        equations.push((left, right.times(&known("A")).unwrap()));
        prop_assert!(!solve(equations.clone()).1.is_empty());
        equations.rotate_left(picks[2].index(rows.len()));
        prop_assert!(!solve(equations).1.is_empty());
    }
}
