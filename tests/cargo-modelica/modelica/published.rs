//! Published libraries. Each test takes a folder from the environment; see `docs/results.md`.

use serde_json::Value;

use crate::support::{Run, Sandbox};

fn folder(variable: &str) -> std::path::PathBuf {
    let folder = std::env::var_os(variable).unwrap_or_else(|| panic!("set {variable}"));
    std::fs::canonicalize(folder).unwrap()
}

fn run(arguments: &str, library: std::path::PathBuf) -> Run {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&format!("{arguments} --format json --lib"));
    Run::of(command.arg(folder("UNITCHECK_MSL")).arg(library))
}

fn gaps(run: &Run) -> Vec<String> {
    let mut findings = run.findings(&["severity", "code", "file"]);
    let codes = [
        "syntax-error",
        "unresolved-name",
        "internal-error",
        "limit-exceeded",
        "warning unsupported",
    ];
    findings.retain(|finding| codes.iter().any(|code| finding.contains(code)));
    findings
}

#[test]
#[ignore = "needs UNITCHECK_MSL, and UNITCHECK_LIBRARIES: a list of folders as in PATH"]
fn all_of_a_library_is_read_and_resolved() {
    for library in std::env::split_paths(&std::env::var_os("UNITCHECK_LIBRARIES").unwrap()) {
        let run = run("check", library.canonicalize().unwrap());
        assert_eq!(gaps(&run), [""; 0]);
        assert!(run.json()["classes"].as_array().unwrap().len() > 100);
    }
}

#[test]
#[ignore = "needs UNITCHECK_MSL and UNITCHECK_COMPLIANCE"]
fn no_valid_compliance_model_has_an_unresolved_name() {
    let gaps = gaps(&run("check", folder("UNITCHECK_COMPLIANCE")));
    assert!(!gaps.is_empty(), "the invalid models have some");
    for gap in gaps {
        let text = std::fs::read_to_string(gap.splitn(3, ' ').last().unwrap()).unwrap();
        assert!(text.replace(' ', "").contains("shouldPass=false"), "{gap}");
    }
}

#[test]
#[ignore = "needs UNITCHECK_MSL: the folder that holds Modelica/ of version 4.0.0"]
fn the_standard_library_gets_the_units_of_olssons_paper() {
    let unit = |class: &str, variable: &str| -> Value {
        let json = run(
            &format!("infer --class {class}"),
            folder("UNITCHECK_MSL").join("Modelica"),
        )
        .json();
        let rows = json["variables"].as_array().unwrap();
        rows.iter().find(|row| row["name"] == variable).unwrap()["unit"].clone()
    };
    assert_eq!(unit("Blocks.Continuous.SecondOrder", "D"), "1");
    assert_eq!(unit("Blocks.Continuous.SecondOrder", "w"), "s-1");
    assert_eq!(unit("CoupledClutches", "sin1.amplitude"), "N.m");
}
