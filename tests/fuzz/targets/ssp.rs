//! The SSP reader, its rules and its repairs, on a system with the files beside it or on an archive.

#![no_main]

use unitcheck_driver::{Copying, Subject};
use unitcheck_report::{Progress, Report, Rule};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (_folder, path) = unitcheck_fuzz::lay_out(data, "SystemStructure.ssd", "input.ssp");
    let original = unitcheck_fuzz::check(&path, Subject::Systems);

    let session = unitcheck_fuzz::session(&path, Subject::Systems);
    let Ok(project) = session.project() else {
        return;
    };
    let copy = path
        .with_file_name("copy")
        .with_extension(path.extension().unwrap_or_default());
    let copying = Copying {
        input: &path,
        output: &copy,
        is_doubtful: false,
    };
    let repaired = session.repair_systems(&project, copying, true, &Progress::default());
    if syntax_errors(&original) == 0 {
        assert_eq!(syntax_errors(&repaired), 0);
    }
});

fn syntax_errors(report: &Report) -> usize {
    let findings = report.diagnostics.iter();
    findings
        .filter(|finding| finding.rule == Rule::SyntaxError)
        .count()
}
