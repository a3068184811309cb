//! `--watch`.

use std::io::{IsTerminal, stdout};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use unitcheck_cli::{print, reader_has_left, status};
use unitcheck_config::{Error, Project};
use unitcheck_driver::{Session, Watch};

const PAUSE: Duration = Duration::from_millis(200);
/// In a large tree, the pause is this many times as long as one look at it.
const PAUSE_PER_LOOK: u32 = 10;
const CLEAR_SCREEN: &[u8] = b"\x1b[2J\x1b[H";

/// Checks, waits for a change and checks again, until interrupted or no longer read.
pub fn run(session: &Session, check: impl Fn(Result<Project, Error>) -> ExitCode) -> ExitCode {
    loop {
        let project = session.project();
        let watch = session.watch(&project);
        if stdout().is_terminal() {
            print(0, |out| out.write_all(CLEAR_SCREEN));
        }
        let code = check(project);
        if reader_has_left() {
            return code;
        }
        status("watching for changes; Ctrl-C ends");
        wait_for_change(watch);
    }
}

/// Returns once the files have changed and have come to rest.
fn wait_for_change(mut watch: Watch) {
    let (mut has_changed, mut pause) = (false, PAUSE);
    loop {
        std::thread::sleep(pause);
        let start = Instant::now();
        match watch.has_changed() {
            false if has_changed => return,
            is_changing => has_changed = is_changing,
        }
        pause = PAUSE.max(start.elapsed() * PAUSE_PER_LOOK);
    }
}
