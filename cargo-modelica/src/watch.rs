//! `--watch`. It polls, which also works on network drives and with editors that replace files.

use std::collections::BTreeMap;
use std::io::{IsTerminal, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant, SystemTime};

use unitcheck_cli::{print, reader_has_left, status};
use unitcheck_config::{Error, Project};

use crate::selection::Selection;

const PAUSE: Duration = Duration::from_millis(200);
/// In a large tree, the pause is this many times as long as one look at it.
const PAUSE_PER_LOOK: u32 = 10;
const CLEAR_SCREEN: &[u8] = b"\x1b[2J\x1b[H";
const EXTENSIONS: [&str; 10] = [
    "mo", "order", "fmu", "ssp", "ssd", "ssv", "ssm", "ssb", "xml", "toml",
];

type Snapshot = BTreeMap<PathBuf, (Option<SystemTime>, u64)>;

/// Checks, waits for a change and checks again, until interrupted or no longer read.
pub fn run(
    selection: &Selection,
    load: impl Fn() -> Result<Project, Error>,
    check: impl Fn(Result<Project, Error>) -> ExitCode,
) -> ExitCode {
    loop {
        let project = load();
        let roots = roots(selection, &project);
        // Taken first, so that a save during the check is not missed.
        let before = snapshot(&roots);
        if stdout().is_terminal() {
            print(0, |out| out.write_all(CLEAR_SCREEN));
        }
        let code = check(project);
        if reader_has_left() {
            return code;
        }
        status("watching for changes; Ctrl-C ends");
        wait_for_change(&roots, &before);
    }
}

/// Returns once the files differ from `before` and have come to rest.
fn wait_for_change(roots: &[PathBuf], before: &Snapshot) {
    let (mut last, mut pause) = (before.clone(), PAUSE);
    loop {
        std::thread::sleep(pause);
        let start = Instant::now();
        let now = snapshot(roots);
        pause = PAUSE.max(start.elapsed() * PAUSE_PER_LOOK);
        if now == last && now != *before {
            return;
        }
        last = now;
    }
}

/// The folders and files that can change the report, outer ones first.
fn roots(selection: &Selection, project: &Result<Project, Error>) -> Vec<PathBuf> {
    let mut roots = selection.paths.clone();
    match project {
        Ok(project) => {
            roots.extend(project.read());
            roots.extend(project.inputs.searched.iter().cloned());
            // A system refers to files beside it.
            let systems = project.inputs.systems.iter();
            roots.extend(systems.filter_map(|system| system.parent().map(Path::to_owned)));
        }
        Err(fault) => {
            // What the fault asks for may yet appear beside the file that has it.
            let file = fault.span.source().path();
            roots.push(file.parent().unwrap_or(file).to_owned());
        }
    }
    let mut roots: Vec<_> = (roots.iter())
        .map(|root| unitcheck_report::paths::absolute(root))
        .collect();
    roots.sort();
    roots.dedup();
    roots
}

fn snapshot(roots: &[PathBuf]) -> Snapshot {
    let is_read = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        EXTENSIONS.iter().any(|e| extension.eq_ignore_ascii_case(e))
    };
    let mut files = Snapshot::new();
    for root in roots {
        if files.contains_key(root) {
            continue;
        }
        let walk = ignore::WalkBuilder::new(root)
            .standard_filters(false)
            .hidden(true)
            .follow_links(true)
            .filter_entry(|entry| {
                let is_dir = entry.file_type().is_some_and(|kind| kind.is_dir());
                !(is_dir && entry.path().join("CACHEDIR.TAG").exists())
            })
            .build();
        for entry in walk.flatten() {
            if entry.file_type().is_some_and(|kind| kind.is_dir()) {
                if roots.iter().any(|root| root == entry.path()) {
                    files.insert(entry.into_path(), (None, 0));
                }
            } else if (entry.depth() == 0 || is_read(entry.path()))
                && let Ok(metadata) = entry.metadata()
            {
                files.insert(
                    entry.into_path(),
                    (metadata.modified().ok(), metadata.len()),
                );
            }
        }
    }
    files
}
