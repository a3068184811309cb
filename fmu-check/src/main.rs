//! Check the unit definitions of FMUs.

#[cfg(feature = "probe")]
mod probe;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::Duration;

use clap::{Parser, ValueHint};
use unitcheck_artifact::Repairs;
use unitcheck_cli::{Tool, Validator};
use unitcheck_config::Project;
use unitcheck_report::paths::in_copy;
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

    /// Run each FMU's binary and compare its values with the declared units. This runs foreign
    /// code with your rights, so it is never on by default: use it only on FMUs that you trust
    #[arg(long, conflicts_with = "fix")]
    probe: bool,

    /// Stop a probed binary after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, requires = "probe")]
    probe_timeout: Duration,
}

const WITHOUT_PROBE: &str = "this build lacks `--probe`. Install libclang (libclang-dev on Debian), \
    then run `cargo install --locked --path fmu-check --features probe` in the unitcheck repository";

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.001..=1e6).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected seconds, from 0.001 to 1000000")
}

fn main() -> ExitCode {
    #[cfg(feature = "probe")]
    if let Some(status) = probe::run_if_asked() {
        return status;
    }
    let args = Args::parse();
    if args.fix.is_some() && args.common.paths.len() != 1 {
        return unitcheck_cli::fail("`--fix` takes exactly one PATH");
    }
    if args.probe && cfg!(not(feature = "probe")) {
        return unitcheck_cli::fail(WITHOUT_PROBE);
    }
    args.common
        .run::<Args>(Tool::FmuCheck, |project, progress| match &args.fix {
            Some(output) => fix(&args.common.paths[0], output, project, progress),
            #[cfg(feature = "probe")]
            None if args.probe => unitcheck_fmi::check_with(
                &project.inputs.fmus,
                &project.config.units,
                progress,
                |mut fmu| {
                    fmu.report.merge(probe::probe(
                        &fmu,
                        &project.config.units,
                        args.probe_timeout,
                    ));
                    fmu.report
                },
            ),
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
