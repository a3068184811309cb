//! A text that is open in the editor.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{Position, TextDocumentContentChangeEvent, Uri};
use unitcheck_modelica::Inferred;
use unitcheck_report::{Diagnostic, Source};

use super::position::Columns;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// Absolute, and spelt as its folder's session spells it.
    pub path: PathBuf,
    /// The index of that folder.
    pub folder: usize,
    /// `None` once anything has changed that it may depend on.
    pub findings: Option<Vec<Diagnostic>>,
    /// Likewise; worked out when first asked for.
    pub inferred: Option<Vec<Inferred>>,
    /// Whether `findings` were compared with what the editor has, and sent if they differ.
    pub is_published: bool,
    /// What the editor has, and for which version.
    pub published: Option<(i32, Vec<lsp_types::Diagnostic>)>,
    text: Arc<Source>,
    columns: Columns,
}

impl Document {
    pub fn new(uri: Uri, version: i32, path: PathBuf, text: String, columns: Columns) -> Self {
        Self {
            uri,
            version,
            text: Source::new(&path, text),
            path,
            folder: 0,
            findings: None,
            inferred: None,
            is_published: false,
            published: None,
            columns,
        }
    }

    pub fn text(&self) -> &str {
        self.text.text()
    }

    pub fn edit(&mut self, change: TextDocumentContentChangeEvent) {
        let mut text = change.text;
        if let Some(range) = change.range {
            let [start, end] =
                [range.start, range.end].map(|at| self.columns.offset(&self.text, at));
            text = [&self.text()[..start], &text, &self.text()[end.max(start)..]].concat();
        }
        self.text = Source::new(&self.path, text);
    }

    /// The byte of the checked text at this position.
    pub fn offset(&self, position: Position) -> usize {
        (self.columns.offset(&self.text, position)).saturating_sub(self.mark())
    }

    pub fn bytes(&self, range: lsp_types::Range) -> Range<usize> {
        self.offset(range.start)..self.offset(range.end)
    }

    /// Where these bytes of the checked text stand.
    pub fn range(&self, bytes: Range<usize>) -> lsp_types::Range {
        (self.columns).range(
            &self.text,
            bytes.start + self.mark()..bytes.end + self.mark(),
        )
    }

    /// The checker drops a byte-order mark, which some editors send along.
    fn mark(&self) -> usize {
        const MARK: char = '\u{feff}';
        usize::from(self.text().starts_with(MARK)) * MARK.len_utf8()
    }
}
