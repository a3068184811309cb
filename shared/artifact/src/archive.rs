//! A zip archive, with entry names as they were meant.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use zip::read::ZipFileEntry;
use zip::{CompressionMethod, ZipArchive};

use crate::blob::Blob;
use crate::sized::read_sized;
use crate::{Cause, limits};

const LFS_POINTER: &[u8] = b"version https://git-lfs";

pub(crate) struct Archive {
    blob: Blob,
    zip: ZipArchive<Blob>,
    /// The index of each file by its [`clean_name`].
    files: BTreeMap<String, usize>,
    by_lower_case: OnceLock<BTreeMap<String, String>>,
    depth: usize,
}

/// An entry's name with forward slashes and without empty or `.` parts.
fn clean_name(name: &str) -> String {
    let parts = name
        .split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "."));
    parts.collect::<Vec<_>>().join("/")
}

/// Many tools write UTF-8 names without setting the flag that says so.
pub(crate) fn stored_name(entry: &ZipFileEntry) -> Result<String, Cause> {
    match str::from_utf8(entry.name_raw()) {
        Ok(name) => Ok(name.to_owned()),
        Err(_) => Ok(entry.name()?.into_owned()),
    }
}

/// Refuses what stands in the place of a file's real content.
pub(crate) fn refuse_placeholder(head: &[u8]) -> Result<(), Cause> {
    match head {
        [] => Err(Cause::Empty),
        _ if head.starts_with(LFS_POINTER) => Err(Cause::LfsPointer),
        _ => Ok(()),
    }
}

pub(crate) fn head(reader: impl Read) -> Result<Vec<u8>, Cause> {
    let mut head = Vec::with_capacity(32);
    reader.take(32).read_to_end(&mut head)?;
    Ok(head)
}

/// Opening a pipe or a device could block for ever.
pub(crate) fn open_file(path: &Path) -> Result<File, Cause> {
    if !path.metadata()?.is_file() {
        return Err(Cause::NotAFile);
    }
    Ok(File::open(path)?)
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self, Cause> {
        Self::new(Blob::file(open_file(path)?)?, 1)
    }

    fn new(blob: Blob, depth: usize) -> Result<Self, Cause> {
        let head = head(blob.clone())?;
        refuse_placeholder(&head)?;
        let zip = match ZipArchive::new(blob.clone()) {
            Ok(zip) => zip,
            Err(error) if head.starts_with(b"PK") => {
                return Err(Cause::DamagedZip(error.to_string()));
            }
            Err(_) => return Err(Cause::NotAZip),
        };
        let mut files = BTreeMap::new();
        for index in 0..zip.len() {
            let name = stored_name(&zip.by_index_data(index)?)?;
            if !name.ends_with(['/', '\\']) {
                files.insert(clean_name(&name), index);
            }
        }
        Ok(Self {
            blob,
            zip,
            files,
            by_lower_case: OnceLock::new(),
            depth,
        })
    }

    pub fn zip(&self) -> ZipArchive<Blob> {
        self.zip.clone()
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.files.get(name).copied()
    }

    /// The files at any depth in a folder, which is empty for the root.
    pub fn files_in(&self, folder: &str) -> impl Iterator<Item = &str> + use<'_> {
        let prefix = if folder.is_empty() {
            String::new()
        } else {
            format!("{folder}/")
        };
        let names = self
            .files
            .range(prefix.clone()..)
            .map(|(name, _)| name.as_str());
        names.take_while(move |name| name.starts_with(&prefix))
    }

    /// The name of the file that differs from `name` only in case.
    pub fn respell(&self, name: &str) -> Option<&str> {
        let lower = || {
            self.files
                .keys()
                .map(|name| (name.to_lowercase(), name.clone()))
                .collect()
        };
        self.by_lower_case
            .get_or_init(lower)
            .get(&name.to_lowercase())
            .map(String::as_str)
    }

    pub fn head(&self, name: &str) -> Result<Vec<u8>, Cause> {
        head(
            self.zip()
                .by_index(self.index(name).ok_or(Cause::Missing)?)?,
        )
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>, Cause> {
        let mut zip = self.zip();
        let entry = zip.by_index(self.index(name).ok_or(Cause::Missing)?)?;
        if !matches!(
            entry.compression(),
            CompressionMethod::Stored | CompressionMethod::Deflated
        ) {
            return Err(Cause::UnsupportedZip("another compression method".into()));
        }
        let size = entry.size();
        read_sized(entry, size).map_err(|cause| match cause {
            // The zip crate stops at the declared size itself, and tells so only in words.
            Cause::Io(error) if error.to_string().contains("larger than") => {
                Cause::Overflowing(size)
            }
            Cause::Io(error) => Cause::DamagedZip(error.to_string()),
            other => other,
        })
    }

    /// Opens an entry that is an archive itself.
    pub fn inner(&self, name: &str) -> Result<Self, Cause> {
        if self.depth >= limits::ARCHIVE_DEPTH {
            return Err(Cause::ArchiveTooDeep);
        }
        let mut zip = self.zip();
        let mut entry = zip.by_index(self.index(name).ok_or(Cause::Missing)?)?;
        let head = head(&mut entry)?;
        refuse_placeholder(&head)?;
        let start = entry
            .data_start()
            .filter(|_| head.starts_with(b"PK"))
            .ok_or(Cause::NotAZip)?;
        let stored = self.blob.window(start, entry.compressed_size());
        let blob = match entry.compression() {
            CompressionMethod::Stored => stored,
            _ if entry.size() > limits::INNER_ARCHIVE_BYTES => return Err(Cause::ArchiveTooLarge),
            _ => stored
                .inflated(entry.size())
                .map_err(|e| Cause::DamagedZip(e.to_string()))?,
        };
        Self::new(blob, self.depth + 1)
    }
}
