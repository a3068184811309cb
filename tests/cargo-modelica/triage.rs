//! The triage as a name for levels, findings that are merged, and allowances in the source.

use crate::support::{Sandbox, repository};

const RIM: &str = "model M\n  parameter Real rim(unit=\"rad/s\") = 200;\n  \
    Real a(unit=\"m/s\"), b(unit=\"m/s\"), c(unit=\"m/s\"), d(unit=\"m/s\");\nequation\n  \
    a = rim;\n  b = 2*rim;\n  c = 3*rim;\n  d = a;\nend M;";

/// A model with one line for each of `lines`, from line 3 on.
fn model(lines: &[&str]) -> Sandbox {
    let head = "Real m(unit=\"kg\"), a(unit=\"m/s2\"), f(unit=\"Hz\"), w(unit=\"rad/s\");";
    let sandbox = Sandbox::new();
    sandbox.write(
        "M.mo",
        format!("model M\n{head}\n{}\nend M;", lines.join("\n")),
    );
    sandbox
}

#[test]
fn a_triage_names_a_level() {
    let sandbox = model(&["Real F(unit=\"N\") = m/a;", "Real G(unit=\"N\") = m*9.81;"]);
    let levels = |flags| {
        sandbox
            .check(flags)
            .findings(&["triage", "severity"])
            .join(", ")
    };
    assert_eq!(levels("--warn literal"), "bug error, literal warning");
    assert_eq!(levels("-A unit-mismatch -D bug"), "bug error");
    assert_eq!(levels("-D bug -A unit-mismatch"), "");
    sandbox.write(
        "unitcheck.toml",
        "[rules]\nunit-mismatch = \"warn\"\nbug = \"deny\"",
    );
    assert_eq!(levels(""), "bug error, literal warning");
}

#[test]
fn every_fix_clears_its_conflict_and_opens_none() {
    let path = repository().join("tests/cargo-modelica/modelica/cases/triage.mo");
    let sandbox = Sandbox::new();
    let before = sandbox
        .write("Triage.mo", std::fs::read(path).unwrap())
        .check("");
    let findings = before.findings(&["line", "code", "suggestion"]).into_iter();
    let left: Vec<_> = findings.filter(|own| own.ends_with(" null")).collect();
    let after = sandbox.check("--fix --unsafe-fixes");
    assert!(after.json()["fixed"].as_array().unwrap().len() >= 10);
    assert_eq!(after.findings(&["line", "code", "suggestion"]), left);
}

#[test]
fn a_baseline_holds_each_conflict_of_one_cause() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.write("M.mo", RIM).check("").findings(&["line"]),
        ["2"]
    );
    let entry = |text| {
        format!(
            r#"{{"file":"M.mo","subject":"M","code":"unit-mismatch","text":"{text}","count":1}}"#
        )
    };
    let entries = ["a=rim", "b=2*rim", "c=3*rim"].map(entry).join(",");
    sandbox.write(
        "old.json",
        format!(r#"{{"version":1,"findings":[{entries}]}}"#),
    );
    sandbox.check("--write-baseline new.json");
    for baseline in ["--baseline old.json", "--baseline new.json"] {
        assert!(
            sandbox
                .write("M.mo", RIM)
                .check(baseline)
                .files()
                .is_empty()
        );
        let run = sandbox
            .write("M.mo", RIM.replace("d = a", "d = rim"))
            .check(baseline);
        assert!(run.status == 1 && run.findings(&["notes"])[0].contains("but not M.mo:8:3"));
    }
}

#[test]
fn a_declaration_that_fits_in_another_class_is_not_blamed() {
    let sandbox = Sandbox::new();
    sandbox.write("Data.mo", "record Data\n  Real x(unit=\"m\");\nend Data;");
    let user = |name: &str, unit: &str| {
        let text =
            format!("model {name}\n  Data data;\n  Real y(unit=\"{unit}\") = data.x;\nend {name};");
        sandbox.write(&format!("{name}.mo"), text);
    };
    ["A", "B", "C"].iter().for_each(|name| user(name, "kg"));
    assert_eq!(sandbox.check("").files(), ["Data.mo"]);
    user("D", "m");
    assert_eq!(sandbox.check("").files(), ["A.mo", "B.mo", "C.mo"]);
}

#[test]
fn a_fault_that_several_users_select_is_one_finding() {
    let users =
        ["A", "B", "C"].map(|name| format!("model {name} Part p(isGiven=true); end {name};"));
    let sandbox = model(&[
        "model Part parameter Boolean isGiven = false; parameter Real given(unit=\"Pa\"), q(unit=\"kg/s\");",
        "parameter Real c = if isGiven then given else 7;",
        "parameter Real dp(unit=\"Pa\") = c*q^2; end Part;",
        &users.join("\n"),
    ]);
    assert_eq!(
        sandbox.check("").findings(&["line", "subject"]),
        ["5 M.Part"]
    );
}

#[test]
fn an_annotation_hides_one_rule_at_one_place() {
    let allow = |code| format!("annotation(__UnitCheck(allow={{\"{code}\"}}));");
    let sandbox = model(&[
        "model Base parameter Real t(unit=\"s\"); end Base;",
        &format!("extends Base(t=m) {}", allow("unit-mismatch")),
        &format!("model Short = Base(t=t*t) {}", allow("unit-mismatch")),
        &format!("Real x(unit=\"m\") = m {}", allow("unit-mismatch")),
        "Real sum; equation",
        &format!("w = f {}", allow("radian-mismatch")),
        &format!(
            "if m > 0 then sum = m + a; end if {}",
            allow("unit-mismatch")
        ),
        &format!("x = a {}", allow("scale-mismatch")),
    ]);
    assert_eq!(
        sandbox.check("").findings(&["line", "code"]),
        ["10 unit-mismatch", "10 unused-allowance"]
    );
    let misspelt = model(&[&allow("unit-mismach")]).check("");
    assert_eq!(misspelt.findings(&["code"]), ["unsupported"]);
    let inferred = sandbox.run("infer --class M --format json").json();
    let mut variables = inferred["variables"].as_array().unwrap().iter();
    assert!(variables.any(|own| own["name"] == "sum" && own["unit"] == "kg"));
}

#[test]
fn what_is_allowed_or_switched_off_in_the_source_is_not_gone() {
    for option in ["allow={\"unit-mismatch\"}", "check=false"] {
        let sandbox = model(&["Real F(unit=\"N\") = m/a;"]);
        sandbox.check("--write-baseline known.json");
        let annotated = format!("annotation(__UnitCheck({option})); end M;");
        sandbox.write("M.mo", sandbox.read("M.mo").replace("end M;", &annotated));
        let run = sandbox.check("--baseline known.json");
        assert_eq!(run.findings(&["code"]), [""; 0], "{option}");
    }
}
