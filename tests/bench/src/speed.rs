//! The rows that compare with a peer, or with the check of the standard library.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::Measurement;
use crate::{Bench, Result, Row, Table, generate, verdict};

struct Peer {
    package: &'static str,
    import: &'static str,
    /// A Python expression over `path`.
    call: &'static str,
}

const RUMOCA: Peer = Peer {
    package: "rumoca",
    import: "import rumoca",
    call: "rumoca.validate(path)",
};
const FMPY_READ: Peer = Peer {
    package: "fmpy",
    import: "import fmpy",
    call: "fmpy.read_model_description(path, validate=False)",
};
const FMPY_VALIDATE: Peer = Peer {
    package: "fmpy",
    import: "import fmpy.validation",
    call: "fmpy.validation.validate_fmu(path)",
};

pub fn run(bench: &Bench) -> Table {
    let mut table = Table::new(&["Work", "unitcheck", "Against", "Ratio", "Target"]);
    if [Row::Msl, Row::SmallModel, Row::Buildings]
        .into_iter()
        .any(|row| bench.wants(row))
    {
        match &bench.args.msl {
            Some(msl) => libraries(bench, msl, &mut table),
            None => eprintln!("skipped: msl, small-model and buildings need --msl"),
        }
    }
    if bench.wants(Row::LargeFmu) {
        table.row("an FMU of 100,000 variables", large_fmu(bench));
    }
    match bench.args.fmus.as_ref().filter(|_| bench.wants(Row::Fmus)) {
        Some(folder) => table.row("real FMUs in one call", real_fmus(bench, folder)),
        None if bench.wants(Row::Fmus) => eprintln!("skipped: fmus needs --fmus"),
        None => {}
    }
    table
}

fn libraries(bench: &Bench, msl: &Path, table: &mut Table) {
    const WORK: &str = "the standard library";
    let check = |path: &Path| {
        bench.measure(
            bench
                .tool("cargo-modelica")?
                .arg(path)
                .arg("--lib")
                .arg(msl),
        )
    };
    let library = msl.join("Modelica");
    let full = match check(&library) {
        Ok(full) => full,
        Err(error) => return table.row(WORK, Err(error)),
    };
    if bench.wants(Row::Msl) {
        table.row(
            WORK,
            against_peer(
                bench,
                &full,
                &RUMOCA,
                &files(&library, &["mo"]),
                15.0,
                Some(600.0),
            ),
        );
    }
    let against_full = |ours: Measurement, most: f64, megabytes: Option<f64>| {
        let ratio = ours.seconds / full.seconds;
        let target = verdict(
            &format!("at most {most}{}", under(megabytes)),
            Some(ratio <= most && fits(&ours, megabytes)),
        );
        vec![
            ours.to_string(),
            format!("{WORK}: {:.3} s", full.seconds),
            format!("{ratio:.2} of its time"),
            target,
        ]
    };
    if bench.wants(Row::SmallModel) {
        let ours = || {
            check(&generate::small_model(&bench.folder("small-model")?)?)?.having_found_the_fault()
        };
        table.row(
            "a small model that uses it",
            ours().map(|ours| against_full(ours, 0.1, None)),
        );
    }
    match bench
        .args
        .buildings
        .as_ref()
        .filter(|_| bench.wants(Row::Buildings))
    {
        Some(folder) => table.row(
            "Buildings",
            check(&folder.join("Buildings")).map(|ours| against_full(ours, 8.0, Some(2000.0))),
        ),
        None if bench.wants(Row::Buildings) => eprintln!("skipped: buildings needs --buildings"),
        None => {}
    }
}

fn large_fmu(bench: &Bench) -> Result<Vec<String>> {
    let fmu = generate::many_variables(&bench.folder("variables-100000")?, 100_000)?;
    let ours = bench
        .measure(bench.tool("fmu-check")?.arg(&fmu))?
        .having_found_the_fault()?;
    against_peer(bench, &ours, &FMPY_READ, &[fmu], 25.0, Some(100.0))
}

fn real_fmus(bench: &Bench, folder: &Path) -> Result<Vec<String>> {
    // FMPy reads no bare model description, so both tools get it as an archive.
    let (mut fmus, packed) = (files(folder, &["fmu"]), bench.folder("fmus")?);
    for (number, description) in files(folder, &["xml"]).iter().enumerate() {
        fmus.push(generate::packed(
            description,
            &packed.join(format!("{number}.fmu")),
        )?);
    }
    let ours = bench.measure(bench.tool("fmu-check")?.args(&fmus))?;
    against_peer(bench, &ours, &FMPY_VALIDATE, &fmus, 500.0, None)
}

fn against_peer(
    bench: &Bench,
    ours: &Measurement,
    peer: &Peer,
    files: &[PathBuf],
    least: f64,
    megabytes: Option<f64>,
) -> Result<Vec<String>> {
    let target = format!("{least} times{}", under(megabytes));
    let Some(python) = &bench.args.python else {
        let is_met = Some(false).filter(|_| !fits(ours, megabytes));
        return Ok(vec![
            ours.to_string(),
            "needs --python".to_owned(),
            String::new(),
            verdict(&target, is_met),
        ]);
    };
    let (version, theirs) = run_peer(bench, python, peer, files)?;
    let ratio = theirs.seconds / ours.seconds;
    Ok(vec![
        ours.to_string(),
        format!(
            "{} {version}, {} file(s): {theirs}",
            peer.package,
            files.len()
        ),
        format!("{ratio:.0} times as fast"),
        verdict(&target, Some(ratio >= least && fits(ours, megabytes))),
    ])
}

/// The peer times itself, so that starting Python and importing do not count against it.
fn run_peer(
    bench: &Bench,
    python: &Path,
    peer: &Peer,
    files: &[PathBuf],
) -> Result<(String, Measurement)> {
    let list = bench.scratch.path().join("files");
    fs::write(
        &list,
        files
            .iter()
            .map(|file| format!("{}\n", file.display()))
            .collect::<String>(),
    )?;
    let Peer {
        package,
        import,
        call,
    } = peer;
    let program = [
        "import importlib.metadata, pathlib, sys, time",
        import,
        "paths = pathlib.Path(sys.argv[1]).read_text(encoding='utf-8').splitlines()",
        "start = time.perf_counter()",
        &format!("for path in paths: {call}"),
        &format!("print(time.perf_counter() - start, importlib.metadata.version('{package}'))"),
    ];
    let run = bench.measure_once(
        Command::new(python)
            .arg("-c")
            .arg(program.join("\n"))
            .arg(list),
    )?;
    let (seconds, version) = run
        .last_line
        .split_once(' ')
        .ok_or("the peer printed no timing")?;
    Ok((
        version.to_owned(),
        Measurement {
            seconds: seconds.parse()?,
            ..run.clone()
        },
    ))
}

pub fn files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let walk = ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .sort_by_file_path(Path::cmp)
        .build();
    let is_wanted = |path: &PathBuf| {
        extensions
            .iter()
            .any(|wanted| path.extension() == Some(wanted.as_ref()))
    };
    walk.flatten()
        .map(ignore::DirEntry::into_path)
        .filter(is_wanted)
        .collect()
}

fn under(megabytes: Option<f64>) -> String {
    megabytes
        .map(|limit| format!(", under {limit} MB"))
        .unwrap_or_default()
}

fn fits(run: &Measurement, megabytes: Option<f64>) -> bool {
    megabytes.is_none_or(|limit| run.megabytes < limit)
}
