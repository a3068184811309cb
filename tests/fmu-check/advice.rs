//! Neither help nor a repair may turn right numbers into wrong ones.

use crate::support::*;

/// The help for the one finding, once it is sure that `--fix` changes nothing.
fn help_without_repair(units: &str, variables: &str) -> String {
    let text = fmi3(units, variables);
    let folder = Folder::with(&[("a.xml", text.as_bytes())]);
    let checked = folder.check(&["a.xml", "--fix", "b.xml"]);
    assert_eq!((checked.0, folder.bytes("b.xml")), (1, text.into_bytes()));
    assert_eq!(checked.rows("suggestion"), ["null"]);
    checked.rows("help").concat()
}

#[test]
fn a_definition_that_suggests_another_name_is_not_rewritten() {
    const PASCAL: &str = r#"kg="1" m="-1" s="-2""#;
    for (name, inside, advice) in [
        ("S", r#"<BaseUnit s="1"/>"#.to_owned(), "define `s`"),
        (
            "mW",
            r#"<BaseUnit kg="1" m="2" s="-3" factor="1e6"/>"#.to_owned(),
            "define `MW`",
        ),
        (
            "m",
            r#"<BaseUnit m="1"/><DisplayUnit name="Mm" factor="1000"/>"#.to_owned(),
            "define `mm`",
        ),
        (
            "bar",
            format!(r#"<BaseUnit {PASCAL} factor="1e5" offset="101325"/>"#),
            "gauge",
        ),
        (
            "Pa",
            format!(r#"<BaseUnit {PASCAL}/><DisplayUnit name="bar" factor="1e-5" offset="-1"/>"#),
            "gauge",
        ),
        (
            "oz",
            r#"<BaseUnit A="1"/>"#.to_owned(),
            "the unit that is meant",
        ),
    ] {
        let help = help_without_repair(&format!(r#"<Unit name="{name}">{inside}</Unit>"#), "");
        assert!(help.contains(advice), "{name}: {help}");
    }
}

#[test]
fn a_comma_may_mark_thousands() {
    let help = help_without_repair("", r#"<Float64 name="p" start="101,325"/>"#);
    assert_eq!(
        help,
        "write 101.325, or 101325 if the comma marks thousands"
    );
}

#[test]
fn a_display_unit_of_two_units_names_neither() {
    let units = r#"<Unit name="m"><BaseUnit m="1"/><DisplayUnit name="mm" factor="1000"/></Unit>
        <Unit name="cm"><BaseUnit m="1" factor="0.01"/><DisplayUnit name="mm" factor="10"/></Unit>"#;
    let help = help_without_repair(units, r#"<Float64 name="x" displayUnit="mm"/>"#);
    assert!(
        help.starts_with("add the `unit` that the value is in"),
        "{help}"
    );
}
