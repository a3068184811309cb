//! Every checker, in one report.

use unitcheck_config::Project;
use unitcheck_fmi::Sources;
use unitcheck_modelica::Modelica;
use unitcheck_report::{Progress, Report};

/// Checks all inputs of a project. Levels and the baseline are not yet applied.
pub fn check(project: &Project, progress: &Progress) -> Report {
    let Project { config, inputs, .. } = project;
    let systems = unitcheck_ssp::check(&inputs.systems, &config.units, progress);
    let unused = inputs.fmus.iter().filter(|fmu| !systems.covers(fmu));
    let unused: Vec<_> = unused.cloned().collect();
    let modelica =
        (!inputs.modelica.is_empty()).then(|| Modelica::load(&inputs.modelica, &[], config));
    let mut report = modelica
        .as_ref()
        .map_or_else(Report::new, |modelica| modelica.check(progress));
    let sources = modelica.as_ref().map(Sources::new);
    report.merge(unitcheck_fmi::check_with(
        &unused,
        &config.units,
        progress,
        |fmu| {
            if let Some(sources) = &sources {
                sources.compare_if_held(fmu, &config.units);
            }
        },
    ));
    report.merge(systems.report);
    report
}
