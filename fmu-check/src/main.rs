//! Check the unit definitions of FMUs.

#[cfg(feature = "probe")]
mod probe;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, ValueHint};
use unitcheck_cli::{Tool, Validator};
use unitcheck_driver::Request;

/// Check the units of FMUs: .fmu archives, unpacked FMUs and model descriptions of FMI 1, 2 and 3
#[derive(Parser)]
#[command(version)]
struct Args {
    #[command(flatten)]
    common: Validator,

    /// Compare each variable with the Modelica source in this file or folder
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    source: Option<PathBuf>,

    /// The exported class, if the FMU's modelName does not name it
    #[arg(long, value_name = "NAME", requires = "source")]
    class: Option<String>,

    /// Show each variable's unit and where that came from, and a table for the units that are missing
    #[arg(long, conflicts_with_all = ["fix", "probe"])]
    list: bool,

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
    if args.probe && cfg!(not(feature = "probe")) {
        return unitcheck_cli::fail(WITHOUT_PROBE);
    }
    let request = Request {
        source: args.source.clone(),
        class: args.class.clone(),
        ..Request::default()
    };
    let common = &args.common;
    common.run::<Args>(
        Tool::FmuCheck,
        request,
        |session, project, progress| match common.copying(session) {
            Some(copying) => session.repair_fmus(project, copying, progress),
            None if args.list => session.check_with(project, progress, |fmu| fmu.list()),
            #[cfg(feature = "probe")]
            None if args.probe => session.check_with(project, progress, |fmu| {
                let probed = probe::probe(fmu, &project.config.units, args.probe_timeout);
                fmu.report.merge(probed);
            }),
            None => session.check(project, progress),
        },
    )
}
