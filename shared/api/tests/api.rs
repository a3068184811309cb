//! The public API, as a caller uses it.

use std::fs;
use std::path::Path;

use unitcheck::{Check, Severity, Verdict};

const USER: &str = "model User\n  Types.Length x;\n  Real t(unit=\"s\") = x;\nend User;";

fn write(root: &Path, path: &str, text: &str) {
    fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
    fs::write(root.join(path), text).unwrap();
}

fn package(metadata: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!("[package]\nname = 'user'\nversion = '0.1.0'\n[workspace]\n{metadata}");
    write(folder.path(), "Cargo.toml", &manifest);
    write(folder.path(), "src/lib.rs", "");
    write(folder.path(), "User.mo", USER);
    let types = "package Types type Length = Real(unit=\"m\"); end Types;";
    write(folder.path(), "vendor/Types.mo", types);
    folder
}

#[test]
fn a_package_is_checked_under_its_own_configuration() {
    let folder = package("[package.metadata.modelica]\nlibraries = ['vendor']");
    let report = Check::package(folder.path()).run();
    let [finding] = report.findings() else {
        panic!("{report}");
    };
    assert_eq!(
        (finding.code, finding.severity),
        ("unit-mismatch", Severity::Error)
    );
    assert_eq!(
        (finding.subject.as_deref(), finding.line),
        (Some("User"), 3)
    );
    assert!(finding.to_string().contains("User.mo:3:"));
    assert_eq!(
        (report.is_ok(), report.verdict()),
        (false, Verdict::Inconsistent)
    );
    assert!(report.to_string().starts_with("error[unit-mismatch]"));
    let names: Vec<_> = report
        .inputs()
        .iter()
        .filter_map(|path| path.file_name())
        .collect();
    assert_eq!(names, ["Cargo.toml", "User.mo", "vendor"]);
}

#[test]
fn a_path_takes_a_library_and_a_configuration() {
    let folder = package("");
    let path = |name| folder.path().join(name);
    let check = Check::path(path("User.mo"));
    assert_eq!(check.run().verdict(), Verdict::Incomplete);
    write(
        folder.path(),
        "lenient.toml",
        "rules.unit-mismatch = 'warn'",
    );
    let report = check
        .library(path("vendor"))
        .config(path("lenient.toml"))
        .run();
    assert_eq!(
        (report.is_ok(), report.verdict()),
        (true, Verdict::Inconsistent)
    );
}

#[test]
fn a_missing_input_is_an_error_in_the_report() {
    let report = Check::path("no such file.fmu").run();
    assert_eq!(
        (report.is_ok(), report.findings()[0].code),
        (false, "unreadable-input")
    );
}
