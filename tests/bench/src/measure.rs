//! The wall time and peak memory of one process.

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::Result;

#[derive(Clone)]
pub struct Measurement {
    pub seconds: f64,
    pub megabytes: f64,
    /// A tool's summary, or a peer's own timing.
    pub last_line: String,
}

/// Exit status 1 means findings, and is a finished run.
pub fn run(command: &mut Command, scratch: &Path, timeout: Duration) -> Result<Measurement> {
    let (stdout, stderr) = (scratch.join("stdout"), scratch.join("stderr"));
    command
        .stdin(Stdio::null())
        .stdout(File::create(&stdout)?)
        .stderr(File::create(&stderr)?);
    let program = command.get_program().display().to_string();
    let start = Instant::now();
    let child = command
        .spawn()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    // Polling would take time from a child that uses every core.
    let (id, (sender, ended)) = (child.id(), std::sync::mpsc::channel());
    std::thread::spawn(move || sender.send((child.wait4(), start.elapsed())));
    let Ok((usage, elapsed)) = ended.recv_timeout(timeout) else {
        Command::new("kill").arg(id.to_string()).status()?;
        return Err(format!("no result after {} s", timeout.as_secs()).into());
    };
    let (usage, seconds) = (usage?, elapsed.as_secs_f64());
    let summary = last_line(&stdout)?;
    if !matches!(usage.status.code(), Some(0 | 1)) || summary.is_empty() {
        return Err(format!(
            "{program} ended with {}: {summary} {}",
            usage.status,
            last_line(&stderr)?
        )
        .into());
    }
    Ok(Measurement {
        seconds,
        megabytes: usage.rusage.maxrss as f64 / 1e6,
        last_line: summary,
    })
}

/// Reads only the end: a child's peak memory starts from this process's, which must stay small.
fn last_line(path: &Path) -> Result<String> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(4096)))?;
    let mut tail = Vec::new();
    file.read_to_end(&mut tail)?;
    Ok(String::from_utf8_lossy(&tail)
        .trim_end()
        .lines()
        .last()
        .unwrap_or_default()
        .to_owned())
}

impl Measurement {
    /// A generated input has one planted fault. A run that misses it has not done the work.
    pub fn having_found_the_fault(self) -> Result<Self> {
        self.having_found(1)
    }

    pub fn having_found(self, errors: usize) -> Result<Self> {
        match self
            .last_line
            .replace(',', "")
            .contains(&format!(": {errors} error"))
        {
            true => Ok(self),
            false => Err(format!(
                "expected {errors} planted error(s), got `{}`",
                self.last_line
            )
            .into()),
        }
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = if self.seconds < 1.0 { 3 } else { 2 };
        write!(f, "{:.decimals$} s, {:.0} MB", self.seconds, self.megabytes)
    }
}
