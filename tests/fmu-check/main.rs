//! End-to-end tests of `fmu-check`.

mod advice;
mod bad_input;
mod configured;
mod fix;
mod limits;
#[cfg(feature = "probe")]
mod probe;
mod rules;
mod saved;
mod source;
mod support;
mod values;
