//! `--source` compares an FMU with the class that it was exported from.

use crate::support::*;

const SOURCE: &str = r#"package Plant
  model M
    type Difference = Real(unit="K") annotation(absoluteValue=false);
    Real x(unit="m", displayUnit="mm");
    Real v = der(x);
    Real T[2](each unit="K", each displayUnit="degC");
    Difference dT;
    Real q(unit="C");
    Real free;
  end M;
end Plant;
"#;

const UNITS: &str = r#"<Unit name="m"><BaseUnit m="1"/><DisplayUnit name="mm" factor="1000"/><DisplayUnit name="cm" factor="100"/></Unit>
    <Unit name="mm"><BaseUnit m="1" factor="0.001"/></Unit>
    <Unit name="m.s-1"><BaseUnit m="1" s="-1"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>"#;

fn export(units: &str, variables: &[&str]) -> Folder {
    let variables: Vec<_> = variables
        .iter()
        .map(|attributes| format!("<Float64 {attributes}/>"))
        .collect();
    let description = fmi3(units, &variables.join("\n"));
    Folder::with(&[
        ("a.xml", description.as_bytes()),
        ("src/Plant.mo", SOURCE.as_bytes()),
    ])
}

fn compare(variables: &[&str]) -> Checked {
    export(UNITS, variables).check(&["a.xml", "--source", "src"])
}

#[test]
fn a_faithful_export_has_no_finding() {
    let checked = compare(&[
        r#"name="time" causality="independent""#,
        r#"name="x" unit="m" displayUnit="mm""#,
        r#"name="der(x)" unit="m.s-1""#,
        r#"name="v" unit="m.s-1""#,
        r#"name="dT" unit="K" relativeQuantity="true""#,
        r#"name="free""#,
    ]);
    assert_eq!((checked.0, checked.rows("message")), (0, vec![]));
}

#[test]
fn each_difference_is_an_error_that_shows_both_places() {
    for (variable, line, words) in [
        (
            r#"name="x" unit="mm""#,
            4,
            "`x` is exported in `mm`, but its source has it in `m`",
        ),
        (
            r#"name="v" unit="m""#,
            5,
            "`v` is exported in `m`, but its source has it in `m/s`",
        ),
        (
            r#"name="T[2]" unit="degC""#,
            6,
            "`T[2]` is exported in `degC`",
        ),
        (
            r#"name="x" unit="m" displayUnit="cm""#,
            4,
            "has the display unit `cm`, but its source has `mm`",
        ),
        (
            r#"name="dT" unit="K""#,
            7,
            "is exported as an absolute value",
        ),
    ] {
        let checked = compare(&[variable]);
        checked.assert_says(1, words);
        assert_eq!(checked.rows("code file line"), ["source-mismatch a.xml 11"]);
        let label = &checked.1["diagnostics"][0]["labels"][0];
        assert_eq!(
            (label["file"].as_str(), label["line"].as_u64()),
            (Some("src/Plant.mo"), Some(line))
        );
    }
}

