//! The progress bar.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use unitcheck_report::Progress;

/// A run that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`, with a bar on standard error if that is a terminal and the run is long.
pub(crate) fn with_bar<T>(quiet: bool, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if quiet || !stderr().is_terminal() {
        return work(progress);
    }
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        scope.spawn(move || draw(progress, &ended));
        work(progress)
    })
}

fn draw(progress: &Progress, ended: &Receiver<()>) {
    let runs_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !runs_after(DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("    Checking [{bar:30}] {pos}/{len} {elapsed}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::no_length().with_style(style.progress_chars("=> "));
    while runs_after(TICK) {
        let (done, total) = progress.get();
        bar.set_length(total.max(done).max(1) as u64);
        bar.set_position(done as u64);
    }
    bar.finish_and_clear();
}
