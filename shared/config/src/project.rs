//! A configuration together with the inputs that it holds for.

use std::path::{Path, PathBuf};

use unitcheck_files::Files;
use unitcheck_report::output::CargoPackage;
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Baseline, Diagnostic, Report, Rule, Scope, Span};

use crate::{Config, Error, Inputs, Kind, Search};

/// What a run checks, and how.
#[derive(Clone, Debug)]
pub struct Project {
    pub config: Config,
    pub inputs: Inputs,
    /// The members of the Cargo workspace, if there is one.
    pub packages: Vec<CargoPackage>,
    /// The absolute folders of which no input is left out.
    pub covered: Vec<PathBuf>,
}

impl Project {
    /// Puts the inputs in order. A search for `kinds` that found nothing gets a fatal finding.
    pub fn new(config: Config, mut inputs: Inputs, kinds: &[Kind]) -> Self {
        inputs.finish(&config);
        let report = &inputs.report;
        if inputs.is_empty() && report.exit_status() == 0 && report.switched_off.is_empty() {
            let nothing = nothing_to_check(&inputs, kinds, &config);
            inputs.report.push(nothing);
        }
        Self {
            config,
            inputs,
            packages: Vec::new(),
            covered: Vec::new(),
        }
    }

    /// The inputs, the libraries and the files of the configuration.
    pub fn read(&self) -> Vec<PathBuf> {
        let config = &self.config;
        let mut read = self.inputs.to_vec();
        read.extend(config.paths().map(Path::to_owned));
        read.extend(config.libraries.iter().chain(&config.baseline).cloned());
        read.sort();
        read.dedup();
        read
    }

    /// Makes the final report of what the checkers found: in order, with levels and the baseline.
    pub fn finish(&self, mut report: Report) -> Result<Report, Error> {
        report.merge(self.inputs.report.clone());
        self.inputs.advise_other_tools(&mut report);
        self.config.apply_levels(&mut report);
        if let Some(path) = &self.config.baseline {
            let baseline = read_baseline(&self.config.files, path)?;
            self.with_scope(|scope| baseline.apply(&mut report, scope));
            self.config.apply_levels(&mut report);
        }
        Ok(report)
    }

    /// Records the findings in the baseline `path`, which then holds for this run.
    pub fn write_baseline(&mut self, path: &Path, report: &mut Report) -> Result<(), Error> {
        report.merge(std::mem::take(&mut self.inputs.report));
        self.config.apply_levels(report);
        // Reading first also keeps a file that is no baseline from being overwritten.
        let files = &self.config.files;
        let has_content = files.stamp(path).is_some_and(|(_, size)| size > 0);
        let old = has_content
            .then(|| read_baseline(files, path))
            .transpose()?;
        let text = self.with_scope(|scope| Baseline::renewed(path, old, report, scope));
        let written = self.config.files.write(path, text.as_bytes());
        written.map_err(|cause| Baseline::refusal(path, "write", &cause))?;
        self.config.baseline = Some(path.to_owned());
        Ok(())
    }

    fn with_scope<T>(&self, work: impl FnOnce(&Scope<'_>) -> T) -> T {
        work(&Scope {
            inputs: &self.inputs.to_vec(),
            current: self.config.files.current(),
            exists: &|path| self.config.files.exists(path),
            is_switched_off: &|path| self.config.is_switched_off(path),
        })
    }
}

fn read_baseline(files: &Files, path: &Path) -> Result<Baseline, Error> {
    let source = crate::file::read(files, path).map_err(|fault| match files.exists(path) {
        true => fault,
        false => Box::new(fault.help("`--write-baseline FILE` writes a baseline")),
    })?;
    Baseline::read(&source)
}

fn nothing_to_check(inputs: &Inputs, kinds: &[Kind], config: &Config) -> Diagnostic {
    let wanted = match kinds {
        [Kind::Modelica] => "Modelica file",
        [Kind::Fmu] => "FMU or modelDescription.xml",
        [Kind::System] => "system (.ssp, .ssd, .ssv or OspSystemStructure.xml)",
        _ => "Modelica file, FMU or system",
    };
    let folders = inputs.searched.iter();
    let folders: Vec<_> = folders.map(|f| format!("`{}`", with_slashes(f))).collect();
    let message = match folders.as_slice() {
        [] => format!("nothing to check: the configuration lists no {wanted}"),
        _ => format!("nothing to check: no {wanted} in {}", folders.join(", ")),
    };
    let place = inputs.searched.first().map_or(Path::new("."), |f| f);
    let mut others = Inputs::default();
    for folder in &inputs.searched {
        others.add(folder, Search::of(Kind::ALL), config);
    }
    let mut other_kinds = Kind::ALL.iter().filter(|kind| !kinds.contains(kind));
    let other = other_kinds.find_map(|&kind| Some(kind.advice(others.list(kind).first()?)));
    Diagnostic::new(Rule::UnreadableInput, Span::file(place, None), message)
        .help(other.unwrap_or("a search passes over hidden, ignored and excluded files".into()))
}
