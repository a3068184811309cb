//! What is found, and how it is told.

use crate::support::*;

/// A comment `<!--~ SEVERITY CODE -->` marks each line that must have a finding, and no other may.
#[test]
fn each_case_gives_exactly_its_marked_findings() {
    for name in case_names() {
        let text = case(&name);
        let marked = text.lines().zip(1..).filter_map(|(line, number)| {
            let marker = line.split_once("<!--~ ")?.1.strip_suffix(" -->")?;
            Some(format!("{number} {marker}"))
        });
        let checked = check_one(&name, &text);
        assert_eq!(
            checked.rows("line severity code"),
            marked.collect::<Vec<_>>(),
            "{name}"
        );
        assert_eq!(checked.0, 1);
    }
}

#[test]
fn a_finding_gives_the_cause_and_the_corrected_element() {
    let report = check_one("a.xml", case("definitions.xml")).1;
    let finding = &report["diagnostics"][0];
    assert_eq!(finding["subject"], "km/h");
    assert_eq!(
        finding["help"],
        "the factor is inverted: write 0.277777777777778"
    );
    assert_eq!(
        finding["suggestion"]["replacement"],
        r#"<BaseUnit m="1" s="-1" factor="0.277777777777778"/>"#
    );
}

#[test]
fn a_finding_that_rests_on_a_name_says_so() {
    let rows = check_one("a.xml", case("fmi2.xml")).rows("subject notes");
    assert!(
        rows.iter()
            .any(|row| row.starts_with("w_deg") && row.contains("`deg/s` has no `BaseUnit`"))
    );
}

#[test]
fn findings_of_one_cause_are_one_message_for_people() {
    let displays = [
        ("km", 1e3),
        ("cm", 1e-2),
        ("mm", 1e-3),
        ("ft", 0.3048),
        ("in", 0.0254),
    ];
    let displays =
        displays.map(|(name, factor)| format!(r#"<DisplayUnit name="{name}" factor="{factor}"/>"#));
    let text = fmi3(
        &format!(
            r#"<Unit name="m"><BaseUnit m="1"/>{}</Unit>"#,
            displays.concat()
        ),
        "",
    );
    let folder = Folder::with(&[("a.xml", text.as_bytes())]);
    let human = folder.human(&["a.xml"]);
    assert_eq!(human.matches("error[").count(), 1, "{human}");
    assert!(human.contains("4 more with the same cause (the conversion is inverted)"));
    assert_eq!(folder.check(&["a.xml"]).rows("code").len(), 5);
}

#[test]
fn what_has_no_unit_is_counted_as_not_checked() {
    let unit = r#"<Unit name="m"><BaseUnit m="1"/></Unit>"#;
    let summary = |variable| check_one("a.xml", fmi3(unit, variable)).1["summary"].take();
    assert_eq!(
        summary(r#"<Float64 name="x" unit="m"/>"#)["verdict"],
        "complete"
    );
    let bare = summary(r#"<Float64 name="x"/>"#);
    assert_eq!(bare["verdict"], "incomplete");
    assert_eq!(bare["not_checked"]["variables"], 1);
}

#[test]
fn hertz_without_radians_may_be_shown_as_an_angular_velocity() {
    let codes = |factor: f64| {
        let unit = format!(
            r#"<Unit name="Hz"><BaseUnit s="-1"/><DisplayUnit name="rad/s" factor="{factor}"/></Unit>"#
        );
        check_one("a.xml", fmi3(&unit, "")).rows("code")
    };
    assert_eq!(codes(std::f64::consts::TAU), [""; 0]);
    assert_eq!(codes(60.0), ["display-unit-mismatch"]);
}
