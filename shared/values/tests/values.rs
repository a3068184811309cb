use unitcheck_units::{Unit, UnitSystem};
use unitcheck_values::{Doubt, Variable};

fn unit(text: &str) -> Unit {
    UnitSystem::si().parse(text).unwrap().unit
}

fn judge(value: f64, spelling: &str, variable: Variable) -> Option<Doubt> {
    let unit = unit(spelling);
    Variable {
        unit: Some(&unit),
        ..variable
    }
    .judge(value, || false)
}

fn described(description: &str) -> Variable<'_> {
    Variable {
        description,
        ..Variable::default()
    }
}

#[test]
fn says_what_was_probably_meant() {
    for (value, unit, description, meant) in [
        (20.0, "K", "", "293.15"),
        (-15.0, "K", "", "258.15"),
        (566.3, "K", "", "293.15"),
        (293.15, "degC", "", "20"),
        (90.0, "rad", "", "1.5707963267949"),
        (52.5, "rad", "Latitude", "0.916297857297023"),
        (std::f64::consts::FRAC_PI_2, "deg", "", "90"),
        (2.0, "Pa", "Supply pressure", "200000"),
        (101.325, "Pa", "Ambient pressure", "101325"),
        (4.18, "J/(kg.K)", "Heat capacity", "4180"),
        (18.0, "kg/mol", "", "0.018"),
        (10.0, "m", "Pane thickness", "0.01"),
        (85.0, "1", "Efficiency", "0.85"),
        (1500.0, "rad/s", "Rated speed", "157.07963267949"),
        (210.0, "Pa", "Young's modulus", "2.1e11"),
    ] {
        let doubt = judge(value, unit, described(description));
        assert_eq!(
            doubt.and_then(|doubt| doubt.replacement()).as_deref(),
            Some(meant),
            "{value} {unit}"
        );
    }
}

#[test]
fn leaves_ordinary_values_and_placeholders_alone() {
    for (value, unit, description) in [
        (0.0, "K", ""),
        (1.0, "K", ""),
        (5.0, "K", ""),
        (293.15, "K", ""),
        (20.0, "degC", ""),
        (77.4, "K", ""),
        (40.0, "K", "Helium return"),
        (20.0, "K", "Temperature rise"),
        (-20.0, "K", "Drop"),
        (3.0, "rad", ""),
        (20.0 * std::f64::consts::PI, "rad", ""),
        (50.0, "Pa", "Pressure drop"),
        (2.0, "bar", "Pressure"),
        (10.0, "m", "Thickness of the soil"),
        (1000.0, "rad/s", "Speed"),
        (f64::NAN, "K", ""),
    ] {
        assert_eq!(
            judge(value, unit, described(description)),
            None,
            "{value} {unit}"
        );
    }
}

#[test]
fn context_excuses_the_cold() {
    let kelvin = unit("K");
    let plain = Variable {
        unit: Some(&kelvin),
        ..Variable::default()
    };
    assert!(plain.judge(40.0, || false).is_some());
    assert_eq!(plain.judge(40.0, || true), None);
    for cold in [
        Variable {
            max: Some(100.0),
            ..plain
        },
        Variable {
            nominal: Some(10.0),
            ..plain
        },
        Variable {
            display_unit: Some(&kelvin),
            ..plain
        },
    ] {
        assert!(cold.is_cold());
        assert_eq!(cold.judge(40.0, || false), None);
        assert!(!Variable { name: "dT", ..cold }.is_cold());
    }
}

#[test]
fn a_difference_that_is_declared_absolute_keeps_its_number() {
    let variable = Variable {
        name: "deltaT_loop",
        is_absolute: Some(true),
        ..Variable::default()
    };
    let doubt = judge(6.0, "K", variable).unwrap();
    assert_eq!((doubt.is_of_declaration, doubt.meant), (true, None));
}

#[test]
fn bounds_point_to_the_display_unit() {
    let (megawatt, millimetre) = (unit("MW"), unit("mm"));
    let grid = Variable {
        nominal: Some(1e8),
        display_unit: Some(&megawatt),
        ..Variable::default()
    };
    assert_eq!(judge(0.07, "W", grid).unwrap().meant, Some(0.07 * 1e6));
    let stroke = Variable {
        max: Some(0.5),
        display_unit: Some(&millimetre),
        ..Variable::default()
    };
    assert_eq!(judge(250.0, "m", stroke).unwrap().meant, Some(0.25));
    assert_eq!(judge(900.0, "m", stroke).unwrap().meant, None);
    let bore = Variable {
        max: None,
        description: "Bore [mm]",
        ..stroke
    };
    assert_eq!(judge(20.0, "m", bore).unwrap().meant, Some(0.02));
    assert_eq!(judge(0.02, "m", bore), None);
}
