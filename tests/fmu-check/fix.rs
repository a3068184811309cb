//! `--fix` repairs what the names settle, and changes nothing else.

use crate::support::*;

const INVERTED: &str =
    r#"<Unit name="µm"><BaseUnit  m='1' factor = '1e6' /></Unit> <!-- größer -->"#;

fn fixed(text: &str) -> String {
    let folder = Folder::with(&[("a.xml", text.as_bytes())]);
    folder.check(&["a.xml", "--fix", "b.xml"]);
    String::from_utf8(folder.bytes("b.xml")).unwrap()
}

#[test]
fn only_the_wrong_bytes_change_and_the_encoding_stays() {
    let text = fmi3(INVERTED, "").replace('\n', "\r\n");
    let marked = |text: &str| format!("\u{feff}{text}").into_bytes();
    for encode in [marked, utf16, latin1] {
        let folder = Folder::with(&[("a.xml", &encode(&text))]);
        assert_eq!(folder.check(&["a.xml", "--fix", "b.xml"]).0, 0);
        assert_eq!(folder.bytes("b.xml"), encode(&text.replace("1e6", "1e-6")));
        assert_eq!(folder.bytes("a.xml"), encode(&text));
    }
}

#[test]
fn missing_definitions_are_added_where_the_schema_wants_them() {
    let variables =
        r#"<Float64 name="T" unit="K" displayUnit="degC"/><Float64 name="f" unit="oz"/>"#;
    let units = r#"<Unit name="K">
      <BaseUnit K="1"/>
      <DisplayUnit name="degC" offset="-273.15"/>
    </Unit>
    <Unit name="oz"/>"#;
    for before in [
        "",
        r#"<Unit name="K"/>"#,
        r#"<Unit name="K">
      <BaseUnit K="1"/>
    </Unit>"#,
    ] {
        assert_eq!(fixed(&fmi3(before, variables)), fmi3(units, variables));
    }
}

#[test]
fn what_is_ambiguous_is_left_alone() {
    let units = r#"<Unit name="oz"><BaseUnit s="1"/></Unit><Unit name="C"/><Unit name="widget"/>
        <Unit name="m3"><BaseUnit m="3"/><DisplayUnit name="gal" factor="7"/></Unit>"#;
    let text = fmi3(units, r#"<Float64 name="x" displayUnit="bar"/>"#);
    assert_eq!(fixed(&text), text);
}

#[test]
fn a_display_unit_with_one_owner_gives_its_variable_that_unit() {
    let units =
        r#"<Unit name="K"><BaseUnit K="1"/><DisplayUnit name="degC" offset="-273.15"/></Unit>"#;
    let text = fmi3(units, r#"<Float64 name="T" displayUnit="degC"/>"#);
    assert_eq!(
        fixed(&text),
        fmi3(units, r#"<Float64 name="T" displayUnit="degC" unit="K"/>"#)
    );
}

#[test]
fn a_second_run_changes_nothing() {
    for name in case_names() {
        let once = fixed(&case(&name));
        assert_ne!(once, case(&name));
        assert_eq!(fixed(&once), once, "{name}");
    }
    let left = check_one("a.xml", fixed(&case("definitions.xml"))).rows("code");
    assert_eq!(
        left,
        [
            "radian-mismatch",
            "derivative-unit-mismatch",
            "implausible-value"
        ]
    );
}

#[test]
fn each_change_is_listed() {
    let folder = Folder::with(&[("a.xml", fmi3(INVERTED, "").as_bytes())]);
    let human = folder.human(&["a.xml", "--fix", "b.xml"]);
    assert!(
        human.starts_with("a.xml:4:21: corrected `µm` to <BaseUnit m='1' factor = '1e-6' />"),
        "{human}"
    );
    assert!(human.contains("taking the unit's name as the truth"));
    assert_eq!(folder.check(&["a.xml", "--fix", "b.xml"]).change_count(), 1);
}

#[test]
fn other_entries_and_files_are_copied_unchanged() {
    let text = fmi3(INVERTED, "");
    let binary: Vec<u8> = (0..50_000_u32)
        .flat_map(|n| (n * n).to_le_bytes())
        .collect();
    let archive = |text: &str| zip(&[("binaries\\a.so", &binary), (DESCRIPTION, text.as_bytes())]);
    let folder = Folder::with(&[
        ("in/a.fmu", &archive(&text)),
        ("in/b/modelDescription.xml", text.as_bytes()),
        ("in/b/notes.txt", b"mine"),
    ]);
    let checked = folder.check(&["in", "--fix", "out"]);
    assert_eq!((checked.0, checked.change_count()), (0, 2));
    let (repaired, copy) = (text.replace("1e6", "1e-6"), folder.bytes("out/a.fmu"));
    assert_eq!(unzip(&copy, DESCRIPTION), repaired.as_bytes());
    assert_eq!(unzip(&copy, "binaries\\a.so"), binary);
    assert_eq!(
        folder.bytes("out/b/modelDescription.xml"),
        repaired.as_bytes()
    );
    assert_eq!(folder.bytes("out/b/notes.txt"), b"mine");
    assert_eq!(
        folder
            .check(&["out/a.fmu", "--fix", "again.fmu"])
            .change_count(),
        0
    );
    assert_eq!(folder.bytes("again.fmu"), copy);
}

#[test]
fn the_input_is_never_overwritten() {
    let text = fmi3(INVERTED, "");
    let folder = Folder::with(&[
        ("in/modelDescription.xml", text.as_bytes()),
        ("other/keep", b""),
    ]);
    let input = "in/modelDescription.xml";
    std::fs::hard_link(folder.join(input), folder.join("link.xml")).unwrap();
    for (input, output, cause) in [
        (input, input, "it is the input"),
        (input, "other/../in/modelDescription.xml", "it is the input"),
        (input, "link.xml", "it is the input"),
        ("in", input, "it lies inside the input"),
        ("in", "other", "it exists already"),
        (
            input,
            "absent/out.xml",
            "the folder to hold it does not exist",
        ),
    ] {
        folder
            .check(&[input, "--fix", output])
            .assert_says(2, cause);
    }
    assert_eq!(folder.bytes(input), text.as_bytes());
    assert_eq!(folder.join(".").read_dir().unwrap().count(), 3);
}

#[test]
fn nothing_is_written_for_an_input_that_cannot_be_read() {
    let folder = Folder::with(&[("a.xml", b"<fmiModelDescription"), ("b.xml", b"mine")]);
    folder
        .check(&["a.xml", "--fix", "b.xml"])
        .assert_says(2, "no repaired copy was written");
    assert_eq!(folder.bytes("b.xml"), b"mine");
}
