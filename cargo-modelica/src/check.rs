//! `cargo modelica check`.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::process::ExitCode;

use clap::{ArgGroup, ValueEnum};
use unitcheck_cli::{Options, Tool, View, print};
use unitcheck_config::{Error, Project};
use unitcheck_driver::{Session, Subject};
use unitcheck_files::{Decoded, Files, decode_xml};
use unitcheck_report::output::{Cargo, cargo_messages};
use unitcheck_report::{Applicability, Report, Source, Span};

use crate::selection::Selection;
use crate::{patch, watch};

#[derive(clap::Args)]
#[command(group(
    ArgGroup::new("mending")
        .args(["fix", "diff"])
        .multiple(true)
        .conflicts_with_all(["watch", "write_baseline"])
))]
pub struct Args {
    #[command(flatten)]
    selection: Selection,

    /// Check again whenever a file changes
    #[arg(long, conflicts_with = "write_baseline")]
    watch: bool,

    /// Make the safe fixes in the Modelica source
    #[arg(long, help_heading = "Fixes")]
    fix: bool,

    /// Make the fixes that guess at the author's intent too
    #[arg(long, requires = "mending", help_heading = "Fixes")]
    unsafe_fixes: bool,

    /// Show the fixes as a patch, without making them
    #[arg(long, conflicts_with = "message_format", help_heading = "Fixes")]
    diff: bool,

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

fn check(args: &Args, session: &Session, project: Result<Project, Error>) -> ExitCode {
    let (packages, inputs) = project.as_ref().map_or_else(
        |_| Default::default(),
        |project| (project.packages.clone(), project.inputs.modelica.clone()),
    );
    let mut report = findings(args, session, project);
    let view = args.options.view(Tool::Check);
    if args.fix || args.diff {
        let least = match args.unsafe_fixes {
            true => Applicability::Unsafe,
            false => Applicability::Safe,
        };
        let again = || findings(args, session, session.project());
        let mut mended = session.mend(&report, &inputs, least, again);
        if args.diff {
            report.extend(mended.refusals.drain(..));
            return patch::show(mended.rewrites(), &report, &args.options, &view);
        }
        report = mended.save(session, report, again);
    }
    let color = match args.message_format {
        None | Some(MessageFormat::Human) => return args.options.print(&report, &view),
        Some(format) => format == MessageFormat::JsonDiagnosticRenderedAnsi,
    };
    let cargo = Cargo {
        packages: &packages,
        bytes: &byte_ranges(session.files()),
    };
    print(report.exit_status(), |out| {
        cargo_messages(&report, &View { color, ..view }, &cargo, out)
    })
}

fn findings(args: &Args, session: &Session, mut project: Result<Project, Error>) -> Report {
    if let Ok(project) = &mut project {
        project.config.homogeneous_arrays = args.homogeneous_arrays;
        project.config.list_dependency_faults = args.dependency_faults;
    }
    let work = |project: &Project, progress: &_| session.check(project, progress);
    args.options.check(project, work)
}

/// Finds spans among the bytes of their files, each of which is read once.
fn byte_ranges(files: &Files) -> impl Fn(&Span) -> Range<usize> {
    let known = RefCell::new(HashMap::new());
    let offsets = |source: &Source| {
        let is_text_file = !source.text().is_empty() && files.is_file(source.path());
        let bytes = is_text_file.then(|| files.read(source.path()))?.ok()?;
        let Decoded { text, encoding } = decode_xml(bytes.clone()).ok()?;
        Some(encoding.offsets(&text, &bytes))
    };
    move |span| {
        let (mut known, Range { start, end }) = (known.borrow_mut(), span.range());
        let known = known.entry(span.source().path().to_owned());
        match known.or_insert_with(|| offsets(span.source())) {
            Some(offsets) => offsets.of(start)..offsets.of(end),
            None => start..end,
        }
    }
}
