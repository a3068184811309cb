//! The Modelica parser and checker.

#![no_main]

use unitcheck_driver::Subject;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (_folder, path) = unitcheck_fuzz::lay_out(data, "Input.mo", "Input.mo");
    unitcheck_fuzz::check(&path, Subject::Modelica);
});
