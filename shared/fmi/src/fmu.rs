//! An FMU as a whole: finding its description, and checking it.

use std::path::PathBuf;

use rayon::prelude::*;
use unitcheck_artifact::{Cause, Change, Error, Findings, Place};
use unitcheck_report::{Diagnostic, Item, Progress, Report, Rule, Span, guarded};
use unitcheck_units::UnitSystem;

use crate::repair::Assignments;
use crate::{Declaration, Model, rules};

const DESCRIPTION: &str = "modelDescription.xml";

/// An FMU that was read and checked.
#[derive(Debug)]
pub struct Fmu {
    pub model: Model,
    /// The folder that holds the model description.
    pub root: Place,
    pub report: Report,
    /// The variables without a unit to which the source gives one, once it is compared.
    pub source_units: Vec<(String, Declaration)>,
    /// The repairs of wrong definitions.
    pub(crate) corrections: Vec<Change>,
    /// What the source has, and the export lost.
    pub(crate) restored: Assignments,
}

impl Fmu {
    /// Reads an archive, an unpacked FMU or a bare model description.
    pub fn read(place: &Place, system: &UnitSystem) -> Result<Self, Error> {
        let mut findings = Findings::default();
        let description = locate(place, &mut findings.diagnostics)?;
        let model = Model::read(&description.read_xml()?, system, &mut findings)?;
        let mut report = rules::check(&model);
        report.extend(findings.diagnostics);
        Ok(Self {
            model,
            root: description.parent(),
            report,
            source_units: Vec::new(),
            corrections: findings.changes,
            restored: Assignments::new(),
        })
    }
}

fn locate(place: &Place, warnings: &mut Vec<Diagnostic>) -> Result<Place, Error> {
    if place.has_extension("xml") && !place.is_folder() || is_markup(place) {
        return Ok(place.clone());
    }
    let root = place.enter()?;
    let description = root.join(DESCRIPTION);
    if description.is_file() {
        return Ok(description);
    }
    let nested = root
        .top_folder()
        .map(|top| top.join(DESCRIPTION))
        .filter(Place::is_file);
    let Some(description) = nested else {
        return Err(place.error(Cause::Other(format!("it holds no {DESCRIPTION}"))));
    };
    let top = description.parent().name();
    let message =
        format!("{DESCRIPTION} lies in the folder `{top}`, not at the root of the archive");
    let warning = Diagnostic::new(
        Rule::ArchiveLayout,
        Span::file(place.path(), place.entry()),
        message,
    )
    .subject(top)
    .note("it was checked there, but importers will not find it")
    .help("zip the folder's contents, not the folder");
    warnings.push(warning);
    Ok(description)
}

/// Whether a file that is not named like an FMU holds XML, as `modelDescription.xml.bak` does.
fn is_markup(place: &Place) -> bool {
    let is_padding = |byte: &&u8| byte.is_ascii_whitespace() || !byte.is_ascii() || **byte == 0;
    !place.has_extension("fmu") && place.head().iter().find(|byte| !is_padding(byte)) == Some(&b'<')
}

/// Checks FMUs in parallel. One that cannot be read does not stop the others.
pub fn check(paths: &[PathBuf], system: &UnitSystem, progress: &Progress) -> Report {
    check_with(paths, system, progress, |_| {})
}

/// Like [`check`], with further work on each FMU.
pub fn check_with(
    paths: &[PathBuf],
    system: &UnitSystem,
    progress: &Progress,
    then: impl Fn(&mut Fmu) + Sync,
) -> Report {
    progress.expect(paths.len());
    let check_one = |path: &PathBuf| {
        let work = || {
            Fmu::read(&Place::new(path), system)
                .map(|mut fmu| {
                    then(&mut fmu);
                    free(fmu.model);
                    fmu.report
                })
                .unwrap_or_else(|error| unchecked(error.into_diagnostic()))
        };
        let outcome = guarded(&path.display().to_string(), || Span::file(path, None), work);
        progress.advance();
        outcome.unwrap_or_else(|bug| unchecked(*bug))
    };
    paths
        .par_iter()
        .map(check_one)
        .collect::<Vec<_>>()
        .into_iter()
        .collect()
}

/// Freeing a large model takes a tenth as long as reading it, and nothing need wait for that.
fn free(model: Model) {
    if model.variables.len() >= rules::PARALLEL_VARIABLES {
        // If no thread can be had, the model is freed here.
        let _ = std::thread::Builder::new().spawn(|| drop(model));
    }
}

fn unchecked(cause: Diagnostic) -> Report {
    let mut report = Report::new();
    report.push(cause);
    report.not_checked.add(Item::Fmu, 1);
    report
}
