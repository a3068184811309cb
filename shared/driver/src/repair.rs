//! `--fix` of the validators: a repaired copy, and what a check finds in that.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use unitcheck_artifact::xml::Reader;
use unitcheck_artifact::{Copying, Document, Repairs};
use unitcheck_config::Project;
use unitcheck_files::{Files, Place};
use unitcheck_fmi::Fmu;
use unitcheck_report::paths::in_copy;
use unitcheck_report::{Diagnostic, Progress, Report, Rule};

use crate::Session;

impl Session {
    /// All that `--fix` would change in the project's systems and FMUs. Nothing is written.
    pub fn repairs(&self, project: &Project) -> Repairs {
        let Project { config, inputs, .. } = project;
        let (mut all, progress) = (Repairs::default(), &Progress::default());
        self.with_sources(project, |sources| {
            let (systems, repairs) =
                unitcheck_ssp::repair(&inputs.systems, sources.context(), progress);
            let repairs = Mutex::new(repairs);
            let fmus = inputs.fmus.iter().map(|fmu| config.files.place(fmu));
            let unused: Vec<_> = fmus.filter(|fmu| !systems.covers(fmu)).collect();
            let report = unitcheck_fmi::check(&unused, &config.units, sources, progress, |fmu| {
                fmu.repair(&mut repairs.lock().unwrap_or_else(PoisonError::into_inner))
            });
            all = repairs.into_inner().unwrap_or_else(PoisonError::into_inner);
            report
        });
        all
    }

    /// Copies the input, which holds the project's FMUs.
    pub fn repair_fmus(&self, project: &Project, copying: Copying, progress: &Progress) -> Report {
        let Project { config, inputs, .. } = project;
        if let Some(refusal) = refusal(&config.files, copying) {
            return refusal.into();
        }
        self.with_sources(project, |sources| {
            let check = |paths: &[PathBuf], then: &(dyn Fn(&mut Fmu) + Sync)| {
                let fmus: Vec<_> = paths.iter().map(|path| config.files.place(path)).collect();
                unitcheck_fmi::check(&fmus, &config.units, sources, progress, then)
            };
            let repairs = Mutex::new(Repairs::default());
            let original = check(&inputs.fmus, &|fmu| {
                fmu.repair(&mut repairs.lock().unwrap_or_else(PoisonError::into_inner))
            });
            let repairs = repairs.into_inner().unwrap_or_else(PoisonError::into_inner);
            unitcheck_artifact::fix(self.files(), copying, original, repairs, |copy| {
                check(
                    &copies(&inputs.fmus, copying.input, copy, self.files().current()),
                    &|_| {},
                )
            })
        })
    }

    /// Copies the input, which holds the project's systems.
    pub fn repair_systems(
        &self,
        project: &Project,
        copying: Copying,
        explicit_conversions: bool,
        progress: &Progress,
    ) -> Report {
        let systems = &project.inputs.systems;
        if let Some(refusal) = refusal(&project.config.files, copying) {
            return refusal.into();
        }
        self.with_sources(project, |sources| {
            let context = sources.context();
            let (original, mut repairs) = unitcheck_ssp::repair(systems, context, progress);
            if explicit_conversions {
                unitcheck_ssp::add_conversions(systems, copying.input, context, &mut repairs);
            }
            unitcheck_artifact::fix(self.files(), copying, original.report, repairs, |copy| {
                unitcheck_ssp::check(
                    &copies(systems, copying.input, copy, self.files().current()),
                    context,
                    progress,
                )
                .report
            })
        })
    }
}

fn copies(paths: &[PathBuf], input: &Path, copy: &Path, current: &Path) -> Vec<PathBuf> {
    let paths = paths.iter();
    paths
        .map(|path| in_copy(path, input, copy, current))
        .collect()
}

/// In `--fix *.fmu` the shell makes the first match the output.
fn refusal(files: &Files, copying: Copying) -> Option<Diagnostic> {
    let [input, output] = [copying.input, copying.output].map(|path| files.place(path));
    let held = (copying.is_doubtful && output.is_file()).then(|| model_name(&output))??;
    (model_name(&input).as_ref() != Some(&held)).then(|| {
        let message =
            format!("no repaired copy was written: `{output}` holds another model, `{held}`");
        Diagnostic::new(Rule::UnreadableInput, output.span(), message)
            .note("the word after `--fix` is the place for the copy")
            .help(format!("name the input first: `{input} --fix OUT`"))
    })
}

/// The name of the FMU, system or parameter set that a file holds.
fn model_name(file: &Place) -> Option<String> {
    let description = match file.enter() {
        Ok(root) => {
            let folders = root.top_folder().into_iter().chain([root]);
            let names = |folder: Place| {
                ["modelDescription.xml", "SystemStructure.ssd"].map(|name| folder.join(name))
            };
            folders.flat_map(names).rfind(Place::is_file)?
        }
        Err(_) => file.clone(),
    };
    let document = Document::read(&description).ok()?;
    let root = Reader::new(&document).root().ok()?;
    root.get("modelName")
        .or(root.get("name"))
        .map(str::to_owned)
}
