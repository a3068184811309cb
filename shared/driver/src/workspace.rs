//! The configuration and the inputs of a Cargo workspace.

use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, Package};
use unitcheck_config::{
    Config, ConfigFile, Error, FILE_NAME, Inputs, Kind, Project, Search, did_you_mean,
};
use unitcheck_files::Files;
use unitcheck_report::output::CargoPackage;
use unitcheck_report::{Diagnostic, Report, Rule, Span};

use crate::cargo::{Cargo, has_key};
use crate::{Environment, Request};

pub(crate) struct Workspace<'a> {
    request: &'a Request,
    files: &'a Files,
    /// At the manifest that the user named, or stands in.
    cargo: Cargo<'a>,
    root: PathBuf,
    /// Of the members only, outer folders first.
    metadata: Metadata,
}

/// The part of a workspace to check.
struct Chosen<'a> {
    members: Vec<&'a Package>,
    /// With the files that belong to no member.
    is_whole: bool,
}

impl<'a> Workspace<'a> {
    pub fn load(
        manifest: &'a Path,
        request: &'a Request,
        environment: &'a Environment,
    ) -> Result<Self, Error> {
        let cargo = Cargo {
            environment,
            manifest,
            flags: &request.cargo_flags,
        };
        let mut metadata = cargo.members()?;
        metadata.packages.sort_by_key(folder);
        Ok(Self {
            request,
            files: &environment.files,
            cargo,
            root: metadata.workspace_root.clone().into(),
            metadata,
        })
    }

    pub fn project(&self) -> Result<Project, Error> {
        let (request, kinds) = (self.request, self.request.subject.kinds());
        let chosen = self.choose()?;
        let mut inputs = Inputs::default();
        let mut config = self.config(&mut inputs.report)?;
        config.prepend_libraries(&request.libraries)?;
        let mut unchosen = Vec::new();
        for root in self.folders() {
            let is_chosen = |path: &Path| chosen.contains(self.owner(path));
            if root != self.root && !is_chosen(&root) {
                let found = self.inputs(&root, &[Kind::Modelica], &config)?;
                unchosen.extend(found.modelica);
                continue;
            }
            let mut found = self.inputs(&root, kinds, &config)?;
            if root == self.root {
                unchosen.extend(found.modelica.extract_if(.., |path| !is_chosen(path)));
                found.fmus.retain(|path| is_chosen(path));
                found.systems.retain(|path| is_chosen(path));
            }
            inputs.merge(found);
        }
        if kinds.contains(&Kind::Fmu) {
            self.add_built_fmus(&mut inputs, &chosen, &config);
        }
        // What is not checked may still be used.
        config.libraries.extend(unchosen);
        let is_all = chosen.is_whole && chosen.members.len() == self.metadata.packages.len();
        let members = chosen.members.iter().map(|member| folder(member));
        let covered = members.filter(|folder| *folder != self.root);
        Ok(Project {
            packages: self.cargo_packages(),
            covered: covered.chain(is_all.then(|| self.root.clone())).collect(),
            ..Project::new(config, inputs, kinds)
        })
    }

    /// The Modelica source that members share; none if there is one member.
    pub fn modelica(&self, config: &Config) -> Vec<PathBuf> {
        if self.metadata.packages.len() < 2 {
            return Vec::new();
        }
        let folders = self.folders().into_iter();
        let found = folders.flat_map(|root| self.inputs(&root, &[Kind::Modelica], config));
        found.flat_map(|found| found.modelica).collect()
    }

    /// The tables of the workspace, its members and its dependencies.
    pub fn config(&self, report: &mut Report) -> Result<Config, Error> {
        let mut files = Vec::new();
        match &self.request.config {
            Some(path) => files = ConfigFile::read_for(self.files, path, &self.root)?,
            None => {
                for folder in self.folders() {
                    files.extend(self.tables(&folder)?);
                }
            }
        }
        let manifests = self.dependencies().unwrap_or_else(|warning| {
            report.push(*warning);
            Vec::new()
        });
        let mut dependencies = Vec::new();
        for manifest in manifests {
            let tables = ConfigFile::read(self.files, &manifest)?.into_iter();
            dependencies.extend(tables.filter(ConfigFile::is_package));
        }
        Config::new(self.files, files, &dependencies)
    }

    fn tables(&self, folder: &Path) -> Result<Vec<ConfigFile>, Error> {
        let mut tables =
            ConfigFile::read(self.files, &self.files.shorten(&folder.join("Cargo.toml")))?;
        let standalone = self.files.shorten(&folder.join(FILE_NAME));
        if self.files.is_file(&standalone) {
            let files = ConfigFile::read(self.files, &standalone)?.into_iter();
            tables.extend(files.map(|file| file.of_package(folder != self.root)));
        }
        Ok(tables)
    }

    /// The manifests of the dependencies that have a table for this tool.
    fn dependencies(&self) -> Result<Vec<PathBuf>, Error> {
        let members = &self.metadata.packages;
        let is_member = |path: &Path| members.iter().any(|member| folder(member) == path);
        let mut declared = members.iter().flat_map(|member| &member.dependencies);
        if declared.all(|d| d.path.as_ref().is_some_and(|p| is_member(p.as_std_path()))) {
            return Ok(Vec::new());
        }
        let packages = self.cargo.dependencies()?.packages;
        let declaring = packages.into_iter().filter(|package| {
            package.metadata.get("modelica").is_some() && !is_member(&folder(package))
        });
        Ok(declaring.map(|p| p.manifest_path.into()).collect())
    }

