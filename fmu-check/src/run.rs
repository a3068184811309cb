//! From the arguments to a report.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use unitcheck_artifact::Repairs;
use unitcheck_config::Project;
use unitcheck_fmi::{Fmu, Sources, check_with};
use unitcheck_report::paths::in_copy;
use unitcheck_report::{Progress, Report};

use crate::Args;

struct Run<'a> {
    project: &'a Project,
    progress: &'a Progress,
    /// The source, and the class in it if the FMUs' own names are not to be used.
    source: Option<(&'a Sources<'a>, Option<&'a str>)>,
}

pub fn run(args: &Args, project: &Project, progress: &Progress) -> Report {
    Sources::with_named(args.source.as_deref(), &project.config, |sources| {
        let is_one_pair =
            project.inputs.fmus.len() == 1 && args.source.as_deref().is_some_and(Path::is_file);
        let only_class = || match sources.filter(|_| is_one_pair)?.names() {
            [class] => Some(class.as_str()),
            _ => None,
        };
        let class = args.class.as_deref().or_else(only_class);
        let run = Run {
            project,
            progress,
            source: sources.map(|sources| (sources, class)),
        };
        run.all(args)
    })
}

impl Run<'_> {
    fn all(&self, args: &Args) -> Report {
        let fmus = &self.project.inputs.fmus;
        match &args.fix {
            Some(output) => self.fix(&args.common.paths[0], output),
            #[cfg(feature = "probe")]
            None if args.probe => self.check(fmus, |fmu| {
                let probed =
                    crate::probe::probe(fmu, &self.project.config.units, args.probe_timeout);
                fmu.report.merge(probed);
            }),
            None => self.check(fmus, |_| {}),
        }
    }

    fn check(&self, fmus: &[PathBuf], then: impl Fn(&mut Fmu) + Sync) -> Report {
        let units = &self.project.config.units;
        check_with(fmus, units, self.progress, |fmu| {
            if let Some((sources, class)) = self.source {
                sources.compare(fmu, class, units);
            }
            then(fmu);
        })
    }

    fn fix(&self, input: &Path, output: &Path) -> Report {
        let fmus = &self.project.inputs.fmus;
        let repairs = Mutex::new(Repairs::default());
        let original = self.check(fmus, |fmu| {
            fmu.repair(&mut repairs.lock().unwrap_or_else(PoisonError::into_inner))
        });
        let repairs = repairs.into_inner().unwrap_or_else(PoisonError::into_inner);
        unitcheck_artifact::fix(input, output, original, repairs, |copy| {
            let copies: Vec<_> = fmus.iter().map(|fmu| in_copy(fmu, input, copy)).collect();
            self.check(&copies, |_| {})
        })
    }
}
