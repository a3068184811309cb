//! End-to-end tests of `fmu-check`.

mod advice;
mod bad_input;
mod configured;
mod fix;
mod limits;
mod overwriting;
#[cfg(feature = "probe")]
mod probe;
mod rules;
mod saved;
mod source;
mod supplied;
mod support;
mod values;
mod wildcards;
