//! What `--fix` did.

use std::path::PathBuf;

use crate::Span;

/// A repaired copy that was written. The report's findings are those that remain in it.
#[derive(Clone, Debug)]
pub struct Repaired {
    pub output: PathBuf,
    /// Where the file that `output` replaced was kept.
    pub backup: Option<PathBuf>,
    pub changes: Vec<Repair>,
}

/// One change, at its place in the input.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repair {
    pub span: Span,
    pub subject: String,
    pub message: String,
}
