//! Check the unit definitions of FMUs.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;

use clap::{Parser, ValueHint};
use unitcheck_artifact::Repairs;
use unitcheck_cli::{Tool, Validator};
use unitcheck_config::Project;
use unitcheck_report::{Progress, Report};

/// Check the units of FMUs: .fmu archives, unpacked FMUs and model descriptions of FMI 1, 2 and 3
#[derive(Parser)]
#[command(version)]
struct Args {
    #[command(flatten)]
    common: Validator,

    /// Write a repaired copy of the one PATH to OUT, taking unit names as the truth
    #[arg(long, value_name = "OUT", value_hint = ValueHint::AnyPath)]
    fix: Option<PathBuf>,
}

fn main() -> ExitCode {
    let args = Args::parse();
    if args.fix.is_some() && args.common.paths.len() != 1 {
        return unitcheck_cli::fail("`--fix` takes exactly one PATH");
    }
    args.common
        .run::<Args>(Tool::FmuCheck, |project, progress| match &args.fix {
            Some(output) => fix(&args.common.paths[0], output, project, progress),
            None => unitcheck_fmi::check(&project.inputs.fmus, &project.config.units, progress),
        })
}

fn fix(input: &Path, output: &Path, project: &Project, progress: &Progress) -> Report {
    let (fmus, units) = (&project.inputs.fmus, &project.config.units);
    let repairs = Mutex::new(Repairs::default());
    let original = unitcheck_fmi::check_with(fmus, units, progress, |fmu| {
        fmu.repair(
            &mut repairs
                .lock()
                .unwrap_or_else(|poisoned| poisoned.into_inner()),
        );
        fmu.report
    });
    let repairs = repairs
        .into_inner()
        .unwrap_or_else(|poisoned| poisoned.into_inner());
    unitcheck_artifact::fix(input, output, original, repairs, |copy| {
        let copies: Vec<_> = fmus.iter().map(|fmu| in_copy(fmu, input, copy)).collect();
        unitcheck_fmi::check(&copies, units, progress)
    })
}

/// Where a file of `input` stands in its copy.
fn in_copy(path: &Path, input: &Path, copy: &Path) -> PathBuf {
    let [path, input] = [path, input].map(unitcheck_report::paths::absolute);
    let inside = path.strip_prefix(input).into_iter().flatten();
    copy.iter().chain(inside).collect()
}
