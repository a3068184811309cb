//! Runs one job for each class, on all cores.

use std::sync::Mutex;

use rayon::prelude::*;
use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Target};
use unitcheck_report::{Diagnostic, guarded};

use crate::checker::{Checker, with_checker};

/// Classes and components nest through recursion. Only the part that is used is ever mapped.
const STACK_BYTES: usize = 256 << 20;
/// Fewer classes than this are not worth a thread of their own.
const MIN_SHARE: usize = 32;
/// A thread that has built this many instances starts afresh, which bounds its memory.
const MAX_INSTANCES: usize = 340_000;

/// Runs `work` where rayon's threads have deep stacks.
pub(crate) fn with_deep_stacks<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: std::sync::OnceLock<Option<rayon::ThreadPool>> = std::sync::OnceLock::new();
    let build = |stack| {
        rayon::ThreadPoolBuilder::new()
            .stack_size(stack)
            .build()
            .ok()
    };
    match POOL.get_or_init(|| build(STACK_BYTES).or_else(|| build(STACK_BYTES / 8))) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// The results, in the order of `targets`. A job that panics gives an internal error.
pub(crate) fn for_each<'l, T: Send>(
    library: &'l Library,
    config: &'l Config,
    targets: &'l [Target<'l>],
    job: impl for<'a> Fn(&'a Checker<'a>, &'a Target<'a>) -> T + Sync,
) -> Vec<Result<T, Box<Diagnostic>>> {
    let threads = rayon::current_num_threads().min(targets.len().div_ceil(MIN_SHARE));
    let share = |thread| {
        Mutex::new(thread * targets.len() / threads..(thread + 1) * targets.len() / threads)
    };
    let shares: Vec<_> = (0..threads).map(share).collect();
    let worker = |thread: usize| {
        let lock = |at: usize| shares[at % threads].lock().ok();
        // Neighbouring classes share their components, so a thread helps another from the far end.
        let next = || {
            let own = lock(thread)?.next();
            own.or_else(|| (1..threads).find_map(|step| lock(thread + step)?.next_back()))
        };
        let mut mine = std::iter::from_fn(next).peekable();
        let mut results = Vec::new();
        while mine.peek().is_some() {
            with_checker(library, config, |checker, _| {
                for at in mine.by_ref() {
                    let target = &targets[at];
                    checker.cache.begin_class();
                    let result = guarded(&target.name(), || target.span(), || job(checker, target));
                    // A panic may have left the caches half built.
                    let is_spent = result.is_err() || checker.tree.instance_count() > MAX_INSTANCES;
                    results.push((at, result));
                    if is_spent {
                        return;
                    }
                }
            });
        }
        results
    };
    let mut results: Vec<_> = (0..threads)
        .into_par_iter()
        .with_max_len(1)
        .flat_map_iter(worker)
        .collect();
    results.sort_by_key(|(at, _)| *at);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use unitcheck_report::{Report, Rule};

    use super::*;

    #[test]
    fn a_bug_in_one_class_leaves_the_others_checked() {
        let config = Config::default();
        (config.files).insert("Three.mo", "model A end A; model B end B; model C end C;");
        let inputs = [config.files.place("Three.mo")];
        let library = Library::new(&inputs, &config, &Default::default());
        let targets = library.targets(&config, &mut Report::new());
        let results = for_each(&library, &config, &targets, |_, target| {
            assert_ne!(target.name(), "B", "a bug");
            target.name()
        });
        let [Ok(first), Err(failure), Ok(last)] = &results[..] else {
            panic!("only B fails");
        };
        assert_eq!([first, last], ["A", "C"]);
        assert_eq!(
            (failure.rule, failure.subject.as_deref()),
            (Rule::InternalError, Some("B"))
        );
        assert_eq!(Report::from((**failure).clone()).exit_status(), 2);
    }
}
