//! The rows that compare an input with one ten times its size.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::{Bench, Result, Row, Table, generate, verdict};

/// Ten times the input may cost this many times the time and the memory.
const NEAR_LINEAR: f64 = 15.0;
/// For a part of the input that is never read.
const NEAR_CONSTANT: f64 = 2.0;

type Generator = fn(&Path, usize) -> Result<PathBuf>;

#[rustfmt::skip]
const INPUTS: [(Row, &str, &str, Generator, usize); 12] = [
    (Row::Variables, "1,000,000 variables in an FMU", "fmu-check", generate::many_variables, 1_000_000),
    (Row::Components, "10,000 components on 100 FMUs", "ssp-check", generate::many_components, 10_000),
    (Row::Connections, "100,000 connections", "ssp-check", generate::many_connections, 100_000),
    (Row::Chain, "a chain of 100,000 equations", "cargo-modelica", generate::chain, 100_000),
    (Row::Hierarchy, "a hierarchy 20 deep, doubling", "cargo-modelica", generate::hierarchy, 20),
    (Row::Diamonds, "a class over 50 diamonds", "cargo-modelica", generate::diamonds, 50),
    (Row::Definitions, "5,000 base units, with a faulty class each", "cargo-modelica", generate::definitions, 5_000),
    (Row::Modifiers, "a component with 20,000 modifiers", "cargo-modelica", generate::modifiers, 20_000),
    (Row::Edits, "a diff of 20,000 inferred units", "cargo-modelica infer --diff", generate::undeclared, 20_000),
    (Row::Sarif, "20,000 findings as SARIF", "cargo-modelica check --format sarif", generate::faults, 20_000),
    (Row::Refusal, "refusing to list a hierarchy 200 deep", "cargo-modelica infer --class Hierarchy.Top", generate::hierarchy, 200),
    (Row::Binary, "an FMU with a 1,000 MB binary", "fmu-check", generate::large_binary, 1000),
];

pub fn run(bench: &Bench) -> Table {
    let mut table = Table::new(&[
        "Input",
        "At a tenth",
        "At full size",
        "Time, memory",
        "Target",
    ]);
    for (row, input, tool, generator, size) in INPUTS {
        if bench.wants(row) {
            table.row(input, compare(bench, row, tool, generator, size));
        }
    }
    table
}

fn compare(
    bench: &Bench,
    row: Row,
    tool: &str,
    generator: Generator,
    size: usize,
) -> Result<Vec<String>> {
    let name = row.to_possible_value().ok_or("the row has no name")?;
    let measure = |size: usize| {
        let input = generator(&bench.folder(&format!("{}-{size}", name.get_name()))?, size)?;
        let run = bench.measure(bench.tool(tool)?.arg(input))?;
        match row {
            Row::Definitions => run.having_found(size),
            // These print no summary.
            Row::Edits | Row::Sarif | Row::Refusal => Ok(run),
            _ => run.having_found_the_fault(),
        }
    };
    let (small, large) = (measure(size / 10)?, measure(size)?);
    let (time, memory) = (
        large.seconds / small.seconds,
        large.megabytes / small.megabytes,
    );
    let most = if row == Row::Binary {
        NEAR_CONSTANT
    } else {
        NEAR_LINEAR
    };
    Ok(vec![
        small.to_string(),
        large.to_string(),
        format!("{time:.1}, {memory:.1} times"),
        verdict(&format!("at most {most}"), Some(time.max(memory) <= most)),
    ])
}
