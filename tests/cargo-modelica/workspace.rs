//! Cargo workspaces: members, dependencies and built FMUs.

use crate::support::{Sandbox, faulty_description, faulty_model, fmu};

fn package(sandbox: &Sandbox, folder: &str, more: &str) {
    let name = folder.rsplit('/').next().unwrap();
    let manifest =
        format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n{more}");
    sandbox.write(&format!("{folder}/Cargo.toml"), manifest);
    sandbox.write(&format!("{folder}/src/lib.rs"), "");
}

/// Two members and the root, each with a faulty model.
fn workspace(more: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let manifest = format!("[workspace]\nmembers = ['pump', 'valve']\nresolver = '2'\n{more}");
    sandbox.write("Cargo.toml", manifest);
    package(&sandbox, "pump", "");
    package(&sandbox, "valve", "");
    sandbox.write("Root.mo", faulty_model("Root"));
    sandbox.write("pump/Pump.mo", faulty_model("Pump"));
    sandbox.write("valve/Valve.mo", faulty_model("Valve"));
    sandbox
}

#[test]
fn the_example_passes_with_two_warnings() {
    let run = Sandbox::copy_of("example").check("");
    let expected = [
        "warning unit-mismatch models/Car/Legacy.mo 8",
        "warning conversion-required system/SystemStructure.ssd 27",
    ];
    assert_eq!(
        run.findings(&["severity", "code", "file", "line"]),
        expected
    );
    assert_eq!(run.json()["summary"]["checked"]["fmus"], 2);
    assert_eq!(run.status, 0);
}

#[test]
fn packages_are_chosen_as_cargo_chooses_them() {
    let sandbox = workspace("");
    let classes = |folder, flags| sandbox.check_in(folder, flags).findings(&["subject"]);
    assert_eq!(classes(".", ""), ["Root", "Pump", "Valve"]);
    assert_eq!(classes(".", "-p valve"), ["Valve"]);
    assert_eq!(classes(".", "-p p* -p valve@0.1.0"), ["Pump", "Valve"]);
    assert_eq!(
        classes(".", "--workspace --exclude pump"),
        ["Root", "Valve"]
    );
    assert_eq!(classes(".", "--manifest-path pump/Cargo.toml"), ["Pump"]);
    assert_eq!(classes("pump/src", ""), ["Pump"]);
    assert_eq!(classes("pump", "--workspace").len(), 3);
    assert!(!sandbox.path("Cargo.lock").exists());
}

#[test]
fn an_unknown_package_and_a_broken_manifest_give_status_2() {
    let sandbox = workspace("");
    let run = sandbox.check("-p vlave");
    assert_eq!(
        (run.findings(&["help"])[0].as_str(), run.status),
        ("did you mean `valve`?", 2)
    );
    sandbox.write("pump/Cargo.toml", "[package");
    let run = sandbox.run("check");
    assert!(run.stdout.contains("Cargo cannot read `Cargo.toml`") && run.status == 2);
}

#[test]
fn a_named_path_is_checked_even_if_cargo_fails() {
    let sandbox = workspace("[workspace.metadata.modelica.rules]\nunit-mismatch = 'warn'");
    let run = sandbox
        .write("pump/Cargo.toml", "[package")
        .check("Root.mo");
    let expected = ["warning missing-source", "warning unit-mismatch"];
    assert_eq!(run.findings(&["severity", "code"]), expected);
}

#[test]
fn a_dependency_that_cannot_be_resolved_is_a_warning() {
    let sandbox = workspace("");
    package(
        &sandbox,
        "pump",
        "[dependencies]\ngone = { git = 'file:///gone' }",
    );
    let found = sandbox
        .check("-p pump --offline")
        .findings(&["severity", "code"]);
    assert_eq!(found, ["warning missing-source", "error unit-mismatch"]);
}

