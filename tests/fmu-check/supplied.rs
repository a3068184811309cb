//! `[[fmu-units]]`, `--list` and `--deny incomplete`.

use crate::support::*;

const METRE: &str = r#"<Unit name="m"><BaseUnit m="1"/></Unit>"#;

fn project(configuration: &str, variables: &str) -> Folder {
    let fmu = zip(&[(DESCRIPTION, fmi3(METRE, variables).as_bytes())]);
    Folder::with(&[
        ("unitcheck.toml", configuration.as_bytes()),
        ("parts/a.fmu", &fmu),
    ])
}

fn supplying(entries: &str, variables: &str) -> Folder {
    project(
        &format!("[[fmu-units]]\nmodel = 'M'\nvariables = {{ {entries} }}"),
        variables,
    )
}

fn floats(names: &[&str]) -> String {
    let floats = names
        .iter()
        .map(|name| format!(r#"<Float64 name="{name}" causality="input"/>"#));
    floats.collect()
}

/// Each variable as `name unit origin`.
fn listed(folder: &Folder, path: &str) -> Vec<String> {
    let report = folder.check(&[path, "--list"]).1;
    let variables = report["variables"].as_array().unwrap().iter();
    let rows = variables.map(|own| format!("{} {} {}", own["name"], own["unit"], own["origin"]));
    rows.map(|row| row.replace('"', "")).collect()
}

#[test]
fn the_most_specific_entry_holds() {
    let variables = floats(&["wheel1.w", "wheel2.w", "wheel2.r", "x[1]", "open"])
        + r#"<Float64 name="own" unit="m"/><Int32 name="wheels"/><Float64 name="t" causality="independent"/>"#;
    let folder = supplying(
        r#""wheel*" = "mm", "w*l*.w" = "rad/s", "wheel*.w" = "rpm", "wheel2.w" = "Hz", x = "kg", open = """#,
        &variables,
    );
    assert_eq!(
        listed(&folder, "parts/a.fmu"),
        [
            "wheel1.w rpm configuration",
            "wheel2.w Hz configuration",
            "wheel2.r mm configuration",
            "x[1] kg configuration",
            "open null missing",
            "own m declared",
            "wheels null not-applicable",
            "t s default",
        ]
    );
    assert_eq!(folder.check(&["parts"]).rows("message"), [""; 0]);
}

#[test]
fn a_table_holds_by_path_and_a_later_one_wins() {
    let table = |condition, unit| format!("[[fmu-units]]\n{condition}\nvariables.x = '{unit}'\n");
    let tables = [
        table("model = 'M'", "m"),
        table("paths = ['parts/*.fmu']", "mm"),
        table("paths = ['other']", "km"),
    ];
    assert_eq!(
        listed(&project(&tables.concat(), &floats(&["x"])), "parts"),
        ["x mm configuration"]
    );
    project(&table("", "m"), "")
        .check(&["parts"])
        .assert_says(2, "needs `model` or `paths`");
}

#[test]
fn supplied_units_count_in_every_rule() {
    let variables = r#"<Float64 name="x" valueReference="1" unit="m"/>
        <Float64 name="v" valueReference="2" derivative="1"/>
        <Float64 name="T" start="-5"/>
        <Float64 name="f" quantity="Force"/>"#;
    let checked = supplying("v = 'km/h', T = 'K', f = 'kg'", variables).check(&["parts"]);
    assert_eq!(
        checked.rows("code"),
        [
            "derivative-unit-mismatch",
            "implausible-value",
            "quantity-mismatch"
        ]
    );
}

#[test]
fn the_fmu_keeps_its_own_unit_and_each_slip_is_reported() {
    let variables = floats(&["speed", "a", "b"])
        + r#"<Float64 name="x" unit="m"/><Float64 name="y" unit="m"/>"#;
    let folder = supplying(
        "x = 'mm', y = 'metre', sped = 'm/s', a = 'blorp', b = 'ounce'",
        &variables,
    );
    let checked = folder.check(&["parts"]);
    assert_eq!(
        checked.rows("severity code subject"),
        [
            "error source-mismatch x",
            "warning unresolved-name sped",
            "warning unknown-unit blorp",
            "warning unknown-unit ounce",
        ]
    );
    assert_eq!(checked.rows("help")[1], "did you mean `speed`?");
    assert_eq!(listed(&folder, "parts")[3], "x m declared");
}

#[test]
fn a_table_for_another_model_is_reported_only_if_it_is_nearly_this_one() {
    let codes = |model| {
        let table = format!("[[fmu-units]]\nmodel = '{model}'\nvariables.x = 'm'");
        project(&table, "").check(&["parts"]).rows("code")
    };
    assert_eq!(
        (codes("m"), codes("Other")),
        (vec!["unresolved-name".to_owned()], vec![])
    );
}

#[test]
fn a_repair_writes_them_with_their_definitions() {
    let folder = supplying(
        "v = 'km/h', T = '°C', n = 'rpm', f = 'Hz', x = 'm'",
        &floats(&["v", "T", "n", "f", "x"]),
    );
    assert_eq!(folder.check(&["parts/a.fmu", "--fix", "b.fmu"]).0, 0);
    let copy = unzip(&folder.bytes("b.fmu"), DESCRIPTION);
    let alone = check_one("a.xml", &copy);
    assert_eq!(
        (alone.rows("message"), &alone.1["summary"]["verdict"]),
        (vec![], &"complete".into())
    );
    let copy = String::from_utf8(copy).unwrap();
    assert!(
        copy.contains(r#"<BaseUnit K="1" offset="273.15"/>"#)
            && copy.contains(r#"rad="1" factor="0.10471975511966""#),
        "{copy}"
    );
    assert_eq!(folder.check(&["b.fmu", "--fix", "c.fmu"]).change_count(), 0);
}

#[test]
fn the_table_to_fill_in_is_valid_as_it_stands() {
    let variables = floats(&["heading_deg", r"a.b[1] &quot;\"]) + r#"<Float64 name="inner"/>"#;
    let shown = project("", &variables).human(&["parts", "--list", "--quiet"]);
    let table = &shown[shown.find("[[fmu-units]]").unwrap()..];
    assert!(
        table.contains(r#""heading_deg" = ""  # input, perhaps "deg""#) && !table.contains("inner"),
        "{table}"
    );
    assert_eq!(
        project(table, &variables).check(&["parts"]).rows("message"),
        [""; 0]
    );
    let filled = project(&table.replace(r#"= """#, "= 'deg'"), &variables);
    assert_eq!(
        filled.check(&["parts"]).1["summary"]["not_checked"]["variables"],
        1
    );
}

#[test]
fn what_was_not_checked_fails_the_run_on_request() {
    let variables = floats(&["u"]) + r#"<Float64 name="x" unit="m" declaredType="Lost"/>"#;
    let folder = project("", &variables);
    assert_eq!(
        folder
            .check(&["parts", "--deny", "incomplete", "--allow", "incomplete"])
            .0,
        0
    );
    assert_eq!(
        folder.check(&["parts", "--deny", "warnings"]).rows("code"),
        ["unresolved-name"]
    );
    let denied = folder.check(&["parts", "--deny", "incomplete"]);
    assert_eq!(
        denied.rows("severity code"),
        ["error incomplete", "error unresolved-name"]
    );
    denied.assert_says(1, "no unit is known for `u`");
    assert_eq!(denied.1["summary"]["verdict"], "incomplete");
    assert_eq!(
        project("rules.incomplete = 'deny'", &floats(&["u"]))
            .check(&["parts"])
            .0,
        1
    );
    assert_eq!(
        supplying("u = 'm'", &floats(&["u"]))
            .check(&["parts", "-D", "incomplete"])
            .0,
        0
    );
}
