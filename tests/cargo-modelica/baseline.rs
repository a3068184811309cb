//! Known findings.

use crate::support::{Sandbox, faulty_description, faulty_model, fmu};

const KNOWN: &str = "--baseline known.json";

fn adopted() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("models/A.mo", faulty_model("A"));
    sandbox.write("b.fmu", fmu(&faulty_description("m")));
    assert_eq!(sandbox.check("--write-baseline known.json").status, 0);
    sandbox
}

#[test]
fn known_findings_stay_hidden_when_they_move_or_are_reformatted() {
    let sandbox = adopted();
    let moved = faulty_model("A")
        .replace(" = x", "\n\t=  x")
        .replace('\n', "\r\n");
    sandbox.write("models/A.mo", format!("// a comment\n\n{moved}"));
    let run = sandbox.check(KNOWN);
    assert_eq!((run.files().len(), run.status), (0, 0));
    assert_eq!(run.json()["summary"]["baselined"], 2);
    assert_eq!(
        sandbox
            .check_in("models", "--baseline ../known.json")
            .status,
        0
    );
}

#[test]
fn a_baseline_may_be_saved_again_as_utf16() {
    let sandbox = adopted();
    let text = std::fs::read_to_string(sandbox.path("known.json")).unwrap();
    let marked = format!("\u{feff}{text}");
    let utf16: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = sandbox.write("known.json", utf16).check(KNOWN);
    assert_eq!(run.json()["summary"]["baselined"], 2);
}

#[test]
fn a_new_finding_in_a_known_class_fails() {
    let sandbox = adopted();
    let worse = faulty_model("A").replace("  Real y", "  Real z(unit=\"kg\") = x;\n  Real y");
    let run = sandbox.write("models/A.mo", worse).check(KNOWN);
    assert_eq!(run.findings(&["code", "line"]), ["unit-mismatch 3"]);
    assert_eq!(run.status, 1);
}

#[test]
fn a_mended_or_removed_fault_is_stale() {
    let sandbox = adopted();
    sandbox.write("models/A.mo", "model A end A;");
    std::fs::remove_file(sandbox.path("b.fmu")).unwrap();
    let run = sandbox.check(KNOWN);
    let expected = [
        "stale-baseline known.json 4 m",
        "stale-baseline known.json 5 A",
    ];
    assert_eq!(run.findings(&["code", "file", "line", "subject"]), expected);
    assert_eq!(run.status, 0);
    assert_eq!(
        sandbox
            .check("--baseline known.json --deny stale-baseline")
            .status,
        1
    );
}

#[test]
fn a_run_on_some_files_leaves_the_entries_of_the_others_alone() {
    let sandbox = adopted();
    let before = sandbox.read("known.json");
    assert!(
        sandbox
            .check("b.fmu --baseline known.json")
            .files()
            .is_empty()
    );
    sandbox.check("b.fmu --write-baseline known.json");
    assert_eq!(sandbox.read("known.json"), before);
}

#[test]
fn another_file_is_never_overwritten() {
    let sandbox = adopted();
    assert_eq!(sandbox.check("--write-baseline models/A.mo").status, 2);
    assert_eq!(sandbox.read("models/A.mo"), faulty_model("A"));
}

#[test]
fn a_missing_or_newer_baseline_gives_status_2() {
    let sandbox = adopted();
    assert_eq!(sandbox.check("--baseline gone.json").status, 2);
    let run = sandbox
        .write("known.json", r#"{"version": 2}"#)
        .check(KNOWN);
    assert!(run.findings(&["message"])[0].contains("version 2") && run.status == 2);
}

#[test]
fn a_finding_that_is_hidden_or_not_looked_for_is_not_gone() {
    let broken = faulty_model("A").replace("= x", "= x +");
    for (file, text, flags) in [
        ("unitcheck.toml", "", "--allow unit-mismatch"),
        ("unitcheck.toml", "[rules]\nundefined-unit = \"allow\"", ""),
        ("unitcheck.toml", "exclude = [\"models\"]", ""),
        ("models/A.mo", &broken, "--allow syntax-error"),
    ] {
        let sandbox = adopted();
        let before = sandbox.write(file, text).read("known.json");
        let run = sandbox.check(&format!("{KNOWN} {flags}"));
        assert_eq!(run.findings(&["message"]), [""; 0], "{text} {flags}");
        sandbox.check(&format!("--write-baseline known.json {flags}"));
        assert_eq!(sandbox.read("known.json"), before, "{text} {flags}");
    }
}

#[test]
fn a_merge_conflict_is_named() {
    let sandbox = adopted();
    let merged = sandbox
        .read("known.json")
        .replace("[\n", "[\n<<<<<<< HEAD\n");
    let run = sandbox.write("known.json", merged).check(KNOWN);
    assert!(run.findings(&["message"])[0].contains("merge conflict on line 4"));
}
