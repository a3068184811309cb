use std::f64::consts::PI;

use unitcheck_units::{Exponent, MAX_NESTING, Unit, UnitSystem};

use crate::{close, unit};

#[test]
fn symbols_have_their_standard_values() {
    for (text, bases, scale) in [
        ("V", "kg.m2/(s3.A)", 1.0),
        ("H", "kg.m2/(s2.A2)", 1.0),
        ("T", "kg/(s2.A)", 1.0),
        ("F", "s4.A2/(kg.m2)", 1.0),
        ("var", "kg.m2/s3", 1.0),
        ("lx", "cd.rad2/m2", 1.0),
        ("dB", "1", 1.0),
        ("%", "1", 0.01),
        ("mm2", "m2", 1e-6),
        ("dam", "m", 10.0),
        ("Qg", "kg", 1e27),
        ("qs", "s", 1e-30),
        ("hPa", "kg/(m.s2)", 100.0),
        ("min", "s", 60.0),
        ("cd", "cd", 1.0),
        ("ml", "m3", 1e-6),
        ("kW.h", "kg.m2/s2", 3.6e6),
        ("deg", "rad", PI / 180.0),
        ("rpm", "rad/s", PI / 30.0),
        ("r/min", "rad/s", PI / 30.0),
        ("1/min", "s-1", 1.0 / 60.0),
        ("psi", "kg/(m.s2)", 6894.757293168),
        ("hp", "kg.m2/s3", 745.69987158227),
        ("debye", "m.s.A", 3.33564095198e-30),
        ("(J/K)/(A.s)", "kg.m2/(s3.A.K)", 1.0),
        ("m+2.s-(3/2)", "m2/s(3/2)", 1.0),
        ("((m))/(1/s)", "m.s", 1.0),
    ] {
        let unit = unit(text);
        assert_eq!(unit.dimension().to_string(), bases, "{text}");
        assert!(close(unit.scale().to_f64(), scale), "{text}: {unit:?}");
        assert_eq!(unit.to_string(), text);
    }
}

#[test]
fn only_a_lone_temperature_has_an_offset() {
    assert_eq!(unit("degC").offset(), 273.15);
    assert!(close(unit("degF").offset(), 459.67 / 1.8));
    for text in ["degC/s", "1/degC", "Ohm/degC2", "degC2", "degRk"] {
        assert!(!unit(text).has_offset(), "{text}");
    }
}

#[test]
fn unknown_names_and_variables_are_bases() {
    let parsed = UnitSystem::si().parse("widget.'p2/(widget3.kkg)").unwrap();
    assert_eq!(parsed.unknown, ["widget", "kkg"]);
    assert_eq!(parsed.unit.dimension().to_string(), "'p2/(kkg.widget2)");
    assert_eq!(
        parsed.unit.dimension().variables().collect::<Vec<_>>(),
        [("'p", Exponent::from(2))]
    );
}

#[test]
fn errors_give_a_position_and_a_suggestion() {
    for (text, position, suggestion) in [
        ("m/s/s", 3, Some("m/s2")),
        ("J/kg.K", 4, Some("J/(kg.K)")),
        ("N*m", 1, Some("N.m")),
        ("m/s^2", 3, Some("m/s2")),
        ("N m", 1, Some("N.m")),
        ("°C", 0, Some("degC")),
        ("µm", 0, Some("um")),
        ("-", 0, Some("1")),
        ("m²", 1, Some("m2")),
        ("(m/s)2", 5, Some("m2/s2")),
        ("kΩ", 1, Some("kOhm")),
        ("m^0.5", 1, Some("m(1/2)")),
        ("", 0, None),
        ("m.", 2, None),
        ("(m", 2, None),
        ("m-", 2, None),
        ("m(1/0)", 4, None),
        ("'2", 1, None),
        ("2", 0, None),
    ] {
        let error = UnitSystem::si().parse(text).unwrap_err();
        assert_eq!(
            (error.position, error.suggestion.as_deref()),
            (position, suggestion),
            "{text}: {error}"
        );
    }
}

#[test]
fn unknown_names_get_a_suggestion() {
    for (text, suggestion) in [
        ("Nm", Some("N.m")),
        ("Nms/rad", Some("N.m.s/rad")),
        ("kgm2", Some("kg.m2")),
        ("ohm", Some("Ohm")),
        ("m/sec", Some("m/s")),
        ("degreeC", Some("degC")),
        ("Kg", Some("kg")),
        ("widget", None),
        ("m/s", None),
    ] {
        assert_eq!(
            UnitSystem::si().suggest(text).as_deref(),
            suggestion,
            "{text}"
        );
    }
}

#[test]
fn limits_are_named() {
    let deep = format!("{}m{}", "(".repeat(100_000), ")".repeat(100_000));
    for (text, limit) in [
        (deep.as_str(), MAX_NESTING),
        ("m99999999999", 10_000),
        ("m9999.m9999", 10_000),
        ("m(1/9973).m(1/9967)", 10_000),
    ] {
        let message = UnitSystem::si().parse(text).unwrap_err().message;
        assert!(message.contains(&format!("limit of {limit}")), "{message}");
    }
}

#[test]
fn huge_scales_still_compare() {
    assert!(unit("km400/m400").same_scale(&unit("m400/mm400")));
    assert!(!unit("km400").same_scale(&unit("Mm400")));
    assert!(unit("h900").same_scale(&unit("min1800/s900")));
}

#[test]
fn products_keep_a_spelling_only_against_one() {
    assert_eq!(unit("N.m").mul(&unit("1")).unwrap(), unit("N.m"));
    assert_eq!(Unit::one().mul(&unit("degC")).unwrap(), unit("degC"));
    assert_eq!(unit("N").mul(&unit("m")).unwrap().to_string(), "kg.m2/s2");
    assert_ne!(unit("N.m"), unit("J"));
    assert!(unit("N.m").equivalent(&unit("J/rad")));
}

#[test]
fn only_hertz_clashes_with_radians() {
    assert!(unit("Hz").radian_clash(&unit("rad/s")) && unit("rad/s").radian_clash(&unit("kHz")));
    assert!(!unit("1/s").radian_clash(&unit("rad/s")) && !unit("Hz").radian_clash(&unit("s-1")));
}

#[test]
fn the_base_form_keeps_the_scale() {
    for (text, form) in [
        ("km/h", "km/h"),
        ("rpm", "rev/min"),
        ("degF", "degF"),
        ("g/cm3", "t/m3"),
        ("ft", "0.3048 m"),
    ] {
        assert_eq!(unit(text).base_form(), form);
    }
}
