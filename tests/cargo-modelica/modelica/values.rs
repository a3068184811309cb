//! Implausible values across files.

use crate::support::Sandbox;

#[test]
fn a_short_class_in_its_own_file_is_reported_and_mended_there() {
    let sandbox = Sandbox::new();
    sandbox
        .write("P/package.mo", "package P\n  record Pane\n    parameter Real d(unit=\"m\") \"Thickness\";\n  end Pane;\nend P;\n")
        .write("P/Thick.mo", "within P;\nrecord Thick = Pane(d=10);\n");
    assert_eq!(
        sandbox.check("P").findings(&["file", "line", "code"]),
        ["P/Thick.mo 2 implausible-value"]
    );
    sandbox.check("P --fix");
    assert!(sandbox.read("P/Thick.mo").contains("d=10"));
    sandbox.check("P --fix --unsafe-fixes");
    assert!(sandbox.read("P/Thick.mo").contains("d=0.01"));
}
