//! Finding inputs in folders.

use crate::support::{Sandbox, faulty_description, faulty_model, fmu, system};

#[test]
fn a_folder_needs_no_configuration_and_extensions_may_be_upper_case() {
    let sandbox = Sandbox::new();
    sandbox.write("my models/É.MO", faulty_model("E"));
    sandbox.write("PUMP.FMU", fmu(&faulty_description("m")));
    sandbox.write("unpacked/modelDescription.xml", faulty_description("m"));
    sandbox.write("renamed.xml", faulty_description("m"));
    sandbox.write("other.xml", "<project/>");
    sandbox.write("locale/de.mo", b"\xde\x12\x04\x95\0\0\0\0");
    let run = sandbox.check("");
    let expected = [
        "PUMP.FMU",
        "my models/É.MO",
        "renamed.xml",
        "unpacked/modelDescription.xml",
    ];
    assert_eq!(
        (run.files(), run.status),
        (expected.map(String::from).to_vec(), 1)
    );
}

#[test]
fn ignored_files_are_checked_only_when_named() {
    let sandbox = Sandbox::new();
    sandbox.write(".gitignore", "build/\n");
    sandbox.write("A.mo", faulty_model("A"));
    sandbox.write("build/B.mo", faulty_model("B"));
    sandbox.write(".hidden/C.mo", faulty_model("C"));
    assert_eq!(sandbox.check("").files(), ["A.mo"]);
    assert_eq!(sandbox.check("build/B.mo").files(), ["build/B.mo"]);
}

#[test]
fn the_order_of_inputs_and_repeats_change_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("A.mo", faulty_model("A"));
    sandbox.write("b/B.mo", faulty_model("B"));
    sandbox.write("b/c.fmu", fmu(&faulty_description("m")));
    let plain = sandbox.check("A.mo b");
    assert_eq!(plain.files().len(), 3);
    assert_eq!(
        plain.stdout,
        sandbox.check("b/c.fmu b A.mo A.mo b/B.mo").stdout
    );
}

#[test]
fn an_fmu_beside_its_system_is_reported_and_counted_once() {
    let sandbox = Sandbox::new();
    sandbox.write("resources/c.fmu", fmu(&faulty_description("m")));
    let component = r#"<Elements><Component name="c" source="../resources/c.fmu"/></Elements>"#;
    sandbox.write("system/a.ssd", system(component));
    sandbox.write("system/b.ssd", system(component));
    let run = sandbox.check("");
    assert_eq!(run.findings(&["code"]), ["undefined-unit"]);
    assert_eq!(run.json()["summary"]["checked"]["fmus"], 1);
}

#[test]
fn an_unreadable_input_gives_status_2_and_the_others_are_checked() {
    let sandbox = Sandbox::new();
    sandbox
        .write("A.mo", faulty_model("A"))
        .write("notes.txt", "");
    let run = sandbox.check("A.mo gone.mo notes.txt --allow unreadable-input");
    let expected = [
        "A.mo unit-mismatch",
        "gone.mo unreadable-input",
        "notes.txt unreadable-input",
    ];
    assert_eq!(run.findings(&["file", "code"]), expected);
    assert_eq!(run.status, 2);
}

#[test]
fn nothing_to_check_gives_status_2() {
    let run = Sandbox::new().run("check");
    assert_eq!(run.status, 2);
    assert!(
        run.stdout
            .contains("nothing to check: no Modelica file, FMU or system in `.`")
    );
}

#[cfg(unix)]
#[test]
fn cycles_of_symbolic_links_are_named_and_not_followed() {
    use std::os::unix::fs::symlink;

    let sandbox = Sandbox::new();
    sandbox.write("a/A.mo", faulty_model("A"));
    symlink("..", sandbox.path("a/up")).unwrap();
    symlink("a", sandbox.path("twin")).unwrap();
    let found = sandbox.check("").findings(&["file", "code"]);
    assert_eq!(
        found,
        [
            "a/A.mo unit-mismatch",
            "a/up limit-exceeded",
            "twin/up limit-exceeded"
        ]
    );

    symlink("self.fmu", sandbox.path("self.fmu")).unwrap();
    let run = sandbox.check("");
    assert!(
        run.findings(&["file", "code"])
            .contains(&"self.fmu unreadable-input".to_owned())
    );
    assert_eq!(run.status, 2);
}
