//! A scratch project to run the command in, and small inputs for it.

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Sandbox(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(
            tempfile::Builder::new()
                .prefix("project")
                .tempdir()
                .unwrap(),
        )
    }

    /// A copy of a folder under `tests/`.
    pub fn copy_of(folder: &str) -> Self {
        let (sandbox, folder) = (Self::new(), repository().join("tests").join(folder));
        for entry in ignore::Walk::new(&folder).flatten() {
            if entry.path().is_file() {
                let inside = entry.path().strip_prefix(&folder).unwrap();
                sandbox.write(inside.to_str().unwrap(), fs::read(entry.path()).unwrap());
            }
        }
        sandbox
    }

    pub fn path(&self, inside: &str) -> PathBuf {
        self.0.path().join(inside)
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), contents).unwrap();
        self
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// The command as Cargo starts it, in the sandbox. `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-modelica"));
        command.arg("modelica").args(arguments.split_whitespace());
        for name in [
            "CARGO_TARGET_DIR",
            "MODELICAPATH",
            "NO_COLOR",
            "CLICOLOR_FORCE",
            "CARGO_TERM_COLOR",
        ] {
            command.env_remove(name);
        }
        command.current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// `check` with JSON output.
    pub fn check(&self, arguments: &str) -> Run {
        self.check_in(".", arguments)
    }

    /// `check` of one path, under a cap on memory and processor time where the system has one.
    pub fn check_capped(&self, path: &str) -> Run {
        if cfg!(not(target_os = "linux")) {
            return self.check(path);
        }
        // The main thread gets the stack that it has on Windows.
        let script = r#"ulimit -s 1024 && ulimit -v 3000000 && ulimit -t 60 && exec "$0" check "$1" --format json"#;
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_cargo-modelica"), path]);
        Run::of(
            shell
                .env("RAYON_NUM_THREADS", "2")
                .current_dir(self.0.path()),
        )
    }

    pub fn check_in(&self, folder: &str, arguments: &str) -> Run {
        let mut command = self.command(&format!("check --format json {arguments}"));
        Run::of(command.current_dir(self.path(folder)))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub fn json(&self) -> Value {
        let parsed = serde_json::from_str(&self.stdout);
        parsed.unwrap_or_else(|error| panic!("{error}\n{}{}", self.stdout, self.stderr))
    }

    /// These keys of each finding, joined by spaces.
    pub fn findings(&self, keys: &[&str]) -> Vec<String> {
        let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
        let line = |finding: &Value| {
            let values: Vec<_> = keys.iter().map(|key| text(&finding[key])).collect();
            values.join(" ")
        };
        let json = self.json();
        json["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(line)
            .collect()
    }

    pub fn files(&self) -> Vec<String> {
        self.findings(&["file"])
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A model with one `unit-mismatch`, on line 3.
pub fn faulty_model(name: &str) -> String {
    format!("model {name}\n  Real x(unit=\"m\");\n  Real y(unit=\"s\") = x;\nend {name};\n")
}

/// An FMI 3 model description around `content`, which starts on line 2.
pub fn description(content: &str) -> String {
    format!(
        "<fmiModelDescription fmiVersion=\"3.0\" modelName=\"Example\" instantiationToken=\"1\">\n\
         {content}\n</fmiModelDescription>\n"
    )
}

/// A model description with one `undefined-unit`, on line 2.
pub fn faulty_description(unit: &str) -> String {
    description(&format!(
        r#"<ModelVariables><Float64 name="x" valueReference="1" unit="{unit}"/></ModelVariables>"#
    ))
}

pub fn fmu(description: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    archive.start_file("modelDescription.xml", options).unwrap();
    archive.write_all(description.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

/// A system around `content`, with `m`, `K`, `Pa` and `bar` defined.
pub fn system(content: &str) -> String {
    format!(
        r#"<SystemStructureDescription version="2.0" name="Example">
<System name="root">
{content}
</System>
<Units>
<Unit name="m"><BaseUnit m="1"/></Unit>
<Unit name="K"><BaseUnit K="1"/></Unit>
<Unit name="Pa"><BaseUnit kg="1" m="-1" s="-2"/></Unit>
<Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="1e5"/></Unit>
</Units>
</SystemStructureDescription>
"#
    )
}
