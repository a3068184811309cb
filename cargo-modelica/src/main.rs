//! Infer and check units across Modelica source, FMUs and SSP systems.

mod check;
mod constants;
mod explain;
mod infer;
mod init;
mod lsp;
mod patch;
mod selection;
mod unit;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use unitcheck_cli::Shell;

// With the system's allocator, a quarter of a check's time goes to `malloc` and `free`.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(version, about, bin_name = "cargo modelica")]
enum Command {
    /// Check the units of Modelica source, FMUs and systems
    Check(Box<check::Args>),
    /// Show each variable's unit and where it came from, or write it into the source
    Infer(Box<infer::Args>),
    /// Write a configuration and a baseline, so that only new findings fail
    Init(init::Args),
    /// Serve an editor, on standard input and output
    Lsp(lsp::Args),
    /// Explain a unit, or convert it to another
    Unit(unit::Args),
    /// Evaluate the unit constants of a library in natural units, or convert between its systems
    Constants(Box<constants::Args>),
    /// Say what a rule finds and how to mend it, or list the rules
    Explain(explain::Args),
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

fn main() -> ExitCode {
    // Cargo passes the subcommand's name as the first argument.
    let arguments = std::env::args_os().enumerate();
    let arguments = arguments.filter(|(at, argument)| *at != 1 || argument != "modelica");
    match Command::parse_from(arguments.map(|(_, argument)| argument)) {
        Command::Check(args) => check::run(&args),
        Command::Infer(args) => infer::run(&args),
        Command::Init(args) => init::run(&args),
        Command::Lsp(args) => lsp::run(&args),
        Command::Unit(args) => unit::run(&args),
        Command::Constants(args) => constants::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Completions { shell } => unitcheck_cli::completions(shell, Command::command()),
    }
}
