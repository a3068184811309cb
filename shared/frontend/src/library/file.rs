//! Parsed files, kept from one check to the next.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use unitcheck_files::{Files, Place};
use unitcheck_report::{Diagnostic, Rule, Source, Span};
use unitcheck_syntax::ast::{self, Range};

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
pub struct Parsed(Arc<Mutex<ByName>>);

type ByName = FxHashMap<(PathBuf, Option<String>), Arc<File>>;

impl Parsed {
    /// The text is compared, since a file's time can stay the same over a change.
    pub(super) fn read(&self, place: &Place) -> Result<Arc<File>, Box<Diagnostic>> {
        let source = place.read_text().map_err(|error| error.into_diagnostic())?;
        let name = (place.path().to_owned(), place.entry());
        let known = self.lock().get(&name).cloned();
        let known = known.filter(|file| file.source.text() == source.text());
        Ok(known.unwrap_or_else(|| {
            let file = Arc::new(File::parse(source));
            self.lock().insert(name, Arc::clone(&file));
            file
        }))
    }

    /// Lets go of the files that no longer exist.
    pub fn retain(&self, files: &Files) {
        self.lock().retain(|(path, _), _| files.is_file(path));
    }

    fn lock(&self) -> MutexGuard<'_, ByName> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
