//! Check the connections and parameters of SSP systems for unit mismatches.

fn main() {}
