//! An FMU as a whole: finding its description, and checking it.

use rayon::prelude::*;
use unitcheck_artifact::{Cause, Change, Document, Error, Findings};
use unitcheck_files::Place;
use unitcheck_report::{Diagnostic, Item, Progress, Report, Rule, guarded};
use unitcheck_units::UnitSystem;

use crate::repair::Assignments;
use crate::{Declaration, Elsewhere, Model, rules};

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
    /// Reads and checks an archive, an unpacked FMU or a bare model description.
    pub fn read(place: &Place, system: &UnitSystem) -> Result<Self, Error> {
        let mut fmu = Self::open(place, system)?;
        fmu.report.merge(rules::check(&fmu.model));
        Ok(fmu)
    }

    /// Like [`read`](Self::read), with all that is known of it from elsewhere.
    pub fn read_with(
        place: &Place,
        system: &UnitSystem,
        elsewhere: &dyn Elsewhere,
    ) -> Result<Self, Error> {
        let mut fmu = Self::open(place, system)?;
        let supplies = elsewhere.supplied(&fmu.model, &mut fmu.report);
        fmu.model.supply(supplies, &mut fmu.report);
        fmu.report.merge(rules::check(&fmu.model));
        fmu.consult(elsewhere, system);
        Ok(fmu)
    }

    fn open(place: &Place, system: &UnitSystem) -> Result<Self, Error> {
        let mut findings = Findings::default();
        let description = locate(place, &mut findings.diagnostics)?;
        let model = Model::read(&Document::read(&description)?, system, &mut findings)?;
        let mut report = Report::new();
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
    let warning = Diagnostic::new(Rule::ArchiveLayout, place.span(), message)
        .subject(top)
        .note("it was checked there, but importers will not find it")
        .help("zip the folder's contents, not the folder");
    warnings.push(warning);
    Ok(description)
}

/// Whether a file that is not named like an FMU holds XML, as `modelDescription.xml.bak` does.
fn is_markup(place: &Place) -> bool {
    let is_padding = |byte: &&u8| byte.is_ascii_whitespace() || !byte.is_ascii() || **byte == 0;
    !place.has_extension("fmu")
        && place.head(32).iter().find(|byte| !is_padding(byte)) == Some(&b'<')
}

/// Checks FMUs in parallel, and hands each to `then`. One that cannot be read does not stop the
/// others.
pub fn check(
    places: &[Place],
    system: &UnitSystem,
    elsewhere: &dyn Elsewhere,
    progress: &Progress,
    then: impl Fn(&mut Fmu) + Sync,
) -> Report {
    progress.expect(places.len());
    let check_one = |place: &Place| {
        let work = || match Fmu::read_with(place, system, elsewhere) {
            Ok(mut fmu) => {
                then(&mut fmu);
                fmu.report
            }
            Err(error) => unchecked(error.into_diagnostic()),
        };
        let outcome = guarded(&place.to_string(), || place.span(), work);
        progress.advance();
        outcome.unwrap_or_else(|bug| unchecked(*bug))
    };
    let reports: Vec<_> = places.par_iter().map(check_one).collect();
    reports.into_iter().collect()
}

fn unchecked(cause: Diagnostic) -> Report {
    let mut report = Report::new();
    report.push(cause);
    report.not_checked.add(Item::Fmu, 1);
    report
}
