//! `unitcheck.toml` and the level flags.

use crate::support::{Sandbox, description, faulty_description, faulty_model, fmu, system};

fn project(configuration: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("unitcheck.toml", configuration);
    sandbox.write("new/New.mo", faulty_model("New"));
    sandbox.write("old/Old.mo", faulty_model("Old"));
    sandbox
}

fn levels(configuration: &str, flags: &str) -> Vec<String> {
    let run = project(configuration).check(flags);
    run.findings(&["subject", "severity"])
}

/// The files in `tests/stored` are as a release wrote or read them. They are never edited.
#[test]
fn a_stored_configuration_and_baseline_of_version_1_keep_their_meaning() {
    let run = Sandbox::copy_of("stored/version-1").check("");
    let expected = [
        "error missing-base-unit V",
        "error unit-mismatch Plant.Bill",
        "warning scale-mismatch Plant.Old",
    ];
    assert_eq!(run.findings(&["severity", "code", "subject"]), expected);
    assert_eq!(run.json()["summary"]["baselined"], 2);
}

#[test]
fn levels_hold_by_path_and_by_class() {
    let by_path = "[[overrides]]\npaths = ['old']\nrules.unit-mismatch = 'warn'";
    assert_eq!(levels(by_path, ""), ["New error", "Old warning"]);
    let by_class = "[[overrides]]\nclasses = ['N*']\nrules.unit-mismatch = 'allow'";
    assert_eq!(levels(by_class, ""), ["Old error"]);
    let by_both =
        "[[overrides]]\npaths = ['old']\nclasses = ['New']\nrules.unit-mismatch = 'allow'";
    assert_eq!(levels(by_both, ""), ["New error", "Old error"]);
}

#[test]
fn flags_outrank_the_file_and_the_later_flag_wins() {
    let lenient = "rules.unit-mismatch = 'warn'";
    assert_eq!(levels(lenient, "new"), ["New warning"]);
    assert_eq!(levels(lenient, "new --deny warnings"), ["New error"]);
    assert_eq!(
        levels(lenient, "new -D warnings -W unit-mismatch"),
        ["New warning"]
    );
    assert_eq!(
        levels("", "new --allow unit-mismatch --deny unit-mismatch"),
        ["New error"]
    );
    assert!(levels("", "new --deny unit-mismatch --allow unit-mismatch").is_empty());
}

#[test]
fn levels_change_the_exit_status_and_not_the_verdict() {
    let run = project("").check("--allow unit-mismatch");
    assert_eq!(run.status, 0);
    assert_eq!(run.json()["summary"]["verdict"], "inconsistent");
}

#[test]
fn the_file_is_found_from_below_and_from_the_inputs() {
    let sandbox = project("exclude = ['old']\nrules.unit-mismatch = 'warn'");
    assert_eq!(
        sandbox
            .check_in("old", "")
            .findings(&["subject", "severity"]),
        ["New warning"]
    );
    let outside = Sandbox::new();
    let mut command = outside.command("check");
    assert!(
        command
            .arg(sandbox.path("new/New.mo"))
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn the_file_may_be_saved_as_windows_saves_it() {
    let text = "# Größen\r\nexclude = ['old']\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|c| c as u8).collect();
    let old_mac = text.replace('\n', "").into_bytes();
    for bytes in [utf16, latin1, marked.into_bytes(), old_mac] {
        let run = project("").write("unitcheck.toml", bytes).check("");
        assert_eq!(run.findings(&["subject"]), ["New"]);
    }
}

#[test]
fn what_is_switched_off_is_counted() {
    let sandbox = project("[[overrides]]\npaths = ['old/**']\ncheck = false");
    sandbox.write("old/a.fmu", fmu(&faulty_description("m")));
    let run = sandbox.check("");
    assert_eq!(run.findings(&["subject"]), ["New"]);
    let off = &run.json()["summary"]["switched_off"];
    assert_eq!([&off["classes"], &off["fmus"]], [1, 1]);
}

#[test]
fn an_excluded_fmu_is_switched_off_when_named_and_a_dependency_when_used() {
    let sandbox = Sandbox::new();
    sandbox.write("unitcheck.toml", "exclude = ['bought']");
    sandbox.write("bought/c.fmu", fmu(&faulty_description("m")));
    let component = r#"<Elements><Component name="c" source="bought/c.fmu"/></Elements>"#;
    sandbox.write("a.ssd", system(component));
    let named = sandbox.check("bought/c.fmu").json();
    assert_eq!(named["summary"]["switched_off"]["fmus"], 1);
    let used = sandbox.check("");
    assert_eq!((used.files().len(), used.status), (0, 0));
    assert_eq!(used.json()["summary"]["dependency_faults"], 1);
    assert_eq!(
        sandbox.check("--dependency-faults").files(),
        ["bought/c.fmu"]
    );
}

#[test]
fn a_library_inside_the_project_is_not_checked() {
    assert_eq!(levels("libraries = ['old']", ""), ["New error"]);
}

#[test]
fn defined_units_reach_fmus() {
    let sandbox = Sandbox::new();
    sandbox.write("unitcheck.toml", "units.tank = { exp = 'm3', scale = 2.5 }");
    let unit = r#"<UnitDefinitions><Unit name="tank"><BaseUnit m="3" factor="25"/></Unit></UnitDefinitions>"#;
    sandbox.write("a.fmu", fmu(&description(unit)));
    assert_eq!(
        sandbox.check("").findings(&["code"]),
        ["unit-definition-mismatch"]
    );
}

#[test]
fn a_fault_in_the_file_names_its_line_and_gives_status_2() {
    for (text, expected) in [
        ("libraris = []", "did you mean `libraries`?"),
        (
            "homogeneous_arrays = true",
            "did you mean `homogeneous-arrays`?",
        ),
        (
            "rules.unit-missmatch = 'warn'",
            "did you mean `unit-mismatch`?",
        ),
        ("rules.unit-mismatch = 'warning'", "did you mean `warn`?"),
        ("overrides = [{ path = ['a'] }]", "did you mean `paths`?"),
        (
            "overrides = [{ check = false }]",
            "needs `paths` or `classes`",
        ),
        ("units.a = { exp = 'm', scal = 2 }", "did you mean `scale`?"),
        ("units.a = { exp = 'm/' }", "`a`"),
        ("units = { a.exp = 'b', b.exp = 'a' }", "defineunit-cycle"),
        ("units.N = { exp = 'm' }", "defineunit-conflict"),
        (
            "unit-systems = [{ classes = ['A'], bases = ['L', 'L'] }]",
            "listed twice",
        ),
        ("sources = ['gone']", "`gone` does not exist"),
        ("fmus = ['*.fmu']", "`*.fmu` matches nothing"),
        ("sources = 'new'", "expected a sequence"),
        ("exclude = ['../a']", "cannot reach above"),
        ("version = 2\nfuture = true", "reads version 1"),
    ] {
        let run = project(&format!("# settings\n{text}")).run("check");
        let is_named = run.stdout.contains(expected) && run.stdout.contains("unitcheck.toml:2:");
        assert!(is_named && run.status == 2, "{text}\n{}", run.stdout);
    }
}
