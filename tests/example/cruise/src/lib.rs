//! The control law that `system/resources/Cruise.fmu` describes.

/// The force in N that the drive is asked for, from two speeds in km/h.
pub fn force(wanted: f64, measured: f64) -> f64 {
    const GAIN: f64 = 120.0;
    const STRONGEST: f64 = 4000.0;
    (GAIN * (wanted - measured)).clamp(0.0, STRONGEST)
}
