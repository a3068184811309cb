//! Small FMUs, and the command run on them. The tests of `ssp-check` use this too.

use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

pub const DESCRIPTION: &str = "modelDescription.xml";
pub const PROGRAM: &str = env!(concat!("CARGO_BIN_EXE_", env!("CARGO_PKG_NAME")));

/// A scratch folder that the command runs in.
pub struct Folder(TempDir);

/// The exit status and the JSON report.
pub struct Checked(pub i32, pub Value);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(TempDir::with_prefix("fmus").unwrap());
        for (name, bytes) in files {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        folder
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.join(name)).unwrap()
    }

    pub fn output(&self, arguments: &[&str]) -> Output {
        Command::new(PROGRAM)
            .args(arguments)
            .current_dir(&self.0)
            .output()
            .unwrap()
    }

    pub fn human(&self, arguments: &[&str]) -> String {
        String::from_utf8(self.output(arguments).stdout).unwrap()
    }

    pub fn check(&self, arguments: &[&str]) -> Checked {
        self.output(&[arguments, &["--format", "json"]].concat())
            .into()
    }
}

impl From<Output> for Checked {
    fn from(output: Output) -> Self {
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        Self(
            output.status.code().unwrap(),
            serde_json::from_slice(&output.stdout).unwrap(),
        )
    }
}

impl Checked {
    /// One row for each finding, with the values of these space-separated keys.
    pub fn rows(&self, keys: &str) -> Vec<String> {
        let row = |finding: &Value| {
            let cells = keys.split(' ').map(|key| match &finding[key] {
                Value::String(text) => text.clone(),
                other => other.to_string(),
            });
            cells.collect::<Vec<_>>().join(" ")
        };
        self.1["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(row)
            .collect()
    }

    #[track_caller]
    pub fn assert_says(&self, status: i32, words: &str) {
        let rows = self.rows("code message");
        assert!(
            rows.iter().any(|row| row.contains(words)),
            "no `{words}` in {rows:#?}"
        );
        assert_eq!(self.0, status, "{rows:#?}");
    }

    pub fn change_count(&self) -> usize {
        self.1["fix"]["changes"].as_array().unwrap().len()
    }
}

pub fn check_one(name: &str, bytes: impl AsRef<[u8]>) -> Checked {
    Folder::with(&[(name, bytes.as_ref())]).check(&[name])
}

/// Runs the command with little memory and processor time.
#[cfg(target_os = "linux")]
pub fn check_path_capped(folder: &Folder, name: &str) -> Checked {
    // The main thread gets the stack that it has on Windows.
    let script =
        r#"ulimit -s 1024 && ulimit -d 150000 && ulimit -t 20 && exec "$0" "$1" --format json"#;
    let mut shell = Command::new("sh");
    shell
        .args(["-c", script, PROGRAM, name])
        .env("RAYON_NUM_THREADS", "2");
    shell.current_dir(folder.join(".")).output().unwrap().into()
}

pub fn here() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(concat!("../tests/", env!("CARGO_PKG_NAME")))
}

pub fn case(name: &str) -> String {
    fs::read_to_string(here().join("cases").join(name)).unwrap()
}

pub fn case_names() -> Vec<String> {
    let entries = here().join("cases").read_dir().unwrap();
    entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

/// An FMI 3 description. Without units, it has no `UnitDefinitions`.
pub fn fmi3(units: &str, variables: &str) -> String {
    let list = match units {
        "" => String::new(),
        _ => format!("\n  <UnitDefinitions>\n    {units}\n  </UnitDefinitions>"),
    };
    format!(
        r#"<fmiModelDescription fmiVersion="3.0" modelName="M" instantiationToken="1">
  <CoSimulation modelIdentifier="M"/>{list}
  <ModelVariables>
    {variables}
  </ModelVariables>
</fmiModelDescription>
"#
    )
}

pub fn zip_with(options: SimpleFileOptions, entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer.start_file(name, options).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    zip_with(SimpleFileOptions::default(), entries)
}

pub fn unzip(archive: &[u8], name: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    archive
        .by_name(name)
        .unwrap()
        .read_to_end(&mut bytes)
        .unwrap();
    bytes
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

pub fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}
