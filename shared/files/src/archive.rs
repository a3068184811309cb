//! A zip archive, with entry names as they were meant.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::OnceLock;

use zip::read::ZipFileEntry;
use zip::{CompressionMethod, ZipArchive};

use crate::blob::Blob;
use crate::{Cause, Place, limits};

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

/// The first `length` bytes.
pub(crate) fn head(reader: impl Read, length: usize) -> Result<Vec<u8>, Cause> {
    let mut head = Vec::with_capacity(length);
    reader.take(length as u64).read_to_end(&mut head)?;
    Ok(head)
}

/// Reads a document of a known size, and never more than that.
pub(crate) fn read_sized(reader: impl Read, size: u64) -> Result<Vec<u8>, Cause> {
    if size > limits::XML_BYTES {
        return Err(Cause::XmlTooLarge);
    }
    let mut bytes = Vec::new();
    (bytes.try_reserve_exact(size as usize + 1))
        .map_err(|_| Cause::Other(format!("there is no memory for its {size} bytes")))?;
    if reader.take(size + 1).read_to_end(&mut bytes)? as u64 > size {
        return Err(Cause::Overflowing(size));
    }
    Ok(bytes)
}

impl Archive {
    /// Opens a file that lies in no other archive.
    pub fn open(file: &Place) -> Result<Self, Cause> {
        Self::new(file.files().open(file.path())?, 1)
    }

    fn new(blob: Blob, depth: usize) -> Result<Self, Cause> {
        let head = head(blob.clone(), LFS_POINTER.len())?;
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

    /// The size that an entry declares, beyond which it is not read.
    pub fn size(&self, name: &str) -> Option<u64> {
        Some(self.zip.by_index_data(self.index(name)?).ok()?.size())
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
        let head = head(&mut entry, LFS_POINTER.len())?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_document_is_read_whole_whatever_size_it_claims() {
        let length = 9 << 19;
        let document: Vec<u8> = (0..length).map(|at| (at % 251) as u8).collect();
        for claimed in [length, length + 1, 3 * length] {
            assert!(read_sized(&document[..], claimed).unwrap() == document);
        }
        let overflow = read_sized(&document[..], length - 1);
        assert!(matches!(overflow, Err(Cause::Overflowing(_))));
    }
}
