//! Check the connections and parameters of SSP systems for unit mismatches.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueHint};
use unitcheck_cli::{Tool, Validator};
use unitcheck_driver::Request;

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

    /// With --fix: write each needed conversion as a LinearTransformation, for masters that do
    /// not convert units
    #[arg(long, requires = "fix")]
    explicit_conversions: bool,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let request = Request {
        source: args.source.clone(),
        ..Request::default()
    };
    let common = &args.common;
    common.run::<Args>(
        Tool::SspCheck,
        request,
        |session, project, progress| match common.copying(session) {
            Some(copying) => {
                session.repair_systems(project, copying, args.explicit_conversions, progress)
            }
            None => session.check(project, progress),
        },
    )
}
