//! Known findings, kept by what they are about and not by their line.
//!
//! This is a stored format: a change to what identifies a finding needs a new version.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{Diagnostic, Report, Rule, Severity, Source, Span, paths};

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

/// The findings that a team has accepted for now.
#[derive(Debug)]
pub struct Baseline {
    path: PathBuf,
    /// How often each finding is known, and where the file says so.
    entries: BTreeMap<Key, (usize, Span)>,
}

impl Baseline {
    pub fn read(source: &Arc<Source>) -> Result<Self, Box<Diagnostic>> {
        Self::parse(source).map_err(|cause| Box::new(refusal(source.path(), "read", &cause)))
    }

    fn parse(source: &Arc<Source>) -> Result<Self, Box<dyn std::error::Error>> {
        let text = source.text();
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
            let known: &mut usize = &mut entries.entry(key).or_insert((0, span)).0;
            *known = known.saturating_add(count);
        }
        let path = source.path().to_owned();
        Ok(Self { path, entries })
    }

    /// Takes the known findings out of `report`, and adds a warning for each that is gone.
    ///
    /// Only an entry for a file of `inputs`, or for a file that no longer exists, can be gone.
    pub fn apply(mut self, report: &mut Report, inputs: &[PathBuf]) {
        let covered = Coverage::new(&self.path, report, inputs);
        let before = report.diagnostics.len();
        report.diagnostics.retain(|diagnostic| {
            let key = key(diagnostic, &covered.folder);
            match key.and_then(|key| self.entries.get_mut(&key)) {
                Some((left @ 1.., _)) => {
                    *left -= 1;
                    false
                }
                _ => true,
            }
        });
        report.baselined += before - report.diagnostics.len();
        for (key, (left, span)) in self.entries {
            if left > 0 && covered.contains(&key.file) {
                report.push(stale(key, span));
            }
        }
    }

    /// Writes the findings of `report` to `path`, and keeps what `old` has for files not checked.
    pub fn write(
        path: &Path,
        old: Option<Self>,
        report: &Report,
        inputs: &[PathBuf],
    ) -> Result<(), Box<Diagnostic>> {
        let covered = Coverage::new(path, report, inputs);
        let old = old.into_iter().flat_map(|old| old.entries);
        let kept = old.filter(|(key, _)| !covered.contains(&key.file));
        let mut counts: BTreeMap<_, _> = kept.map(|(key, (count, _))| (key, count)).collect();
        for diagnostic in &report.diagnostics {
            if let Some(key) = key(diagnostic, &covered.folder) {
                *counts.entry(key).or_default() += 1;
            }
        }
        save(path, counts).map_err(|error| Box::new(refusal(path, "write", &error)))
    }
}

/// One entry a line, so that version control merges them.
fn save(path: &Path, counts: BTreeMap<Key, usize>) -> io::Result<()> {
    let mut text = format!("{{\n  \"version\": {VERSION},\n  \"findings\": [").into_bytes();
    for (index, (key, count)) in counts.into_iter().enumerate() {
        write!(text, "{}\n    ", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut text, &Entry { key, count })?;
    }
    text.extend(b"\n  ]\n}\n");
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let temporary = path.with_added_extension(format!("{}.tmp", std::process::id()));
    let saved = std::fs::write(&temporary, text).and_then(|()| std::fs::rename(&temporary, &path));
    saved.inspect_err(|_| drop(std::fs::remove_file(&temporary)))
}

fn refusal(path: &Path, verb: &str, cause: &dyn std::fmt::Display) -> Diagnostic {
    let message = format!("cannot {verb} the baseline `{}`: {cause}", path.display());
    Diagnostic::new(Rule::InvalidConfiguration, Span::file(path, None), message)
}

fn key(diagnostic: &Diagnostic, folder: &Path) -> Option<Key> {
    if diagnostic.fatal || diagnostic.severity == Severity::Note {
        return None;
    }
    let source = diagnostic.span.source();
    let text = diagnostic.span.text().chars();
    let text = text.filter(|c| !c.is_whitespace()).take(TEXT_LENGTH);
    Some(Key {
        file: paths::relative(source.path(), folder),
        entry: source.entry().map(str::to_owned),
        subject: diagnostic.subject.clone(),
        code: diagnostic.rule.code().to_owned(),
        text: (source.is_modelica() || diagnostic.subject.is_none()).then(|| text.collect()),
    })
}

fn stale(key: Key, span: Span) -> Diagnostic {
    let about = key.subject.unwrap_or(key.file);
    let message = format!("the known `{}` in `{about}` is gone", key.code);
    Diagnostic::new(Rule::StaleBaseline, span, message)
        .subject(about)
        .help("write the baseline again with `--write-baseline`, so that it cannot come back")
        .group("no longer found")
}

/// The files that a run has the last word on.
struct Coverage {
    folder: PathBuf,
    checked: HashSet<PathBuf>,
    unread: HashSet<PathBuf>,
}

impl Coverage {
    fn new(baseline: &Path, report: &Report, inputs: &[PathBuf]) -> Self {
        let mut folder = paths::absolute(baseline);
        folder.pop();
        let files = |fatal: bool| {
            let diagnostics = report.diagnostics.iter().filter(move |d| d.fatal == fatal);
            diagnostics.map(|d| paths::absolute(d.span.source().path()))
        };
        let inputs = inputs.iter().map(|input| paths::absolute(input));
        Self {
            folder,
            checked: inputs.chain(files(false)).collect(),
            unread: files(true).collect(),
        }
    }

    fn contains(&self, file: &str) -> bool {
        let path = paths::absolute(&self.folder.join(file));
        let is_checked = path.ancestors().any(|above| self.checked.contains(above));
        !self.unread.contains(&path) && (is_checked || !path.exists())
    }
}
