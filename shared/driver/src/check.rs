//! Every checker, in one report.

use unitcheck_config::Project;
use unitcheck_modelica::Modelica;
use unitcheck_report::{Progress, Report};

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
    if !inputs.modelica.is_empty() {
        report.merge(Modelica::load(&inputs.modelica, &[], config).check(progress));
    }
    report
}
