use unitcheck_units::UnitSystem;
use unitcheck_values::{UnitHint, Variable};

fn hint(name: &str, description: &str) -> Option<String> {
    UnitHint::read(name, description).map(|hint| hint.unit().to_string())
}

#[test]
fn reads_a_unit_at_the_end_of_a_name() {
    for (name, unit) in [
        ("heading_deg", "deg"),
        ("heading_rad", "rad"),
        ("engine.oilTemp_K[2]", "K"),
        ("v_km_h", "km/h"),
        ("p_bar", "bar"),
        ("waterTemp_C", "degC"),
        ("fan_rpm", "rpm"),
        ("delay_ms", "ms"),
    ] {
        assert_eq!(hint(name, "").as_deref(), Some(unit), "{name}");
    }
    for name in [
        "u_s",
        "u_m",
        "t_min",
        "t_h",
        "port_a",
        "Q_rad",
        "x_bar",
        "r_cm",
        "T_C",
        "in_m",
        "from_degC",
        "cost_per_kg",
        "c_J_kg",
        "T_deg",
        "_deg",
        "der(phi_deg)",
        "speed_rpm.y",
        "",
        "ä_ö",
    ] {
        assert_eq!(hint(name, ""), None, "{name}");
    }
}

#[test]
fn reads_a_unit_in_a_description() {
    for (description, unit) in [
        ("Ground speed [km/h]", "km/h"),
        ("Speed[km/h]", "km/h"),
        ("Phase shift (deg)", "deg"),
        ("Alarm level in ppm", "ppm"),
        ("Delay in seconds, at least", "seconds"),
        ("Length [m]", "m"),
        ("Conductivity in W/(m.K)", "W/(m.K)"),
        ("Pressure for the test [bar]", "bar"),
        ("Lift [-]", "-"),
        ("Outside, in degrees Celsius", "degrees Celsius"),
        ("Voltage (pu)", "pu"),
    ] {
        assert_eq!(
            hint("x", description).as_deref(),
            Some(unit),
            "{description}"
        );
    }
    for description in [
        "about 1 bar",
        "Pressure at port a (1 bar)",
        "Currents [m]",
        "Enthalpy h(T)",
        "Phase (A)",
        "See [1]",
        "Table of speed [rpm] and torque [Nm]",
        "Loss per degree of tilt (deg)",
        "Flow in pipe",
        "Limit (min)",
        "Weight (m*g*h)",
        "Rated at 20 [degC]",
        "((",
        "in ",
        "in (é",
        "Gain (tuned for a speed in rpm)",
    ] {
        assert_eq!(hint("x", description), None, "{description}");
    }
}

fn contradicts(unit: &str, description: &str) -> bool {
    let unit = UnitSystem::si().parse(unit).unwrap().unit;
    let variable = Variable {
        description,
        unit: Some(&unit),
        ..Variable::default()
    };
    variable.contradiction().is_some()
}

#[test]
fn holds_a_description_against_the_unit() {
    for (unit, description) in [
        ("m3", "Floor area of the shed"),
        ("V", "Magnitude of complex current"),
        ("Hz", "Rise time of the filter"),
        ("m/s", "Speed [km/h]"),
        ("K", "Room temperature [degC]"),
        ("A", "Measured efficiency"),
    ] {
        assert!(contradicts(unit, description), "{description}");
    }
    for (unit, description) in [
        ("J/kg", "Enthalpy at the inlet"),
        ("W", "Energy into the tank"),
        ("1", "Speed of the pump"),
        ("kg/m", "Mass per length"),
        ("K", "Temperature rise [degC]"),
        ("A", "Magnetomotive force"),
        ("K", "Temperature in degrees"),
        ("rad/s", "Speed of the shaft"),
        ("kg/s", "Mass flow rate"),
    ] {
        assert!(!contradicts(unit, description), "{description}");
    }
}
