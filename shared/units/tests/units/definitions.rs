use unitcheck_units::{Context, Conversion, Definition, ProblemKind, UnitSystem};

use crate::{close, unit, unit_in};

fn define(definitions: &[Definition]) -> UnitSystem {
    let (system, problems) = UnitSystem::si().define(definitions);
    assert_eq!(problems, []);
    system
}

fn messages(definitions: &[Definition]) -> Vec<(usize, String)> {
    UnitSystem::si()
        .define(definitions)
        .1
        .iter()
        .map(|problem| (problem.index, problem.to_string()))
        .collect()
}

#[test]
fn order_does_not_matter_and_prefixes_apply() {
    let system = define(&[
        Definition::derived("Price", "kEUR/t"),
        Definition::base("EUR"),
    ]);
    assert!(unit_in(&system, "Price").equivalent(&unit_in(&system, "EUR/kg")));
    assert_eq!(unit_in(&system, "MEUR").scale().to_f64(), 1e6);
    assert!(system.readings("kEUR / tonne")[0].equivalent(&unit_in(&system, "Price")));
}

#[test]
fn scale_and_offset_are_counted_in_the_expression() {
    let system = define(&[
        Definition {
            scale: 1.25,
            ..Definition::derived("degRe", "degC")
        },
        Definition {
            offset: 1.01325,
            ..Definition::derived("bar (ü)", "bar")
        },
    ]);
    assert!(close(
        Conversion::between(&unit_in(&system, "degRe"), &unit("K"))
            .unwrap()
            .apply(80.0),
        373.15
    ));
    assert!(close(system.readings("bar (ü)")[0].offset(), 101_325.0));
}

#[test]
fn si_units_may_be_restated() {
    let system = define(&[
        Definition::base("m"),
        Definition::base("kg"),
        Definition::derived("N", "m.kg.s-2"),
        Definition::derived("Pa", "N/m2"),
        Definition::derived("rad", "m/m"),
        Definition::derived("degC", "K"),
    ]);
    assert_eq!(unit_in(&system, "degC"), unit("degC"));
}

#[test]
fn other_built_in_names_give_way() {
    let system = define(&[
        Definition::base("t"),
        Definition::base("pc"),
        Definition::base("ol"),
    ]);
    assert_eq!(unit_in(&system, "t").base_form(), "t");
    assert_eq!(system.readings("pc").len(), 1);
    assert_eq!(unit_in(&system, "mol"), unit("mol"));
}

#[test]
fn the_first_of_conflicting_definitions_stays() {
    let definitions = [
        Definition::derived("X", "m/s"),
        Definition::derived("X", "m.s-1"),
        Definition::derived("X", "m"),
        Definition::base("N"),
        Definition::derived("km", "m"),
    ];
    let (system, problems) = UnitSystem::si().define(&definitions);
    assert!(matches!(
        problems[0].kind,
        ProblemKind::Conflict { first: Some(0), .. }
    ));
    assert!(unit_in(&system, "X").equivalent(&unit("m/s")));
    assert_eq!(
        messages(&definitions),
        [
            (
                2,
                "unit `X` is defined as `m`, but is already `m/s`".to_owned()
            ),
            (
                3,
                "unit `N` is defined as a base unit, but is already `kg.m/s2`".to_owned()
            ),
            (
                4,
                "unit `km` is defined as `m`, but is already `1000 m`".to_owned()
            ),
        ]
    );
    let (_, later) = system.define(&[Definition::base("X")]);
    assert!(matches!(
        later[0].kind,
        ProblemKind::Conflict { first: None, .. }
    ));
}

#[test]
fn a_cycle_is_reported_once_with_its_members() {
    let definitions = [
        Definition::derived("User", "Ub.Ub"),
        Definition::derived("Ua", "m.Ub"),
        Definition::derived("Ub", "kUc/s"),
        Definition::derived("Uc", "Ua.kg.Ua"),
    ];
    let (_, problems) = UnitSystem::si().define(&definitions);
    assert_eq!(problems.len(), 1);
    assert_eq!(
        problems[0].kind,
        ProblemKind::Cycle {
            members: vec![1, 2, 3],
            path: "Ua -> Ub -> Uc -> Ua".to_owned()
        }
    );
    assert_eq!(
        messages(&[Definition::derived("Knot", "Knot.s")]),
        [(
            0,
            "unit `Knot` is defined in terms of itself: Knot -> Knot".to_owned()
        )]
    );
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let name = |index: usize| {
        "X".to_owned()
            + &index
                .to_string()
                .bytes()
                .map(|digit| char::from(digit + 49))
                .collect::<String>()
    };
    let mut definitions: Vec<_> = (0..20_000)
        .map(|index| Definition::derived(name(index), name(index + 1)))
        .collect();
    definitions.push(Definition::derived(name(20_000), "m"));
    assert!(unit_in(&define(&definitions), &name(0)).equivalent(&unit("m")));
}

#[test]
fn bad_parts_are_reported() {
    let found = messages(&[
        Definition::derived("Aa", "m/s/s"),
        Definition::derived("Bb", "widget"),
        Definition {
            scale: 0.0,
            ..Definition::derived("Cc", "m")
        },
        Definition::base("Dd").weighted(-1.0),
        Definition {
            scale: 2.0,
            ..Definition::base("Ee")
        },
    ]);
    let causes = [
        "invalid expression",
        "`widget`",
        "positive, finite scale",
        "weight",
        "no expression",
    ];
    assert_eq!(found.len(), causes.len());
    for ((_, message), cause) in found.iter().zip(causes) {
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_natural_system_has_only_its_bases() {
    let system = UnitSystem::natural(["A", "L", "M", "N", "T"]);
    let potential = unit_in(&system, "L2.M/(N.T2)").without_spelling();
    assert_eq!(system.show(&potential, &Context::default()), "L2.M/(N.T2)");
    assert!(!unit_in(&system, "L").same_dimension(&unit("L")));
    assert!(!unit_in(&system, "A").same_dimension(&unit("A")));
    let per_angle = unit_in(&system, "L/(N.A)");
    assert_eq!(
        system.describe(&per_angle, &Context::default()),
        "`L/(N.A)`"
    );
    assert_eq!(
        system.describe(&per_angle.without_spelling(), &Context::default()),
        "`L/(A.N)`"
    );
    assert_eq!(system.parse("kN.m/J").unwrap().unknown, ["kN", "m", "J"]);
    assert_eq!(
        system.parse("L/T/T").unwrap_err().suggestion.as_deref(),
        Some("L/T2")
    );
}
