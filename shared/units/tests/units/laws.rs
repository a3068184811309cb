//! Property tests, with a fixed seed.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use unitcheck_units::{Accuracy, Context, Conversion, Exponent, Unit, UnitSystem};

const NAMES: &[&str] = &[
    "m", "kg", "s", "A", "K", "mol", "cd", "rad", "N", "Pa", "V", "Ohm", "km", "mg", "h", "deg",
    "rpm", "l", "bar", "psi", "degF", "item", "EUR", "'p",
];

fn exponents() -> impl Strategy<Value = Exponent> {
    (-3..=3, select(&[1, 1, 1, 2, 3][..])).prop_map(|(numer, denom)| Exponent::new(numer, denom))
}

fn units() -> impl Strategy<Value = Unit> {
    prop::collection::vec((select(NAMES), exponents()), 0..4).prop_map(|factors| {
        let power = |(name, exponent): &(&str, Exponent)| {
            UnitSystem::si()
                .parse(name)
                .unwrap()
                .unit
                .pow(*exponent)
                .unwrap()
        };
        let product = factors.iter().fold(Unit::one(), |product, factor| {
            product.mul(&power(factor)).unwrap()
        });
        product.without_spelling().without_offset()
    })
}

fn same(a: &Unit, b: &Unit) -> bool {
    a.dimension() == b.dimension() && a.equivalent(b)
}

/// A text leads with a number only where no symbols give the scale.
fn reads_back(text: &str, unit: &Unit) -> bool {
    match UnitSystem::si().parse(text) {
        Ok(parsed) => same(&parsed.unit, unit),
        Err(_) => !unit.scale().is_one() && text.starts_with(&unit.scale().to_string()),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn units_form_an_abelian_group(a in units(), b in units(), c in units()) {
        prop_assert!(same(&a.mul(&b)?, &b.mul(&a)?));
        prop_assert!(same(&a.mul(&b)?.mul(&c)?, &a.mul(&b.mul(&c)?)?));
        prop_assert!(same(&a.mul(&b)?.div(&b)?, &a));
        prop_assert!(a.div(&a)?.is_one());
    }

    #[test]
    fn powers_distribute(a in units(), b in units(), p in exponents(), q in exponents()) {
        prop_assert!(same(&a.mul(&b)?.pow(p)?, &a.pow(p)?.mul(&b.pow(p)?)?));
        prop_assert!(same(&a.pow(p)?.pow(q)?, &a.pow(p * q)?));
        prop_assert!(same(&a.pow(p)?.mul(&a.pow(q)?)?, &a.pow(p + q)?));
    }

    #[test]
    fn exact_scales_have_one_representation(a in units(), b in units()) {
        let back = a.mul(&b)?.div(&b)?.scale();
        prop_assert!(!back.is_exact() || !a.scale().is_exact() || back == a.scale());
    }

    #[test]
    fn what_is_printed_parses_back(unit in units()) {
        for text in [unit.to_string(), UnitSystem::si().show(&unit, &Context::default())] {
            prop_assert!(reads_back(&text, &unit), "{text} for {unit:?}");
        }
    }

    #[test]
    fn a_conversion_and_its_inverse_pass_the_check(a in units(), factor in 1e-6..1e6f64, offset in -500.0..500.0f64) {
        let b = a.scaled(unitcheck_units::Scale::from_f64(factor).unwrap()).with_offset(offset);
        let (there, back) = (Conversion::between(&a, &b).unwrap(), Conversion::between(&b, &a).unwrap());
        prop_assert_eq!(back.check(there.inverse()).finding, Accuracy::Right);
    }

    #[test]
    fn a_suggestion_is_valid(text in "[mskgNKh0-3/.*^() °²-]{0,10}") {
        let system = UnitSystem::si();
        if let Some(suggestion) = system.suggest(&text) {
            prop_assert!(system.parse(&suggestion)?.unit.equivalent(&system.readings(&text)[0]));
        }
    }
}
