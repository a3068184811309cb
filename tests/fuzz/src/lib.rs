//! What the targets share: laying an input out as files, and checking them as the tools do.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;
use unitcheck_driver::{Environment, Files, Request, Session, Subject};
use unitcheck_report::output::{self, Tool, View};
use unitcheck_report::{Report, Rule};

/// Within an input, this byte starts a further file: its path, a newline, and its content.
const FILE_SEPARATOR: u8 = 0x1c;

/// Writes `data` to `name` in a new folder, or to `archive_name` if it is a zip archive.
pub fn lay_out(data: &[u8], name: &str, archive_name: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let is_archive = data.starts_with(b"PK");
    let main = folder
        .path()
        .join(if is_archive { archive_name } else { name });
    let mut parts = data.split(|byte| !is_archive && *byte == FILE_SEPARATOR);
    fs::write(&main, parts.next().unwrap_or_default()).expect("a writable folder");
    for part in parts.take(8) {
        // A mutated path may be unusable. The file is then absent, which is an input too.
        let _ = write_part(folder.path(), part);
    }
    (folder, main)
}

fn write_part(folder: &Path, part: &[u8]) -> Option<()> {
    let (name, content) = part.split_at(part.iter().position(|byte| *byte == b'\n')?);
    let name = Path::new(str::from_utf8(name).ok()?);
    let stays_inside = name
        .components()
        .all(|part| matches!(part, Component::Normal(_)));
    let path = stays_inside.then(|| folder.join(name))?;
    fs::create_dir_all(path.parent()?).ok()?;
    fs::write(path, &content[1..]).ok()
}

/// A session on one file, as the tools make it.
pub fn session(path: &Path, subject: Subject) -> Session {
    let request = Request {
        subject,
        paths: vec![path.to_owned()],
        ..Request::default()
    };
    let environment = Environment {
        files: Files::on_disk(path.parent().unwrap_or(path)),
        ..Environment::default()
    };
    Session::new(request, environment)
}

/// Checks a file as the tools do, and prints the report in each format.
pub fn check(path: &Path, subject: Subject) -> Report {
    let session = session(path, subject);
    let report = session.report(session.project());
    print(&report);
    report
}

/// The checkers turn a panic into a finding, which here is a failure again.
pub fn print(report: &Report) {
    let bug = report
        .diagnostics
        .iter()
        .find(|finding| finding.rule == Rule::InternalError);
    assert!(bug.is_none(), "{bug:?}");
    for format in [
        output::human,
        output::short,
        output::json,
        output::sarif,
        output::github,
        output::html,
    ] {
        format(report, &View::new(Tool::SspCheck), &mut io::sink()).expect("a sink takes anything");
    }
}
