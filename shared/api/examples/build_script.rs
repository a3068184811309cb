//! A `build.rs` that fails the build on a unit error.
//!
//! Cargo runs a build script in its package's folder. To try this one, run it in such a folder.

use unitcheck::{Check, Severity};

fn main() {
    let report = Check::package(".").run();
    for input in report.inputs() {
        println!("cargo::rerun-if-changed={}", input.display());
    }
    for finding in report.findings() {
        match finding.severity {
            Severity::Error => println!("cargo::error={finding}"),
            _ => println!("cargo::warning={finding}"),
        }
    }
}
