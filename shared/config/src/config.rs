//! The settings of a run, from all tables that hold for it.

use std::path::{Path, PathBuf};

use toml::Spanned;
use unitcheck_files::Files;
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Report, Rule, Severity, Span};
use unitcheck_units::UnitSystem;

use crate::file::invalid;
use crate::listed::Listed;
use crate::schema::Override;
use crate::scope::{PathPatterns, Scope};
use crate::{ConfigFile, Error, FmuUnits, Kind, Levels, Literals, NaturalUnits, units};

/// How one Modelica class is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    /// `false` if the class is switched off, or its file is excluded.
    pub check: bool,
    pub literals: Literals,
    pub homogeneous_arrays: bool,
}

/// The settings of a run. A later table overrides an earlier one.
#[derive(Clone, Debug, Default)]
pub struct Config {
    pub files: Files,
    /// Folders that hold Modelica libraries, or are one, in the order of the search.
    pub libraries: Vec<PathBuf>,
    /// Those of the Cargo workspace around named paths, and of the environment: searched last.
    pub installed: Vec<PathBuf>,
    pub baseline: Option<PathBuf>,
    /// The SI and the units that the configuration defines.
    pub units: UnitSystem,
    pub unit_systems: Vec<NaturalUnits>,
    pub fmu_units: Vec<FmuUnits>,
    /// The levels of the command line, which outrank those of every file.
    pub levels: Levels,
    /// `--homogeneous-arrays`, which outranks every file.
    pub homogeneous_arrays: bool,
    /// Whether faults inside libraries are listed, and not only counted.
    pub list_dependency_faults: bool,
    /// `--stats`, whose counts of inferred units take a walk through every model.
    pub stats: bool,
    pub(crate) tables: Vec<ConfigFile>,
    excludes: Vec<PathPatterns>,
    overrides: Vec<(Scope, Override)>,
}

impl Config {
    /// The configuration in the file `explicit`, or else the one that holds for `inputs`.
    ///
    /// That is searched from the deepest folder that holds all inputs, then from the current one.
    pub fn load(files: &Files, explicit: Option<&Path>, inputs: &[PathBuf]) -> Result<Self, Error> {
        let mut tables = match explicit {
            Some(path) => ConfigFile::read_for(files, path, files.current())?,
            None => ConfigFile::find(files, &files.common_folder(inputs))?,
        };
        if tables.is_empty() && explicit.is_none() && !inputs.is_empty() {
            tables = ConfigFile::find(files, files.current())?;
        }
        Self::new(files, tables, &[])
    }

    /// The configuration of these tables, outermost first.
    ///
    /// The tables of Cargo dependencies give only their libraries and units.
    pub fn new(
        files: &Files,
        tables: Vec<ConfigFile>,
        dependencies: &[ConfigFile],
    ) -> Result<Self, Error> {
        let all: Vec<_> = dependencies.iter().chain(&tables).collect();
        let mut config = Self {
            files: files.clone(),
            units: units::define(&all)?,
            unit_systems: units::natural(&all)?,
            ..Self::default()
        };
        tables.into_iter().try_for_each(|file| config.add(file))?;
        for file in dependencies {
            config.add_dependency(file)?;
        }
        Ok(config)
    }

    fn add(&mut self, file: ConfigFile) -> Result<(), Error> {
        let table = &file.table;
        self.add_libraries(&file, &table.libraries)?;
        self.excludes
            .extend(PathPatterns::new(&file, &table.exclude)?);
        if let Some(baseline) = &table.baseline {
            if self.baseline.is_some() {
                let message = "a run has one baseline, and another table names one already";
                return Err(file.error(baseline.span(), message));
            }
            self.baseline = Some(file.listed(baseline).path);
        }
        let everywhere = Override {
            rules: table.rules.clone(),
            literals: table.literals,
            homogeneous_arrays: table.homogeneous_arrays,
            ..Override::default()
        };
        self.overrides
            .push((Scope::new(&file, &[], &[])?, everywhere));
        for entry in &table.overrides {
            let Override { paths, classes, .. } = entry.get_ref();
            if paths.is_empty() && classes.is_empty() {
                return Err(file.error(entry.span(), "an override needs `paths` or `classes`"));
            }
            let scope = Scope::new(&file, paths, classes)?;
            self.overrides.push((scope, entry.get_ref().clone()));
        }
        for entry in &table.fmu_units {
            self.fmu_units.push(FmuUnits::new(&file, entry)?);
        }
        self.tables.push(file);
        Ok(())
    }

    fn add_dependency(&mut self, file: &ConfigFile) -> Result<(), Error> {
        match &file.table.sources {
            Some(sources) => self.add_libraries(file, sources)?,
            None => self.libraries.push(file.root.clone()),
        }
        self.add_libraries(file, &file.table.libraries)
    }

    /// Puts the folders of `--lib` ahead of those of the files.
    pub fn prepend_libraries(&mut self, folders: &[PathBuf]) -> Result<(), Error> {
        for folder in folders {
            self.files.find(folder).map_err(|error| {
                let message = format!(
                    "cannot read the library `{}`: {error}",
                    with_slashes(folder)
                );
                invalid(Span::file(folder, None), message)
            })?;
        }
        self.libraries.splice(0..0, folders.iter().cloned());
        Ok(())
    }

    fn add_libraries(&mut self, file: &ConfigFile, list: &[Spanned<String>]) -> Result<(), Error> {
        for library in list {
            let listed = file.listed(library);
            self.libraries.extend(listed.expand()?);
        }
        Ok(())
    }

