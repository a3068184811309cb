//! Check units in Modelica source, FMUs and SSP systems.
//!
//! This is `cargo modelica check` as a library, with the same configuration and findings.
//! In a test:
//!
//! ```no_run
//! let report = unitcheck::Check::package(env!("CARGO_MANIFEST_DIR")).run();
//! assert!(report.is_ok(), "{report}");
//! ```
//!
//! `examples/build_script.rs` does the same from a `build.rs`.

#![warn(missing_docs)]

mod report;

use std::path::{Path, PathBuf};

use unitcheck_driver::{Environment, Request, Session};

pub use report::{Finding, Report, Severity, Triage, Verdict};

/// What to check. Build one, then [`run`](Check::run) it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Check {
    request: Request,
}

impl Check {
    /// The Cargo package in `folder`; at the root of a workspace, the whole workspace.
    ///
    /// Cargo is asked for the members and dependencies, and stays offline.
    pub fn package(folder: impl AsRef<Path>) -> Self {
        Self::new(Request {
            manifest_path: Some(folder.as_ref().join("Cargo.toml")),
            beyond_default_members: true,
            ..Request::default()
        })
    }

    /// One file, or all that a folder holds. No `Cargo.toml` is needed.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self::new(Request {
            paths: vec![path.into()],
            ..Request::default()
        })
    }

    fn new(mut request: Request) -> Self {
        request.cargo_flags.push("--offline".to_owned());
        Self { request }
    }

    /// Adds a folder of Modelica libraries, as `--lib` does.
    pub fn library(mut self, folder: impl Into<PathBuf>) -> Self {
        self.request.libraries.push(folder.into());
        self
    }

    /// Reads this configuration file and no other, as `--config` does.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Self {
        self.request.config = Some(file.into());
        self
    }

    /// Checks. An unreadable input or a faulty configuration is an error in the report.
    pub fn run(&self) -> Report {
        let session = Session::new(self.request.clone(), Environment::of_process());
        let project = session.project();
        let inputs = project.iter().flat_map(|project| project.read()).collect();
        Report::new(session.report(project), inputs)
    }
}
