//! Degrees for radians, and the reverse.

use std::f64::consts::{PI, TAU};

use unitcheck_units::{Dimension, Unit};

use super::{Doubt, Given, is_round};
use crate::known;

/// Angles that stay within one turn.
const BOUNDED: &str = "lat inclin* incidence latitude lon longitude til tilt azi azimuth zenith slope phase heading pitch yaw";
/// A shaft may well turn by so many radians.
const ROUND_IN_ANY_UNIT: [f64; 5] = [10.0, 20.0, 50.0, 100.0, 200.0];
const WOUND: &str = "turns revolutions rad radian*";

pub(super) fn judge(given: Given, unit: &Unit) -> Option<Doubt> {
    if *unit.dimension() != Dimension::base("rad") {
        return None;
    }
    let size = given.value.abs();
    if unit.scale().is_one() {
        let is_degrees = size > TAU
            && size <= 360.0
            && (is_round(size, 22.5)
                || is_round(size, 5.0) && !ROUND_IN_ANY_UNIT.contains(&size)
                || is_round(size, 0.01) && given.variable.mentions(BOUNDED))
            && !given.variable.mentions(WOUND);
        return is_degrees.then(|| given.odd_in(&known("deg"), "degrees for radians"))?;
    }
    let is_radians = [6.0, 4.0, 3.0, 2.0, 1.0, 0.5]
        .iter()
        .any(|parts| (size * parts / PI - 1.0).abs() < 1e-4);
    (is_radians && unit.equivalent(&known("deg"))).then(|| {
        given.meant_in(
            &known("rad"),
            "radians for degrees",
            "which is a round angle only in radians",
        )
    })?
}
