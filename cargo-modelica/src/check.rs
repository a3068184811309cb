//! `cargo modelica check`.

use std::mem::ManuallyDrop;
use std::process::ExitCode;

use clap::ValueEnum;
use unitcheck_cli::{Options, Tool, print};
use unitcheck_config::{Error, Project};
use unitcheck_driver::{Session, Subject};
use unitcheck_report::output::cargo_messages;

use crate::selection::Selection;
use crate::watch;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,

    /// Check again whenever a file changes
    #[arg(long, conflicts_with = "write_baseline")]
    watch: bool,

    #[command(flatten)]
    options: Options,

    /// Demand one unit for all elements of an array
    #[arg(long, help_heading = "Rules")]
    homogeneous_arrays: bool,

    /// List the faults inside libraries too, which are otherwise only counted
    #[arg(long, help_heading = "Output")]
    dependency_faults: bool,

    /// Print Cargo's compiler messages, for an editor
    #[arg(
        long,
        value_name = "FMT",
        conflicts_with = "format",
        help_heading = "Output"
    )]
    message_format: Option<MessageFormat>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MessageFormat {
    Human,
    Json,
    JsonDiagnosticRenderedAnsi,
}

pub fn run(args: &Args) -> ExitCode {
    // The process ends with this command, which is quicker than freeing the parsed files.
    let session = ManuallyDrop::new(args.selection.session(Subject::Everything));
    match args.watch {
        true => watch::run(&session, |project| check(args, &session, project)),
        false => check(args, &session, session.project()),
    }
}

fn check(args: &Args, session: &Session, mut project: Result<Project, Error>) -> ExitCode {
    let mut packages = Vec::new();
    if let Ok(project) = &mut project {
        project.config.homogeneous_arrays = args.homogeneous_arrays;
        project.config.list_dependency_faults = args.dependency_faults;
        packages = std::mem::take(&mut project.packages);
    }
    let report = args.options.check(project, |project, progress| {
        session.check(project, progress)
    });
    let view = args.options.view(Tool::Check);
    match args.message_format {
        None | Some(MessageFormat::Human) => args.options.print(&report, &view),
        Some(format) => print(report.exit_status(), |out| {
            let color = format == MessageFormat::JsonDiagnosticRenderedAnsi;
            cargo_messages(&report, color, &packages, out)
        }),
    }
}
