//! The rows that compare with an earlier build of the tools, and with OpenModelica.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Bench, Result, Row, Table, verdict};

/// A run may be this much slower than the earlier build's before noise stops explaining it.
const NO_SLOWER: f64 = 1.05;

const TIME: &str = "OpenModelica.Scripting.Internal.Time";

/// Examples of the standard library from several domains.
const EXAMPLES: [&str; 5] = [
    "Blocks.Examples.PID_Controller",
    "Electrical.Analog.Examples.ChuaCircuit",
    "Mechanics.Rotational.Examples.CoupledClutches",
    "Mechanics.MultiBody.Examples.Elementary.DoublePendulum",
    "Thermal.HeatTransfer.Examples.TwoMasses",
];

pub fn run(bench: &Bench) -> Table {
    let mut table = Table::new(&["Work", "unitcheck", "Against", "Ratio", "Target"]);
    let Some(msl) = &bench.args.msl else {
        return table;
    };
    if let Some(tools) = &bench.args.previous {
        if bench.wants(Row::Msl) {
            table.row(
                "the standard library",
                against_build(bench, tools, &msl.join("Modelica"), msl, None),
            );
        }
        if let Some(folder) = bench
            .args
            .buildings
            .as_ref()
            .filter(|_| bench.wants(Row::Buildings))
        {
            table.row(
                "Buildings",
                against_build(bench, tools, &folder.join("Buildings"), msl, Some(0.6)),
            );
        }
    }
    if let Some(omc) = bench
        .args
        .omc
        .as_ref()
        .filter(|_| bench.wants(Row::Examples))
    {
        table.row(
            "five of its examples",
            against_openmodelica(bench, omc, msl),
        );
    }
    table
}

/// The two take turns, so that a change in the machine's load meets both.
fn against_build(
    bench: &Bench,
    tools: &Path,
    library: &Path,
    msl: &Path,
    most_memory: Option<f64>,
) -> Result<Vec<String>> {
    let mut earlier = Command::new(tools.join("cargo-modelica"));
    earlier.arg("check").env_remove("MODELICAPATH");
    let mut commands = [bench.tool("cargo-modelica")?, earlier];
    let mut runs = [Vec::new(), Vec::new()];
    commands
        .iter_mut()
        .for_each(|command| _ = command.arg(library).arg("--lib").arg(msl));
    for _ in 0..bench.args.runs {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(bench.measure_once(command)?);
        }
    }
    let [ours, theirs] = runs.map(crate::median);
    let (time, memory) = (
        ours.seconds / theirs.seconds,
        ours.megabytes / theirs.megabytes,
    );
    let target = most_memory.map_or("no slower".to_owned(), |most| {
        format!("no slower, {most} of the memory")
    });
    Ok(vec![
        ours.to_string(),
        format!("the earlier build: {theirs}"),
        format!("{time:.2} of its time, {memory:.2} of its memory"),
        verdict(
            &target,
            Some(time <= NO_SLOWER && most_memory.is_none_or(|most| memory <= most)),
        ),
    ])
}

/// OpenModelica times itself, so that loading the library does not count against it.
fn against_openmodelica(bench: &Bench, omc: &Path, msl: &Path) -> Result<Vec<String>> {
    let (folder, msl) = (bench.folder("examples")?, std::path::absolute(msl)?);
    // With an index of its own it asks no server for one.
    fs::create_dir_all(folder.join(".openmodelica/libraries"))?;
    fs::write(
        folder.join(".openmodelica/libraries/index.json"),
        r#"{"libs":{}}"#,
    )?;
    let models = (1..)
        .zip(EXAMPLES)
        .map(|(at, name)| format!("model M{at} extends Modelica.{name}; end M{at};\n"));
    fs::write(folder.join("Examples.mo"), models.collect::<String>())?;
    let ours = bench.measure(
        bench
            .tool("cargo-modelica")?
            .arg(folder.join("Examples.mo"))
            .arg("--lib")
            .arg(&msl),
    )?;

    let files = [
        "ModelicaServices/package.mo",
        "Complex.mo",
        "Modelica/package.mo",
    ]
    .map(|file| msl.join(file));
    let loads = files
        .map(|file| format!("loadFile({file:?}, uses=false);\n"))
        .concat();
    let checks = EXAMPLES
        .map(|name| format!("checkModel(Modelica.{name})"))
        .join(" + ");
    let script = format!(
        "echo(false);\n{loads}{TIME}.timerTick(1);\nsaid := {checks};\nseconds := {TIME}.timerTock(1);\n\
         print(String(size(strtok(stringReplace(said, \"successfully\", \"@\"), \"@\"), 1) - 1) + \" \" + String(seconds) + \"\\n\");\n"
    );
    fs::write(folder.join("check.mos"), script)?;
    let mut command = Command::new(omc);
    command
        .args(["--unitChecking", "check.mos"])
        .env("HOME", &folder)
        .current_dir(&folder);
    let run = bench.measure_once(&mut command)?;
    let seconds: f64 = match run.last_line.split_once(' ') {
        Some((checked, seconds)) if checked.parse() == Ok(EXAMPLES.len()) => seconds.parse()?,
        _ => {
            return Err(format!("OpenModelica did not check them all: `{}`", run.last_line).into());
        }
    };
    Ok(vec![
        ours.to_string(),
        format!("OpenModelica: {seconds:.2} s once it has loaded the library; {run} in all"),
        format!("{:.0} times as fast", seconds / ours.seconds),
        String::new(),
    ])
}
