//! From what the user asked for to a [`Project`].

use std::path::{Path, PathBuf};

use unitcheck_config::{Config, Error, FILE_NAME, Inputs, Kind, Project, Search};
use unitcheck_report::paths;

use crate::cargo;
use crate::workspace::Workspace;

/// What to check. With nothing set, it is the workspace or folder that the process runs in.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub paths: Vec<PathBuf>,
    pub manifest_path: Option<PathBuf>,
    pub packages: Vec<String>,
    /// Every member, even from inside one.
    pub workspace: bool,
    pub excluded_packages: Vec<String>,
    /// Flags for `cargo metadata`, such as `--offline`.
    pub cargo_flags: Vec<String>,
    pub config: Option<PathBuf>,
    pub libraries: Vec<PathBuf>,
}

impl Request {
    /// Reads the configuration and finds the inputs of these kinds.
    pub fn project(&self, kinds: &[Kind]) -> Result<Project, Error> {
        if !self.paths.is_empty() {
            return self.project_of_paths(kinds);
        }
        match self.manifest_path.clone().or_else(|| self.manifest()) {
            Some(manifest) => Workspace::load(&manifest, self)?.project(self, kinds),
            None => self.project_without_cargo(kinds),
        }
    }

    /// The nearest manifest, unless a standalone configuration is nearer.
    fn manifest(&self) -> Option<PathBuf> {
        let names_packages = self.workspace || !self.packages.is_empty();
        for folder in paths::absolute(Path::new(".")).ancestors() {
            if folder.join("Cargo.toml").is_file() {
                return Some(folder.join("Cargo.toml"));
            } else if folder.join(FILE_NAME).is_file() && !names_packages {
                break;
            }
        }
        (!self.packages.is_empty()).then(|| PathBuf::from("Cargo.toml"))
    }

    fn project_without_cargo(&self, kinds: &[Kind]) -> Result<Project, Error> {
        let mut config = Config::load(self.config.as_deref(), &[])?;
        config.prepend_libraries(&self.libraries)?;
        let root = paths::absolute(config.root().unwrap_or(Path::new(".")));
        let mut inputs = Inputs::default();
        inputs.add_configured(&root, Search::tracked(kinds), &config)?;
        Ok(Project::new(config, inputs, kinds))
    }

    /// Cargo is asked only if a manifest is named, or has a table for this tool.
    fn project_of_paths(&self, kinds: &[Kind]) -> Result<Project, Error> {
        let mut config = Config::load(self.config.as_deref(), &self.paths)?;
        let mut inputs = Inputs::default();
        let configured = config.paths().find(|path| path.ends_with("Cargo.toml"));
        let manifest = self.manifest_path.as_deref().or(configured);
        let mut packages = Vec::new();
        match manifest.map(|manifest| Workspace::load(manifest, self)) {
            Some(Ok(workspace)) => {
                config = workspace.config(self, &mut inputs.report)?;
                packages = workspace.cargo_packages();
            }
            Some(Err(fault)) if self.manifest_path.is_some() => return Err(fault),
            Some(Err(fault)) => inputs.report.push(cargo::left_out(*fault)),
            None => {}
        }
        config.prepend_libraries(&self.libraries)?;
        for path in &self.paths {
            inputs.add(path, Search::tracked(kinds), &config);
        }
        config.use_sources_as_libraries()?;
        Ok(Project {
            packages,
            ..Project::new(config, inputs, kinds)
        })
    }
}
