use std::sync::Arc;

use unitcheck_units::{Context, Definition, UnitSystem};

use crate::{unit, unit_in};

fn show_in(system: &UnitSystem, text: &str, context: &Context) -> String {
    system.show(&unit_in(system, text).without_spelling(), context)
}

fn show(text: &str, declared: &[&str]) -> String {
    show_in(&UnitSystem::si(), text, &context(declared))
}

fn context(declared: &[&str]) -> Context {
    declared
        .iter()
        .map(|text| unit(text))
        .collect::<Vec<_>>()
        .iter()
        .collect()
}

#[test]
fn everyday_units_come_back() {
    let units = "1 s-1 1/K m/s2 kg/m3 m3/s kg/s N/m W/(m.K) W/(m2.K) J/(kg.K) J/(mol.K) J/kg Pa.s Pa/s W/m2 K/W m2.K/W kg.m2 rad/s2 \
        N.m/rad N.m.s/rad V/m Ohm.m S/m F/m H/m A/s Ohm3 V2 J Wb lx";
    for text in units.split_whitespace() {
        assert_eq!(show(text, &[]), text);
    }
}

#[test]
fn everyday_units_survive_a_context() {
    for text in ["m/s2", "kg/m3", "m3/s", "N/m", "J/(kg.K)", "Pa.s", "s-1"] {
        assert_eq!(show(text, &["N", "Pa", "W", "kg", "m"]), text);
    }
}

#[test]
fn scales_and_offsets_show() {
    for text in "mm kN km/h kW.h l/min bar deg rev/min mm2 g/s MPa mA.h kN/m kJ/(kg.K) degC degF % psi ft/s ms".split(' ') {
        assert_eq!(show(text, &[]), text);
    }
    assert_eq!(show("mm/m", &[]), "0.001");
    assert_eq!(
        show("psi.gal", &[]),
        format!("{} J", unit("psi.gal").scale())
    );
}

#[test]
fn a_spelling_comes_first_and_then_the_context() {
    assert_eq!(UnitSystem::si().show(&unit("N.m"), &context(&["J"])), "N.m");
    assert_eq!(show("J", &["N.m", "m"]), "N.m");
    assert_eq!(show("m/s", &["m.s-1", "m/s"]), "m/s");
    assert_eq!(show("J", &["N.m", "W.s"]), "J");
    assert_eq!(show("J", &["kN.m"]), "J");
    assert_eq!(show("1", &["dB"]), "1");
}

#[test]
fn the_class_comes_before_its_library() {
    let library = Arc::new(context(&["N.m", "Gy"]));
    let class = context(&["m2/s2"]).within(library);
    assert_eq!(show_in(&UnitSystem::si(), "J", &class), "N.m");
    assert_eq!(show_in(&UnitSystem::si(), "J/kg", &class), "m2/s2");
}

#[test]
fn an_electric_class_avoids_magnetic_units() {
    assert_eq!(show("Wb", &["V", "A", "Ohm"]), "V.s");
    assert_eq!(show("Wb", &["V", "mT"]), "Wb");
}

#[test]
fn weights_steer_and_multiply() {
    let weighted = |weights: &[f64]| {
        let definitions: Vec<_> = weights
            .iter()
            .map(|weight| Definition::derived("Pa", "N/m2").weighted(*weight))
            .collect();
        show_in(
            &UnitSystem::si().define(&definitions).0,
            "m.kg2.s-3",
            &Context::default(),
        )
    };
    assert_eq!(weighted(&[]), "W.kg/m");
    assert_eq!(weighted(&[2.0]), "J.Pa.s");
    assert_eq!(weighted(&[4.0, 0.25]), "W.kg/m");
}

#[test]
fn stating_all_weights_gives_the_papers_answers() {
    let shown = |pascal: f64, text: &str| {
        let weights = [
            ("N", "kg.m/s2", 1.0),
            ("Pa", "N/m2", pascal),
            ("J", "N.m", 1.0),
            ("W", "J/s", 1.0),
        ];
        let definitions = weights.map(|(name, expression, weight)| {
            Definition::derived(name, expression).weighted(weight)
        });
        show_in(
            &UnitSystem::si().define(&definitions).0,
            text,
            &Context::default(),
        )
    };
    assert_eq!(shown(1.0, "m.kg2.s-3"), "N.kg/s");
    assert_eq!(shown(2.0, "m.kg2.s-3"), "J.Pa.s");
    assert_eq!(shown(1.0, "W(1/2)"), "N.s(1/2)/kg(1/2)");
    assert_eq!(shown(1.0, "m/s2"), "m/s2");
}

#[test]
fn defined_units_are_used() {
    let (system, _) = UnitSystem::si().define(&[
        Definition::base("EUR"),
        Definition::derived("Price", "EUR/kg").weighted(2.0),
    ]);
    for (text, shown) in [
        ("EUR/kg", "Price"),
        ("Price.kg", "EUR"),
        ("kEUR/s", "kEUR/s"),
        ("EUR/J", "EUR/J"),
        ("m/s2", "m/s2"),
    ] {
        assert_eq!(show_in(&system, text, &Context::default()), shown);
    }
}

#[test]
fn names_outside_the_grammar_are_not_shown() {
    let (system, _) = UnitSystem::si().define(&[
        Definition::derived("m.p.s", "m/s"),
        Definition::derived("k m", "km"),
    ]);
    for text in ["m/s", "km"] {
        assert_eq!(show_in(&system, text, &Context::default()), text);
    }
}

#[test]
fn two_derived_units_come_from_the_solver() {
    assert_eq!(show("Ohm/Pa", &[]), "Ohm/Pa");
}

#[test]
fn a_description_adds_the_base_form() {
    let describe = |text| UnitSystem::si().describe(&unit(text), &Context::default());
    assert_eq!(
        ["N.m", "m.s-1", "mm"].map(describe),
        ["`N.m` (kg.m2/s2)", "`m.s-1`", "`mm` (0.001 m)"]
    );
}

#[test]
fn help_names_what_is_missing() {
    for (found, expected, help) in [
        ("N", "W", "multiply by a quantity in m/s"),
        ("W", "N", "divide by a quantity in m/s"),
        ("m", "m/s", "divide by a quantity in s"),
        ("A", "V", "multiply by a quantity in Ohm"),
        ("s/m", "m/s", "invert it, or multiply by a quantity in J/kg"),
        (
            "m2",
            "m",
            "take its square root, or divide by a quantity in m",
        ),
        ("m", "mm", "multiply by 1000 to convert `m` to `mm`"),
        ("km/h", "m/s", "divide by 3.6 to convert `km/h` to `m/s`"),
        (
            "K",
            "degF",
            "multiply by 1.8 and subtract 459.67 to convert `K` to `degF`",
        ),
        ("J", "N.m", ""),
    ] {
        let found =
            UnitSystem::si().mismatch_help(&unit(found), &unit(expected), &Context::default());
        assert_eq!(found.unwrap_or_default(), help);
    }
}
