//! Every checker, in one report.

use unitcheck_config::Project;
use unitcheck_fmi::Sources;
use unitcheck_report::{Progress, Report};
use unitcheck_ssp::Context;

/// Checks all inputs of a project. Levels and the baseline are not yet applied.
pub fn check(project: &Project, progress: &Progress) -> Report {
    let Project { config, inputs, .. } = project;
    let sources = (!inputs.modelica.is_empty()).then(|| Sources::new(&inputs.modelica, config));
    let sources = sources.as_ref();
    let mut report = sources.map_or_else(Report::new, |own| own.modelica().check(progress));
    let systems = unitcheck_ssp::check(&inputs.systems, Context { config, sources }, progress);
    let unused = inputs.fmus.iter().filter(|fmu| !systems.covers(fmu));
    let unused: Vec<_> = unused.cloned().collect();
    report.merge(unitcheck_fmi::check_with(
        &unused,
        &config.units,
        progress,
        |fmu| {
            if let Some(sources) = sources {
                sources.compare_if_held(fmu, &config.units);
            }
        },
    ));
    report.merge(systems.report);
    report
}
