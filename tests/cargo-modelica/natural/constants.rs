//! `cargo modelica constants`.

use serde_json::{Value, json};

use super::{LAB, lab};
use crate::support::{Run, Sandbox};

fn package(sandbox: &Sandbox, arguments: &str) -> Value {
    let run = sandbox.run(&format!("constants --format json {arguments}"));
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.json()["packages"][0].clone()
}

pub fn constant<'v>(package: &'v Value, name: &str) -> &'v Value {
    let mut constants = package["constants"].as_array().unwrap().iter();
    constants.find(|constant| constant["name"] == name).unwrap()
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let error = found.as_f64().unwrap() / expected - 1.0;
    assert!(error.abs() < tolerance, "{found} is not {expected}");
}

fn convert(sandbox: &Sandbox, arguments: &str, value: &str) -> Run {
    let mut command = sandbox.command(&format!("constants {arguments}"));
    Run::of(command.args(["--value", value]))
}

#[test]
fn the_declared_record_is_the_default() {
    let package = package(&lab(), "");
    assert_eq!(package["bases"], "Lab.U.Sets.Metric");
    assert_eq!(package["choices"].as_array().unwrap().len(), 4);
    let metre = json!({"name": "m", "dimension": "L", "exponents": {"L": "1"}, "value": 1.0});
    assert_eq!(*constant(&package, "m"), metre);
    assert_near(&constant(&package, "q")["value"], 1.602_176_565e-19, 1e-8);
}

/// Its Josephson constant is written in terms of units that follow from its other constants.
#[test]
fn the_papers_record_gives_its_metre_and_ampere() {
    let package = package(&lab(), "--bases Am");
    assert_near(&constant(&package, "m")["value"], 0.346_803, 1e-6);
    assert_near(&constant(&package, "A")["value"], 0.000_010_364_3, 1e-5);
    for name in ["kg", "s", "K", "mol"] {
        assert_near(&constant(&package, name)["value"], 1.0, 1e-12);
    }
}

/// The paper prints 3.2894 here.
#[test]
fn a_number_is_the_same_under_every_record() {
    let sandbox = lab();
    for bases in ["Ones", "Metric", "Sets.Am", "Lab.U.Sets.Atomic"] {
        let package = package(&sandbox, &format!("--bases {bases}"));
        assert_near(&constant(&package, "in_feet")["value"], 3.280_839_895, 1e-9);
    }
}

#[test]
fn a_record_may_stand_outside_the_library() {
    let sandbox = lab();
    sandbox.write(
        "Mine.mo",
        "record Mine extends Lab.U.Sets.Metric(c=299792.458); end Mine;",
    );
    assert_near(
        &constant(&package(&sandbox, "--bases Mine"), "s")["value"],
        1000.0,
        1e-12,
    );
}

#[test]
fn values_are_converted_by_their_dimension() {
    let sandbox = lab();
    let run = convert(&sandbox, "--to Ones --format json", "-299792458 L/T");
    let package = &run.json()["packages"][0];
    assert_near(&package["values"][0]["converted"], -1.0, 1e-12);
    assert_near(&constant(package, "m")["factor"], 10_973_731.568_539, 1e-12);

    // No constant is a force.
    let run = convert(&sandbox, "--bases Am --to Atomic --format json", "2 L.M/T2");
    let package = &run.json()["packages"][0];
    let factor = |name| constant(package, name)["factor"].as_f64().unwrap();
    assert_near(
        &package["values"][0]["converted"],
        2.0 * factor("J") / factor("m"),
        1e-12,
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn the_answer_is_a_table() {
    let sandbox = lab();
    let listing = sandbox.run("constants").stdout;
    assert!(
        listing.starts_with("Lab.U\n  constant  dimension     Metric\n"),
        "{listing}"
    );
    assert!(listing.contains("\n  ft        L             0.3048\n"));
    assert!(listing.ends_with("records of base constants: Ones, Metric, Am, Atomic\n"));
    assert_eq!(
        convert(&sandbox, "--to Ones", "2 L").stdout,
        "Lab.U\n  dimension  Metric  Ones             factor\n  L          2       21947463.137078  10973731.568539\n"
    );
}

#[test]
fn a_constant_that_changes_on_its_own_is_named() {
    let sandbox = lab();
    sandbox.write(
        "Lab.mo",
        LAB.replace("  end U;", "constant Q.Length free = 1; end U;"),
    );
    let run = convert(&sandbox, "--to Ones", "2 L");
    assert!(run.stderr.starts_with("warning: `free` is in `L` too"));
}

#[test]
fn a_circular_record_gives_no_values() {
    let sandbox = lab();
    sandbox.write(
        "Loop.mo",
        "record Loop = Lab.U.Sets.Metric(c=Lab.U.m/Lab.U.s);",
    );
    let package = package(&sandbox, "--bases Loop");
    assert_eq!(constant(&package, "s")["value"], Value::Null);
    assert_eq!(constant(&package, "m")["value"], 1.0);
    let warnings = sandbox.run("constants --bases Loop").stderr;
    assert!(warnings.contains("`s` cannot be evaluated under `Loop`"));
}

#[test]
fn a_bad_request_is_refused_with_its_cause() {
    let sandbox = lab();
    let refused = |run: Run, cause: &str| {
        assert_eq!((run.status, run.stdout.as_str()), (2, ""));
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    };
    refused(
        sandbox.run("constants --bases Planck"),
        "offers Ones, Metric, Am, Atomic",
    );
    refused(
        sandbox.run("constants --to Lab.Q"),
        "`Lab.Q` is no record of base constants",
    );
    refused(convert(&sandbox, "", "1 L"), "--to");
    refused(
        convert(&sandbox, "--to Am", "L"),
        "not a number, a space and a dimension",
    );
    refused(convert(&sandbox, "--to Am", "1 m"), "`m` is not a base");
    refused(convert(&sandbox, "--to Am", "1 L//T"), "is not a dimension");
    refused(
        convert(&sandbox, "--to Ones", "1e308 L"),
        "beyond the range",
    );
    sandbox.write("Lab.mo", LAB.replace("kilo = 1000", "kilo = = 1000"));
    refused(sandbox.run("constants"), "syntax-error");
    refused(
        sandbox.run("constants Plant.mo --config none.toml"),
        "none.toml",
    );
    sandbox.write("Lab.mo", "package Lab end Lab;");
    refused(sandbox.run("constants"), "there is no package `Lab.U`");
    sandbox.write("unitcheck.toml", "");
    refused(sandbox.run("constants"), "`[[unit-systems]]`");
}
