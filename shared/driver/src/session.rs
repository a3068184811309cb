//! Every checker, in one report, as often as the files change.

use std::path::{Path, PathBuf};

use unitcheck_config::{Error, Inputs, Project, Search};
use unitcheck_files::Files;
use unitcheck_fmi::Fmu;
use unitcheck_modelica::{Modelica, Parsed};
use unitcheck_report::{Progress, Report, Span, guarded};
use unitcheck_ssp::Coupling;

use crate::sources::{Pairing, Sources};
use crate::{Environment, Request, Subject};

/// One request, which can be checked any number of times. Each check sees the files as they are
/// then, and parses only those whose text has changed.
pub struct Session {
    pub request: Request,
    environment: Environment,
    pub(crate) parsed: Parsed,
}

impl Session {
    pub fn new(request: Request, environment: Environment) -> Self {
        Self {
            request,
            environment,
            parsed: Parsed::default(),
        }
    }

    /// Where unsaved text, or a file that is on no disk, is inserted.
    pub fn files(&self) -> &Files {
        &self.environment.files
    }

    /// Reads the configuration and finds the inputs.
    pub fn project(&self) -> Result<Project, Error> {
        let mut project = self.request.project(&self.environment)?;
        (project.config.installed).extend_from_slice(&self.environment.libraries);
        self.parsed.retain(self.files());
        Ok(project)
    }

    /// The final report on a project, with levels and the baseline. A panic becomes a finding.
    pub fn report(&self, project: Result<Project, Error>) -> Report {
        let report = project.and_then(|project| {
            let work = || self.check(&project, &Progress::default());
            let found = guarded("the inputs", || Span::file(".", None), work)?;
            project.finish(found)
        });
        report.unwrap_or_else(|fault| Report::from(*fault))
    }

    /// Checks all inputs of a project. Levels and the baseline are not yet applied.
    pub fn check(&self, project: &Project, progress: &Progress) -> Report {
        self.check_with(project, progress, |_| {})
    }

    /// Like [`check`](Self::check), with further work on each FMU that is no part of a system.
    pub fn check_with(
        &self,
        project: &Project,
        progress: &Progress,
        then: impl Fn(&mut Fmu) + Sync,
    ) -> Report {
        self.with_sources(project, |sources| {
            let Project { config, inputs, .. } = project;
            let mut report = match inputs.modelica.is_empty() {
                true => Report::new(),
                false => sources.modelica().check(progress),
            };
            if self.request.subject == Subject::Everything {
                let classes = || sources.modelica().class_names();
                let is_library = |name: &str| sources.modelica().has_library(name);
                report.extend(project.unmatched_overrides(classes, is_library));
            }
            let systems = unitcheck_ssp::check(&inputs.systems, sources.context(), progress);
            let fmus = inputs.fmus.iter().map(|fmu| config.files.place(fmu));
            let unused: Vec<_> = fmus.filter(|fmu| !systems.covers(fmu)).collect();
            report.merge(unitcheck_fmi::check(
                &unused,
                &config.units,
                sources,
                progress,
                then,
            ));
            report.merge(systems.report);
            report
        })
    }

    /// How to pass values from the variable of one FMU to that of another.
    pub fn couple(&self, project: &Project, ends: [(&Path, &str); 2]) -> Result<Coupling, Error> {
        let config = &project.config;
        let sources = Sources::new(&[], Pairing::ByFullName, config, &self.parsed);
        let [from, to] = ends.map(|(fmu, _)| config.files.place(fmu));
        unitcheck_ssp::couple([(&from, ends[0].1), (&to, ends[1].1)], sources.context())
    }

    /// The Modelica inputs of a project, for other work than a check.
    pub fn modelica<'p>(&self, project: &'p Project) -> Modelica<'p> {
        Modelica::of_paths(&project.inputs.modelica, &project.config, &self.parsed)
    }

    /// Runs `work` with the source that the request names, or else with the project's own.
    pub(crate) fn with_sources(
        &self,
        project: &Project,
        work: impl FnOnce(&Sources) -> Report,
    ) -> Report {
        let Project { config, inputs, .. } = project;
        let sources =
            |paths: &[PathBuf], pairing| Sources::new(paths, pairing, config, &self.parsed);
        let work = |sources: &Sources| {
            let mut report = work(sources);
            report.extend(sources.supplied.unmatched(self.request.is_whole()));
            report
        };
        let Some(path) = &self.request.source else {
            let own = sources(&inputs.modelica, Pairing::ByFullName);
            let mut report = work(&own);
            if inputs.modelica.is_empty() {
                report.merge(own.read_errors());
            }
            return report;
        };
        let mut named = Inputs::default();
        named.add(path, Search::of(Subject::Modelica.kinds()), config);
        let mut report = named.report;
        if !named.modelica.is_empty() {
            let pairing = match self.request.subject {
                Subject::Fmus => Pairing::Each {
                    class: self.request.class.clone(),
                    is_one_pair: inputs.fmus.len() == 1 && config.files.is_file(path),
                },
                _ => Pairing::WhereFound,
            };
            let sources = sources(&named.modelica, pairing);
            report.merge(work(&sources));
            report.merge(sources.read_errors());
        } else if report.diagnostics.is_empty() {
            report.unreadable(path, "it holds no Modelica source");
        }
        report
    }
}
