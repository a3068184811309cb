//! Answers from `[[fmu-units]]`, when an FMU asks for units.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use unitcheck_config::{Config, FmuUnits, VariableUnit};
use unitcheck_fmi::{Causality, Model, Supply, Variable};
use unitcheck_report::{Diagnostic, Report, Rule};

pub(crate) struct Supplied<'a> {
    config: &'a Config,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    /// The tables that held for an FMU, by index.
    tables: BTreeSet<usize>,
    /// The entries that named a variable, by the indices of the table and the entry.
    entries: BTreeSet<(usize, usize)>,
    /// The names that these entries may be slips for.
    meant: BTreeSet<((usize, usize), String)>,
    /// The models that no table held for.
    others: BTreeSet<String>,
}

impl<'a> Supplied<'a> {
    pub fn new(config: &'a Config) -> Self {
        Self {
            config,
            seen: Mutex::default(),
        }
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A later table outranks an earlier one.
    pub fn units(&self, model: &Model, report: &mut Report) -> Vec<(usize, Arc<Supply>)> {
        let tables = self.tables(model);
        if tables.is_empty() {
            self.seen().others.insert(model.name.clone());
            return Vec::new();
        }
        report.ran.push((
            Rule::SourceMismatch,
            model.document.source().path().to_owned(),
        ));
        let mut units = vec![None; model.variables.len()];
        for (at, table) in tables.into_iter().rev() {
            self.seen().tables.insert(at);
            for (index, entry) in table.variables.iter().enumerate() {
                let supply = Arc::new(Supply {
                    unit: entry.unit.clone(),
                    span: entry.span.clone(),
                });
                let mut is_used = false;
                for variable in named(model, entry) {
                    is_used = true;
                    if !entry.unit.is_empty() {
                        units[variable].get_or_insert_with(|| supply.clone());
                    }
                }
                if is_used {
                    self.seen().entries.insert((at, index));
                } else {
                    let floats = model.variables.iter().filter(|own| own.kind.is_float());
                    let meant = nearest(&entry.pattern, floats.map(|own| &*own.name));
                    self.seen()
                        .meant
                        .extend(meant.map(|name| ((at, index), name.to_owned())));
                }
            }
        }
        (0..)
            .zip(units)
            .filter_map(|(index, supply)| Some((index, supply?)))
            .collect()
    }

    fn tables(&self, model: &Model) -> Vec<(usize, &FmuUnits)> {
        // An archive counts as a folder.
        let source = model.document.source();
        let mut path: PathBuf = self.config.files.absolute(source.path());
        path.extend(
            source
                .entry()
                .into_iter()
                .flat_map(|entry| entry.split('!')),
        );
        let tables = self.config.fmu_units.iter().enumerate();
        tables
            .filter(|(_, table)| table.covers(&model.name, &path))
            .collect()
    }

    /// The findings for names that matched nothing. Unless the run had `all` FMUs, a table that held
    /// for none counts only if its `model` is nearly that of one.
    pub fn unmatched(&self, all: bool) -> Vec<Diagnostic> {
        let (seen, mut findings) = (self.seen(), Vec::new());
        let finding =
            |span: &unitcheck_report::Span, name: &str, message: String, meant: Option<&str>| {
                let mut finding =
                    Diagnostic::new(Rule::UnresolvedName, span.clone(), message).subject(name);
                finding.help = meant.map(|meant| format!("did you mean `{meant}`?"));
                finding
            };
        for (at, table) in self.config.fmu_units.iter().enumerate() {
            if !seen.tables.contains(&at) {
                let name = table
                    .model
                    .as_deref()
                    .unwrap_or(table.span.text().trim_matches(['"', '\'']));
                let meant =
                    nearest(name, seen.others.iter().map(|own| &**own)).filter(|own| *own != name);
                let message = format!("`fmu-units` for `{name}` holds for no FMU that was checked");
                findings.extend(
                    (all || meant.is_some()).then(|| finding(&table.span, name, message, meant)),
                );
                continue;
            }
            let entries = table.variables.iter().enumerate();
            for (index, entry) in entries.filter(|(index, _)| !seen.entries.contains(&(at, *index)))
            {
                let meant = seen.meant.iter().find(|(key, _)| *key == (at, index));
                let message = format!(
                    "`{}` names no floating-point variable of the FMU",
                    entry.pattern
                );
                findings.push(finding(
                    &entry.span,
                    &entry.pattern,
                    message,
                    meant.map(|(_, name)| &**name),
                ));
            }
        }
        findings
    }
}

/// The indices of the variables that an entry names. A pattern leaves time alone.
fn named<'m>(model: &'m Model, entry: &'m VariableUnit) -> Vec<usize> {
    let exact = model
        .variable(&entry.pattern)
        .filter(|own| own.kind.is_float());
    if let Some(index) = exact.and_then(|own| model.variables.element_offset(own)) {
        return vec![index];
    }
    let is_named = |own: &Variable| {
        let mut names = own
            .aliases
            .iter()
            .map(|alias| &alias.name)
            .chain([&own.name]);
        own.kind.is_float()
            && own.causality != Causality::Independent
            && names.any(|name| entry.matches(name))
    };
    (0..)
        .zip(&model.variables)
        .filter(|(_, own)| is_named(own))
        .map(|(index, _)| index)
        .collect()
}

/// The candidate that `name` is a slip for. Names that differ in a number are siblings.
fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let (lower, allowed) = (name.to_lowercase(), (name.len() / 4).min(2));
    let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
    let comparable = candidates
        .filter(|own| own.len().abs_diff(name.len()) <= allowed && digits(own) == digits(name));
    let scored = comparable.map(|own| (strsim::osa_distance(&lower, &own.to_lowercase()), own));
    scored
        .min()
        .filter(|(distance, _)| *distance <= allowed)
        .map(|(_, own)| own)
}
