//! What a new user meets: stray copies, misspelt settings, and libraries in the usual places.

use crate::support::{Sandbox, faulty_model};

const LENGTHS: &str = r#"package Parts type Length = Real(unit="m"); end Parts;"#;
const USER: &str = r#"model User Parts.Length x; Real t(unit="s") = x; end User;"#;

fn member(sandbox: &Sandbox, name: &str) {
    let manifest = format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n");
    sandbox.write(&format!("{name}/Cargo.toml"), manifest);
    sandbox.write(&format!("{name}/src/lib.rs"), "");
}

#[test]
fn a_stray_copy_never_stands_in_for_its_original() {
    for copy in ["Part - Copy.mo", "Part (1).mo", "Part 2.mo", "Part-old.mo"] {
        let sandbox = Sandbox::new();
        sandbox.write("Lib/package.mo", "package Lib end Lib;");
        sandbox.write(
            "Lib/Part.mo",
            format!("within Lib; {}", faulty_model("Part")),
        );
        sandbox.write(&format!("Lib/{copy}"), "within Lib; model Part end Part;");
        let mut found = sandbox.check("Lib").findings(&["code", "file"]);
        found.sort();
        assert_eq!(
            found,
            [
                "unit-mismatch Lib/Part.mo".into(),
                format!("unsupported Lib/{copy}")
            ]
        );
        assert_eq!(sandbox.check("Lib/Part.mo").files(), ["Lib/Part.mo"]);
    }
}

#[test]
fn a_copy_that_is_named_is_checked_itself() {
    let sandbox = Sandbox::new();
    sandbox.write("Lib/package.mo", "package Lib end Lib;");
    for folder in ["Sub", "Sub-old"] {
        sandbox.write(
            &format!("Lib/{folder}/package.mo"),
            "within Lib; package Sub end Sub;",
        );
    }
    sandbox.write("Lib/Sub/Part.mo", "within Lib.Sub; model Part end Part;");
    for copy in [
        "Lib/Sub/Part-old.mo",
        "Lib/Sub-old/Part.mo",
        "Lib/Sub-old/New.mo",
    ] {
        sandbox.write(copy, format!("within Lib.Sub; {}", faulty_model("Part")));
        assert_eq!(sandbox.check(copy).files(), [copy]);
    }
    assert_eq!(sandbox.check("Lib/Sub-old").status, 1);
}

#[test]
fn a_copy_of_a_library_is_not_used_in_its_place() {
    for (original, copy) in [
        ("Parts.mo", "Parts - Copy.mo"),
        ("Parts/package.mo", "Parts (1)/package.mo"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("User.mo", USER).write(original, LENGTHS);
        sandbox.write(copy, LENGTHS.replace("\"m\"", "\"s\""));
        assert_eq!(
            sandbox.check("User.mo").findings(&["code"]),
            ["unit-mismatch"]
        );
    }
}

#[test]
fn lib_looks_into_a_folder_of_checkouts() {
    for library in [
        "parts-repo/Parts/package.mo",
        "parts-repo/Parts.mo",
        "parts-repo/package.mo",
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("work/User.mo", USER)
            .write("git/parts-repo/.git/HEAD", "");
        sandbox.write(&format!("git/{library}"), LENGTHS);
        let found = sandbox.check("work --lib git").findings(&["code"]);
        assert_eq!(found, ["unit-mismatch"], "{library}");
    }
}

#[test]
fn a_member_sees_the_library_of_its_sibling() {
    let sandbox = Sandbox::new();
    sandbox.write("Cargo.toml", "[workspace]\nmembers = ['a', 'b']");
    member(&sandbox, "a");
    member(&sandbox, "b");
    sandbox
        .write("a/models/Parts/package.mo", LENGTHS)
        .write("b/models/User.mo", USER);
    for (folder, arguments) in [
        (".", ""),
        ("b", ""),
        (".", "-p b"),
        (".", "b"),
        ("b", "models/User.mo"),
    ] {
        let found = sandbox.check_in(folder, arguments).findings(&["code"]);
        assert_eq!(found, ["unit-mismatch"], "{folder} {arguments}");
    }
    sandbox.write("b/models/Parts.mo", LENGTHS.replace("\"m\"", "\"s\""));
    assert_eq!(
        sandbox.check("b/models/User.mo").status,
        0,
        "its own is nearer"
    );
}

#[test]
fn default_members_are_those_checked_at_the_root() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "Cargo.toml",
        "[workspace]\nmembers = ['a', 'b']\ndefault-members = ['a']",
    );
    for name in ["a", "b"] {
        member(&sandbox, name);
        sandbox.write(&format!("{name}/M.mo"), faulty_model(name));
    }
    assert_eq!(sandbox.check("").files(), ["a/M.mo"]);
    assert_eq!(sandbox.check("--workspace").files(), ["a/M.mo", "b/M.mo"]);
    assert_eq!(sandbox.check("-p b").files(), ["b/M.mo"]);
    assert_eq!(sandbox.check_in("b", "").files(), ["M.mo"]);
}

#[test]
fn an_override_that_matches_nothing_is_pointed_out() {
    let sandbox = Sandbox::new();
    sandbox.write("Plant.mo", "package Plant model Tank end Tank; end Plant;");
    sandbox
        .write("old/Pump.mo", "model Pump end Pump;")
        .write("vendor/Parts.mo", LENGTHS);
    let configuration = "libraries = ['vendor']\n[[overrides]]\ncheck = false\n\
        classes = ['Plant.Tnak', 'Tank', 'Plant.*', 'Parts.Length']\n\
        [[overrides]]\ncheck = false\npaths = ['olt/', 'old/', '*.mo', '!New.mo']";
    sandbox.write("unitcheck.toml", configuration);
    let run = sandbox.check("");
    let expected = [
        "warning Plant.Tnak did you mean `Plant.Tank`?",
        "warning Tank did you mean `Plant.Tank`?",
        "warning olt/ a pattern is read as in `.gitignore`, from this file's folder",
    ];
    assert_eq!(run.findings(&["severity", "subject", "help"]), expected);
    assert_eq!(run.status, 0);
    assert!(
        sandbox.check("old").files().is_empty(),
        "a part cannot tell"
    );
}

#[test]
fn a_name_that_an_import_hides_says_so() {
    for import in ["Other.Parts", "Other.*", "Parts = Other"] {
        let sandbox = Sandbox::new();
        sandbox.write("Parts.mo", LENGTHS);
        sandbox.write(
            "Other.mo",
            "package Other package Parts end Parts; end Other;",
        );
        sandbox.write("P.mo", format!("package P import {import}; {USER} end P;"));
        let help = "an import hides `Parts`, which has it; write `.Parts` for `Parts`, or rename the import";
        assert_eq!(
            sandbox.check("P.mo").findings(&["help"]),
            [help],
            "{import}"
        );
        sandbox.write(
            "P.mo",
            sandbox
                .read("P.mo")
                .replace(" Parts.Length", " .Parts.Length"),
        );
        assert_eq!(sandbox.check("P.mo").findings(&["code"]), ["unit-mismatch"]);
    }
}
