//! From what the user asked for to a [`Project`].

use std::path::{Path, PathBuf};

use unitcheck_config::{Config, Error, FILE_NAME, Inputs, Kind, Project, Search};
use unitcheck_files::Files;

use crate::workspace::Workspace;
use crate::{Environment, cargo};

/// What to check. With nothing set, it is the workspace or folder that is the current one.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub subject: Subject,
    pub paths: Vec<PathBuf>,
    pub manifest_path: Option<PathBuf>,
    pub packages: Vec<String>,
    /// Every member, even from inside one.
    pub workspace: bool,
    /// At the root of a workspace, every member even if it names `default-members`.
    pub beyond_default_members: bool,
    pub excluded_packages: Vec<String>,
    /// Flags for `cargo metadata`, such as `--offline`.
    pub cargo_flags: Vec<String>,
    pub config: Option<PathBuf>,
    pub libraries: Vec<PathBuf>,
    /// Modelica source that is not checked, but that the FMUs come from.
    pub source: Option<PathBuf>,
    /// The class in `source` that the FMUs come from, whatever their `modelName`.
    pub class: Option<String>,
}

/// The inputs that count. A search for FMUs or systems alone knows neither Cargo nor Git.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subject {
    #[default]
    Everything,
    Modelica,
    Fmus,
    Systems,
}

impl Subject {
    pub(crate) fn kinds(self) -> &'static [Kind] {
        match self {
            Self::Everything => Kind::ALL,
            Self::Modelica => &[Kind::Modelica],
            Self::Fmus => &[Kind::Fmu],
            Self::Systems => &[Kind::System],
        }
    }
}

impl Request {
    /// Whether it asks for all that the project has.
    pub(crate) fn is_whole(&self) -> bool {
        self.subject == Subject::Everything
            && self.paths.is_empty()
            && self.packages.is_empty()
            && self.excluded_packages.is_empty()
    }

    pub(crate) fn project(&self, environment: &Environment) -> Result<Project, Error> {
        let (files, kinds) = (&environment.files, self.subject.kinds());
        if matches!(self.subject, Subject::Fmus | Subject::Systems) {
            return self.project_without_cargo(files, Search::of(kinds));
        } else if !self.paths.is_empty() {
            return self.project_of_paths(environment);
        }
        match self.manifest_path.clone().or_else(|| self.manifest(files)) {
            Some(manifest) => Workspace::load(&manifest, self, environment)?.project(),
            None => self.project_without_cargo(files, Search::tracked(kinds)),
        }
    }

    /// The nearest manifest, unless a standalone configuration is nearer.
    fn manifest(&self, files: &Files) -> Option<PathBuf> {
        let names_packages = self.workspace || !self.packages.is_empty();
        for folder in files.current().ancestors() {
            if files.is_file(&folder.join("Cargo.toml")) {
                return Some(folder.join("Cargo.toml"));
            } else if files.is_file(&folder.join(FILE_NAME)) && !names_packages {
                break;
            }
        }
        (!self.packages.is_empty()).then(|| PathBuf::from("Cargo.toml"))
    }

    fn project_without_cargo(&self, files: &Files, search: Search<'_>) -> Result<Project, Error> {
        let mut config = Config::load(files, self.config.as_deref(), &self.paths)?;
        config.prepend_libraries(&self.libraries)?;
        let mut inputs = Inputs::default();
        let mut covered = Vec::new();
        if self.paths.is_empty() {
            let root = config.root().unwrap_or(files.current());
            inputs.add_configured(root, search, &config)?;
            covered.push(root.to_owned());
        }
        for path in &self.paths {
            inputs.add(path, search, &config);
        }
        Ok(Project {
            covered,
            ..Project::new(config, inputs, search.kinds)
        })
    }

    /// Cargo's settings count only if a manifest is named, or has a table for this tool.
    fn project_of_paths(&self, environment: &Environment) -> Result<Project, Error> {
        let (files, kinds) = (&environment.files, self.subject.kinds());
        let mut config = Config::load(files, self.config.as_deref(), &self.paths)?;
        let mut inputs = Inputs::default();
        let configured = config.paths().find(|path| path.ends_with("Cargo.toml"));
        let configured = (self.manifest_path.clone()).or(configured.map(PathBuf::from));
        let manifest = configured.clone().or_else(|| self.package_manifest(files));
        let workspace = (manifest.as_ref()).map(|path| Workspace::load(path, self, environment));
        let mut packages = Vec::new();
        match &workspace {
            Some(Ok(workspace)) if configured.is_some() => {
                config = workspace.config(&mut inputs.report)?;
                packages = workspace.cargo_packages();
            }
            Some(Err(fault)) if self.manifest_path.is_some() => return Err(fault.clone()),
            Some(Err(fault)) if configured.is_some() => {
                inputs.report.push(cargo::left_out((**fault).clone()));
            }
            _ => {}
        }
        config.prepend_libraries(&self.libraries)?;
        for path in &self.paths {
            inputs.add(path, Search::tracked(kinds), &config);
        }
        if let Some(Ok(workspace)) = workspace.filter(|_| !inputs.modelica.is_empty()) {
            config.installed = workspace.modelica(&config);
        }
        config.use_sources_as_libraries()?;
        Ok(Project {
            packages,
            covered: self.paths.iter().map(|path| files.absolute(path)).collect(),
            ..Project::new(config, inputs, kinds)
        })
    }

    /// The manifest of the Cargo package that holds all paths, unless a configuration is nearer.
    fn package_manifest(&self, files: &Files) -> Option<PathBuf> {
        let common = files.common_folder(&self.paths);
        let holds = |folder: &Path, name| files.is_file(&folder.join(name));
        let mut above = common.ancestors();
        let folder =
            above.find(|folder| holds(folder, "Cargo.toml") || holds(folder, FILE_NAME))?;
        let manifest = folder.join("Cargo.toml");
        cargo::has_key(files, &manifest, &["package"]).then_some(manifest)
    }
}
