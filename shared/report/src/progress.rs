//! What a running check tells its caller.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::{Diagnostic, Rule, Span};

/// Counters that a checker raises, from any thread, and that a progress bar reads.
#[derive(Debug, Default)]
pub struct Progress {
    total: AtomicUsize,
    done: AtomicUsize,
}

impl Progress {
    /// Announces `count` more files or classes.
    pub fn expect(&self, count: usize) {
        self.total.fetch_add(count, Relaxed);
    }

    /// One of them is done.
    pub fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// How many are done, and of how many.
    pub fn get(&self) -> (usize, usize) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}

/// Runs `work`, and turns a panic into an `internal-error` about `subject`, at `span`.
pub fn guarded<T>(
    subject: &str,
    span: impl FnOnce() -> Span,
    work: impl FnOnce() -> T,
) -> Result<T, Box<Diagnostic>> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = (panic.downcast_ref::<String>().map(String::as_str))
            .or_else(|| panic.downcast_ref::<&str>().copied())
            .unwrap_or("no message");
        let message = format!("the checker failed on `{subject}`: {cause}");
        let diagnostic = Diagnostic::new(Rule::InternalError, span(), message)
            .subject(subject)
            .help("this is a bug in unitcheck; please report it with the input");
        Box::new(diagnostic)
    })
}
