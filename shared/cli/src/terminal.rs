//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anstream::{AutoStream, ColorChoice};
use clap::{Command, ValueEnum};
use clap_complete::Shell;
use unitcheck_report::Report;
use unitcheck_report::output::{View, escape_controls};

use crate::Format;

static READER_LEFT: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Color {
    #[default]
    Auto,
    Always,
    Never,
}

impl Color {
    /// Whether standard output gets colours. `auto` heeds Cargo's setting, then `NO_COLOR`.
    pub fn is_on(self) -> bool {
        let cargos = std::env::var("CARGO_TERM_COLOR").ok();
        let cargos = cargos.and_then(|value| Self::from_str(&value, true).ok());
        let choice = match cargos.filter(|_| self == Self::Auto).unwrap_or(self) {
            Self::Auto => AutoStream::choice(&io::stdout()),
            Self::Always => ColorChoice::Always,
            Self::Never => ColorChoice::Never,
        };
        // Making the stream switches escape codes on in a Windows console.
        AutoStream::new(io::stdout(), choice).current_choice() != ColorChoice::Never
    }
}

/// Writes to standard output, and gives `status` back. A reader that has left is no failure.
pub fn print(status: u8, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> ExitCode {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            fail(format_args!("cannot write to standard output: {error}"))
        }
        result => {
            READER_LEFT.store(result.is_err(), Relaxed);
            ExitCode::from(status)
        }
    }
}

/// Whether [`print`] found standard output closed.
pub fn reader_has_left() -> bool {
    READER_LEFT.load(Relaxed)
}

/// Writes a line to standard error.
pub fn status(line: impl Display) {
    // With standard error gone, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", escape_controls(&line.to_string()));
}

/// Writes a report to standard error, where standard output is kept for something else.
pub fn status_report(report: &Report, format: Format, view: &View) {
    let mut text = Vec::new();
    // Writing to memory cannot fail.
    let _ = format.writer()(report, view, &mut text);
    String::from_utf8_lossy(&text).lines().for_each(status);
}

/// Says why the command cannot run, and gives exit status 2.
pub fn fail(message: impl Display) -> ExitCode {
    status(format_args!("error: {message}"));
    ExitCode::from(2)
}

/// Prints the completion script of `command` for a shell.
pub fn completions(shell: Shell, mut command: Command) -> ExitCode {
    let (name, mut script) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut command, name, &mut script);
    print(0, |out| out.write_all(&script))
}
