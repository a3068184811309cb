//! `cargo modelica unit`.

use serde_json::json;

use crate::support::{Run, Sandbox};

fn unit(arguments: &[&str]) -> Run {
    Run::of(Sandbox::new().command("unit").args(arguments))
}

#[test]
fn explains_a_unit() {
    let run = unit(&["kN.m"]);
    let expected = "kN.m\n  base units   kg.m2/s2\n  factor       1000\n  shown as     kJ\n";
    assert_eq!((run.status, run.stdout.as_str()), (0, expected));
}

#[test]
fn says_how_modelica_spells_free_text() {
    assert!(unit(&["m/s/s"]).stdout.contains("in Modelica  m/s2\n"));
    assert!(unit(&["g"]).stdout.contains("may also mean 9.80665 m/s2\n"));
}

#[test]
fn converts_values() {
    for (from, to, line) in [
        ("m/s", "km/h", "1 m/s = 3.6 km/h"),
        ("20 degC", "°F", "20 degC = 68 °F"),
        ("-40 C", "F", "-40 C = -40 F"),
        ("Hz", "rad/s", "1 Hz = 6.28318530717959 rad/s"),
        ("1/s", "rad/s", "1 1/s = 1 rad/s"),
        ("50 Hz", "rpm", "50 Hz = 3000 rpm"),
        ("1/min", "rpm", "1 1/min = 1 rpm"),
    ] {
        let run = unit(&[from, "--to", to]);
        assert_eq!((run.status, run.stdout.lines().next()), (0, Some(line)));
    }
}

#[test]
fn answers_in_json() {
    let json = unit(&["2 km/s(1/2)", "--to", "m.s-(1/2)", "--format", "json"]).json();
    assert_eq!(json["unit"]["exponents"], json!({"m": "1", "s": "-1/2"}));
    assert_eq!(json["to"]["shown"], "m/s(1/2)");
    assert_eq!(
        json["conversion"],
        json!({"factor": 1000.0, "offset": 0.0, "value": 2000.0})
    );
}

#[test]
fn different_dimensions_are_an_error_with_help() {
    let run = unit(&["N", "--to", "W", "--format", "json"]);
    assert_eq!((run.status, &run.json()["conversion"]), (1, &json!(null)));
    assert!(
        run.stderr.contains("help: multiply by a quantity in m/s"),
        "{}",
        run.stderr
    );
}

#[test]
fn what_is_no_unit_is_bad_usage() {
    for (text, cause) in [
        ("m/(s", "character 5, expected `)`"),
        ("m99999", "limit of 10000"),
        ("km400", "range"),
    ] {
        let run = unit(&[text]);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""));
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn knows_the_configured_units() {
    assert!(unit(&["EUR"]).stderr.contains("nothing defines `EUR`"));
    let sandbox = Sandbox::new();
    sandbox.write(
        "unitcheck.toml",
        "[units]\nEUR = {}\nct = { exp = \"EUR\", scale = 0.01 }\n",
    );
    let run = sandbox.run("unit ct/kWh --to EUR/MWh");
    assert_eq!(
        (run.stdout.lines().next(), run.stderr.as_str()),
        (Some("1 ct/kWh = 10 EUR/MWh"), "")
    );
}
