//! Files as people save them give the findings of a clean one, at the same places.

use zip::write::SimpleFileOptions;

use crate::support::*;

const PLACE: &str = "code subject line column end_line end_column";

fn clean() -> (String, Vec<String>) {
    let text = case("definitions.xml");
    let findings = check_one("a.xml", &text).rows(PLACE);
    assert!(findings.iter().any(|row| row.contains("°C 16 7 16 47")));
    (text, findings)
}

#[test]
fn encodings_and_line_ends() {
    let (text, expected) = clean();
    for (variant, bytes) in [
        ("byte-order mark", format!("\u{feff}{text}").into_bytes()),
        ("UTF-16", utf16(&text.replace("UTF-8", "UTF-16"))),
        ("UTF-16 that claims UTF-8", utf16(&text)),
        ("Latin-1", latin1(&text.replace("UTF-8", "ISO-8859-1"))),
        ("Latin-1 that claims UTF-8", latin1(&text)),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("tabs", text.replace("  ", "\t\t").into_bytes()),
        ("single quotes", text.replace('"', "'").into_bytes()),
    ] {
        assert_eq!(check_one("a.xml", bytes).rows(PLACE), expected, "{variant}");
    }
}

#[test]
fn archives_and_names() {
    let (text, expected) = clean();
    let text = text.as_bytes();
    let zip64 = SimpleFileOptions::default().large_file(true);
    for (name, bytes) in [
        ("my modèle/A.FMU", zip(&[(DESCRIPTION, text)])),
        ("dot.fmu", zip(&[("./modelDescription.xml", text)])),
        (
            "backslash.fmu",
            zip(&[(".\\modelDescription.xml", text), ("binaries\\a.dll", b"x")]),
        ),
        ("upper.fmu", zip(&[("modelDescription.XML", text)])),
        ("zip64.fmu", zip_with(zip64, &[(DESCRIPTION, text)])),
        ("renamed.zip", zip(&[(DESCRIPTION, text)])),
        ("modelDescription.xml.bak", text.to_vec()),
    ] {
        assert_eq!(check_one(name, bytes).rows(PLACE), expected, "{name}");
    }
    let unpacked = Folder::with(&[("models/pump/modelDescription.xml", text)]);
    assert_eq!(unpacked.check(&["models/pump"]).rows(PLACE), expected);
    assert_eq!(unpacked.check(&["."]).rows(PLACE), expected);
}

#[test]
fn an_archive_with_its_top_folder_is_checked_with_a_warning() {
    let (text, expected) = clean();
    let entries = [
        ("Pump\\modelDescription.xml", text.as_bytes()),
        ("__MACOSX/Pump/._x", b"x"),
    ];
    let checked = check_one("a.fmu", zip(&entries));
    assert_eq!(checked.rows("severity code")[0], "warning archive-layout");
    assert_eq!(checked.rows("entry")[1], "Pump/modelDescription.xml");
    assert_eq!(checked.rows(PLACE)[1..], expected);
}

#[test]
fn any_prefix_is_read_and_an_undeclared_one_is_a_warning() {
    let text = fmi3("", r#"<Float64 name="x" unit="m"/>"#);
    let text = text.replace('<', "<f:").replace("<f:/", "</f:");
    assert_eq!(
        check_one("a.xml", &text).rows("code subject"),
        ["namespace f", "undefined-unit m"]
    );
    let declared = text.replace("fmiVersion", r#"xmlns:f="urn:f" fmiVersion"#);
    assert_eq!(
        check_one("a.xml", declared).rows("code subject"),
        ["undefined-unit m"]
    );
}
