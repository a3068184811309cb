//! A factor is advised or written only where it is certain.

use crate::support::*;
use crate::systems::*;

/// The help of each finding about the connection `subject` in a case.
fn help(case: &str, subject: &str) -> Vec<String> {
    let rows = Folder::with(&borrowed(&files_of(case)))
        .check(&["."])
        .rows("subject help");
    let helps = rows
        .iter()
        .filter_map(|row| row.strip_prefix(subject)?.strip_prefix(' '));
    helps.map(str::to_owned).collect()
}

#[test]
fn turns_get_the_factor_that_the_names_mean() {
    let first = |subject| help("turns", subject).swap_remove(0);
    assert!(first("a.rpm -> b.Hz").ends_with(r#"factor="0.0166666666666667"/>"#));
    assert!(first("a.rev -> b.deg").ends_with(r#"factor="360"/>"#));
    assert_eq!(
        first("a.rpm -> b.1/min"),
        r#"write `suppressUnitConversion="true"`"#
    );
    assert!(!first("a.% -> b.deg").contains("factor="));
}

#[test]
fn a_terminal_gets_no_transformation_for_all_its_members() {
    let helps = help("members", "b.fluid.ho -> a.fluid.hi");
    assert!(helps[0].starts_with("connect these two variables on their own"));
}

#[test]
fn no_factor_is_written_between_turns_and_radians() {
    let folder = Folder::with(&borrowed(&files_of("turns")));
    let checked = folder.check(&[SSD, "--fix", "out.ssd", "--explicit-conversions"]);
    let changes = checked.1["fix"]["changes"].as_array().unwrap().iter();
    let subjects: Vec<_> = changes
        .map(|change| change["subject"].as_str().unwrap())
        .collect();
    assert_eq!(
        subjects,
        ["a.rpm -> b.rad/s", "a.1/min -> b.Hz", "a.rpm -> b.rad/sec"]
    );
}

#[test]
fn a_doubtful_factor_is_neither_advised_nor_written() {
    let system =
        ssd(&(components([("a", "a.fmu"), ("b", "b.fmu")]) + &connections([("a.y", "b.u")])));
    for (from, to, advice) in [
        (
            ("rpm", r#"rad="1" s="-1" factor="0.10471975511965977""#),
            ("1/s", r#"s="-1""#),
            "turns or radians",
        ),
        (
            ("oz", r#"kg="1" factor="7""#),
            ("kg", r#"kg="1""#),
            "first correct the definition of `oz`",
        ),
    ] {
        let (a, b) = (fmu(from.0, from.1), fmu(to.0, to.1));
        let folder = Folder::with(&[
            ("in/a.fmu", &a),
            ("in/b.fmu", &b),
            ("in/s.ssd", system.as_bytes()),
        ]);
        let checked = folder.check(&["in", "--fix", "out", "--explicit-conversions"]);
        assert_eq!(checked.change_count(), 0);
        let rows = checked.rows("code message help");
        let row = rows
            .iter()
            .find(|row| row.starts_with("conversion-required"))
            .unwrap();
        assert!(row.contains(advice) && !row.contains(": factor"), "{row}");
    }
}

#[test]
fn a_parameter_set_on_its_own_is_repaired() {
    let set = r#"<ParameterSet version="1.0" name="p"><Parameters>
        <Parameter name="len"><Real value="1" unit="mm"/></Parameter>
    </Parameters></ParameterSet>"#;
    let checked = Folder::with(&[("p.ssv", set.as_bytes())]).check(&["p.ssv", "--fix", "out.ssv"]);
    assert_eq!((checked.0, checked.change_count()), (0, 1));
}

#[test]
fn a_new_definition_brings_in_no_two_pi() {
    let ends = connectors(&[("u", "input", "rpm"), ("y", "output", "1/min")]);
    let per_minute = r#"<ssc:Unit name="1/min"><ssc:BaseUnit s="-1" factor="0.016666666666666666"/></ssc:Unit></Units>"#;
    let system = ssd(&(ends + &connections([("u", "y")]))).replace("</Units>", per_minute);
    let folder = Folder::with(&[(SSD, system.as_bytes())]);
    for options in [&[][..], &["--explicit-conversions"]] {
        let fixed = folder.check(&[&[SSD, "--fix", "out.ssd"], options].concat());
        assert_eq!(listing(&fixed), ["u y converted 1.0"]);
        assert_eq!(fixed.rows("code"), [""; 0]);
    }
}
