//! `--probe`: runs an FMU's binary in a child process, and compares it with the description.
//!
//! The child only measures. It writes a [`Record`] as it goes, so that the parent can tell where
//! it crashed or hung, and judges nothing.

mod child;
mod explain;
mod instance;
mod judge;
mod plan;
mod record;

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use unitcheck_fmi::{Fmu, Version};
use unitcheck_report::{Diagnostic, Report, Rule};
use unitcheck_units::UnitSystem;

pub use child::run_if_asked;
use plan::Plan;
use record::{Ending, Record};

/// The first argument of the child. It is no part of the interface.
const CHILD_FLAG: &str = "--internal-probe-child";
const POLL: Duration = Duration::from_millis(5);

pub fn probe(fmu: &Fmu, system: &UnitSystem, limit: Duration) -> Report {
    let model = &fmu.model;
    let finding =
        |rule, message| Diagnostic::new(rule, model.root_span(), message).subject(&model.name);
    let unprobed = |cause: &dyn std::fmt::Display| {
        finding(
            Rule::Unsupported,
            format!("the binary was not probed to the end: {cause}"),
        )
    };
    let mut report = Report::new();
    if model.version == Version::One {
        report.push(unprobed(&"only FMI 2 and 3 can be"));
        return report;
    }
    let (status, record) = match measure(model.document.source().path(), limit) {
        Ok(measured) => measured,
        Err(error) => {
            report.push(unprobed(&format!("the child process failed: {error}")));
            return report;
        }
    };
    let path = model.document.source().path();
    report.ran.push((Rule::RuntimeMismatch, path.to_owned()));
    judge::judge(model, &Plan::new(model), &record, system, &mut report);
    let seconds = limit.as_secs_f64();
    report.extend(match (&record.ending, &record.call, status) {
        (Some(Ending::Failed(cause)), ..) => Some(unprobed(cause)),
        (Some(Ending::Beyond(limit)), ..) => Some(finding(
            Rule::LimitExceeded,
            format!("the FMU was not probed: {limit}"),
        )),
        (Some(Ending::Done), ..) => None,
        (None, None, _) => Some(unprobed(&format!(
            "it could not be unpacked within {seconds} s"
        ))),
        (None, Some(call), Some(status)) => Some(finding(
            Rule::RuntimeMismatch,
            format!("the binary crashed while {call} ({status})"),
        )),
        (None, Some(call), None) => Some(
            finding(
                Rule::RuntimeMismatch,
                format!(
                    "the binary hangs while {call}: it was stopped at the time limit of {seconds} s"
                ),
            )
            .help("if it is merely slow, raise `--probe-timeout`"),
        ),
    });
    report
}

/// Runs the child. It has no exit status if it had to be stopped.
fn measure(path: &Path, limit: Duration) -> io::Result<(Option<ExitStatus>, Record)> {
    let scratch = tempfile::Builder::new()
        .prefix("unitcheck-probe-")
        .tempdir()?;
    let child = Command::new(std::env::current_exe()?)
        .arg(CHILD_FLAG)
        .arg(std::path::absolute(path)?)
        .arg(limit.as_millis().to_string())
        .current_dir(scratch.path())
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let status = wait(child, limit)?;
    Ok((status, Record::read(scratch.path())?))
}

fn wait(mut child: Child, limit: Duration) -> io::Result<Option<ExitStatus>> {
    let started = Instant::now();
    while started.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(POLL);
    }
    child.kill()?;
    child.wait().map(|_| None)
}
