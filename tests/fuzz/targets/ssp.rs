//! The SSP reader and rules, on a system with the files beside it or on an archive.

#![no_main]

use unitcheck_config::Kind;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (_folder, path) = unitcheck_fuzz::lay_out(data, "SystemStructure.ssd", "input.ssp");
    unitcheck_fuzz::check(&path, Kind::System);
});
