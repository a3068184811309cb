//! What a running check tells its caller.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Counters that a checker raises, from any thread, and that a progress bar reads.
#[derive(Debug, Default)]
pub struct Progress {
    total: AtomicUsize,
    done: AtomicUsize,
    observer: Option<fn(usize, usize)>,
}

impl Progress {
    /// Where no other thread can [ask](Self::get), `observer` is told of each step.
    pub fn observed(observer: fn(usize, usize)) -> Self {
        Self {
            observer: Some(observer),
            ..Self::default()
        }
    }

    /// Announces `count` more files or classes.
    pub fn expect(&self, count: usize) {
        self.total.fetch_add(count, Relaxed);
    }

    /// One of them is done.
    pub fn advance(&self) {
        let done = self.done.fetch_add(1, Relaxed) + 1;
        if let Some(observer) = self.observer {
            observer(done, self.total.load(Relaxed));
        }
    }

    /// How many are done, and of how many.
    pub fn get(&self) -> (usize, usize) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}
