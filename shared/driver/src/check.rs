//! Every checker, in one report.

use unitcheck_config::Project;
use unitcheck_report::{Item, Progress, Report};

/// Checks all inputs of a project. Levels and the baseline are not yet applied.
pub fn check(project: &Project, progress: &Progress) -> Report {
    let Project { config, inputs, .. } = project;
    let mut report = unitcheck_fmi::check(&inputs.fmus, &config.units, progress);
    report
        .not_checked
        .add(Item::ModelicaFile, inputs.modelica.len());
    report.not_checked.add(Item::System, inputs.systems.len());
    report
}