    /// The root, then each member's folder.
    fn folders(&self) -> Vec<PathBuf> {
        let members = self.metadata.packages.iter().map(folder);
        let members = members.filter(|folder| *folder != self.root);
        std::iter::once(self.root.clone()).chain(members).collect()
    }

    fn owner(&self, path: &Path) -> Option<&Package> {
        let path = self.files.absolute(path);
        let mut members = self.metadata.packages.iter();
        members.rfind(|member| path.starts_with(folder(member)))
    }

    /// What the folder of a member, or the root, lists or holds outside other members.
    fn inputs(&self, root: &Path, kinds: &[Kind], config: &Config) -> Result<Inputs, Error> {
        // Once the workspace lists a kind, members are not searched for it.
        let is_open = |&kind: &Kind| config.lists(root, kind) || !config.lists(&self.root, kind);
        let kinds: Vec<Kind> = kinds.iter().copied().filter(is_open).collect();
        let mut skip = self.folders();
        skip.push(self.metadata.target_directory.clone().into());
        let search = Search {
            skip: &skip,
            ..Search::tracked(&kinds)
        };
        let mut inputs = Inputs::default();
        if !config.is_excluded(root, true) {
            inputs.add_configured(root, search, config)?;
        }
        Ok(inputs)
    }

    /// cargo-fmi writes `target/fmu/NAME.fmu`, named after the library target.
    fn add_built_fmus(&self, inputs: &mut Inputs, chosen: &Chosen<'_>, config: &Config) {
        let built = self.metadata.target_directory.join("fmu");
        inputs
            .searched
            .push(self.files.shorten(built.as_std_path()));
        let builder = |fmu: &Path| {
            let name = fmu.file_stem()?.to_str()?;
            self.metadata.packages.iter().find(|member| {
                let mut targets = member.targets.iter();
                targets.any(|target| target.is_cdylib() && target.name.replace('-', "_") == name)
            })
        };
        for child in self.files.list(built.as_std_path()) {
            let path = self.files.shorten(&built.as_std_path().join(child.name));
            if self.files.is_file(&path)
                && Kind::of_file(&self.files.place(&path)) == Some(Kind::Fmu)
                && chosen.contains(builder(&path))
                && !config.is_excluded(&path, false)
            {
                inputs.fmus.push(path);
            }
        }
    }

    fn choose(&self) -> Result<Chosen<'_>, Error> {
        let members = &self.metadata.packages;
        let (request, real) = (self.request, |path: &Path| Some(self.files.real(path)));
        let here = self
            .files
            .absolute(self.cargo.manifest)
            .parent()
            .and_then(real);
        let is_whole = request.workspace || request.packages.is_empty() && here == real(&self.root);
        let mut chosen = self.named(&request.packages)?;
        if is_whole {
            chosen = members.iter().collect();
            let manifest = self.root.join("Cargo.toml");
            if !(request.workspace || request.beyond_default_members)
                && has_key(self.files, &manifest, &["workspace", "default-members"])
            {
                chosen
                    .retain(|member| self.metadata.workspace_default_members.contains(&member.id));
            }
        } else if chosen.is_empty() {
            chosen.extend(members.iter().find(|member| real(&folder(member)) == here));
        }
        let excluded = self.named(&request.excluded_packages)?;
        chosen.retain(|member| !excluded.iter().any(|other| other.id == member.id));
        Ok(Chosen {
            members: chosen,
            is_whole,
        })
    }

    /// The members that these names, `name@version` or globs stand for.
    fn named(&self, specs: &[String]) -> Result<Vec<&Package>, Error> {
        let members = &self.metadata.packages;
        let mut named = Vec::new();
        for spec in specs {
            let glob = globset::Glob::new(spec).map(|glob| glob.compile_matcher());
            let before = named.len();
            named.extend(members.iter().filter(|member| {
                *spec == format!("{}@{}", member.name, member.version)
                    || glob
                        .as_ref()
                        .is_ok_and(|g| g.is_match(member.name.as_str()))
            }));
            if named.len() == before {
                let span = Span::file(self.files.shorten(&self.root.join("Cargo.toml")), None);
                let message = format!("the workspace has no package `{spec}`");
                let mut fault = Diagnostic::new(Rule::InvalidConfiguration, span, message);
                let meant = did_you_mean(spec, members.iter().map(|member| member.name.as_str()));
                fault.help = meant.map(|meant| format!("did you mean `{meant}`?"));
                return Err(fault.into());
            }
        }
        Ok(named)
    }

    pub fn cargo_packages(&self) -> Vec<CargoPackage> {
        let members = self.metadata.packages.iter();
        let packages = members.map(|member| CargoPackage {
            id: member.id.repr.clone(),
            manifest_path: member.manifest_path.clone().into(),
            target: serde_json::to_value(member.targets.first()).unwrap_or_default(),
        });
        packages.collect()
    }
}

impl Chosen<'_> {
    fn contains(&self, owner: Option<&Package>) -> bool {
        owner.map_or(self.is_whole, |owner| {
            self.members.iter().any(|member| member.id == owner.id)
        })
    }
}

fn folder(package: &Package) -> PathBuf {
    let mut folder = PathBuf::from(&package.manifest_path);
    folder.pop();
    folder
}
