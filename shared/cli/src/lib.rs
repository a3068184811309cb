//! Command-line options that the three tools share. Internal to unitcheck, with no stable API.

mod levels;
mod options;
mod progress;
mod terminal;
mod validator;
mod wildcards;

pub use clap_complete::Shell;
pub use options::{Format, Options, Setup};
pub use terminal::{Color, completions, fail, print, reader_has_left, status, status_report};
pub use unitcheck_report::output::{Tool, View};
pub use validator::Validator;
pub use wildcards::expand_wildcards;
