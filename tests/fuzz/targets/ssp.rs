//! The SSP reader, its rules and its repairs, on a system with the files beside it or on an archive.

#![no_main]

use unitcheck_artifact::write_copy;
use unitcheck_config::{Config, Kind};
use unitcheck_report::{Progress, Report, Rule};
use unitcheck_ssp::Context;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (_folder, path) = unitcheck_fuzz::lay_out(data, "SystemStructure.ssd", "input.ssp");
    unitcheck_fuzz::check(&path, Kind::System);

    let (config, progress) = (Config::default(), Progress::default());
    let context = Context {
        config: &config,
        sources: None,
    };
    let inputs = [path.clone()];
    let (original, mut repairs) = unitcheck_ssp::repair(&inputs, context, &progress);
    unitcheck_ssp::add_conversions(&inputs, &path, context, &mut repairs);
    repairs.take_outside(&path);
    let copy = path
        .with_file_name("copy")
        .with_extension(path.extension().unwrap_or_default());
    if syntax_errors(&original.report) == 0 && write_copy(&path, &copy, &repairs).is_ok() {
        let repaired = unitcheck_ssp::check(&[copy], context, &progress);
        assert_eq!(syntax_errors(&repaired.report), 0);
    }
});

fn syntax_errors(report: &Report) -> usize {
    let findings = report.diagnostics.iter();
    findings
        .filter(|finding| finding.rule == Rule::SyntaxError)
        .count()
}
