//! Parsed files, kept from one check to the next.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use unitcheck_files::{Files, Place, Stamp};
use unitcheck_report::{Diagnostic, Rule, Source, Span};
use unitcheck_syntax::ast::{self, Name, Range};

pub struct File {
    pub source: Arc<Source>,
    pub ast: ast::File,
}

impl File {
    pub fn parse(source: Arc<Source>) -> Self {
        Self {
            ast: unitcheck_syntax::parse(source.text()),
            source,
        }
    }

    pub fn span(&self, range: Range) -> Span {
        self.source.span(range.bytes())
    }

    pub fn syntax_errors(&self) -> impl Iterator<Item = Diagnostic> {
        let errors = self.ast.errors.iter();
        errors.map(|error| {
            let rule = if error.is_limit {
                Rule::LimitExceeded
            } else {
                Rule::SyntaxError
            };
            Diagnostic::new(rule, self.span(error.range), error.message.clone())
        })
    }
}

/// The last version of each file that was read. Clones share them.
#[derive(Clone, Default)]
pub struct Parsed(Arc<Mutex<Kept>>);

/// A path, and an entry if it is an archive.
type FileName = (PathBuf, Option<String>);

#[derive(Default)]
struct Kept {
    /// Each with the state of the disk before it was read.
    files: FxHashMap<FileName, (Arc<File>, Option<Stamp>)>,
    /// The unit strings of whole libraries, by the path of each.
    unit_texts: FxHashMap<PathBuf, Arc<[Name]>>,
}

impl Parsed {
    /// The text is compared, since a file's time can stay the same over a change.
    pub(super) fn read(&self, place: &Place) -> Result<Arc<File>, Box<Diagnostic>> {
        let name = (place.path().to_owned(), place.entry());
        let known = self.lock().files.get(&name).cloned();
        let stamp = (known.as_ref()).map_or_else(|| place.files().stamp(&name.0), |known| known.1);
        let source = place.read_text().map_err(|error| error.into_diagnostic())?;
        let known = known.filter(|(file, _)| file.source.text() == source.text());
        Ok(known.map_or_else(
            || {
                let file = Arc::new(File::parse(source));
                self.lock().files.insert(name, (Arc::clone(&file), stamp));
                file
            },
            |(file, _)| file,
        ))
    }

    pub(super) fn unit_texts(
        &self,
        library: PathBuf,
        gather: impl FnOnce() -> Vec<Name>,
    ) -> Arc<[Name]> {
        let known = self.lock().unit_texts.get(&library).cloned();
        known.unwrap_or_else(|| {
            let texts: Arc<[Name]> = gather().into();
            self.lock().unit_texts.insert(library, Arc::clone(&texts));
            texts
        })
    }

    /// Whether one of the files was written since it was read, or since the last call.
    pub fn has_changed(&self, files: &Files) -> bool {
        let mut has_changed = false;
        for ((path, _), (_, stamp)) in &mut self.lock().files {
            has_changed |= std::mem::replace(stamp, files.stamp(path)) != *stamp;
        }
        has_changed
    }

    /// Lets go of the files that no longer exist, and of what was gathered from many.
    pub fn retain(&self, files: &Files) {
        let mut kept = self.lock();
        kept.files.retain(|(path, _), _| files.is_file(path));
        kept.unit_texts.clear();
    }

    fn lock(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
