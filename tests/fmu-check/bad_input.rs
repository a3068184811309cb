//! Bad input gets a message with file and cause.

use crate::support::*;

#[test]
fn what_is_no_fmu_cannot_be_read() {
    let whole = zip(&[(DESCRIPTION, fmi3("", "").as_bytes())]);
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n";
    for (name, bytes, cause) in [
        ("a.fmu", b"hello".to_vec(), "it is not a zip archive"),
        ("a.fmu", Vec::new(), "the file is empty"),
        ("a.fmu", pointer.into(), "it is a Git LFS pointer"),
        ("a.xml", pointer.into(), "it is a Git LFS pointer"),
        (
            "a.fmu",
            whole[..whole.len() - 30].to_vec(),
            "the zip archive is damaged",
        ),
        (
            "a.fmu",
            zip(&[("readme.txt", b"x")]),
            "it holds no modelDescription.xml",
        ),
        (
            "a.xml",
            b"<svg/>".to_vec(),
            "it is no FMI model description",
        ),
        (
            "a.xml",
            fmi3("", "").replace("3.0", "4.0").into(),
            "its `fmiVersion` is `4.0`",
        ),
    ] {
        check_one(name, bytes).assert_says(2, &format!("`{name}`: {cause}"));
    }
}

#[test]
fn another_compression_method_is_not_taken_for_damage() {
    const BZIP2: u8 = 12;
    let mut archive = zip(&[(DESCRIPTION, fmi3("", "").as_bytes())]);
    let directory = archive
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    (archive[8], archive[directory + 10]) = (BZIP2, BZIP2);
    check_one("a.fmu", archive).assert_says(2, "FMI and SSP allow only deflate");
}

#[test]
fn an_unreadable_input_does_not_stop_the_others() {
    let text = fmi3("", r#"<Float64 name="x" unit="m"/>"#);
    let folder = Folder::with(&[("a.fmu", b"?"), ("b.xml", text.as_bytes())]);
    let checked = folder.check(&["a.fmu", "b.xml", "c.fmu"]);
    let expected = [
        "a.fmu unreadable-input",
        "b.xml undefined-unit",
        "c.fmu unreadable-input",
    ];
    assert_eq!(checked.rows("file code"), expected);
    assert_eq!(checked.0, 2);
}

#[test]
fn broken_xml_is_a_syntax_error_on_its_line() {
    for (variable, cause) in [
        (r#"<Float64 name=x/>"#, "must stand in quotes"),
        (r#"<Float64 name="x" name="y"/>"#, "given twice"),
        (r#"<Float64 name="R&D"/>"#, "must be written `&amp;`"),
        (r#"<Float64 name="x"></Float32>"#, "expected `</Float64>`"),
        (r#"<Float64 name="x" start="1,5"/>"#, "has a decimal comma"),
    ] {
        let checked = check_one("a.xml", fmi3("", variable));
        checked.assert_says(1, cause);
        assert_eq!(checked.rows("code line"), ["syntax-error 4"]);
    }
}

#[test]
fn a_file_cut_off_anywhere_never_passes() {
    let text = case("fmi2.xml");
    let cuts = (1..text.trim_end().len()).step_by(7);
    let files: Vec<_> = cuts
        .map(|cut| (format!("{cut}.xml"), &text.as_bytes()[..cut]))
        .collect();
    let files: Vec<_> = files
        .iter()
        .map(|(name, bytes)| (name.as_str(), *bytes))
        .collect();
    let names: Vec<_> = files.iter().map(|(name, _)| *name).collect();
    assert_eq!(
        Folder::with(&files).check(&names).rows("code"),
        vec!["syntax-error"; names.len()]
    );
}

#[test]
fn entities_are_never_expanded() {
    let text = fmi3("", r#"<Float64 name="x" unit="&b;"/>"#);
    let text = format!("<!DOCTYPE d [<!ENTITY a \"m\"><!ENTITY b \"&a;&a;\">]>\n{text}");
    check_one("a.xml", text).assert_says(1, "`&b;` is an entity, and entities are never expanded");
}

#[cfg(not(feature = "probe"))]
#[test]
fn without_the_feature_probe_says_how_to_get_it() {
    let output = Folder::with(&[]).output(&["a.fmu", "--probe"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--features probe"));
}

#[test]
fn nothing_hides_a_factor() {
    let metre = |attributes: &str| {
        fmi3(
            &format!(r#"<Unit name="m"><BaseUnit {attributes}/></Unit>"#),
            "",
        )
    };
    check_one("a.xml", metre(r#"m="1",factor="1000""#)).assert_says(1, "syntax-error");
    // A fault that leaves the structure clear does not end the check.
    let close = check_one("a.xml", metre(r#"m="1"factor="1000""#));
    assert_eq!(
        close.rows("code"),
        ["unit-definition-mismatch", "syntax-error"]
    );
    let default = r#"<!DOCTYPE d [<!ATTLIST BaseUnit factor CDATA "1000">]>"#;
    check_one("a.xml", default.to_owned() + &metre(r#"m="1""#)).assert_says(0, "unsupported");
}
