//! Archives, and input that cannot be read.

use crate::support::*;
use crate::systems::*;

fn two_fmus(first: &str, second: &str) -> String {
    ssd(&(components([("a", first), ("b", second)]) + &connections([("a.y", "b.u")])))
}

fn metres() -> Vec<u8> {
    fmu("m", r#"m="1""#)
}

#[test]
fn a_package_gives_the_findings_of_its_files() {
    for case in case_names()
        .iter()
        .filter(|case| !["osp", "osp-values", "basics"].contains(&&case[..]))
    {
        let files = files_of(case);
        let unpacked = Folder::with(&borrowed(&files)).check(&["."]);
        let packed = check_one("a b é.SSP", zip(&borrowed(&files)));
        assert_eq!(
            sorted(packed.rows("line code subject")),
            sorted(unpacked.rows("line code subject")),
            "{case}"
        );
    }
}

#[test]
fn every_variant_and_every_unused_file_is_checked() {
    let values = r#"<ParameterSet><Parameters><Parameter name="p"><Real value="1" unit="kg"/></Parameter></Parameters></ParameterSet>"#;
    let package = zip(&[
        (
            SSD,
            two_fmus("resources/m.fmu", "resources/m.fmu").as_bytes(),
        ),
        (
            "Variant.ssd",
            two_fmus("resources/m.fmu", "resources/s%20s.fmu").as_bytes(),
        ),
        ("resources/m.fmu", &metres()),
        ("resources/s s.fmu", &fmu("s", r#"s="1""#)),
        ("resources/unused.fmu", &fmu("km", r#"m="1""#)),
        ("resources/unused.ssv", values.as_bytes()),
        ("extra/org.example/broken.ssv", b"<"),
    ]);
    let checked = check_one("a.ssp", package);
    let expected = [
        "Variant.ssd connection-mismatch",
        "resources/unused.fmu!modelDescription.xml unit-definition-mismatch",
        "resources/unused.ssv undefined-unit",
    ];
    assert_eq!(checked.rows("entry code"), expected);
    assert_eq!(checked.1["summary"]["checked"]["fmus"], 3);
}

#[test]
fn a_fragment_selects_the_variant_of_a_nested_package() {
    let variant = |unit| ssd(&connectors(&[("y", "output", unit), ("u", "input", unit)]));
    let inner = zip(&[
        (SSD, variant("m").as_bytes()),
        ("Fine.ssd", variant("mm").as_bytes()),
    ]);
    let outer = two_fmus("resources/inner.ssp", "resources/inner.ssp#Fine.ssd");
    let checked = check_one(
        "a.ssp",
        zip(&[(SSD, outer.as_bytes()), ("resources/inner.ssp", &inner)]),
    );
    assert_eq!(listing(&checked), ["a.y b.u converted 1000.0"]);
}

#[test]
fn names_are_scoped_to_their_file() {
    let checked = check_one(
        "a.ssp",
        zip(&[
            (SSD, two_fmus("a.fmu", "b.fmu").as_bytes()),
            ("a.fmu", &fmu("stroke", r#"m="1" factor="0.2""#)),
            ("b.fmu", &fmu("stroke", r#"m="1" factor="0.1""#)),
        ]),
    );
    assert_eq!(listing(&checked), ["a.y b.u converted 2.0"]);
    checked.assert_says(0, "between two definitions of `stroke`");
}

#[test]
fn odd_entry_names_and_a_top_folder_are_read() {
    let system = two_fmus("resources/m.fmu", "resources/m.fmu");
    for (description, resource, codes) in [
        ("./SystemStructure.ssd", "resources\\m.fmu", vec![]),
        (
            "top/SystemStructure.ssd",
            "top/resources/M.FMU",
            vec!["archive-layout"],
        ),
    ] {
        let checked = check_one(
            "a.ssp",
            zip(&[(description, system.as_bytes()), (resource, &metres())]),
        );
        assert_eq!(checked.rows("code"), codes);
        assert_eq!(listing(&checked), ["a.y b.u same 1.0"]);
    }
}

#[test]
fn a_source_that_leaves_its_archive_is_not_followed() {
    let folder = Folder::with(&[("m.fmu", &metres())]);
    let absolute = folder.join("m.fmu").display().to_string();
    for (source, cause) in [
        ("../m.fmu", "climbs out of its archive"),
        ("%2E%2E/m.fmu", "climbs out of its archive"),
        (&absolute, "is an absolute path"),
        (&format!("file://{absolute}"), "is an absolute path"),
        ("https://example.invalid/m.fmu", "is remote"),
    ] {
        std::fs::write(
            folder.join("a.ssp"),
            zip(&[(SSD, two_fmus(source, source).as_bytes())]),
        )
        .unwrap();
        let checked = folder.check(&["a.ssp"]);
        checked.assert_says(0, cause);
        assert_eq!(listing(&checked), ["a.y b.u unknown null"]);
        assert_eq!(checked.1["summary"]["verdict"], "incomplete");
    }
}

#[test]
fn bad_input_is_named_with_its_cause() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n";
    check_one("a.ssp", "text").assert_says(2, "`a.ssp`: it is not a zip archive");
    check_one("a.ssp", pointer).assert_says(2, "Git LFS pointer");
    check_one("a.ssp", zip(&[("a.txt", b"")])).assert_says(2, "it holds no SystemStructure.ssd");
    check_one("a.ssd", "<html/>").assert_says(2, "its root element is `<html>`");
    check_one("a.ssd", &ssd("")[..200]).assert_says(1, "syntax-error");
    check_one("a.ssd", ssd("<Connections><Connection/></Connections>"))
        .assert_says(1, "lacks its attribute `startConnector`");

    let system = two_fmus("a.fmu", "a.fmu");
    let checked = check_one(
        "a.ssp",
        zip(&[(SSD, system.as_bytes()), ("a.fmu", pointer.as_bytes())]),
    );
    checked.assert_says(
        0,
        "the source `a.fmu` cannot be read: it is a Git LFS pointer",
    );
    assert_eq!(checked.rows("entry"), [SSD, SSD]);
}

#[test]
fn one_unreadable_input_does_not_stop_the_others() {
    let good =
        ssd(&(connectors(&[("u", "input", "m"), ("y", "output", "s")])
            + &connections([("u", "y")])));
    let checked = Folder::with(&[("a.ssp", b"text"), ("b.ssd", good.as_bytes())]).check(&["."]);
    checked.assert_says(2, "connection-mismatch");
}
