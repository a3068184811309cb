//! Units that come from Modelica: `--source`, `--lib`, and classes inside a package.

use crate::support::*;
use crate::systems::*;

const SOURCE: &str = r#"package Plant
  model Cart
    Real x(unit="m");
    input Real u(unit="m/s");
    output Real y = der(x);
  end Cart;
end Plant;"#;

/// An export of `Plant.Cart`, in which `y` has no unit and `u` has the given one.
fn export(input_unit: &str, base: &str) -> Vec<u8> {
    let description = fmi3(
        &format!(r#"<Unit name="{input_unit}"><BaseUnit {base}/></Unit>"#),
        &format!(
            r#"<Float64 name="u" valueReference="1" causality="input" unit="{input_unit}"/>
    <Float64 name="y" valueReference="2" causality="output"/>"#
        ),
    );
    let description = description.replace(r#"modelName="M""#, r#"modelName="Plant.Cart""#);
    zip(&[(DESCRIPTION, description.as_bytes())])
}

/// A package in which `cart.y` feeds an input in metres.
fn package(cart: &[u8]) -> Vec<u8> {
    let system = components([("cart", "cart.fmu"), ("sink", "sink.fmu")])
        + &connections([("cart.y", "sink.u")]);
    zip(&[
        (SSD, ssd(&system).as_bytes()),
        ("cart.fmu", cart),
        ("sink.fmu", &fmu("m", r#"m="1""#)),
    ])
}

fn folder(cart: &[u8]) -> Folder {
    Folder::with(&[
        ("a.ssp", &package(cart)),
        ("src/Plant.mo", SOURCE.as_bytes()),
    ])
}

#[test]
fn an_inferred_unit_serves_a_connection_whose_fmu_declares_none() {
    let folder = folder(&export("m/s", r#"m="1" s="-1""#));
    assert_eq!(
        listing(&folder.check(&["a.ssp"])),
        ["cart.y sink.u assumed 1.0"]
    );

    let checked = folder.check(&["a.ssp", "--source", "src"]);
    assert_eq!(listing(&checked), ["cart.y sink.u mismatch null"]);
    assert_eq!(
        sorted(checked.rows("severity code subject")),
        [
            "error connection-mismatch cart.y -> sink.u",
            "note unresolved-name M",
            "warning source-mismatch y"
        ]
    );
    let shown = folder.human(&["a.ssp", "--source", "src"]);
    assert!(
        shown.contains("so this goes by its Modelica source"),
        "{shown}"
    );
    assert!(shown.contains("src/Plant.mo:5"), "{shown}");
}

#[test]
fn an_fmu_in_a_package_is_compared_with_its_source() {
    folder(&export("s", r#"s="1""#))
        .check(&["a.ssp", "--source", "src/Plant.mo"])
        .assert_says(1, "source-mismatch `u` is exported in `s`");
}

#[test]
fn a_repair_restores_the_lost_unit_inside_the_package() {
    let folder = folder(&export("m/s", r#"m="1" s="-1""#));
    let fix = |from, to| {
        folder
            .check(&[from, "--source", "src", "--fix", to])
            .change_count()
    };
    assert_eq!(fix("a.ssp", "b.ssp"), 1);
    assert_eq!(
        listing(&folder.check(&["b.ssp"])),
        ["cart.y sink.u mismatch null"]
    );
    assert_eq!(fix("b.ssp", "c.ssp"), 0);
}

#[test]
fn a_source_without_modelica_is_an_error() {
    let folder = Folder::with(&[(SSD, ssd("").as_bytes()), ("empty/notes.txt", b"")]);
    folder
        .check(&[SSD, "--source", "empty"])
        .assert_says(2, "it holds no Modelica source");
}

/// A system in which `y` of a component with these attributes feeds an output in metres.
fn with_component(attributes: &str) -> String {
    ssd(&format!(
        r#"{}<Elements><Component name="cart" {attributes}/></Elements>{}"#,
        connectors(&[("x", "output", "m")]),
        connections([("cart.y", "x")])
    ))
}

#[test]
fn a_component_finds_its_class_in_the_source_or_in_a_library() {
    for attributes in [
        r#"type="text/x-modelica; path=Plant.Cart""#,
        r#"type="text/x-modelica" source="modelica://Plant.Cart""#,
    ] {
        let system = with_component(attributes);
        let folder = Folder::with(&[
            (SSD, system.as_bytes()),
            ("src/Plant.mo", SOURCE.as_bytes()),
        ]);
        folder
            .check(&[SSD])
            .assert_says(0, "the Modelica class `Plant.Cart` was not found");
        for flag in ["--source", "--lib"] {
            let checked = folder.check(&[SSD, flag, "src"]);
            assert_eq!(checked.rows("code"), ["connection-mismatch"], "{flag}");
        }
    }
}

#[test]
fn a_class_is_read_from_inside_a_package() {
    let member = SOURCE
        .replace("package Plant", "within Plant;")
        .replace("end Plant;", "");
    for source in [
        "resources/Plant",
        "resources/Plant/package.mo",
        "resources/Plant/Cart.mo",
    ] {
        let system = with_component(&format!(
            r#"type="text/x-modelica; path=Plant.Cart" source="{source}""#
        ));
        let package = zip(&[
            (SSD, system.as_bytes()),
            ("resources/Plant/package.mo", b"package Plant end Plant;"),
            ("resources/Plant/Cart.mo", member.as_bytes()),
        ]);
        let checked = check_one("a.ssp", package);
        assert_eq!(checked.rows("code"), ["connection-mismatch"], "{source}");
    }
}

#[test]
fn a_unit_that_the_source_leaves_in_doubt_gives_no_finding() {
    let system = ssd(&(components([
        ("a", "A.mo"),
        ("celsius", "celsius.fmu"),
        ("pascal", "pascal.fmu"),
    ]) + &connections([("a.sum", "celsius.u"), ("a.p", "pascal.u")])));
    let class = r#"model A
  Real T(unit="K"), dT(unit="K"), p(unit="myBar");
  Real sum = T - dT;
end A;"#;
    let checked = Folder::with(&[
        (SSD, system.as_bytes()),
        ("A.mo", class.as_bytes()),
        ("celsius.fmu", &fmu("degC", r#"K="1" offset="273.15""#)),
        ("pascal.fmu", &fmu("Pa", r#"kg="1" m="-1" s="-2""#)),
    ])
    .check(&[SSD]);
    assert_eq!(checked.rows("code"), ["unknown-unit"]);
    assert_eq!(listing(&checked)[1], "a.p pascal.u unknown null");
}

#[test]
fn a_source_on_disk_may_be_a_folder_and_one_that_cannot_be_read_is_a_warning() {
    let check = |source: &str, text: &str| {
        let system = with_component(&format!(
            r#"type="text/x-modelica; path=Plant.Cart" source="{source}""#
        ));
        Folder::with(&[(SSD, system.as_bytes()), ("src/Plant.mo", text.as_bytes())]).check(&[SSD])
    };
    assert_eq!(check("src", SOURCE).rows("code"), ["connection-mismatch"]);
    check("src/Plant.mo", "version https://git-lfs.github.com/spec/v1")
        .assert_says(0, "missing-source the source `src/Plant.mo` cannot be read");
}
