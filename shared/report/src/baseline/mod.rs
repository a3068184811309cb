//! Known findings, kept by what they are about and not by their line.
//!
//! This is a stored format: what an entry hides today, it must hide in every later release.

mod coverage;
mod matching;
mod places;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{Diagnostic, Report, Rule, Source, Span, paths};
use coverage::Coverage;
pub use coverage::Scope;
use matching::{Sighting, recognise, sightings};
use places::Texts;

const VERSION: u32 = 1;
/// How many characters of a finding's source identify it.
const TEXT_LENGTH: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Key {
    /// From the baseline's folder.
    file: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    entry: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    subject: Option<String>,
    code: String,
    /// The source without white space, where the subject alone does not tell findings apart.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    /// It stands for one conflict and no other. The first release wrote no such entries.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    exact: bool,
}

impl Key {
    fn new(rule: Rule, span: &Span, subject: Option<String>, folder: &Folder<'_>) -> Self {
        let source = span.source();
        let text = span.text().chars();
        let text = text.filter(|c| !c.is_whitespace()).take(TEXT_LENGTH);
        Self {
            file: paths::relative(
                &paths::absolute(source.path(), folder.current),
                &folder.path,
            ),
            entry: source.entry().map(str::to_owned),
            code: rule.code().to_owned(),
            text: (source.is_modelica() || subject.is_none()).then(|| text.collect()),
            subject,
            exact: true,
        }
    }

    fn inexact(&self) -> Self {
        Self {
            exact: false,
            ..self.clone()
        }
    }

