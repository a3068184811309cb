//! Every checker, in one report.

use unitcheck_config::Project;
use unitcheck_report::{Item, Progress, Report};

/// Checks all inputs of a project. Levels and the baseline are not yet applied.
pub fn check(project: &Project, progress: &Progress) -> Report {
    let Project { config, inputs, .. } = project;
    let systems = unitcheck_ssp::check(&inputs.systems, &config.units, progress);
    let unused = inputs.fmus.iter().filter(|fmu| !systems.covers(fmu));
    let mut report = unitcheck_fmi::check(
        &unused.cloned().collect::<Vec<_>>(),
        &config.units,
        progress,
    );
    report.merge(systems.report);
    report
        .not_checked
        .add(Item::ModelicaFile, inputs.modelica.len());
    report
}
