//! Large inputs, each with exactly one unit error that only a full check finds.
//!
//! A generator takes a folder and a size, and gives the file to check. It streams, since this
//! process's memory is the floor of every measurement.

mod fmu;
mod modelica;
mod system;

pub use fmu::{large_binary, many_variables, packed};
pub use modelica::{
    chain, definitions, diamonds, faults, hierarchy, modifiers, small_model, undeclared,
};
pub use system::{many_components, many_connections};

/// Name and `BaseUnit` attributes.
const UNITS: [(&str, &str); 6] = [
    ("m", r#"m="1""#),
    ("m/s", r#"m="1" s="-1""#),
    ("N.m", r#"kg="1" m="2" s="-2""#),
    ("K", r#"K="1""#),
    ("Pa", r#"kg="1" m="-1" s="-2""#),
    ("kg/s", r#"kg="1" s="-1""#),
];

fn unit(index: usize) -> &'static str {
    UNITS[index % UNITS.len()].0
}