    /// The files that the configuration was read from.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.tables.iter().map(|file| file.source.path())
    }

    /// The folder that the innermost table is for.
    pub fn root(&self) -> Option<&Path> {
        self.tables.last().map(|file| file.home.as_path())
    }

    /// Lets the inputs use the `sources` of every table, when only some paths are checked.
    pub fn use_sources_as_libraries(&mut self) -> Result<(), Error> {
        for file in &self.tables {
            for source in file.table.sources.iter().flatten() {
                self.libraries.extend(file.listed(source).expand()?);
            }
        }
        Ok(())
    }

    /// Whether the tables in the absolute folder `root` say where the inputs of one kind are.
    pub fn lists(&self, root: &Path, kind: Kind) -> bool {
        self.listed(root, kind).is_some()
    }

    /// What the tables in the absolute folder `root` list of one kind; `None` if they are silent.
    pub(crate) fn listed(&self, root: &Path, kind: Kind) -> Option<Vec<Listed>> {
        let files = self.tables.iter().filter(|file| file.home == root);
        let lists = files.filter_map(|file| {
            let list = match kind {
                Kind::Modelica => &file.table.sources,
                Kind::Fmu => &file.table.fmus,
                Kind::System => &file.table.systems,
            };
            let listed = list.as_ref()?.iter().map(|path| file.listed(path));
            Some(listed.collect::<Vec<_>>())
        });
        lists.reduce(|a, b| [a, b].concat())
    }

    pub fn is_excluded(&self, path: &Path, is_dir: bool) -> bool {
        !self.excludes.is_empty() && {
            let path = self.files.absolute(path);
            let mut excludes = self.excludes.iter();
            excludes.any(|patterns| patterns.matches(&path, is_dir))
        }
    }

    /// The settings for the class of this full name, which stands in the file `path`.
    pub fn settings(&self, path: &Path, class: &str) -> Settings {
        let mut settings = Settings {
            check: true,
            literals: Literals::default(),
            homogeneous_arrays: false,
        };
        for entry in self.overrides_for(path, Some(class)) {
            settings.check = entry.check.unwrap_or(settings.check);
            settings.literals = entry.literals.unwrap_or(settings.literals);
            settings.homogeneous_arrays =
                (entry.homogeneous_arrays).unwrap_or(settings.homogeneous_arrays);
        }
        settings.check &= !self.is_excluded(path, false);
        settings.homogeneous_arrays |= self.homogeneous_arrays;
        settings
    }

    /// Whether a whole file is excluded, or has `check = false`.
    pub fn is_switched_off(&self, path: &Path) -> bool {
        let overrides = self.overrides_for(path, None);
        overrides.filter_map(|entry| entry.check).last() == Some(false)
            || !self.excludes.is_empty() && self.is_excluded(path, self.files.is_folder(path))
    }

    /// The index in `unit_systems` of the natural units that a class uses. The longest name wins.
    pub fn unit_system_of(&self, class: &str) -> Option<usize> {
        let contains = |outer: &str| {
            let rest = class.strip_prefix(outer);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let systems = self.unit_systems.iter().enumerate();
        let names = systems.flat_map(|(at, system)| system.classes.iter().map(move |c| (c, at)));
        let longest = names.filter(|(name, _)| contains(name));
        longest.max_by_key(|(name, _)| name.len()).map(|(_, at)| at)
    }

    fn overrides_for(&self, path: &Path, class: Option<&str>) -> impl Iterator<Item = &Override> {
        let path = (!self.overrides.is_empty()).then(|| self.files.absolute(path));
        let overrides = self.overrides.iter();
        overrides
            .filter(move |(scope, _)| path.as_ref().is_some_and(|path| scope.covers(path, class)))
            .map(|(_, entry)| entry)
    }

    /// Sorts a report, fixes its verdict, and gives each finding its configured level.
    pub fn apply_levels(&self, report: &mut Report) {
        let mut levels = self
            .overrides
            .iter()
            .map(|(_, entry)| &entry.rules)
            .chain([&self.levels]);
        if levels.any(|levels| levels.names(Rule::Incomplete)) {
            report.name_gaps();
        }
        report.sort();
        if !self.list_dependency_faults {
            // A system may use a file that is switched off, as a model uses a library.
            let inside = report.diagnostics.extract_if(.., |diagnostic| {
                let source = diagnostic.span.source();
                let is_exempt = diagnostic.fatal || diagnostic.rule == Rule::StaleBaseline;
                !is_exempt && !source.is_modelica() && self.is_switched_off(source.path())
            });
            report.dependency_faults += inside.filter(|d| d.severity == Severity::Error).count();
        }
        report.settle();
        let allowed = report.diagnostics.extract_if(.., |diagnostic| {
            let severity = self.severity(diagnostic);
            diagnostic.severity = severity.unwrap_or(diagnostic.severity);
            severity.is_none()
        });
        report.allowed.extend(allowed);
    }

    fn severity(&self, diagnostic: &Diagnostic) -> Option<Severity> {
        let own = Some(diagnostic.severity);
        if diagnostic.fatal {
            return own;
        }
        let own = own.filter(|_| diagnostic.rule != Rule::Incomplete);
        self.overrides_for(diagnostic.span.source().path(), diagnostic.class())
            .map(|entry| &entry.rules)
            .chain([&self.levels])
            .fold(own, |severity, levels| levels.apply(diagnostic, severity))
    }
}
