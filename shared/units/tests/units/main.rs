//! Tests of the unit engine through its public interface.

mod conversion;
mod definitions;
mod laws;
mod lenient;
mod libraries;
mod quantities;
mod show;
mod strict;

use unitcheck_units::{Dimension, Unit, UnitSystem};

/// A unit of known names, in Modelica's grammar.
fn unit(text: &str) -> Unit {
    unit_in(&UnitSystem::si(), text)
}

fn unit_in(system: &UnitSystem, text: &str) -> Unit {
    let parsed = system
        .parse(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    assert!(parsed.unknown.is_empty(), "{text}: {:?}", parsed.unknown);
    parsed.unit
}

/// The symbols of a spelling with their exponents, whatever their order.
fn symbols(text: &str) -> Option<Dimension> {
    Some(
        UnitSystem::natural::<&str>([])
            .parse(text)
            .ok()?
            .unit
            .dimension()
            .clone(),
    )
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * b.abs()
}
