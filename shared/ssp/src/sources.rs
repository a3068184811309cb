//! Follows the references of a system to other files, and says why if it cannot.

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use unitcheck_files::{Cause, Place};
use unitcheck_report::{Diagnostic, Item, Rule};

use crate::files::{Failure, Files};
use crate::implementation::Implementation;
use crate::model::{Content, Description, Format, Name, Reference, System};
use crate::read::File;

pub const DEFAULT_VARIANT: &str = "SystemStructure.ssd";

/// A description, and the folder that its references start from.
#[derive(Clone)]
pub struct Located {
    pub description: Arc<Description>,
    pub place: Place,
}

/// What a component is.
#[derive(Clone)]
pub enum Source {
    Variables(Arc<Implementation>),
    System(Located, Arc<System>),
}

/// Why a reference leads nowhere.
#[derive(Clone)]
pub enum Gap {
    /// Completes "the source `x` ...".
    Missing(String),
    Unreadable(Failure),
    /// With the media type.
    Foreign(Name),
    NoClass(Name),
}

impl From<Failure> for Gap {
    fn from(failure: Failure) -> Self {
        Self::Unreadable(failure)
    }
}

/// The existing file or folder that a reference in `file` names.
pub fn locate(file: &Place, reference: &Reference) -> Result<Place, Gap> {
    locate_from(&file.parent(), reference)
}

fn locate_from(folder: &Place, reference: &Reference) -> Result<Place, Gap> {
    if let Format::Foreign(name) = &reference.format {
        return Err(Gap::Foreign(name.clone()));
    }
    match folder.resolve(&reference.source) {
        Ok(place) if place.exists() => Ok(place),
        Ok(_) => Err(Gap::Missing("does not exist".into())),
        Err(refusal) => Err(Gap::Missing(format!("{refusal}, and is not followed"))),
    }
}

