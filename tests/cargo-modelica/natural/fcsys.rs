//! FCSys 0.2.6. `UNITCHECK_FCSYS` names its package folder, and `UNITCHECK_MSL_3_2_1` the folder
//! that holds `Modelica` of that version.

use std::fs;
use std::path::PathBuf;

use super::constants::{assert_near, constant};
use crate::support::{Run, Sandbox};

/// Each error was read in the source, and is a fault of the library.
const ERRORS: [(&str, &[u32]); 8] = [
    ("Blocks.mo", &[12, 24, 36, 47]),
    (
        "Characteristics.mo",
        &[220, 227, 619, 1298, 2018, 2169, 2190, 2204],
    ),
    ("Chemistry.mo", &[12, 97]),
    ("Conditions.mo", &[3786]),
    ("Quantities.mo", &[68, 79]),
    ("Regions.mo", &[365, 440]),
    ("Species.mo", &[568]),
    (
        "Units.mo",
        &[
            61, 94, 214, 306, 414, 462, 515, 527, 699, 870, 872, 1373, 1511, 1580,
        ],
    ),
];

fn folder(variable: &str) -> PathBuf {
    std::env::var_os(variable)
        .unwrap_or_else(|| panic!("set {variable}"))
        .into()
}

fn copy() -> Sandbox {
    let sandbox = Sandbox::new();
    for entry in fs::read_dir(folder("UNITCHECK_FCSYS")).unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() {
            let name = path.file_name().unwrap().display();
            sandbox.write(&format!("FCSys/{name}"), fs::read(&path).unwrap());
        }
    }
    let configuration = super::CONFIGURATION.replace("Lab.U", "FCSys.Units");
    sandbox.write("unitcheck.toml", configuration.replace("Lab", "FCSys"));
    sandbox
}

fn run(sandbox: &Sandbox, arguments: &str) -> Run {
    let mut command = sandbox.command(&format!("{arguments} --format json --lib"));
    Run::of(command.arg(folder("UNITCHECK_MSL_3_2_1")))
}

fn errors(sandbox: &Sandbox) -> Vec<String> {
    let findings = run(sandbox, "check").findings(&["severity", "file", "line"]);
    let places = findings
        .iter()
        .filter_map(|finding| finding.strip_prefix("error FCSys/"));
    places.map(str::to_owned).collect()
}

fn known_errors() -> Vec<String> {
    let places = |(file, lines): (&'static str, &'static [u32])| {
        lines.iter().map(move |line| format!("{file} {line}"))
    };
    ERRORS.into_iter().flat_map(places).collect()
}

#[test]
#[ignore = "needs FCSys and the Modelica Standard Library"]
fn its_errors_are_those_that_were_read() {
    assert_eq!(errors(&copy()), known_errors());
}

#[test]
#[ignore = "needs FCSys and the Modelica Standard Library"]
fn planted_slips_are_caught() {
    let (sandbox, known) = (copy(), known_errors());
    for (file, right, wrong) in [
        ("Chemistry.mo", "der(C*w)/U.s", "der(C*w)"),
        ("Species.mo", "der(N)/U.s", "der(N)"),
        ("Chemistry.mo", "0.0663*U.N/U.m", "0.0663*U.J/U.m"),
        (
            "Conditions.mo",
            "heatPort.Q_flow*U.W",
            "heatPort.Q_flow*U.J",
        ),
        ("Units.mo", "cm=centi*m", "cm=milli*m"),
        ("Units.mo", "1/bar", "1/atm"),
    ] {
        let path = format!("FCSys/{file}");
        let text = sandbox.read(&path);
        let line = text[..text.find(right).unwrap()].lines().count();
        sandbox.write(&path, text.replacen(right, wrong, 1));
        // An equation is reported at its first line.
        let near: Vec<_> = (line - 3..=line)
            .map(|line| format!("{file} {line}"))
            .collect();
        let is_caught = errors(&sandbox)
            .iter()
            .any(|error| near.contains(error) && !known.contains(error));
        assert!(is_caught, "{wrong}");
        sandbox.write(&path, text);
    }
}

/// The name of each of these records says which two SI base units are not 1.
#[test]
#[ignore = "needs FCSys and the Modelica Standard Library"]
fn its_records_give_the_units_that_they_promise() {
    let sandbox = copy();
    let units = ["A", "K", "m", "mol", "s"];
    for (bases, free) in [
        ("SIAK", ["A", "K"]),
        ("SIAm", ["A", "m"]),
        ("SIAs", ["A", "s"]),
        ("SIKmol", ["K", "mol"]),
        ("SIKs", ["K", "s"]),
        ("SImmol", ["m", "mol"]),
        ("SIms", ["m", "s"]),
        ("SImols", ["mol", "s"]),
    ] {
        let json = run(&sandbox, &format!("constants --bases {bases}")).json();
        for name in units
            .into_iter()
            .filter(|name| !free.contains(name))
            .chain(["kg"])
        {
            assert_near(&constant(&json["packages"][0], name)["value"], 1.0, 1e-12);
        }
    }
}
