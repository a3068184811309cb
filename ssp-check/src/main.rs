//! Check the connections and parameters of SSP systems for unit mismatches.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueHint};
use unitcheck_cli::{Tool, Validator};
use unitcheck_fmi::Sources;
use unitcheck_report::paths::in_copy;
use unitcheck_report::{Progress, Report};
use unitcheck_ssp::Context;

/// Check the units of systems: .ssp, .ssd, .ssv and .ssb files of SSP 1 and 2, and OSP systems,
/// with the FMUs that they use
#[derive(Parser)]
#[command(version)]
struct Args {
    #[command(flatten)]
    common: Validator,

    /// Compare FMUs with their Modelica source in this file or folder, and take from it the units
    /// that they lack and the classes of Modelica components
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    source: Option<PathBuf>,

    /// Write a repaired copy of the one PATH to OUT, taking unit names as the truth
    #[arg(long, value_name = "OUT", value_hint = ValueHint::AnyPath)]
    fix: Option<PathBuf>,

    /// With --fix: write each needed conversion as a LinearTransformation, for masters that do
    /// not convert units
    #[arg(long, requires = "fix")]
    explicit_conversions: bool,
}

fn main() -> ExitCode {
    let args = Args::parse();
    if args.fix.is_some() && args.common.paths.len() != 1 {
        return unitcheck_cli::fail("`--fix` takes exactly one PATH");
    }
    args.common
        .run::<Args>(Tool::SspCheck, |project, progress| {
            let (config, systems) = (&project.config, &project.inputs.systems);
            Sources::with_named(args.source.as_deref(), config, |sources| {
                let context = Context { config, sources };
                match &args.fix {
                    Some(output) => fix(&args, output, systems, context, progress),
                    None => unitcheck_ssp::check(systems, context, progress).report,
                }
            })
        })
}

fn fix(
    args: &Args,
    output: &Path,
    systems: &[PathBuf],
    context: Context,
    progress: &Progress,
) -> Report {
    let input = &args.common.paths[0];
    let (original, mut repairs) = unitcheck_ssp::repair(systems, context, progress);
    if args.explicit_conversions {
        unitcheck_ssp::add_conversions(systems, input, context, &mut repairs);
    }
    unitcheck_artifact::fix(input, output, original.report, repairs, |copy| {
        let copies: Vec<_> = systems
            .iter()
            .map(|system| in_copy(system, input, copy))
            .collect();
        unitcheck_ssp::check(&copies, context, progress).report
    })
}
