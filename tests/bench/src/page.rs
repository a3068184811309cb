//! The page in Chromium, against `fmu-check`.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Bench, Result, Row, Table, generate, verdict};

const MOST: f64 = 5.0;

pub fn run(bench: &Bench) -> Table {
    let mut table = Table::new(&["Work", "The page", "Against", "Ratio", "Target"]);
    match bench.args.page.as_ref().filter(|_| bench.wants(Row::Page)) {
        Some(page) => {
            table.row("an FMU of 100,000 variables", large_fmu(bench, page));
            table.row(
                "an FMU with a binary of 1,000 MB",
                large_binary(bench, page),
            );
        }
        None if bench.wants(Row::Page) => eprintln!("skipped: page needs --page"),
        None => {}
    }
    table
}

fn large_fmu(bench: &Bench, page: &Path) -> Result<Vec<String>> {
    let fmu = generate::many_variables(&bench.folder("variables-100000")?, 100_000)?;
    let native = bench.measure(bench.tool("fmu-check")?.arg(&fmu))?;
    Ok(cells(
        seconds(bench, page, fmu)?,
        "fmu-check",
        native.seconds,
        MOST,
    ))
}

fn large_binary(bench: &Bench, page: &Path) -> Result<Vec<String>> {
    let with = |megabytes: usize| {
        let folder = bench.folder(&format!("binary-{megabytes}"))?;
        seconds(bench, page, generate::large_binary(&folder, megabytes)?)
    };
    Ok(cells(with(1000)?, "one of 1 MB", with(1)?, 2.0))
}

fn cells(ours: f64, other: &str, theirs: f64, most: f64) -> Vec<String> {
    vec![
        format!("{ours:.3} s"),
        format!("{other}: {theirs:.3} s"),
        format!("{:.1} times its time", ours / theirs),
        verdict(&format!("at most {most}"), Some(ours / theirs <= most)),
    ]
}

/// The median. The script times the page, so that starting the browser does not count.
fn seconds(bench: &Bench, page: &Path, fmu: PathBuf) -> Result<f64> {
    let mut node = Command::new("node");
    node.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../web/time.js"));
    node.arg(page).arg(fmu);
    let once = |_| -> Result<f64> {
        let run = bench.measure_once(&mut node)?.having_found_the_fault()?;
        Ok(run
            .last_line
            .split(' ')
            .next()
            .unwrap_or_default()
            .parse()?)
    };
    let mut runs = (0..bench.args.runs).map(once).collect::<Result<Vec<_>>>()?;
    runs.sort_by(f64::total_cmp);
    Ok(runs[runs.len() / 2])
}
