use unitcheck_units::{quantities_conflict, quantity_dimensions, quantity_mismatch};

use crate::unit;

#[test]
fn a_unit_must_fit_its_quantity() {
    assert_eq!(quantity_mismatch("Torque", &unit("N")), Some("N.m"));
    assert_eq!(
        quantity_mismatch("MassFlowRate.water", &unit("m3/s")),
        Some("kg/s")
    );
    assert_eq!(
        quantity_mismatch("Mechanics.Translation.Displace", &unit("s")),
        Some("m")
    );
    for (name, text) in [
        ("AngularVelocity", "1/min"),
        ("specific heat", "kJ/(kg.K)"),
        ("conductivity", "W/(m.K)"),
        ("Flow", "m"),
    ] {
        assert_eq!(quantity_mismatch(name, &unit(text)), None, "{name}");
    }
    assert_eq!(quantity_dimensions("real"), []);
}

#[test]
fn only_known_and_different_quantities_conflict() {
    assert!(quantities_conflict("Torque", "Energy") && quantities_conflict("Mass", "Length"));
    assert!(!quantities_conflict("Length", "Position") && !quantities_conflict("Mass", "Stuff"));
}
