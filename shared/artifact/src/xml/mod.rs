//! XML with byte positions: a streaming [`Reader`], and an [`Element`] tree built on it.

mod characters;
mod element;
mod markup;
mod prefixes;
mod reader;
mod scan;
mod tag;

use std::path::PathBuf;
use std::sync::Arc;

use unitcheck_files::{Encoding, Files, Place, PlaceId, decode_xml};
use unitcheck_report::{Diagnostic, Source};

pub use element::{Element, deeper};
pub use reader::Reader;
pub use tag::{Attribute, Tag};

use crate::Error;

/// The decoded text of an XML file. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Document {
    source: Arc<Source>,
    encoding: Encoding,
    pub(crate) files: Files,
}

impl Document {
    pub fn read(file: &Place) -> Result<Self, Error> {
        Ok(Self::from_bytes(file.path(), file.entry(), file.read()?)?.among(file.files().clone()))
    }

    /// Says what its path is relative to.
    pub(crate) fn among(self, files: Files) -> Self {
        Self { files, ..self }
    }

    pub(crate) fn id(&self) -> PlaceId {
        self.files.id_of(&self.source)
    }

    pub fn from_bytes(
        path: impl Into<PathBuf>,
        entry: Option<String>,
        bytes: Vec<u8>,
    ) -> Result<Self, Error> {
        let path = path.into();
        match decode_xml(bytes) {
            Ok(decoded) => Ok(Self {
                source: Source::with_entry(path, entry, decoded.text),
                encoding: decoded.encoding,
                files: Files::default(),
            }),
            Err(cause) => Err(Error::File { path, entry, cause }),
        }
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Reads the whole document. Faults that do not stop the reading go to `warnings`.
    pub fn tree(&self, warnings: &mut Vec<Diagnostic>) -> Result<Element<'_>, Error> {
        let mut reader = Reader::new(self);
        let root = reader.root()?;
        let tree = reader.subtree(root)?;
        warnings.extend(reader.finish()?);
        Ok(tree)
    }

    /// Reads again the element that starts at this byte.
    pub fn element_at(&self, start: usize) -> Result<Element<'_>, Error> {
        let mut reader = Reader::starting_at(self, start);
        let tag = reader.root()?;
        reader.subtree(tag)
    }

    pub fn error(&self, cause: crate::Cause) -> Error {
        let entry = self.source.entry().map(str::to_owned);
        Error::File {
            path: self.source.path().to_owned(),
            entry,
            cause,
        }
    }
}

/// Text made fit for an attribute's value, in either kind of quotes.
pub fn escape(text: &str) -> String {
    quick_xml::escape::escape(text)
        .replace('\t', "&#9;")
        .replace('\n', "&#10;")
}
