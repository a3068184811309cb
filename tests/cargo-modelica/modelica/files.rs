//! Source files as people save them.

use crate::support::Sandbox;

const TEXT: &str = "model Tank \"Füllhöhe\"
\tReal x(unit=\"m\") = 1. + 1E-05;
\t/* größer */ Real y(unit=\"s\") = +1*x;
end Tank;
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_place() {
    let marked = format!("\u{feff}{TEXT}");
    let latin1: Vec<_> = TEXT.chars().map(|letter| letter as u8).collect();
    let windows_1252 = [&latin1[..], b"// \x80 \x93quoted\x94\n"].concat();
    let saved = [
        TEXT.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        latin1,
        windows_1252,
        TEXT.replace('\n', "\r\n").into(),
        TEXT.replace('\n', "\r").into(),
    ];
    for (at, bytes) in saved.iter().enumerate() {
        let sandbox = Sandbox::new();
        let run = sandbox.write("mes modèles/Tank.MO", bytes).check(".");
        assert_eq!(
            run.findings(&["code", "line", "column"]),
            ["unit-mismatch 3 20"],
            "{at}"
        );
    }
}

#[test]
fn a_line_comment_ends_at_a_lone_carriage_return() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "A.mo",
        "model A // old\r  Real x(unit=\"m\") = time;\rend A;\r",
    );
    assert_eq!(
        sandbox.check("A.mo").findings(&["code", "line"]),
        ["unit-mismatch 2"]
    );
}

#[test]
fn a_file_of_comments_is_not_passed_in_silence() {
    let sandbox = Sandbox::new();
    let run = sandbox.write("A.mo", "// model A end A;").check("A.mo");
    assert_eq!(run.findings(&["message"])[0], "this file holds no class");
}

#[test]
fn a_file_that_is_no_modelica_gets_its_cause() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n";
    let comma = "model A\n  Real x(unit=\"m\") = 1,5;\nend A;\n";
    for (text, cause) in [
        (pointer, "Git LFS"),
        (comma, "decimal comma"),
        ("", "empty"),
    ] {
        let sandbox = Sandbox::new();
        let run = sandbox.write("A.mo", text).run("check A.mo");
        assert!(
            run.stdout.contains(cause) && run.stdout.contains("A.mo"),
            "{}",
            run.stdout
        );
        assert_ne!(run.status, 0, "{cause}");
    }
}
