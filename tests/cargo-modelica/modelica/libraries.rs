//! Libraries on disk: where they are found, which version is taken, and what is said about them.

use std::process::Command;

use crate::support::{Run, Sandbox, faulty_model};

/// A library `Parts` in `folder`, whose `Parts.Types.Size` has this unit.
fn parts(sandbox: &Sandbox, folder: &str, version: &str, unit: &str) {
    sandbox
        .write(
            &format!("{folder}/package.mo"),
            format!("within;\npackage Parts\n  annotation(version=\"{version}\");\nend Parts;\n"),
        )
        .write(&format!("{folder}/package.order"), "Types\n")
        .write(
            &format!("{folder}/Types/package.mo"),
            "within Parts;\npackage Types\nend Types;\n",
        )
        .write(
            &format!("{folder}/Types/Size.mo"),
            format!("within Parts.Types;\ntype Size = Real(unit=\"{unit}\");\n"),
        );
}

fn user(sandbox: &Sandbox, annotation: &str) {
    let text = format!("model User\n  Parts.Types.Size size;\n  {annotation}\nend User;\n");
    sandbox.write("models/User.mo", text);
}

fn size_found_by(command: &mut Command) -> String {
    let json = Run::of(command.args(["--format", "json"])).json();
    json["variables"][0]["unit"]
        .as_str()
        .unwrap_or("none")
        .to_owned()
}

#[test]
fn a_library_is_found_by_flag_variable_home_or_neighbourhood() {
    let sandbox = Sandbox::new();
    user(&sandbox, "");
    let infer = |arguments: &str| {
        let mut command = sandbox.command(&format!("infer models/User.mo {arguments}"));
        command.env("HOME", sandbox.path("home"));
        command
    };
    assert_eq!(size_found_by(&mut infer("")), "none");
    parts(
        &sandbox,
        "home/.openmodelica/libraries/Parts 1.0.0+maint.om",
        "1.0.0",
        "m",
    );
    assert_eq!(size_found_by(&mut infer("")), "m");
    parts(&sandbox, "path/Parts", "1.0.0", "mm");
    let path = std::env::join_paths([sandbox.path("absent"), sandbox.path("path")]).unwrap();
    assert_eq!(size_found_by(infer("").env("MODELICAPATH", path)), "mm");
    parts(&sandbox, "models/Parts", "1.0.0", "cm");
    assert_eq!(size_found_by(&mut infer("")), "cm");
    assert_eq!(size_found_by(&mut infer("--lib path")), "mm");
    assert_eq!(size_found_by(&mut infer("--lib path/Parts")), "mm");
}

#[test]
fn uses_chooses_the_version() {
    let sandbox = Sandbox::new();
    parts(&sandbox, "lib/Parts 1.2.0", "1.2.0", "m");
    parts(&sandbox, "lib/Parts 1.10.0", "1.10.0", "cm");
    parts(&sandbox, "lib/Parts 2.0.0", "2.0.0", "mm");
    for (wanted, unit) in [("1.2", "m"), ("1.3.0", "cm"), ("2.0.0", "mm"), ("9", "mm")] {
        user(
            &sandbox,
            &format!("annotation(uses(Parts(version=\"{wanted}\")));"),
        );
        let found = size_found_by(&mut sandbox.command("infer models/User.mo --lib lib"));
        assert_eq!(found, unit, "{wanted}");
    }
}

#[test]
fn a_missing_library_is_one_warning() {
    let sandbox = Sandbox::new();
    user(&sandbox, "Parts.Types.Size other;");
    let run = sandbox.check("models");
    assert_eq!(
        run.findings(&["severity", "code"]),
        ["warning unresolved-name"]
    );
    assert!(run.findings(&["help"])[0].contains("--lib DIR"));
    assert_eq!(run.json()["summary"]["verdict"], "incomplete");
    assert_eq!(run.status, 0);
}

#[test]
fn a_dependency_is_read_on_demand_and_its_faults_are_only_counted() {
    let sandbox = Sandbox::new();
    parts(&sandbox, "lib/Parts", "1.0.0", "m");
    sandbox
        .write("lib/Parts/Unused.mo", "this does not parse")
        .write(
            "lib/Parts/Faulty.mo",
            format!("within Parts; {}", faulty_model("Faulty")),
        );
    user(&sandbox, "Parts.Faulty first, second;");
    let counted = sandbox.run("check models --lib lib");
    assert_eq!(counted.status, 0);
    assert!(counted.stdout.contains("1 fault"), "{}", counted.stdout);
    let listed = sandbox.check("models --lib lib --dependency-faults");
    assert_eq!(
        listed.findings(&["file", "line"]),
        ["lib/Parts/Faulty.mo 3"]
    );
}

#[test]
fn one_file_of_a_package_is_checked_in_its_place() {
    let sandbox = Sandbox::new();
    parts(&sandbox, "Parts", "1.0.0", "m");
    let text = "within Parts;\nmodel Rod\n  Types.Size size = time;\nend Rod;\n";
    sandbox.write("Parts/Rod.mo", text).write(
        "Parts/Other.mo",
        format!("within Parts; {}", faulty_model("Other")),
    );
    let run = sandbox.check("Parts/Rod.mo");
    assert_eq!(
        run.findings(&["code", "subject"]),
        ["unit-mismatch Parts.Rod"]
    );
}

#[test]
fn what_a_package_lists_or_hides_is_not_skipped_in_silence() {
    let sandbox = Sandbox::new();
    parts(&sandbox, "Parts", "1.0.0", "m");
    sandbox
        .write("Parts/package.order", "Types\r\nLost\r\n")
        .write(
            "Parts/Two.mo",
            "within Parts;\nmodel Two\nend Two;\nmodel Second\nend Second;\n",
        );
    assert_eq!(
        sandbox.check("Parts").findings(&["code", "subject"]),
        ["unsupported Second", "unresolved-name Lost"]
    );
}

#[test]
fn stats_count_variables_by_origin() {
    let sandbox = Sandbox::new();
    let text = "model Counted
  Real x(unit=\"m\"), copy = x, side, area(unit=\"m2\") = side*side, free;
  Real same[2](each unit=\"m\"), polar[2](unit={\"V\", \"rad\"});
end Counted;
";
    let printed = sandbox
        .write("Counted.mo", text)
        .run("check Counted.mo --stats")
        .stdout;
    let rows: Vec<_> = printed
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    for row in [
        "scalars 5",
        "scalars declared 2",
        "scalars by propagation 1",
        "scalars by elimination 1",
        "arrays declared homogeneous 1",
        "arrays declared heterogeneous 1",
        "classes with errors 0",
    ] {
        assert!(rows.iter().any(|line| line == row), "{row}\n{printed}");
    }
}
