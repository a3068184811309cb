//! The mixed-integer problem of Aronsson and Broman (2009): write a dimension as whole powers of
//! derived units and rational powers of bases, at the least cost.

use std::collections::BTreeSet;

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, microlp, variable};
use num_traits::ToPrimitive;

use super::vocabulary::Derived;
use crate::{Dimension, Exponent};

/// Beyond these no choice of symbols is readable, and the search would be long.
const MAX_POWER: f64 = 12.0;
const MAX_BASES: usize = 12;
/// Each column costs this much more, relatively, than the one before it, which settles ties.
const TIE_BREAK: f64 = 1e-6;
/// The factor by which the loop of the paper's section 3.4 raises a weight.
const RAISE: f64 = 2.0;

/// The paper's cost of one power: one plus the distance to the target, over the weight.
pub(super) fn price(unit: &Derived, sign: i32, target: &Dimension) -> f64 {
    let bases: BTreeSet<&str> = unit
        .dimension
        .iter()
        .chain(target.iter())
        .map(|(base, _)| base)
        .collect();
    let gap = |base| {
        f64::from(sign) * float(unit.dimension.exponent(base)) - float(target.exponent(base))
    };
    (1.0 + bases
        .into_iter()
        .map(|base| gap(base).powi(2))
        .sum::<f64>()
        .sqrt())
        / unit.weight
}

fn float(exponent: Exponent) -> f64 {
    exponent.to_f64().unwrap_or(0.0)
}

/// The exponent of each derived unit. Only these whole numbers are taken from the solver: the
/// caller works out those of the bases in exact arithmetic.
pub(super) fn solve(derived: &[Derived], target: &Dimension) -> Option<Vec<i32>> {
    let all = derived.iter().map(|unit| &unit.dimension).chain([target]);
    let names: BTreeSet<&str> = all
        .flat_map(Dimension::iter)
        .map(|(base, _)| base)
        .collect();
    if names.len() > MAX_BASES
        || target
            .iter()
            .any(|(_, exponent)| float(exponent).abs() > MAX_POWER)
    {
        return None;
    }
    let as_unit = |name: &&str| Derived {
        symbol: (*name).to_owned(),
        dimension: Dimension::base(name),
        weight: 1.0,
        effort: 1.0,
    };
    let bases: Vec<Derived> = names.iter().map(as_unit).collect();

    let mut variables = ProblemVariables::new();
    let mut cost = Expression::default();
    let mut powers = Vec::new();
    for (index, unit) in derived.iter().chain(&bases).enumerate() {
        let [up, down] = [1, -1].map(|sign| {
            let column = if index < derived.len() {
                variable().integer().max(MAX_POWER)
            } else {
                variable()
            };
            let column = variables.add(column.min(0));
            cost.add_mul(
                price(unit, sign, target) * (1.0 + TIE_BREAK * variables.len() as f64),
                column,
            );
            column
        });
        powers.push((unit, up - down));
    }
    let mut problem = variables.minimise(cost).using(microlp);
    for base in names {
        let terms = powers
            .iter()
            .map(|(unit, power)| power.clone() * float(unit.dimension.exponent(base)));
        problem.add_constraint(terms.sum::<Expression>().eq(float(target.exponent(base))));
    }
    let solution = problem.solve().ok()?;
    Some(
        powers[..derived.len()]
            .iter()
            .map(|(_, power)| solution.eval(power).round() as i32)
            .collect(),
    )
}

/// Section 3.4: raise the weight of each reported unit in turn, and keep the raise if fewer
/// derived units result. This gives `Ohm3` in place of `Ohm.H/F`.
pub(super) fn solve_with_few_derived(derived: &[Derived], target: &Dimension) -> Option<Vec<i32>> {
    let used = |exponents: &[i32]| {
        (0..exponents.len())
            .filter(|index| exponents[*index] != 0)
            .collect::<Vec<_>>()
    };
    let mut derived = derived.to_vec();
    let mut best = solve(&derived, target)?;
    let mut untried = used(&best);
    while let Some(index) = untried.pop().filter(|_| used(&best).len() > 1) {
        derived[index].weight *= RAISE;
        match solve(&derived, target).filter(|other| used(other).len() < used(&best).len()) {
            Some(fewer) => (untried, best) = (used(&fewer), fewer),
            None => derived[index].weight /= RAISE,
        }
    }
    Some(best)
}

#[cfg(test)]
mod tests {
    use super::super::form::Form;
    use super::*;
    use crate::{UnitSystem, spell};

    const TABLE_1: [&str; 4] = ["N", "Pa", "J", "W"];
    const SI: [&str; 13] = [
        "N", "Pa", "J", "W", "C", "V", "F", "Ohm", "S", "Wb", "T", "H", "Gy",
    ];

    fn dimension(text: &str) -> Dimension {
        UnitSystem::si()
            .parse(text)
            .unwrap()
            .unit
            .dimension()
            .clone()
    }

    fn answer(
        solver: fn(&[Derived], &Dimension) -> Option<Vec<i32>>,
        symbols: &[&str],
        weights: &[(&str, f64)],
        target: &str,
    ) -> String {
        let weight = |symbol| {
            weights
                .iter()
                .find(|(name, _)| *name == symbol)
                .map_or(1.0, |(_, weight)| *weight)
        };
        let unit = |&symbol| Derived {
            symbol: String::from(symbol),
            dimension: dimension(symbol),
            weight: weight(symbol),
            effort: 1.0,
        };
        let derived: Vec<Derived> = symbols.iter().map(unit).collect();
        let exponents = solver(&derived, &dimension(target)).unwrap();
        spell::product(
            Form::new(&derived, &exponents, &dimension(target))
                .unwrap()
                .factors,
        )
    }

    #[test]
    fn the_papers_example_with_unit_weights() {
        assert_eq!(answer(solve, &TABLE_1, &[], "m.kg2.s-3"), "N.kg/s");
    }

    #[test]
    fn a_weight_brings_in_the_pascal() {
        assert_eq!(
            answer(solve, &TABLE_1, &[("Pa", 2.0)], "m.kg2.s-3"),
            "Pa.J.s"
        );
    }

    #[test]
    fn only_bases_get_fractions() {
        assert_eq!(answer(solve, &TABLE_1, &[], "W(1/2)"), "N.s(1/2)/kg(1/2)");
    }

    /// The paper prints `N.J` here, which is valid but dearer under its own cost.
    #[test]
    fn the_cheapest_solution_is_found() {
        assert_eq!(
            answer(solve, &TABLE_1, &[], "m(5/2).kg(3/2).s-(9/2)"),
            "N.W.s(1/2)/(kg(1/2).m(1/2))"
        );
    }

    #[test]
    fn the_loop_reduces_the_number_of_derived_units() {
        // The mixture that the paper reports is, with unit weights, just dearer than `Ohm3`.
        let weights = [("F", 1.02)];
        assert_eq!(answer(solve, &SI, &weights, "Ohm3"), "Ohm.H/F");
        assert_eq!(
            answer(solve_with_few_derived, &SI, &weights, "Ohm3"),
            "Ohm3"
        );
    }

    #[test]
    fn the_bare_problem_hides_everyday_units() {
        assert_eq!(answer(solve, &SI, &[], "m/s2"), "N/kg");
        assert_eq!(answer(solve, &SI, &[], "m3/s"), "W/Pa");
    }
}
