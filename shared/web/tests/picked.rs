//! What the page makes of picked files, without a browser. `tests/web` has the page itself.

use std::io::{Cursor, Write};

use serde_json::Value;
use unitcheck_report::Progress;
use unitcheck_web::{Check, Picked, Selection};

type Files<'a> = &'a [(&'a str, &'a [u8])];

const INVERTED: &[u8] = br#"<fmiModelDescription fmiVersion="3.0" modelName="M">
    <UnitDefinitions><Unit name="m"><BaseUnit m="-1"/></Unit></UnitDefinitions>
    <ModelVariables/></fmiModelDescription>"#;
const PARTS: &[u8] =
    br#"package Parts type Length = Real(unit="m"); constant Length l = time; end Parts;"#;
const ROD: &[u8] = b"model Rod Parts.Length l = time; end Rod;";

fn check(inputs: Files, libraries: Files) -> Check {
    let pick = |&(path, bytes): &(&str, &[u8])| Picked {
        path: path.into(),
        size: bytes.len() as u64,
        reader: Cursor::new(bytes.to_vec()),
    };
    let [inputs, libraries] = [inputs, libraries].map(|all| Vec::from_iter(all.iter().map(pick)));
    Check::new(Selection::new(&inputs, &libraries), &Progress::default())
}

fn found(inputs: Files, libraries: Files) -> Vec<String> {
    let mut json = Vec::new();
    check(inputs, libraries).json(&mut json).unwrap();
    let json: Value = serde_json::from_slice(&json).unwrap();
    let line = |finding: &Value| {
        ["code", "file"]
            .map(|key| finding[key].as_str().unwrap())
            .join(" ")
    };
    json["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

fn pack(entries: Files) -> Vec<u8> {
    let mut out = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        out.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        out.write_all(bytes).unwrap();
    }
    out.finish().unwrap().into_inner()
}

fn fmu() -> Vec<u8> {
    pack(&[("modelDescription.xml", INVERTED)])
}

fn system(sources: &[&str]) -> Vec<u8> {
    let component = |(at, source): (usize, &&str)| {
        let kind = if source.ends_with("ssd") {
            "ssp-definition"
        } else {
            "fmu-sharedlibrary"
        };
        format!(r#"<Component name="c{at}" type="application/x-{kind}" source="{source}"/>"#)
    };
    let components: String = sources.iter().enumerate().map(component).collect();
    let system = format!(r#"<System name="S"><Elements>{components}</Elements></System>"#);
    format!(r#"<SystemStructureDescription version="2.0" name="S">{system}</SystemStructureDescription>"#).into()
}

#[test]
fn loose_files_lie_where_their_system_looks_for_them() {
    let outer = system(&["resources/inner.ssd", "../fmus/A%20B.fmu"]);
    let files: Files = &[
        ("c.fmu", &fmu()),
        ("inner.ssd", &system(&["parts/c.fmu"])),
        ("a b.fmu", &fmu()),
        ("outer.ssd", &outer),
    ];
    let expected = ["/fmus/A B.fmu", "resources/parts/c.fmu"];
    let found = found(files, &[]);
    assert_eq!(found.len(), 2, "{found:?}");
    for (finding, file) in found.iter().zip(expected) {
        assert!(
            finding.starts_with("unit-definition-mismatch") && finding.ends_with(file),
            "{found:?}"
        );
    }
}

#[test]
fn a_file_that_fits_two_places_is_put_in_neither() {
    let files: Files = &[
        ("s.ssd", &system(&["a/m.fmu", "b/m.fmu"])),
        ("m.fmu", &fmu()),
    ];
    let expected = [
        "unit-definition-mismatch m.fmu",
        "missing-source s.ssd",
        "missing-source s.ssd",
    ];
    assert_eq!(found(files, &[]), expected);
}

#[test]
fn files_of_one_name_are_all_checked() {
    let expected = [
        "unit-definition-mismatch 2/m.fmu",
        "unit-definition-mismatch m.fmu",
    ];
    assert_eq!(
        found(&[("m.fmu", &fmu()), ("m.fmu", &fmu())], &[]),
        expected
    );
}

#[test]
fn a_renamed_archive_is_known_by_its_content() {
    assert_eq!(
        found(&[("m.zip", &fmu())], &[]),
        ["unit-definition-mismatch m.zip"]
    );
    let package = pack(&[("SystemStructure.ssd", &system(&["m.fmu"]))]);
    assert_eq!(found(&[("s.zip", &package)], &[]), ["missing-source s.zip"]);
}

#[test]
fn a_stray_file_is_refused_and_a_companion_is_used() {
    let files: Files = &[
        ("m.fmu", &fmu()),
        ("notes.txt", b"text"),
        (
            "unitcheck.toml",
            b"rules = { unit-definition-mismatch = 'allow' }",
        ),
    ];
    assert_eq!(found(files, &[]), ["unreadable-input notes.txt"]);
    assert_eq!(found(&files[2..], &[]), ["unreadable-input unitcheck.toml"]);
}

#[test]
fn a_library_is_used_but_not_checked() {
    let library: Files = &[("libraries/Parts/package.mo", PARTS)];
    assert_eq!(found(&[("Rod.mo", ROD)], &[]), ["unresolved-name Rod.mo"]);
    assert_eq!(found(&[("Rod.mo", ROD)], library), ["unit-mismatch Rod.mo"]);
    let project: Files = &[
        ("project/unitcheck.toml", b"libraries = ['vendor']"),
        ("project/vendor/Parts/package.mo", PARTS),
        ("project/Rod.mo", ROD),
    ];
    assert_eq!(found(project, &[]), ["unit-mismatch Rod.mo"]);
}

#[test]
fn the_files_of_a_package_need_not_come_with_their_folder() {
    let files: Files = &[
        (
            "package.mo",
            br#"package Lib type Length = Real(unit="m"); end Lib;"#,
        ),
        ("package.order", b"Length\nRod"),
        ("Rod.mo", b"within Lib; model Rod Length l = time; end Rod;"),
    ];
    assert_eq!(found(files, &[]), ["unit-mismatch ./Rod.mo"]);
}

#[test]
fn each_repaired_copy_is_clean() {
    let package = pack(&[
        ("SystemStructure.ssd", &system(&["m.fmu"])),
        ("m.fmu", &fmu()),
    ]);
    let files: Files = &[
        ("a.fmu", &fmu()),
        ("b/modelDescription.xml", INVERTED),
        ("c.ssp", &package),
    ];
    let mut checked = check(files, &[]);
    let repairable = checked.find_repairs();
    assert_eq!(repairable.len(), files.len());
    for (file, (path, _)) in repairable.iter().zip(files) {
        assert_eq!((file.path.as_str(), file.changes.len()), (*path, 1));
        let mut copy = Cursor::new(Vec::new());
        checked.write_copy(path.as_ref(), &mut copy).unwrap();
        assert_eq!(found(&[(path, copy.get_ref())], &[]), [""; 0], "{path}");
    }
}
