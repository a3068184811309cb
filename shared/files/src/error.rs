use std::io;
use std::path::PathBuf;

use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Rule, Span};

use crate::limits;

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("no such file or folder")]
    Missing,
    #[error("{0}")]
    Io(io::Error),
    #[error("it is not a regular file")]
    NotAFile,
    #[error("the file is empty")]
    Empty,
    #[error("it is a Git LFS pointer, not the file itself; run `git lfs pull`")]
    LfsPointer,
    #[error("it is not a zip archive")]
    NotAZip,
    #[error("the zip archive is damaged or cut off ({0})")]
    DamagedZip(String),
    #[error(
        "the entry cannot be inflated ({0}); FMI and SSP allow only deflate, without a password"
    )]
    UnsupportedZip(String),
    #[error("{0}")]
    Encoding(&'static str),
    #[error("it is larger than the limit of {} MB for one XML document", limits::XML_BYTES / 1_000_000)]
    XmlTooLarge,
    #[error(
        "its elements are nested deeper than the limit of {} levels",
        limits::XML_DEPTH
    )]
    XmlTooDeep,
    #[error(
        "archives are nested deeper than the limit of {} levels",
        limits::ARCHIVE_DEPTH
    )]
    ArchiveTooDeep,
    #[error("it inflates to more than the limit of {} GB for an archive inside an archive", limits::INNER_ARCHIVE_BYTES / 1_000_000_000)]
    ArchiveTooLarge,
    #[error("it inflates past the {0} bytes that the archive declares, which is the limit for it")]
    Overflowing(u64),
    #[error("it unpacks to more than the limit of {} GB", limits::UNPACKED_BYTES / 1_000_000_000)]
    TooMuchToUnpack,
    #[error(
        "folders are nested deeper than the limit of {}",
        limits::UNPACKED_DEPTH
    )]
    FolderTooDeep,
    #[error("{0}")]
    Other(String),
}

impl Cause {
    fn is_limit(&self) -> bool {
        use Cause::*;
        matches!(
            self,
            XmlTooLarge
                | XmlTooDeep
                | ArchiveTooDeep
                | ArchiveTooLarge
                | Overflowing(_)
                | TooMuchToUnpack
                | FolderTooDeep
        )
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            _ => Self::Io(error),
        }
    }
}

impl From<zip::result::ZipError> for Cause {
    fn from(error: zip::result::ZipError) -> Self {
        use zip::result::ZipError::*;
        match error {
            Io(error) => error.into(),
            UnsupportedArchive(_) | CompressionMethodNotSupported(_) | InvalidPassword => {
                Self::UnsupportedZip(error.to_string())
            }
            _ => Self::DamagedZip(error.to_string()),
        }
    }
}

/// What ends the reading or writing of a file.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}{}: {cause}", with_slashes(path), entry.as_ref().map(|e| format!("!{e}")).unwrap_or_default())]
    File {
        path: PathBuf,
        entry: Option<String>,
        cause: Cause,
    },
    /// XML that does not parse, as a `syntax-error`.
    #[error("{}", .0.message)]
    Syntax(Box<Diagnostic>),
}

impl Error {
    pub fn file(path: impl Into<PathBuf>, cause: impl Into<Cause>) -> Self {
        Self::File {
            path: path.into(),
            entry: None,
            cause: cause.into(),
        }
    }

    /// This as a finding: a `syntax-error`, or one that gives exit status 2.
    pub fn into_diagnostic(self) -> Diagnostic {
        match self {
            Self::Syntax(diagnostic) => *diagnostic,
            Self::File { path, entry, cause } => {
                let rule = if cause.is_limit() {
                    Rule::LimitExceeded
                } else {
                    Rule::UnreadableInput
                };
                let span = Span::file(path, entry);
                let message = format!("cannot read `{span}`: {cause}");
                Diagnostic::new(rule, span, message).fatal()
            }
        }
    }
}
