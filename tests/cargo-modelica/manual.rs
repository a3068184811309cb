//! The README and the first page show real output, and the manual's links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Sandbox, repository};

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn pages() -> Vec<PathBuf> {
    let entries = fs::read_dir(repository().join("docs")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .collect()
}

#[test]
fn the_readme_shows_a_finding_of_the_example() {
    let readme = read(&repository().join("README.md"));
    let shown = readme
        .split("```")
        .find_map(|block| block.strip_prefix("text\n"));
    let shown = shown.unwrap().replace("tests/example/", "");
    let printed = Sandbox::copy_of("example").run("check").stdout;
    assert!(
        printed.contains(&shown),
        "the README should show:\n{printed}"
    );
}

#[test]
fn getting_started_shows_what_its_commands_print() {
    let page = read(&repository().join("docs/start.md"));
    let sandbox = Sandbox::new();
    let mut commands = 0;
    for block in page.split("```") {
        if let Some(model) = block.strip_prefix("modelica\n") {
            sandbox.write("Tank.mo", model);
        } else if let Some(session) = block.strip_prefix("console\n$ cargo modelica ") {
            let (arguments, shown) = session.split_once('\n').unwrap();
            assert_eq!(sandbox.run(arguments).stdout, shown, "{arguments}");
            commands += 1;
        }
    }
    assert_eq!(commands, 3);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read(&repository().join("README.md"));
    let mut missing = pages();
    missing.retain(|page| {
        !readme.contains(&format!("(docs/{})", page.file_name().unwrap().display()))
    });
    assert!(missing.is_empty(), "add to the README's table: {missing:?}");
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let text = read(page);
    let mut headings = text.lines().filter(|line| line.starts_with('#'));
    headings.any(|heading| {
        let words = heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "") == anchor
    })
}

#[test]
fn links_lead_to_files_and_headings() {
    let mut broken = Vec::new();
    for page in pages().into_iter().chain([repository().join("README.md")]) {
        let prose: String = read(&page).split('`').step_by(2).collect();
        let links = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            if !target.exists() || !anchor.is_empty() && !has_heading(&target, anchor) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}
