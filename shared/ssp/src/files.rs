//! Reads each file once, however many systems use it, and gathers what that finds.

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_artifact::{Document, Error, Findings, Repairs};
use unitcheck_files::{Place, PlaceId};
use unitcheck_fmi::{Fmu, Model};
use unitcheck_report::{Diagnostic, Item, Report, Span, guarded};
use unitcheck_units::UnitSystem;

use crate::Context;
use crate::group::Group;
use crate::implementation::{Exported, Implementation};
use crate::model::Name;
use crate::read::{self, File};

/// So many FMUs are open at a time, since each holds a file or an inflated archive.
const FMU_BATCH: usize = 32;

/// Why a file could not be read, as the finding that it is for an input of the user's.
pub type Failure = Arc<Diagnostic>;

type FoundClass = Result<Option<Arc<Implementation>>, Failure>;

/// What is done about wrong definitions.
pub enum Repairing<'a> {
    No,
    Collect(&'a mut Repairs),
    /// Files are read as these repairs will leave them.
    Preview(&'a Repairs),
}

pub struct Files<'a> {
    pub context: Context<'a>,
    pub units: &'a UnitSystem,
    pub report: Report,
    pub repairing: Repairing<'a>,
    documents: FxHashMap<PlaceId, Result<File, Failure>>,
    fmus: FxHashMap<PlaceId, Result<Arc<Implementation>, Failure>>,
    /// By the component's own source and the class's name.
    pub classes: FxHashMap<(Option<PlaceId>, Option<Name>), FoundClass>,
    archives: FxHashMap<PlaceId, Place>,
    /// All that was read, which outlasts the caches.
    pub seen: FxHashSet<PlaceId>,
    /// The unreadable files that were reported at a reference to them.
    pub reported: BTreeSet<Span>,
}

impl<'a> Files<'a> {
    pub fn new(context: Context<'a>, repairing: Repairing<'a>) -> Self {
        Self {
            context,
            units: &context.config.units,
            classes: FxHashMap::default(),
            report: Report::new(),
            repairing,
            documents: FxHashMap::default(),
            fmus: FxHashMap::default(),
            archives: FxHashMap::default(),
            seen: FxHashSet::default(),
            reported: BTreeSet::new(),
        }
    }

    /// Frees the models and closes the archives. What is read again is not counted again.
    pub fn release(&mut self) {
        self.documents.clear();
        self.fmus.clear();
        self.classes.retain(|(source, _), _| source.is_none());
        self.archives.clear();
    }

    /// The root of an archive, or the folder itself.
    pub fn enter(&mut self, place: &Place) -> Result<Place, Failure> {
        let id = place.id();
        if let Some(root) = self.archives.get(&id) {
            return Ok(root.clone());
        }
        if self.archives.len() >= FMU_BATCH {
            self.archives.clear();
        }
        let root = place.enter().map_err(failure)?;
        self.archives.insert(id, root.clone());
        Ok(root)
    }

    pub fn document(&mut self, place: &Place) -> Result<File, Failure> {
        let id = place.id();
        if let Some(known) = self.documents.get(&id) {
            return known.clone();
        }
        let is_new = self.seen.insert(id.clone());
        let file = self.read_document(place, is_new).map_err(failure);
        self.documents.insert(id, file.clone());
        file
    }

    fn read_document(&mut self, place: &Place, is_new: bool) -> Result<File, Error> {
        let document = Document::read(place)?;
        let document = self.preview(&document).unwrap_or(document);
        let reading = read::read(&document, self.units)?;
        if is_new {
            self.report.merge(reading.counts);
            self.report.extend(reading.findings.diagnostics);
            if let Repairing::Collect(repairs) = &mut self.repairing {
                repairs.add(&document, reading.findings.changes);
            }
        }
        Ok(reading.file)
    }

    fn preview(&self, document: &Document) -> Option<Document> {
        match &self.repairing {
            Repairing::Preview(repairs) => repairs.preview(document),
            _ => None,
        }
    }

    pub fn fmu(&mut self, place: &Place) -> Result<Arc<Implementation>, Failure> {
        let id = place.id();
        if let Some(known) = self.fmus.get(&id) {
            return known.clone();
        }
        self.keep(id, read_fmu(place, self.context))
    }

    /// Reads in parallel the FMUs that will be asked for.
    pub fn prefetch(&mut self, places: impl IntoIterator<Item = Place>) {
        let mut distinct = FxHashSet::default();
        let places = places.into_iter().map(|place| (place.id(), place));
        let places: Vec<_> = places
            .filter(|(id, _)| !self.fmus.contains_key(id) && distinct.insert(id.clone()))
            .collect();
        let context = self.context;
        for batch in places.chunks(FMU_BATCH) {
            let read: Vec<_> = batch
                .par_iter()
                .map(|(_, place)| read_fmu(place, context))
                .collect();
            for ((id, _), fmu) in batch.iter().zip(read) {
                // A failure is kept, and reported where the FMU is used.
                drop(self.keep(id.clone(), fmu));
            }
        }
    }

    fn keep(
        &mut self,
        id: PlaceId,
        read: Result<(Fmu, Vec<Group>), Failure>,
    ) -> Result<Arc<Implementation>, Failure> {
        let is_new = self.seen.insert(id.clone());
        if is_new && read.is_err() {
            self.report.not_checked.add(Item::Fmu, 1);
        }
        let implementation = read.map(|(fmu, terminals)| {
            if let Repairing::Collect(repairs) = &mut self.repairing {
                fmu.repair(repairs);
            }
            if is_new {
                self.report.merge(fmu.report);
            }
            let repaired = self.preview(&fmu.model.document);
            let repaired = repaired
                .and_then(|text| Model::read(&text, self.units, &mut Findings::default()).ok());
            let model = repaired.unwrap_or(fmu.model);
            let exported = Exported::new(model, terminals, fmu.source_units, self.units);
            Arc::new(Implementation::Fmu(Box::new(exported)))
        });
        self.fmus.insert(id, implementation.clone());
        implementation
    }
}

pub fn failure(error: Error) -> Failure {
    Arc::new(error.into_diagnostic())
}

fn read_fmu(place: &Place, context: Context) -> Result<(Fmu, Vec<Group>), Failure> {
    let units = &context.config.units;
    let read = || {
        let mut fmu = Fmu::read_with(place, units, context.elsewhere).map_err(failure)?;
        let terminals = read::terminals::read(&fmu.root, &mut fmu.report.diagnostics);
        let terminals = terminals.unwrap_or_else(|error| {
            fmu.report.push(error.into_diagnostic());
            Vec::new()
        });
        Ok((fmu, terminals))
    };
    guarded(&place.to_string(), || place.span(), read).unwrap_or_else(|bug| Err(bug.into()))
}
