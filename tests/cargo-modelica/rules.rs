//! The rules' texts: the manual's page is current, and each example does what it says.

use std::fs;

use unitcheck_report::Rule;

use crate::support::{Run, Sandbox, description, fmu, repository, system};

const INTRODUCTION: &str = "# Rules

<!-- Generated from shared/report/src/rule/. To renew: UPDATE_DOCS=1 cargo test -p cargo-modelica rules -->

`cargo modelica explain CODE` prints one rule. [Configuration](configuration.md#rule-levels) says how
to change a level. An XML example shows what stands inside `<fmiModelDescription>` (FMI 3) or inside
`<System>` (SSP, without prefixes, and with its units defined).

| Code | Level | Finding |
| --- | --- | --- |
";

/// Their causes cannot be written as a short text. Other tests cover them.
const WITHOUT_EXAMPLE: &[Rule] = &[
    Rule::RuntimeMismatch,
    Rule::Unsupported,
    Rule::Incomplete,
    Rule::ArchiveLayout,
    Rule::LimitExceeded,
    Rule::UnreadableInput,
    Rule::StaleBaseline,
    Rule::InternalError,
];

#[test]
fn the_page_of_rules_is_current() {
    let mut page = INTRODUCTION.to_owned();
    for rule in Rule::ALL {
        let (level, summary) = (rule.default_severity().name(), rule.summary());
        page += &format!("| [`{rule}`](#{rule}) | {level} | {summary} |\n");
    }
    for rule in Rule::ALL {
        page += &format!("\n## {rule}\n\n{}", rule.explanation());
    }
    let path = repository().join("docs/rules.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        stored == page,
        "docs/rules.md is stale; its head says how to renew it"
    );
}

/// Writes the code blocks of `markdown` as files, and checks them. `None` if it has none.
fn check_blocks(sandbox: &Sandbox, markdown: &str) -> Option<Run> {
    let blocks: Vec<&str> = markdown.split("```").skip(1).step_by(2).collect();
    for block in &blocks {
        match block.split_once('\n').unwrap() {
            ("modelica", code) => sandbox.write("Example.mo", code),
            ("xml fmi", code) => sandbox.write("Example.fmu", fmu(&description(code))),
            ("xml ssd", code) => sandbox.write("Example.ssd", system(code)),
            ("toml", code) => (sandbox.write("unitcheck.toml", code))
                .write("Example.mo", "model Example end Example;"),
            (language, _) => panic!("no way to run an example in {language}"),
        };
    }
    (!blocks.is_empty()).then(|| sandbox.check(""))
}

#[test]
fn each_example_gives_its_finding_and_each_fix_gives_none() {
    let mut wrong = Vec::new();
    for rule in Rule::ALL {
        let (sandbox, text) = (Sandbox::new(), rule.explanation());
        let (example, fix) = text.split_once("\nFix: ").unwrap();
        let found = check_blocks(&sandbox, example).map(|run| run.findings(&["severity", "code"]));
        let expected = format!("{} {rule}", rule.default_severity().name());
        match found {
            None if WITHOUT_EXAMPLE.contains(rule) => {}
            Some(found) if found.contains(&expected) => {}
            found => wrong.push(format!("the example of {rule} gives {found:?}")),
        }
        let left = check_blocks(&sandbox, fix).map(|run| run.findings(&["code", "message"]));
        if let Some(left) = left.filter(|left| !left.is_empty()) {
            wrong.push(format!("the fix of {rule} gives {left:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn explain_prints_a_rule_and_suggests_one() {
    let sandbox = Sandbox::new();
    let known = sandbox.run("explain scale-mismatch");
    assert!(known.stdout.starts_with("scale-mismatch (error)\n"));
    assert!(known.stdout.contains("1000*x"));
    let misspelt = sandbox.run("explain scale-missmatch");
    assert_eq!(misspelt.status, 2);
    assert!(misspelt.stderr.contains("did you mean `scale-mismatch`?"));
    assert_eq!(
        sandbox.run("explain").stdout.lines().count(),
        Rule::ALL.len()
    );
}