impl Files<'_> {
    pub fn component(&mut self, from: &Located, reference: &Reference) -> Result<Source, Gap> {
        match &reference.format {
            Format::System => self.system(from, reference),
            Format::Modelica(name) => self
                .class(&from.place, reference, name.as_ref())
                .map(Source::Variables),
            _ => Ok(Source::Variables(
                self.fmu(&locate(&from.place, reference)?)?,
            )),
        }
    }

    fn system(&mut self, from: &Located, reference: &Reference) -> Result<Source, Gap> {
        let (file, fragment) = reference
            .source
            .trim()
            .split_once('#')
            .unwrap_or((&reference.source, ""));
        let mut fragment = percent_decode_str(fragment)
            .decode_utf8_lossy()
            .into_owned();
        let located = if file.is_empty() {
            from.clone()
        } else {
            let mut place = locate(&from.place, reference)?;
            if is_package(&place) {
                let variant = std::mem::take(&mut fragment);
                let variant = Some(&*variant)
                    .filter(|name| !name.is_empty())
                    .unwrap_or(DEFAULT_VARIANT);
                let root = self.package(&place)?;
                let found = root.resolve(variant).ok().filter(Place::is_file);
                place = found.ok_or_else(|| Gap::Missing(format!("holds no `{variant}`")))?;
            }
            let File::Description(description) = self.document(&place)? else {
                return Err(Gap::Missing("is no system structure description".into()));
            };
            Located { description, place }
        };
        let system = match &*fragment {
            "" => Some(&located.description.root),
            id => located.description.by_id.get(id),
        };
        let system = system
            .ok_or_else(|| Gap::Missing("names no system's `id`".into()))?
            .clone();
        Ok(Source::System(located, system))
    }

    /// The folder of a package that holds its descriptions.
    pub fn package(&mut self, place: &Place) -> Result<Place, Failure> {
        let root = self.enter(place)?;
        let has_variants = |folder: &Place| {
            let is_variant = |file: &Place| file.has_extension("ssd") && file.is_file();
            folder.join(DEFAULT_VARIANT).is_file() || folder.children().iter().any(is_variant)
        };
        if has_variants(&root) {
            return Ok(root);
        }
        let Some(top) = root.top_folder().filter(has_variants) else {
            let cause = Cause::Other(format!("it holds no {DEFAULT_VARIANT}"));
            return Err(Arc::new(place.error(cause).into_diagnostic()));
        };
        let name = top.name();
        let message =
            format!("the system lies in the folder `{name}`, not at the root of the archive");
        let warning = Diagnostic::new(Rule::ArchiveLayout, place.span(), message)
            .subject(name)
            .note("it was checked there, but importers will not find it")
            .help("zip the folder's contents, not the folder");
        self.report.push(warning);
        Ok(top)
    }

    /// A parameter set, mapping or dictionary of the element whose own source is `component`.
    pub fn content<T>(
        &mut self,
        content: &Content<T>,
        file: &Place,
        component: Option<&Reference>,
        (noun, pick): (&str, impl FnOnce(File) -> Option<Arc<T>>),
    ) -> Option<Arc<T>> {
        let reference = match content {
            Content::Inline(inline) => return Some(inline.clone()),
            Content::External(reference) => reference,
        };
        let place = match component.filter(|_| reference.in_component) {
            Some(component) => self.in_component(file, component, reference),
            None => locate(file, reference),
        };
        let found = place.and_then(|place| {
            pick(self.document(&place)?).ok_or_else(|| Gap::Missing(format!("is no {noun}")))
        });
        found.map_err(|gap| self.report_gap(reference, gap)).ok()
    }

    /// Tools differ: the standard means inside an FMU, while RFC 3986 gives the folder around it.
    fn in_component(
        &mut self,
        file: &Place,
        component: &Reference,
        reference: &Reference,
    ) -> Result<Place, Gap> {
        let base = locate(file, component).map_err(|_| {
            Gap::Missing(format!(
                "lies in `{}`, which was not read",
                component.source
            ))
        })?;
        let inside = self.enter(&base).ok();
        let inside = inside.and_then(|root| locate_from(&root, reference).ok());
        inside.map_or_else(|| locate(&base, reference), Ok)
    }

    pub fn report_gap(&mut self, reference: &Reference, gap: Gap) {
        let Reference { source, span, .. } = reference;
        let missing = |cause: &str| {
            let message = format!("the source `{source}` {cause}");
            Diagnostic::new(Rule::MissingSource, span.clone(), message).group(cause)
        };
        let finding = match gap {
            Gap::Missing(cause) => missing(&cause),
            // The system itself was read, and the rest of it is checked.
            Gap::Unreadable(failure) if failure.rule == Rule::UnreadableInput => {
                self.reported.insert(failure.span.clone());
                let named = format!("cannot read `{}`: ", failure.span);
                let cause = failure
                    .message
                    .strip_prefix(&named)
                    .unwrap_or(&failure.message);
                missing(&format!("cannot be read: {cause}"))
            }
            Gap::Unreadable(failure) => return self.report.push((*failure).clone()),
            Gap::NoClass(name) => {
                let message = format!("the Modelica class `{name}` was not found");
                Diagnostic::new(Rule::MissingSource, span.clone(), message)
                    .subject(&*name)
                    .group("no such class")
                    .help("point at its library with `--lib`")
            }
            Gap::Foreign(name) => {
                let message = format!("sources of the type `{name}` are not read");
                Diagnostic::new(Rule::Unsupported, span.clone(), message).group(&*name)
            }
        };
        let finding = match reference.format {
            Format::Standard => finding,
            _ => finding.note("only the units that the system itself states were checked"),
        };
        self.report.push(match finding.subject {
            Some(_) => finding,
            None => finding.subject(&**source),
        });
    }

    /// Counts the FMU or system that a reference does not lead to.
    pub fn count_gap(&mut self, reference: &Reference, gap: &Gap) {
        match (&reference.format, gap) {
            (Format::Fmu, Gap::Missing(_)) => self.report.not_checked.add(Item::Fmu, 1),
            (Format::System, _) => self.report.not_checked.add(Item::System, 1),
            _ => {}
        }
    }

    /// Reads in parallel the FMUs that these references in `file` name.
    pub fn prefetch_from<'r>(
        &mut self,
        file: &Place,
        references: impl Iterator<Item = &'r Reference>,
    ) {
        let mut distinct = rustc_hash::FxHashSet::default();
        let fmus = references.filter(|r| r.format == Format::Fmu && distinct.insert(&r.source));
        self.prefetch(fmus.filter_map(|reference| locate(file, reference).ok()));
    }
}

/// Whether this is an `.ssp` archive, by its name or its bytes, or an unpacked one.
pub fn is_package(place: &Place) -> bool {
    place.has_extension("ssp") || place.is_folder() || place.is_archive()
}
