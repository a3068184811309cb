//! The findings in one file, quickly enough for an editor.

use std::path::{Path, PathBuf};

use unitcheck_config::{Error, Kind, Project};
use unitcheck_report::{Progress, Report};

use crate::Session;

impl Session {
    /// The final report on one file of a project, without the findings that lie elsewhere.
    pub fn check_file(&self, project: &Project, path: &Path) -> Result<Report, Error> {
        let (files, progress) = (self.files(), Progress::default());
        let file = files.place(files.shorten(path));
        let found = self.with_sources(project, |sources| match Kind::of_file(&file) {
            Some(Kind::Modelica) => sources.modelica().check_file(path),
            Some(Kind::Fmu) => {
                let (fmus, units) = ([file.clone()], &project.config.units);
                unitcheck_fmi::check(&fmus, units, sources, &progress, |_| {})
            }
            Some(Kind::System) => {
                let systems = self.systems_around(project, file.path());
                unitcheck_ssp::check(&systems, sources.context(), &progress).report
            }
            None => Report::new(),
        });
        let mut report = project.finish(found)?;
        let own = file.full_path();
        (report.diagnostics).retain(|finding| files.absolute(finding.span.source().path()) == own);
        Ok(report)
    }

    /// A subsystem or a parameter set is judged where it is used: beside it, or in a folder above.
    fn systems_around(&self, project: &Project, path: &Path) -> Vec<PathBuf> {
        let files = self.files();
        let own = files.absolute(path);
        let is_around = |system: &&PathBuf| {
            let other = files.absolute(system);
            let is_above = other.parent().is_some_and(|folder| own.starts_with(folder));
            is_above && other != own && !files.place(other).has_extension("ssp")
        };
        let around = project.inputs.systems.iter().filter(is_around).cloned();
        around.chain([path.to_owned()]).collect()
    }
}
