//! `--probe` on a real binary, built here from `tank_binary.rs`.

use std::env::consts::{ARCH, DLL_SUFFIX, OS};
use std::process::Command;
use std::sync::LazyLock;

use crate::support::*;

static BINARY: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let folder = Folder::with(&[]);
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args([
        "--edition=2024",
        "--crate-type=cdylib",
        "-Cstrip=symbols",
        "-Dwarnings",
        "-o",
    ]);
    rustc
        .arg(folder.join("tank"))
        .arg(here().join("tank_binary.rs"));
    assert!(rustc.status().unwrap().success());
    folder.bytes("tank")
});

const UNITS: &str = r#"<UnitDefinitions>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    <Unit name="K"><BaseUnit K="1"/></Unit>
  </UnitDefinitions>"#;

const VARIABLES_2: &str = r#"<ModelVariables>
    <ScalarVariable name="h" valueReference="0" initial="exact"><Real unit="m" start="2"/></ScalarVariable>
    <ScalarVariable name="der(h)" valueReference="1"><Real unit="m/s" derivative="1"/></ScalarVariable>
    <ScalarVariable name="T" valueReference="2" causality="parameter"><Real unit="K" start="293.15"/></ScalarVariable>
  </ModelVariables>
  <ModelStructure><Derivatives><Unknown index="2"/></Derivatives></ModelStructure>"#;

const VARIABLES_3: &str = r#"<ModelVariables>
    <Float64 name="h" valueReference="0" initial="exact" unit="m" start="2"/>
    <Float64 name="der(h)" valueReference="1" unit="m/s" derivative="0"/>
    <Float32 name="T" valueReference="2" causality="parameter" unit="K" start="293.15"><Dimension start="2"/></Float32>
  </ModelVariables>
  <ModelStructure><ContinuousStateDerivative valueReference="1"/></ModelStructure>"#;

/// The token tells the binary which fault to have.
fn tank(version: u8, interface: &str, fault: &str) -> Vec<u8> {
    let os = if OS == "macos" { "darwin" } else { OS };
    let (token, variables, platform) = match version {
        2 => (
            "guid",
            VARIABLES_2,
            format!("{}64", os.replace("windows", "win")),
        ),
        _ => ("instantiationToken", VARIABLES_3, format!("{ARCH}-{os}")),
    };
    let clock = r#"<Clock name="tick" valueReference="9" causality="input"/></ModelVariables>"#;
    let variables = match fault {
        "clocked" => &variables.replace("</ModelVariables>", clock),
        _ => variables,
    };
    let description = format!(
        r#"<fmiModelDescription fmiVersion="{version}.0" modelName="Tank" {token}="{fault}">
  <{interface} modelIdentifier="tank" canHandleVariableCommunicationStepSize="true"/>
  {UNITS}{variables}</fmiModelDescription>"#
    );
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let binary = format!("binaries/{platform}/tank{DLL_SUFFIX}");
    zip_with(
        stored,
        &[(DESCRIPTION, description.as_bytes()), (&binary, &BINARY)],
    )
}

fn each_kind(fault: &str, options: &[&str], expect: impl Fn(Checked)) {
    for version in [2, 3] {
        for interface in ["CoSimulation", "ModelExchange"] {
            println!("FMI {version}, {interface}");
            let folder = Folder::with(&[("tank.fmu", &tank(version, interface, fault))]);
            expect(folder.check(&[&["tank.fmu", "--probe"], options].concat()));
        }
    }
}

#[test]
fn a_right_binary_has_no_finding() {
    each_kind("none", &[], |checked| {
        assert_eq!((checked.0, checked.rows("message")), (0, vec![]))
    });
}

#[test]
fn a_start_value_in_another_unit_is_an_error() {
    each_kind("millimetres", &[], |checked| {
        checked.assert_says(
            1,
            "`h` is declared to start at 2 m, but the binary starts it at 2000",
        );
        assert_eq!(checked.rows("code subject"), ["runtime-mismatch h"]);
    });
    each_kind("celsius", &[], |checked| {
        assert_eq!(checked.rows("severity subject"), ["error T"]);
        assert!(checked.rows("help")[0].contains("from `K` to `degC`"));
    });
}

#[test]
fn another_start_value_is_only_a_warning() {
    each_kind("other-start", &[], |checked| {
        assert_eq!(checked.rows("severity subject"), ["warning h"])
    });
}

#[test]
fn a_derivative_in_another_unit_is_an_error() {
    each_kind("km/h", &[], |checked| {
        checked.assert_says(
            1,
            "`h` changes 0.2778 times as fast as its derivative `der(h)` says",
        );
        assert!(checked.rows("help")[0].contains("from `km/h` to `m/s`"));
    });
}

#[test]
fn a_solver_with_a_coarse_step_of_its_own_is_no_mismatch() {
    let folder = Folder::with(&[("tank.fmu", &tank(3, "CoSimulation", "coarse"))]);
    assert_eq!(
        folder.check(&["tank.fmu", "--probe"]).rows("severity code"),
        ["note unsupported"]
    );
}

#[test]
fn a_crash_is_a_finding() {
    each_kind("crash", &[], |checked| {
        checked.assert_says(1, "runtime-mismatch the binary crashed while stepping")
    });
}

#[test]
fn a_hang_is_a_finding() {
    let options = ["--probe-timeout", "3"];
    each_kind("hang", &options, |checked| {
        checked.assert_says(1, "runtime-mismatch the binary hangs")
    });
}

#[test]
fn nothing_is_run_without_the_flag() {
    assert_eq!(check_one("tank.fmu", tank(2, "CoSimulation", "crash")).0, 0);
}

#[test]
fn what_cannot_be_run_is_a_warning() {
    let description = fmi3("", "");
    let foreign = zip(&[
        (DESCRIPTION, description.as_bytes()),
        ("binaries/z80/M.com", b"x"),
    ]);
    let folder = Folder::with(&[
        ("a.fmu", &foreign),
        ("b.fmu", &tank(3, "CoSimulation", "refuse")),
    ]);
    folder
        .check(&["a.fmu", "--probe"])
        .assert_says(0, "no binary for this platform");
    folder
        .check(&["b.fmu", "--probe"])
        .assert_says(0, "unsupported the binary was not probed");
}

#[test]
fn an_fmu_with_clocks_is_run_in_event_mode() {
    let folder = Folder::with(&[("tank.fmu", &tank(3, "CoSimulation", "clocked"))]);
    assert_eq!(
        folder.check(&["tank.fmu", "--probe"]).rows("message"),
        [""; 0]
    );
}

#[test]
fn folders_beyond_the_limit_are_not_unpacked() {
    let deep = format!("binaries/{}file", "a/".repeat(70));
    let fmu = zip(&[(DESCRIPTION, fmi3("", "").as_bytes()), (&deep, b"")]);
    let checked = Folder::with(&[("a.fmu", &fmu)]).check(&["a.fmu", "--probe"]);
    assert_eq!(checked.rows("code"), ["limit-exceeded"]);
}
