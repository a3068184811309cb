//! The Modelica source that a system names for one of its components.

use unitcheck_config::{Config, Inputs, Kind, Search};
use unitcheck_files::{Place, limits};
use unitcheck_modelica::{ClassUnits, Modelica, Parsed};
use unitcheck_report::{Diagnostic, Report, Rule};

/// The class of this name, or else the only one. It is checked, as an FMU would be.
pub(crate) fn class_in(
    source: &Place,
    name: Option<&str>,
    config: &Config,
    parsed: &Parsed,
    report: &mut Report,
) -> Result<Option<ClassUnits>, Box<Diagnostic>> {
    let modelica = match source.entry() {
        None => {
            let mut inputs = Inputs::default();
            inputs.add(source.path(), Search::of(&[Kind::Modelica]), config);
            Modelica::of_paths(&inputs.modelica, config, parsed)
        }
        Some(_) => Modelica::load(&packed(source)?, config, parsed),
    };
    let names = modelica.class_names();
    let errors = modelica.read_errors();
    if let ([], [cause, ..]) = (&names[..], &errors.diagnostics[..]) {
        return Err(cause.clone().into());
    }
    report.merge(errors);
    let name = match name {
        Some(name) => names.iter().find(|own| *own == name),
        None => names.first().filter(|first| {
            let inside = format!("{first}.");
            names[1..].iter().all(|other| other.starts_with(&inside))
        }),
    };
    let Some(name) = name else { return Ok(None) };
    report.extend(modelica.findings(Some(name)).diagnostics);
    modelica.units(name, None)
}

/// A file in an archive, or the Modelica files of a folder there.
fn packed(source: &Place) -> Result<Vec<Place>, Box<Diagnostic>> {
    let below = |folder: &Place| {
        let mut files = folder.packed_files();
        files.retain(|file| file.has_extension("mo") && !file.name().starts_with("._"));
        files
    };
    let inputs = match source.is_file() {
        true => vec![source.clone()],
        false => below(source),
    };
    // A class may use any other file of its archive.
    let usable = below(&source.archive_root());
    let sizes = usable.iter().filter_map(Place::size);
    if sizes.fold(0, u64::saturating_add) > limits::MODELICA_BYTES {
        let message = format!(
            "the Modelica source in this archive is larger than the limit of {} MB",
            limits::MODELICA_BYTES / 1_000_000
        );
        return Err(Diagnostic::new(Rule::LimitExceeded, source.span(), message)
            .fatal()
            .into());
    }
    Ok(inputs)
}
