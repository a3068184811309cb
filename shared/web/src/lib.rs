//! The checker behind the page for a browser: one session on the files that the user picked.

#[cfg(feature = "bindings")]
pub mod bindings;
mod loose;
mod selection;

use std::collections::BTreeMap;
use std::io::{self, Seek, Write};
use std::path::Path;

use unitcheck_artifact::Repairs;
use unitcheck_config::Project;
use unitcheck_driver::{Environment, Session, Subject};
use unitcheck_report::output::{self, Tool, View};
use unitcheck_report::{Progress, Report, Span, guarded, paths};

pub use selection::{Picked, Selection};

/// A check that has ended.
pub struct Check {
    session: Session,
    project: Option<Project>,
    report: Report,
    repairs: Repairs,
}

/// A file of which a repaired copy can be had.
#[derive(Debug, serde::Serialize)]
pub struct Repairable {
    pub path: String,
    pub changes: Vec<String>,
}

impl Check {
    pub fn new(selection: Selection, progress: &Progress) -> Self {
        let environment = Environment {
            files: selection.files,
            ..Environment::default()
        };
        let session = Session::new(selection.request, environment);
        let checked = session.project().and_then(|project| {
            let work = || session.check(&project, progress);
            let found = guarded("the inputs", || Span::file(".", None), work)?;
            Ok((project.finish(found)?, Some(project)))
        });
        let (report, project) = checked.unwrap_or_else(|fault| (Report::from(*fault), None));
        Self {
            session,
            project,
            report,
            repairs: Repairs::default(),
        }
    }

    pub fn summary(&self) -> String {
        output::summary(&self.report)
    }

    pub fn html(&self, out: &mut dyn Write) -> io::Result<()> {
        output::html(&self.report, &self.view(), out)
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        output::json(&self.report, &self.view(), out)
    }

    /// Finds what `--fix` would change. This reads the FMUs and systems once more.
    pub fn find_repairs(&mut self) -> Vec<Repairable> {
        let has_findings = !self.report.diagnostics.is_empty();
        if let Some(project) = self.project.as_ref().filter(|_| has_findings) {
            self.repairs = self.session.repairs(project);
        }
        let mut files = BTreeMap::<_, Vec<_>>::new();
        for change in self.repairs.changes() {
            let path = self.session.files().shorten(change.span.source().path());
            let changes = files.entry(paths::with_slashes(&path)).or_default();
            changes.push(format!("{}: {}", change.span, change.description));
        }
        (files.into_iter())
            .map(|(path, changes)| Repairable { path, changes })
            .collect()
    }

    /// Writes the repaired copy of a file that [`find_repairs`](Self::find_repairs) gave.
    pub fn write_copy(&self, path: &Path, out: impl Write + Seek) -> Result<(), String> {
        let file = self.session.files().place(path);
        let written = (self.repairs.render()).and_then(|contents| file.write_copy(&contents, out));
        written.map_err(|error| format!("no repaired copy was written: {error}"))
    }

    fn view(&self) -> View {
        View {
            current: self.session.files().current().to_owned(),
            ..View::new(match self.session.request.subject {
                Subject::Fmus => Tool::FmuCheck,
                Subject::Systems => Tool::SspCheck,
                _ => Tool::Check,
            })
        }
    }
}