#[test]
fn a_named_configuration_holds_for_the_workspace_wherever_it_lies() {
    let sandbox = workspace("");
    sandbox.write("ci/levels.toml", "rules.unit-mismatch = 'warn'");
    sandbox.write("ci/few.toml", "sources = ['../pump']");
    for _with_and_without_cargo in 0..2 {
        assert_eq!(
            sandbox
                .check("--config ci/levels.toml")
                .findings(&["severity"]),
            ["warning"; 3]
        );
        assert_eq!(
            sandbox.check("--config ci/few.toml").findings(&["subject"]),
            ["Pump"]
        );
        let _ = std::fs::remove_file(sandbox.path("Cargo.toml"));
    }
}

#[test]
fn listed_sources_replace_the_search() {
    let sandbox = workspace("[workspace.metadata.modelica]\nsources = ['valve/*.mo']");
    assert_eq!(sandbox.check("").findings(&["subject"]), ["Valve"]);
    assert_eq!(sandbox.check("-p valve").findings(&["subject"]), ["Valve"]);
    package(
        &sandbox,
        "pump",
        "[package.metadata.modelica]\nsources = ['.']",
    );
    assert_eq!(sandbox.check("").findings(&["subject"]), ["Pump", "Valve"]);
    assert_eq!(sandbox.check("-p pump").findings(&["subject"]), ["Pump"]);
}

#[test]
fn a_packages_levels_hold_inside_it_and_outrank_the_workspaces() {
    let sandbox = workspace("[workspace.metadata.modelica.rules]\nunit-mismatch = 'warn'");
    package(
        &sandbox,
        "pump",
        "[package.metadata.modelica.rules]\nunit-mismatch = 'deny'",
    );
    let expected = ["Root warning", "Pump error", "Valve warning"];
    assert_eq!(
        sandbox.check("").findings(&["subject", "severity"]),
        expected
    );
    assert_eq!(
        sandbox.check(".").findings(&["subject", "severity"]),
        expected
    );
}

const USER: &str = "model User\n  Types.Length x;\n  Real t(unit=\"s\") = x;\nend User;";
const TYPES: &str = "package Types type Length = Real(unit=\"m\"); end Types;";

#[test]
fn a_dependencys_library_is_used_and_not_checked() {
    let sandbox = Sandbox::new();
    package(
        &sandbox,
        "app",
        "[dependencies]\ntypes = { path = '../types' }",
    );
    package(
        &sandbox,
        "types",
        "[package.metadata.modelica]\nsources = ['mo']",
    );
    sandbox.write("app/User.mo", USER);
    sandbox.write("types/mo/Types.mo", TYPES);
    sandbox.write("types/mo/Faulty.mo", faulty_model("Faulty"));
    let run = sandbox.check_in("app", "--offline");
    assert_eq!(run.findings(&["subject", "code"]), ["User unit-mismatch"]);
}

#[test]
fn a_member_that_is_not_chosen_is_still_a_library() {
    let sandbox = workspace("");
    sandbox
        .write("pump/User.mo", USER)
        .write("valve/Types.mo", TYPES);
    let found = sandbox.check("-p pump").findings(&["subject", "code"]);
    assert_eq!(found, ["Pump unit-mismatch", "User unit-mismatch"]);
}

#[test]
fn fmus_built_by_cargo_fmi_belong_to_their_package() {
    let sandbox = workspace("");
    package(
        &sandbox,
        "pump",
        "[lib]\nname = 'big_pump'\ncrate-type = ['cdylib']",
    );
    sandbox.write(".gitignore", "/target");
    sandbox.write("target/fmu/big_pump.fmu", fmu(&faulty_description("m")));
    sandbox.write("target/debug/stray.fmu", fmu(&faulty_description("m")));
    let fmus = |flags| sandbox.check(flags).json()["summary"]["checked"]["fmus"].as_u64();
    assert_eq!(
        [fmus(""), fmus("-p pump"), fmus("-p valve")],
        [Some(1), Some(1), None]
    );
}
