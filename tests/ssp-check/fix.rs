//! `--fix` and `--explicit-conversions`.

use crate::support::*;
use crate::systems::*;

const EXPLICIT: &str = "--explicit-conversions";

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.bytes(name)).unwrap()
}

fn from_m_to_mm() -> String {
    ssd(&(connectors(&[("u", "input", "m"), ("y", "output", "mm")]) + &connections([("u", "y")])))
}

#[test]
fn definitions_are_repaired_in_every_file_of_a_package() {
    let system =
        ssd(&(connectors(&[("y", "output", "bar")]) + &components([("a", "resources/a.fmu")])));
    let values = r#"<ParameterSet version="1.0" name="p" xmlns="http://ssp-standard.org/SSP1/SystemStructureParameterValues">
  <Parameters><Parameter name="p"><Real value="1" unit="kg"/></Parameter></Parameters>
</ParameterSet>"#;
    let package = zip(&[
        (SSD, system.replace("0.001", "1000").as_bytes()),
        ("resources/a.fmu", &fmu("km", r#"m="1" factor="0.001""#)),
        ("resources/a.ssv", &utf16(values)),
        ("documentation/index.html", b"text"),
    ]);
    let folder = Folder::with(&[("a.ssp", &package)]);
    let fixed = folder.check(&["a.ssp", "--fix", "b.ssp"]);
    assert_eq!(
        (fixed.0, fixed.change_count(), fixed.rows("code")),
        (0, 4, vec![])
    );
    assert_eq!(folder.bytes("a.ssp"), package);

    let copy = folder.bytes("b.ssp");
    assert_eq!(unzip(&copy, "documentation/index.html"), b"text");
    assert_eq!(
        unzip(&unzip(&copy, "resources/a.fmu"), "binaries/a.so"),
        b"code"
    );
    let units = r#"</Parameters>
  <Units>
    <ssc:Unit name="kg" xmlns:ssc="http://ssp-standard.org/SSP1/SystemStructureCommon">
      <ssc:BaseUnit kg="1"/>
    </ssc:Unit>
  </Units>"#;
    assert_eq!(
        unzip(&copy, "resources/a.ssv"),
        utf16(&values.replace("</Parameters>", units))
    );
}

#[test]
fn a_conversion_is_written_only_on_request() {
    let folder = Folder::with(&[("a.ssd", from_m_to_mm().as_bytes())]);
    folder.check(&["a.ssd", "--fix", "b.ssd"]);
    assert_eq!(text(&folder, "b.ssd"), from_m_to_mm());
    let fixed = folder.check(&["a.ssd", "--fix", "b.ssd", EXPLICIT]);
    let explicit = "endConnector=\"y\" suppressUnitConversion=\"true\">\n  \
                    <ssc:LinearTransformation factor=\"1000\"/>\n</Connection>";
    assert_eq!(
        text(&folder, "b.ssd"),
        from_m_to_mm().replace("endConnector=\"y\"/>", explicit)
    );
    assert_eq!(
        (fixed.rows("code"), listing(&fixed)),
        (vec![], vec!["u y converted 1000.0".into()])
    );
}

#[test]
fn conversions_go_by_the_repaired_definitions() {
    let wires = connections([("a.y", "y")]);
    let system =
        ssd(&(connectors(&[("y", "output", "mm")]) + &components([("a", "a.fmu")]) + &wires));
    let package = zip(&[
        (SSD, system.replace("0.001", "0.01").as_bytes()),
        ("a.fmu", &fmu("km", r#"m="1""#)),
    ]);
    let fixed = Folder::with(&[("a.ssp", &package)]).check(&["a.ssp", "--fix", "b.ssp", EXPLICIT]);
    assert_eq!((fixed.change_count(), fixed.rows("code")), (3, vec![]));
    assert_eq!(listing(&fixed), ["a.y y converted 1000000.0"]);
}

#[test]
fn a_connection_whose_instances_need_different_conversions_is_left_alone() {
    let inner =
        ssd(&(connectors(&[("u", "input", ""), ("y", "output", "mm")])
            + &connections([("u", "y")])))
        .replace(
            "\"y\"/>",
            "\"y\"><ssc:LinearTransformation factor=\"-1\"/></Connection>",
        );
    let outer = connectors(&[("m", "input", "m"), ("mm", "input", "mm")])
        + &components([("a", "inner.ssd"), ("b", "inner.ssd")])
        + &connections([("m", "a.u"), ("mm", "b.u")]);
    let package = zip(&[
        (SSD, ssd(&outer).as_bytes()),
        ("inner.ssd", inner.as_bytes()),
    ]);
    let fixed = Folder::with(&[("a.ssp", &package)]).check(&["a.ssp", "--fix", "b.ssp", EXPLICIT]);
    assert_eq!(
        (fixed.change_count(), fixed.rows("code")),
        (0, vec!["conversion-required".into()])
    );
}

#[test]
fn no_case_gains_a_finding_and_a_second_run_changes_nothing() {
    for case in case_names() {
        let files: Files = files_of(&case)
            .into_iter()
            .map(|(name, bytes)| (format!("a/{name}"), bytes))
            .collect();
        let folder = Folder::with(&borrowed(&files));
        let before = folder.check(&["a"]).rows("code subject");
        let after = folder
            .check(&["a", "--fix", "b", EXPLICIT])
            .rows("code subject");
        assert!(
            after.iter().all(|row| before.contains(row)),
            "{case}: {after:#?}"
        );
        assert_eq!(
            folder.check(&["b", "--fix", "c", EXPLICIT]).change_count(),
            0,
            "{case}"
        );
    }
}

#[test]
fn a_binding_without_a_mapping_gets_one_for_all_of_its_parameters() {
    let files = files_of("basics");
    let folder = Folder::with(&borrowed(&files));
    let fixed = folder.check(&["nested.ssd", "--fix", "b.ssd", EXPLICIT]);
    assert_eq!(
        fixed.rows("code subject"),
        ["parameter-mismatch stroke", "unknown-connector inner.typo"]
    );
    let entry =
        r#"target="bore" suppressUnitConversion="true"><c:LinearTransformation factor="0.001"/>"#;
    assert!(text(&folder, "b.ssd").contains(entry));
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::with(&[("a.ssd", from_m_to_mm().as_bytes())]);
    folder
        .check(&["a.ssd", "--fix", "./a.ssd", EXPLICIT])
        .assert_says(2, "it is the input");
    assert_eq!(text(&folder, "a.ssd"), from_m_to_mm());
}
