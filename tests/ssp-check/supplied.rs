//! Systems of FMUs that declare no units: `[[fmu-units]]`, hints and `--deny incomplete`.

use crate::support::*;
use crate::systems::*;

const IN_KM_H: &str = "[[fmu-units]]\npaths = ['b.fmu']\nvariables.u = 'km/h'";

/// A package in which `a.y`, in `m/s`, feeds `b.u`, which has these attributes.
fn package(configuration: &str, attributes: &str, transformation: &str) -> Folder {
    let input = format!(r#"<Float64 name="u" causality="input" {attributes}/>"#);
    let wire =
        connections([("a.y", "b.u")]).replace("/>", &format!(">{transformation}</Connection>"));
    let system = ssd(&(components([("a", "a.fmu"), ("b", "b.fmu")]) + &wire));
    let package = zip(&[
        (SSD, system.as_bytes()),
        ("a.fmu", &fmu("m/s", r#"m="1" s="-1""#)),
        ("b.fmu", &zip(&[(DESCRIPTION, fmi3("", &input).as_bytes())])),
    ]);
    Folder::with(&[
        ("unitcheck.toml", configuration.as_bytes()),
        ("s.ssp", &package),
    ])
}

#[test]
fn a_supplied_unit_counts_in_a_system() {
    let folder = package(IN_KM_H, "", "");
    let checked = folder.check(&["s.ssp"]);
    assert_eq!(listing(&checked), ["a.y b.u converted 3.6"]);
    assert!(checked.rows("notes")[0].contains("goes by the configuration"));
    let fixed = folder.check(&["s.ssp", "--fix", "t.ssp", "--explicit-conversions"]);
    assert_eq!(
        (listing(&fixed), fixed.rows("code")),
        (listing(&checked), vec![])
    );
}

#[test]
fn a_conversion_by_hand_is_right_and_stays_so_when_the_units_are_written() {
    let folder = package(IN_KM_H, "", r#"<ssc:LinearTransformation factor="3.6"/>"#);
    let checked = folder.check(&["s.ssp"]);
    assert_eq!(checked.rows("severity code"), ["warning double-conversion"]);
    for options in [&[][..], &["--explicit-conversions"]] {
        let fixed = folder.check(&[&["s.ssp", "--fix", "t.ssp"], options].concat());
        assert_eq!(listing(&fixed), ["a.y b.u converted 3.6"]);
        assert_eq!(fixed.rows("code"), [""; 0]);
    }
}

#[test]
fn a_hint_warns_unless_a_unit_or_a_transformation_settles_the_matter() {
    let codes = |configuration, description, transformation| {
        let folder = package(
            configuration,
            &format!(r#"description="{description}""#),
            transformation,
        );
        folder.check(&["s.ssp"]).rows("severity code").concat()
    };
    assert_eq!(codes("", "Speed [km/h]", ""), "warning hint-mismatch");
    assert_eq!(codes("", "Speed [m/s]", ""), "");
    assert_eq!(
        codes(
            "",
            "Speed [km/h]",
            r#"<ssc:LinearTransformation factor="3.6"/>"#
        ),
        ""
    );
    assert_eq!(
        codes(IN_KM_H, "Speed [km/h]", ""),
        "warning conversion-required"
    );
}

#[test]
fn the_names_of_connectors_are_hints_too() {
    let names = [
        ("heading_deg", "heading_rad"),
        ("u_s", "u_m"),
        ("t_min", "t_h"),
        ("roll_deg", "phi_deg"),
    ];
    let ends = names
        .iter()
        .flat_map(|&(from, to)| [(from, "input", ""), (to, "output", "")]);
    let system = ssd(&(connectors(&ends.collect::<Vec<_>>()) + &connections(names)));
    let checked = check_one(SSD, system);
    assert_eq!(
        checked.rows("code subject"),
        ["hint-mismatch heading_deg -> heading_rad"]
    );
}

#[test]
fn denying_incomplete_names_the_connection() {
    let folder = package("", "", "");
    assert_eq!(folder.check(&["s.ssp"]).0, 0);
    let denied = folder.check(&["s.ssp", "--deny", "incomplete"]);
    denied.assert_says(1, "`a.y -> b.u` was not checked: `b.u` has no unit");
}

#[test]
fn an_unlikely_bound_value_gets_the_likely_one_as_a_guess() {
    let start =
        r#"<Float64 name="T" causality="parameter" unit="K" description="Room temperature"/>"#;
    let part = fmi3(r#"<Unit name="K"><BaseUnit K="1"/></Unit>"#, start);
    let binding = r#"<ParameterBindings><ParameterBinding><ParameterValues>
        <ParameterSet version="2.0" name="p"><Parameters>
        <Parameter name="a.T"><Real value="20"/></Parameter>
        </Parameters></ParameterSet></ParameterValues></ParameterBinding></ParameterBindings>"#;
    let system = ssd(&(binding.to_owned() + &components([("a", "a.fmu")])));
    let folder = Folder::with(&[
        ("s.ssd", system.as_bytes()),
        ("a.fmu", &zip(&[(DESCRIPTION, part.as_bytes())])),
    ]);
    let checked = folder.check(&["s.ssd"]);
    assert_eq!(checked.rows("code"), ["implausible-value"]);
    assert!(checked.rows("suggestion")[0].contains("293.15"));
    assert_eq!(folder.check(&["s.ssd", "--fix", "t.ssd"]).change_count(), 0);
}

#[test]
fn a_glob_after_fix_overwrites_no_system() {
    let (a, b) = (ssd(""), ssd("").replace(r#"name="S""#, r#"name="T""#));
    let folder = Folder::with(&[
        ("a.ssp", &zip(&[(SSD, a.as_bytes())])),
        ("b.ssp", &zip(&[(SSD, b.as_bytes())])),
    ]);
    folder
        .check(&["--fix", "a.ssp", "b.ssp"])
        .assert_says(2, "holds another model, `S`");
    assert_eq!(unzip(&folder.bytes("a.ssp"), SSD), a.as_bytes());
}
