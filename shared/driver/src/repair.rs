//! `--fix` of the validators: a repaired copy, and what a check finds in that.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use unitcheck_artifact::Repairs;
use unitcheck_config::Project;
use unitcheck_fmi::Fmu;
use unitcheck_report::paths::in_copy;
use unitcheck_report::{Progress, Report};

use crate::Session;

impl Session {
    /// Copies `input`, which holds the project's FMUs, to `output`.
    pub fn repair_fmus(
        &self,
        project: &Project,
        (input, output): (&Path, &Path),
        progress: &Progress,
    ) -> Report {
        let Project { config, inputs, .. } = project;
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
            unitcheck_artifact::fix(input, output, original, repairs, |copy| {
                check(
                    &copies(&inputs.fmus, input, copy, self.files().current()),
                    &|_| {},
                )
            })
        })
    }

    /// Copies `input`, which holds the project's systems, to `output`.
    pub fn repair_systems(
        &self,
        project: &Project,
        (input, output): (&Path, &Path),
        explicit_conversions: bool,
        progress: &Progress,
    ) -> Report {
        let systems = &project.inputs.systems;
        self.with_sources(project, |sources| {
            let context = sources.context();
            let (original, mut repairs) = unitcheck_ssp::repair(systems, context, progress);
            if explicit_conversions {
                unitcheck_ssp::add_conversions(systems, input, context, &mut repairs);
            }
            unitcheck_artifact::fix(input, output, original.report, repairs, |copy| {
                unitcheck_ssp::check(
                    &copies(systems, input, copy, self.files().current()),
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
