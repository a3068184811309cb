//! Check the unit definitions of FMUs.

fn main() {}
