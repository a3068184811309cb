//! The files under `cases/`, whose comments say what each line must give.
//!
//! | After `//~` | Meaning |
//! | --- | --- |
//! | `error CODE`, `warning CODE`, `note CODE` | such a finding starts on this line; no other finding is allowed |
//! | `says TEXT` | its message, help, labels or notes hold the text |
//! | `triage KIND`, `mends TEXT` | it has that triage; its fix writes that text |
//! | `NAME in UNIT`, `NAME free` | `infer` shows this for a variable of the class around the line |
//! | `complete`, `incomplete`, `inconsistent` | the verdict of the class around the line |

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, repository};

/// The name in the first `end NAME;` that closes something around the line.
fn class_around<'t>(lines: &[&'t str], at: usize) -> &'t str {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let outer = lines[at..]
        .iter()
        .filter(|line| indent(line) < indent(lines[at]));
    outer
        .filter_map(|line| line.trim().strip_prefix("end ")?.split(';').next())
        .find(|name| !["if", "for", "when", "while"].contains(name))
        .unwrap()
}

fn rows<'j>(json: &'j Value, key: &str) -> impl Iterator<Item = &'j Value> {
    json[key].as_array().into_iter().flatten()
}

fn is_class(name: &Value, last: &str) -> bool {
    name.as_str().unwrap().rsplit('.').next() == Some(last)
}

fn check(name: &str) {
    let path = format!("tests/cargo-modelica/modelica/cases/{name}.mo");
    let text = fs::read_to_string(repository().join(path)).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("Case.mo", &text);
    let checked = sandbox.check("Case.mo").json();
    let inferred = sandbox.run("infer Case.mo --format json").json();
    let mut findings: Vec<_> = rows(&checked, "diagnostics").collect();
    let (lines, mut failures) = (text.lines().collect::<Vec<_>>(), Vec::new());
    for (at, line) in lines.iter().enumerate() {
        let is_here = |finding: &Value| finding["line"] == at + 1;
        let unit_of = |variable: &str| {
            let is_meant = |row: &&Value| {
                row["name"] == variable && is_class(&row["class"], class_around(&lines, at))
            };
            let row = rows(&inferred, "variables").find(is_meant);
            row.map_or("no such variable", |row| {
                row["unit"].as_str().unwrap_or("free")
            })
        };
        for marker in line.split("//~").skip(1).map(str::trim) {
            let expect = |found: &str, wanted: &str| (found != wanted).then(|| found.to_owned());
            let found_instead = match marker.split(' ').collect::<Vec<_>>()[..] {
                [severity @ ("error" | "warning" | "note"), code] => findings
                    .iter()
                    .position(|one| {
                        is_here(one) && one["severity"] == severity && one["code"] == code
                    })
                    .map(|index| findings.remove(index))
                    .is_none()
                    .then(|| "no such finding".to_owned()),
                ["says", ..] => {
                    let here = rows(&checked, "diagnostics").filter(|one| is_here(one));
                    let words: String = here.map(Value::to_string).collect();
                    (!words.contains(&marker["says ".len()..])).then_some(words)
                }
                [key @ ("triage" | "mends"), ..] => {
                    let pointer = if key == "triage" {
                        "/triage"
                    } else {
                        "/suggestion/replacement"
                    };
                    let here = rows(&checked, "diagnostics").filter(|one| is_here(one));
                    let found: Vec<_> = here
                        .filter_map(|one| one.pointer(pointer)?.as_str())
                        .collect();
                    (!found.contains(&&marker[key.len() + 1..])).then(|| found.join(", "))
                }
                [variable, "in", unit] | [variable, unit @ "free"] => {
                    expect(unit_of(variable), unit)
                }
                [verdict] => {
                    let class = rows(&checked, "classes")
                        .find(|class| is_class(&class["name"], class_around(&lines, at)));
                    expect(
                        class.map_or("none", |class| class["verdict"].as_str().unwrap()),
                        verdict,
                    )
                }
                _ => Some("a marker that means nothing".to_owned()),
            };
            failures.extend(
                found_instead
                    .map(|found| format!("{name}.mo:{}: wanted {marker}; found {found}", at + 1)),
            );
        }
    }
    failures.extend(findings.iter().map(|one| {
        format!(
            "{name}.mo:{}: unmarked {}: {}",
            one["line"], one["code"], one["message"]
        )
    }));
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

macro_rules! cases {
    ($($name:ident),*) => {
        $(#[test]
        fn $name() {
            check(stringify!($name));
        })*

        #[test]
        fn every_file_is_a_case() {
            let folder = repository().join("tests/cargo-modelica/modelica/cases");
            assert_eq!(fs::read_dir(folder).unwrap().count(), [$(stringify!($name)),*].len());
        }
    };
}

cases!(
    arrays,
    attributes,
    built_in_library,
    clocked,
    connections,
    constants,
    conversions,
    defineunit,
    evaluation,
    factors,
    faults,
    functions,
    cycles,
    hints,
    named_units,
    offsets,
    values,
    inference,
    instances,
    literals,
    lookup,
    operators,
    polymorphism,
    records,
    redeclarations,
    scales,
    switching_off,
    triage,
    verdicts
);
