//! The flags that say what to read, as Cargo's own commands have them.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use unitcheck_cli::{Setup, expand_wildcards};
use unitcheck_driver::{Environment, Request, Session, Subject};

#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Selection {
    /// Files or folders [default: the Cargo workspace, or else the current folder]
    #[arg(
        value_name = "PATH",
        value_hint = ValueHint::AnyPath,
        conflicts_with_all = ["package", "workspace", "exclude"],
    )]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub setup: Setup,

    /// Only this package (repeatable)
    #[arg(long, short, value_name = "SPEC", help_heading = "Cargo")]
    package: Vec<String>,

    /// Every package, even from inside one
    #[arg(long, help_heading = "Cargo")]
    workspace: bool,

    /// Leave out this package (repeatable)
    #[arg(long, value_name = "SPEC", help_heading = "Cargo")]
    exclude: Vec<String>,

    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH", help_heading = "Cargo")]
    pub manifest_path: Option<PathBuf>,

    /// Leave Cargo.lock as it is
    #[arg(long, help_heading = "Cargo")]
    locked: bool,

    /// Resolve dependencies without the network
    #[arg(long, help_heading = "Cargo")]
    offline: bool,

    /// Both --locked and --offline
    #[arg(long, help_heading = "Cargo")]
    frozen: bool,
}

impl Selection {
    pub fn session(&self, subject: Subject) -> Session {
        let flags = [
            ("--locked", self.locked),
            ("--offline", self.offline),
            ("--frozen", self.frozen),
        ];
        let flags = flags.into_iter().filter(|(_, is_given)| *is_given);
        let environment = Environment::of_process();
        let request = Request {
            subject,
            paths: expand_wildcards(&environment.files, &self.paths),
            manifest_path: self.manifest_path.clone(),
            packages: self.package.clone(),
            workspace: self.workspace,
            excluded_packages: self.exclude.clone(),
            cargo_flags: flags.map(|(flag, _)| flag.to_owned()).collect(),
            config: self.setup.config.clone(),
            libraries: self.setup.libraries.clone(),
            ..Request::default()
        };
        Session::new(request, environment)
    }
}
