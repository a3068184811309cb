//! End-to-end tests of `ssp-check`.

mod advice;
mod cases;
mod fix;
mod growth;
mod packages;
mod source;
mod supplied;
#[path = "../fmu-check/support.rs"]
#[allow(dead_code, reason = "some of it serves only the tests of fmu-check")]
mod support;
mod systems;
