//! Runs the three tools and their peers on the same files, and prints ratios and peak memory.

mod editor;
mod generate;
mod growth;
mod measure;
mod page;
mod previous;
mod speed;

use std::error::Error;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::time::Duration;

use clap::{Parser, ValueEnum};
use tempfile::TempDir;

use measure::Measurement;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Row {
    Msl,
    SmallModel,
    Buildings,
    Editor,
    Examples,
    LargeFmu,
    Fmus,
    Variables,
    Components,
    Connections,
    Chain,
    Hierarchy,
    Diamonds,
    Definitions,
    Modifiers,
    Edits,
    Sarif,
    Refusal,
    Binary,
    Page,
}

#[derive(Parser)]
#[command(about)]
struct Args {
    /// The rows to run [default: all]
    rows: Vec<Row>,

    /// The folder that holds Modelica/ of the standard library 4.0.0
    #[arg(long, value_name = "DIR")]
    msl: Option<PathBuf>,

    /// The folder that holds Buildings/ of version 10.0.0
    #[arg(long, value_name = "DIR")]
    buildings: Option<PathBuf>,

    /// A folder of real FMUs or model descriptions
    #[arg(long, value_name = "DIR")]
    fmus: Option<PathBuf>,

    /// A Python with fmpy and rumoca installed; without it no peer runs
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,

    /// The page that shared/web/build wrote; run `npm ci` in tests/web first
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,

    /// OpenModelica's `omc`, the peer that checks units
    #[arg(long, value_name = "FILE")]
    omc: Option<PathBuf>,

    /// The folder of an earlier build of the tools, to compare with
    #[arg(long, value_name = "DIR")]
    previous: Option<PathBuf>,

    /// The folder of the three tools [default: that of this program]
    #[arg(long, value_name = "DIR")]
    tools: Option<PathBuf>,

    /// Take the median of this many runs of a tool; a peer runs once
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,

    /// Give up on a run after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    timeout: u64,

    /// Leave the generated inputs in this folder, for profiling
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

struct Bench {
    args: Args,
    scratch: TempDir,
}

impl Bench {
    fn wants(&self, row: Row) -> bool {
        self.args.rows.is_empty() || self.args.rows.contains(&row)
    }

    /// A folder for one generated input.
    fn folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self
            .args
            .keep
            .as_deref()
            .unwrap_or(self.scratch.path())
            .join(name);
        std::fs::create_dir_all(&folder)?;
        Ok(folder)
    }

    /// `cargo-modelica` checks, unless `line` names another command. Flags may follow.
    fn tool(&self, line: &str) -> Result<Command> {
        let (own, mut words) = (std::env::current_exe()?, line.split(' '));
        let name = words.next().unwrap_or_default();
        let mut command = Command::new(match &self.args.tools {
            Some(folder) => folder.join(name),
            None => own.with_file_name(name),
        });
        command
            .args((line == "cargo-modelica").then_some("check"))
            .args(words);
        command.env_remove("MODELICAPATH");
        Ok(command)
    }

    fn measure(&self, command: &mut Command) -> Result<Measurement> {
        let runs = (0..self.args.runs).map(|_| self.measure_once(command));
        Ok(median(runs.collect::<Result<_>>()?))
    }

    fn measure_once(&self, command: &mut Command) -> Result<Measurement> {
        measure::run(
            command,
            self.scratch.path(),
            Duration::from_secs(self.args.timeout),
        )
    }
}

/// The run of median time, with the highest peak memory of all runs.
fn median(mut runs: Vec<Measurement>) -> Measurement {
    let megabytes = runs.iter().map(|run| run.megabytes).fold(0.0, f64::max);
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Measurement {
        megabytes,
        ..runs.swap_remove(runs.len() / 2)
    }
}

/// A Markdown table that appears row by row.
struct Table {
    header: Option<&'static [&'static str]>,
    failed: bool,
}

impl Table {
    fn new(header: &'static [&'static str]) -> Self {
        Self {
            header: Some(header),
            failed: false,
        }
    }

    fn row(&mut self, work: &str, cells: Result<Vec<String>>) {
        if let Some(header) = self.header.take() {
            println!(
                "\n| {} |\n|{}",
                header.join(" | "),
                " --- |".repeat(header.len())
            );
        }
        self.failed |= cells.is_err();
        println!(
            "| {work} | {} |",
            cells.map_or_else(
                |error| format!("failed: {error}"),
                |cells| cells.join(" | ")
            )
        );
    }
}

fn verdict(target: &str, is_met: Option<bool>) -> String {
    let outcome = is_met.map_or("not judged", |is_met| if is_met { "met" } else { "MISSED" });
    format!("{target}: {outcome}")
}

fn main() -> Result<ExitCode> {
    let bench = Bench {
        args: Args::parse(),
        scratch: tempfile::tempdir()?,
    };
    if cfg!(debug_assertions) && bench.args.tools.is_none() {
        return Err(
            "this would measure debug builds: build with --release, or pass --tools".into(),
        );
    }
    println!(
        "{} cores; median of {} runs",
        std::thread::available_parallelism()?,
        bench.args.runs
    );
    let tables = [
        speed::run,
        previous::run,
        editor::run,
        growth::run,
        page::run,
    ]
    .map(|run| run(&bench));
    Ok(ExitCode::from(u8::from(
        tables.iter().any(|table| table.failed),
    )))
}
