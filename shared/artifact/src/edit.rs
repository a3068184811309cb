//! Changes to a document's text that leave every other byte alone.

use std::collections::BTreeMap;
use std::ops::Range;

use unitcheck_files::{Contents, PlaceId, Rewrite};
use unitcheck_report::{Diagnostic, Edit, Span};

use crate::{Document, Error};

/// One repair, as it is listed for the user.
#[derive(Clone, Debug)]
pub struct Change {
    pub span: Span,
    pub subject: String,
    /// Lower case, like "set the factor of `km/h` to 0.2777777777777778".
    pub description: String,
    pub edits: Vec<Edit>,
}

/// What rules yield: findings, and the repairs for those that have only one.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub changes: Vec<Change>,
}

/// The changes to any number of documents.
#[derive(Clone, Debug, Default)]
pub struct Repairs {
    documents: BTreeMap<PlaceId, (Document, Vec<Change>)>,
}

impl Repairs {
    /// Adds changes to a document. One that was added before is not added again.
    pub fn add(&mut self, document: &Document, changes: impl IntoIterator<Item = Change>) {
        let mut changes = changes.into_iter().peekable();
        if changes.peek().is_none() {
            return;
        }
        let (_, all) = self
            .documents
            .entry(document.id())
            .or_insert((document.clone(), Vec::new()));
        let earlier: std::collections::HashSet<_> = all.iter().map(Change::key).collect();
        all.extend(changes.filter(|change| !earlier.contains(&change.key())));
    }

    pub fn is_empty(&self) -> bool {
        self.documents.is_empty()
    }

    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        self.documents.values().flat_map(|(_, changes)| changes)
    }

    /// Takes out the changes to files that are neither `input` nor in it, such as the FMUs beside
    /// an `.ssd` file: a copy of `input` cannot hold them.
    pub fn take_outside(&mut self, input: &std::path::Path) -> Vec<Change> {
        let outside = self.documents.extract_if(.., |_, (document, _)| {
            let files = &document.files;
            !files
                .real(document.source().path())
                .starts_with(files.real(input))
        });
        outside.flat_map(|(_, (_, changes))| changes).collect()
    }

    /// The document as it will be once repaired, if it changes.
    pub fn preview(&self, document: &Document) -> Option<Document> {
        let (original, changes) = self.documents.get(&document.id())?;
        let (source, bytes) = (document.source(), render(original, changes).ok()?);
        let preview = Document::from_bytes(source.path(), source.entry().map(str::to_owned), bytes);
        let files = document.files.clone();
        Some(preview.ok()?.among(files))
    }

    /// Adds changes that were made to [previews](Self::preview).
    pub fn then(&mut self, later: Repairs) {
        for (address, (preview, mut changes)) in later.documents {
            // The preview has the earlier edits in it already.
            let earlier = self.documents.remove(&address).into_iter();
            changes.extend(
                earlier
                    .flat_map(|(_, changes)| changes)
                    .map(|change| Change {
                        edits: Vec::new(),
                        ..change
                    }),
            );
            self.documents.insert(address, (preview, changes));
        }
    }

    /// The new bytes of each changed document, in its own encoding.
    pub fn render(&self) -> Result<Contents, Error> {
        let documents = self.documents.iter();
        documents
            .map(|(address, (document, changes))| Ok((address.clone(), render(document, changes)?)))
            .collect()
    }
}

impl Change {
    fn key(&self) -> (Range<usize>, String) {
        (self.span.range(), self.description.clone())
    }
}

fn render(document: &Document, changes: &[Change]) -> Result<Vec<u8>, Error> {
    let edits = changes.iter().flat_map(|change| change.edits.clone());
    let rewrite = Rewrite::new(document.source(), document.encoding(), edits);
    Ok(rewrite.map_err(|cause| document.error(cause))?.bytes())
}