    /// Sorts before all keys of this file, entry and subject.
    fn first_of_subject(&self) -> Self {
        Self {
            code: String::new(),
            text: None,
            ..self.inexact()
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    key: Key,
    count: usize,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
struct Document<'a> {
    #[serde(borrow)]
    findings: Vec<&'a RawValue>,
}

/// What a baseline says about one key.
#[derive(Debug)]
struct Known {
    /// How many conflicts it can still stand for.
    left: usize,
    span: Span,
}

type Entries = BTreeMap<Key, Known>;

/// The findings that a team has accepted for now.
#[derive(Debug)]
pub struct Baseline {
    path: PathBuf,
    entries: Entries,
}

impl Baseline {
    pub fn read(source: &Arc<Source>) -> Result<Self, Box<Diagnostic>> {
        Self::parse(source).map_err(|cause| Self::refusal(source.path(), "read", &cause))
    }

    fn parse(source: &Arc<Source>) -> Result<Self, Box<dyn std::error::Error>> {
        let text = source.text();
        if let Some(at) = text.lines().position(|line| line.starts_with("<<<<<<<")) {
            let advice = "keep the entries of both sides, or delete the file and write it again";
            return Err(format!("it has a merge conflict on line {}; {advice}", at + 1).into());
        }
        let Header { version } = serde_json::from_str(text)?;
        if version != VERSION {
            return Err(
                format!("it has version {version}, and this release reads {VERSION}").into(),
            );
        }
        let mut entries = BTreeMap::new();
        for raw in serde_json::from_str::<Document<'_>>(text)?.findings {
            let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
            let span = source.span(start..start + raw.get().len());
            let Entry { key, count } = serde_json::from_str(raw.get())
                .map_err(|error| format!("in the entry on line {}: {error}", span.start().line))?;
            let known = entries.entry(key).or_insert(Known { left: 0, span });
            known.left = known.left.saturating_add(count);
        }
        let path = source.path().to_owned();
        Ok(Self { path, entries })
    }

    /// Takes the known findings out of `report`, and adds a warning for each that is gone.
    ///
    /// A finding is known if all its conflicts are. One that was only hidden, or not looked for,
    /// is not gone.
    pub fn apply(mut self, report: &mut Report, scope: &Scope<'_>) {
        let folder = Folder::of(&self.path, scope);
        let seen = self.recognise(report, &folder);
        let mut verdicts = vec![None; report.diagnostics.len()];
        for conflicts in seen.chunk_by(|a, b| a.finding == b.finding) {
            let new = conflicts.iter().filter(|conflict| !conflict.is_known);
            let new: Vec<_> = new.map(|conflict| conflict.span.to_string()).collect();
            if let Some(verdict) = verdicts.get_mut(conflicts[0].finding) {
                *verdict = (new.len() < conflicts.len()).then_some(new);
            }
        }
        let (gone, _) = self.unmatched(report, &folder, scope);
        let mut verdicts = verdicts.into_iter();
        let before = report.diagnostics.len();
        report.diagnostics.retain_mut(|finding| {
            let Some(new) = verdicts.next().flatten() else {
                return true;
            };
            let note = format!(
                "the baseline holds its other conflicts, but not {}",
                new.join(", ")
            );
            finding.notes.push(note);
            !new.is_empty()
        });
        report.baselined += before - report.diagnostics.len();
        report.extend(gone.into_iter().map(|(key, known)| stale(key, known.span)));
    }

    /// The text of a baseline at `path` with the findings of `report`, and what is not gone of `old`.
    pub fn renewed(path: &Path, old: Option<Self>, report: &Report, scope: &Scope<'_>) -> String {
        let folder = Folder::of(path, scope);
        let mut old = old.unwrap_or_else(|| Self {
            path: path.to_owned(),
            entries: Entries::new(),
        });
        let seen = old.recognise(report, &folder);
        let (_, kept) = old.unmatched(report, &folder, scope);
        let kept = kept.into_iter().map(|(key, known)| (key, known.left));
        let mut counts: BTreeMap<_, _> = kept.collect();
        for sighting in seen {
            if sighting.is_known || sighting.finding < report.diagnostics.len() {
                *counts.entry(sighting.key).or_default() += 1;
            }
        }
        document(counts)
    }

    /// Says that the baseline at `path` cannot be read or written.
    pub fn refusal(path: &Path, verb: &str, cause: &dyn std::fmt::Display) -> Box<Diagnostic> {
        let message = format!(
            "cannot {verb} the baseline `{}`: {cause}",
            paths::with_slashes(path)
        );
        let place = Span::file(path, None);
        Box::new(Diagnostic::new(Rule::InvalidConfiguration, place, message))
    }

    /// The conflicts of the findings that are shown, then of those that are allowed.
    fn recognise<'r>(&mut self, report: &'r Report, folder: &Folder<'_>) -> Vec<Sighting<'r>> {
        let mut seen = sightings(report.diagnostics.iter().chain(&report.allowed), folder);
        recognise(&mut seen, &mut self.entries, folder);
        seen
    }

    /// The entries that matched nothing: those that are gone, and those not looked for.
    fn unmatched(
        self,
        report: &Report,
        folder: &Folder<'_>,
        scope: &Scope<'_>,
    ) -> (Entries, Entries) {
        let (coverage, mut texts) = (Coverage::new(folder, report, scope), Texts::default());
        let left = self.entries.into_iter().filter(|(_, known)| known.left > 0);
        left.partition(|(key, _)| coverage.proves_absent(key, &mut texts))
    }
}

/// Where a baseline lies. Its entries name their files from there.
struct Folder<'a> {
    path: PathBuf,
    current: &'a Path,
}

impl<'a> Folder<'a> {
    fn of(baseline: &Path, scope: &Scope<'a>) -> Self {
        let (current, mut path) = (scope.current, paths::absolute(baseline, scope.current));
        path.pop();
        Self { path, current }
    }
}

/// One entry a line, so that version control merges them.
fn document(counts: BTreeMap<Key, usize>) -> String {
    let entries = counts.into_iter().map(|(key, count)| Entry { key, count });
    let lines = entries.filter_map(|entry| serde_json::to_string(&entry).ok());
    let lines: Vec<_> = lines.map(|line| format!("\n    {line}")).collect();
    let lines = lines.join(",");
    format!("{{\n  \"version\": {VERSION},\n  \"findings\": [{lines}\n  ]\n}}\n")
}

fn stale(key: Key, span: Span) -> Diagnostic {
    let about = key.subject.unwrap_or(key.file);
    let message = format!("the known `{}` in `{about}` is gone", key.code);
    Diagnostic::new(Rule::StaleBaseline, span, message)
        .subject(about)
        .help("write the baseline again with `--write-baseline`, so that it cannot come back")
        .group("no longer found")
}
