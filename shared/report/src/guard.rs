//! Keeps a failure of the checker to the one class, FMU or system that caused it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use crate::{Diagnostic, Rule, Span};

/// Why work on a subject did not end.
#[derive(Debug)]
pub enum Abort {
    Panic(String),
    Stack,
    Memory,
}

/// WebAssembly cannot catch a panic. Its host notes what was being worked on, and runs it again.
pub trait Overseer: Sync {
    /// An error, if this subject has ended an earlier run.
    fn enter(&self, subject: &str) -> Result<(), Abort>;
    fn leave(&self);
}

static OVERSEER: OnceLock<&dyn Overseer> = OnceLock::new();

/// Has all later [guarded] work announced to `overseer`.
pub fn oversee(overseer: &'static dyn Overseer) {
    OVERSEER.get_or_init(|| overseer);
}

/// Runs `work`, and turns a panic into an `internal-error` about `subject`, at `span`.
pub fn guarded<T>(
    subject: &str,
    span: impl FnOnce() -> Span,
    work: impl FnOnce() -> T,
) -> Result<T, Box<Diagnostic>> {
    let overseer = OVERSEER.get();
    let entered = overseer.map_or(Ok(()), |overseer| overseer.enter(subject));
    let outcome = entered.and_then(|()| {
        let outcome = catch_unwind(AssertUnwindSafe(work));
        overseer.inspect(|overseer| overseer.leave());
        outcome.map_err(|panic| {
            let cause = (panic.downcast_ref::<String>().map(String::as_str))
                .or_else(|| panic.downcast_ref::<&str>().copied());
            Abort::Panic(cause.unwrap_or("no message").to_owned())
        })
    });
    outcome.map_err(|abort| Box::new(abort.finding(subject, span())))
}

impl Abort {
    fn finding(self, subject: &str, span: Span) -> Diagnostic {
        let lacking = match self {
            Self::Panic(cause) => {
                let message = format!("the checker failed on `{subject}`: {cause}");
                return Diagnostic::new(Rule::InternalError, span, message)
                    .subject(subject)
                    .help("this is a bug in unitcheck; please report it with the input");
            }
            Self::Stack => "a deeper stack",
            Self::Memory => "more memory",
        };
        let message = format!("checking `{subject}` needs {lacking} than this browser gives");
        Diagnostic::new(Rule::LimitExceeded, span, message)
            .subject(subject)
            .help("check it with the command-line tools")
    }
}