#[test]
fn a_wrong_derivative_is_one_finding() {
    let state = r#"name="x" valueReference="1" unit="m" displayUnit="mm""#;
    let checked = compare(&[state, r#"name="der(x)" derivative="1" unit="K""#]);
    assert_eq!(checked.rows("code"), ["derivative-unit-mismatch"]);
}

#[test]
fn a_dash_for_an_undeclared_unit_is_only_a_warning() {
    let folder = export(
        r#"<Unit name="-"/>"#,
        &[r#"name="v" unit="-""#, r#"name="q" unit="-""#],
    );
    let checked = folder.check(&["a.xml", "--source", "src"]);
    assert_eq!(checked.rows("severity subject"), ["warning v", "error q"]);
}

#[test]
fn lost_units_are_reported_and_restored() {
    let folder = export(
        "",
        &[
            r#"name="T[1]""#,
            r#"name="v""#,
            r#"name="dT""#,
            r#"name="q""#,
            r#"name="free""#,
        ],
    );
    let lost = folder.check(&["a.xml", "--source", "src"]);
    assert_eq!(
        lost.rows("severity subject"),
        ["warning T[1]", "warning v", "warning dT", "warning q"]
    );

    let fixed = folder.check(&["a.xml", "--source", "src", "--fix", "b.xml"]);
    assert_eq!((fixed.0, fixed.rows("message")), (0, vec![]));
    let copy = String::from_utf8(folder.bytes("b.xml")).unwrap();
    for restored in [
        r#"name="T[1]" unit="K" displayUnit="degC"/>"#,
        r#"name="v" unit="m/s"/>"#,
        r#"name="dT" unit="K" relativeQuantity="true"/>"#,
        r#"name="free"/>"#,
        r#"<DisplayUnit name="degC" offset="-273.15"/>"#,
        r#"<BaseUnit s="1" A="1"/>"#,
    ] {
        assert!(copy.contains(restored), "no {restored} in {copy}");
    }
    assert_eq!(
        folder
            .check(&["b.xml", "--source", "src", "--fix", "c.xml"])
            .change_count(),
        0
    );
}

#[test]
fn what_is_not_compared_is_said() {
    compare(&[r#"name="free" unit="m""#])
        .assert_says(0, "gives no unit to compare with for `free`");
    compare(&[r#"name="other""#]).assert_says(0, "has none of the FMU's variables");
    let folder = export("", &[]);
    folder
        .check(&["a.xml", "--source", "src", "--class", "Plant.N"])
        .assert_says(2, "no class `Plant.N`");
    folder
        .check(&["a.xml", "--source", "absent"])
        .assert_says(2, "cannot read `absent`");
}

/// Compares with a model `M` of these declarations, and gives the findings before and after `--fix`.
fn repaired(
    declarations: &str,
    units: &str,
    variables: &str,
) -> (Vec<String>, Vec<String>, String) {
    let (source, description) = (
        format!("model M {declarations} end M;"),
        fmi3(units, variables),
    );
    let folder = Folder::with(&[
        ("M.mo", source.as_bytes()),
        ("a.xml", description.as_bytes()),
    ]);
    let rows = |more: &[&str]| {
        folder
            .check(&[&["a.xml", "--source", "M.mo"], more].concat())
            .rows("severity message")
    };
    (
        rows(&[]),
        rows(&["--fix", "b.xml"]),
        String::from_utf8(folder.bytes("b.xml")).unwrap(),
    )
}

#[test]
fn a_lost_quantity_is_restored() {
    let (before, after, copy) = repaired(
        r#"Real x(unit="m", quantity="Length");"#,
        UNITS,
        r#"<Float64 name="x" unit="m"/>"#,
    );
    assert_eq!(
        before,
        ["warning the export of `x` lost its quantity `Length`"]
    );
    assert!(after.is_empty() && copy.contains(r#"quantity="Length""#));
}

#[test]
fn a_derivative_is_relabelled_only_if_its_state_is_right() {
    let variables = |unit| {
        format!(
            r#"<Float64 name="x" valueReference="1" unit="{unit}"/><Float64 name="der(x)" derivative="1" unit="K"/>"#
        )
    };
    let (before, after, copy) = repaired(r#"Real x(unit="m");"#, UNITS, &variables("m"));
    assert_eq!((before.len(), after.len()), (1, 0));
    assert!(copy.contains(r#"derivative="1" unit="m.s-1""#));
    let (_, _, copy) = repaired(r#"Real x(unit="m");"#, UNITS, &variables("mm"));
    assert!(copy.contains(r#"derivative="1" unit="K""#));
}

#[test]
fn an_inferred_temperature_with_an_open_zero_point_is_not_written() {
    let (_, _, copy) = repaired(
        r#"Real T(unit="K"); Real shown = T - 273.15;"#,
        UNITS,
        r#"<Float64 name="shown"/>"#,
    );
    assert!(copy.contains(r#"<Float64 name="shown"/>"#));
}

#[test]
fn so_is_that_of_a_state_which_the_exporter_added() {
    let variables = r#"<Float64 name="x" unit="m"/><Float64 name="_x" valueReference="1" unit="m"/>
        <Float64 name="der(_x)" derivative="1" unit="K"/>"#;
    let copy = |declarations| repaired(declarations, UNITS, variables).2;
    assert!(copy(r#"Real x(unit="m");"#).contains(r#"derivative="1" unit="m.s-1""#));
    assert!(copy(r#"Real other(unit="m");"#).contains(r#"derivative="1" unit="K""#));
}
