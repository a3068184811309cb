//! `check --fix`, `--unsafe-fixes` and `--diff`, and the bytes that they and Cargo's messages count.

use std::fs;
use std::process::Command;

use crate::support::{Run, Sandbox};

/// One certain fix on line 3, and one guess on line 4.
const CAR: &str = "model Car \"at 20 °C\"\n  Real v(unit=\"m/s\");\n  \
    Real shown(unit=\"km/h\") = UnitConvert(v, \"m/s\", \"km/h\", 0.36);\n  \
    Real p(unit=\"pascal\");\nend Car;";

fn mended() -> String {
    CAR.replace("0.36", "3.6")
}

/// Each way to save a text: UTF-8, with a mark and CRLF, Latin-1, and UTF-16.
const SAVERS: [fn(&str) -> Vec<u8>; 4] = [
    |text| text.into(),
    |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
    |text| text.chars().map(|c| c as u8).collect(),
    |text| {
        let marked = format!("\u{feff}{text}");
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
    },
];

#[test]
fn a_safe_fix_keeps_the_encoding_and_is_made_once() {
    for save in SAVERS {
        let sandbox = Sandbox::new();
        let run = sandbox.write("Car.mo", save(CAR)).check("--fix");
        assert_eq!(run.json()["fixed"][0]["line"], 3);
        assert_eq!(run.findings(&["line"]), ["4"]);
        assert!(sandbox.check("--fix").json()["fixed"].is_null());
        assert_eq!(fs::read(sandbox.path("Car.mo")).unwrap(), save(&mended()));
    }
}

#[test]
fn a_guess_needs_unsafe_fixes() {
    let sandbox = Sandbox::new();
    let offer = "`--fix` writes 1 safe fix; `--fix --unsafe-fixes` writes 1 guess";
    assert!(
        sandbox
            .write("Car.mo", CAR)
            .run("check")
            .stdout
            .contains(offer)
    );
    assert_eq!(sandbox.run("check --unsafe-fixes").status, 2);
    assert_eq!(sandbox.run("check --fix --unsafe-fixes").status, 0);
    assert_eq!(sandbox.read("Car.mo"), mended().replace("pascal", "Pa"));
}

#[test]
fn a_diff_changes_nothing_and_applies_to_the_files_own_bytes() {
    for save in SAVERS {
        let sandbox = Sandbox::new();
        sandbox.write("my car/Car.mo", save(CAR));
        let shown = sandbox.command("check --fix --diff").output().unwrap();
        assert_eq!(shown.status.code(), Some(1));
        let contents = || fs::read(sandbox.path("my car/Car.mo")).unwrap();
        assert_eq!(contents(), save(CAR));
        sandbox.write("a.patch", shown.stdout);
        let mut git = Command::new("git");
        git.args(["-c", "core.autocrlf=false", "apply", "-p0", "a.patch"]);
        let applied = Run::of(git.current_dir(sandbox.path(".")));
        assert_eq!(contents(), save(&mended()), "{}", applied.stderr);
    }
}

#[test]
fn libraries_and_hidden_findings_are_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/Car.mo", CAR);
    sandbox.write("Road.mo", "model Road Car car; end Road;");
    let run = sandbox.check("Road.mo --lib lib --dependency-faults --fix --unsafe-fixes");
    assert_eq!(run.files(), ["lib/Car.mo", "lib/Car.mo"]);
    sandbox.check("lib --fix --allow conversion-factor");
    assert_eq!(sandbox.read("lib/Car.mo"), CAR);
}

#[test]
fn a_read_only_file_is_refused_and_the_others_are_mended() {
    let sandbox = Sandbox::new();
    sandbox.write("Car.mo", CAR);
    sandbox.write("Van.mo", CAR.replace("Car", "Van"));
    let mut permissions = sandbox.path("Car.mo").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("Car.mo"), permissions).unwrap();
    let run = sandbox.check("--fix");
    assert_eq!((run.status, sandbox.read("Car.mo")), (2, CAR.to_owned()));
    assert!(
        run.findings(&["code"])
            .contains(&"conversion-factor".to_owned())
    );
    assert!(sandbox.read("Van.mo").contains("3.6"));
}

#[test]
fn cargos_offsets_count_the_bytes_of_the_file() {
    for save in SAVERS {
        let sandbox = Sandbox::new();
        let run = sandbox
            .write("Car.mo", save(CAR))
            .run("check --message-format json");
        let first: serde_json::Value = run.stdout.lines().next().unwrap().parse().unwrap();
        let before = &CAR[..CAR.find("shown").unwrap()];
        assert_eq!(
            first["message"]["spans"][0]["byte_start"],
            save(before).len()
        );
    }
}
