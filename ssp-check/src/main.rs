//! Check the connections and parameters of SSP systems for unit mismatches.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueHint};
use unitcheck_cli::{Tool, Validator};
use unitcheck_config::Project;
use unitcheck_report::paths::in_copy;
use unitcheck_report::{Progress, Report};

/// Check the units of systems: .ssp, .ssd, .ssv and .ssb files of SSP 1 and 2, and OSP systems,
/// with the FMUs that they use
#[derive(Parser)]
#[command(version)]
struct Args {
    #[command(flatten)]
    common: Validator,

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
        .run::<Args>(Tool::SspCheck, |project, progress| match &args.fix {
            Some(output) => fix(&args, output, project, progress),
            None => {
                unitcheck_ssp::check(&project.inputs.systems, &project.config.units, progress)
                    .report
            }
        })
}

fn fix(args: &Args, output: &Path, project: &Project, progress: &Progress) -> Report {
    let (input, systems, units) = (
        &args.common.paths[0],
        &project.inputs.systems,
        &project.config.units,
    );
    let (original, mut repairs) = unitcheck_ssp::repair(systems, units, progress);
    if args.explicit_conversions {
        unitcheck_ssp::add_conversions(systems, input, units, &mut repairs);
    }
    unitcheck_artifact::fix(input, output, original.report, repairs, |copy| {
        let copies: Vec<_> = systems
            .iter()
            .map(|system| in_copy(system, input, copy))
            .collect();
        unitcheck_ssp::check(&copies, units, progress).report
    })
}
