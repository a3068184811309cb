//! One way to name and read a file, on disk or inside any number of archives.

use std::fmt;
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use crate::archive::{self, Archive};
use crate::{Cause, Document, Error};

/// A file or folder, which need not exist. Clones are cheap.
#[derive(Clone)]
pub struct Place {
    /// On disk: the place itself, or the outermost archive.
    path: PathBuf,
    inside: Option<Inside>,
}

#[derive(Clone)]
struct Inside {
    archive: Arc<Archive>,
    /// The inner archives on the way here, each followed by `!`.
    chain: String,
    /// Empty for the archive's root.
    name: String,
}

/// Equal for two places that are the same file, by whatever links they were reached.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PlaceId(PathBuf, Option<String>);

/// Why a reference to another file is not followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("is an absolute path")]
    Absolute,
    #[error("is remote")]
    Remote,
    #[error("climbs out of its archive")]
    Climbs,
}

impl Place {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            inside: None,
        }
    }

    /// The place on disk, or the outermost archive that holds it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The way from [`path`](Self::path) to here, like `resources/a.fmu!modelDescription.xml`.
    pub fn entry(&self) -> Option<String> {
        let inside = self.inside.as_ref()?;
        let entry = match inside.name.as_str() {
            "" => inside.chain.strip_suffix('!')?.to_owned(),
            name => format!("{}{name}", inside.chain),
        };
        Some(entry)
    }

    pub fn id(&self) -> PlaceId {
        PlaceId(
            self.path
                .canonicalize()
                .unwrap_or_else(|_| self.path.clone()),
            self.entry(),
        )
    }

    /// The last part of the path.
    pub fn name(&self) -> String {
        if let Some(inside) = self
            .inside
            .as_ref()
            .filter(|inside| !inside.name.is_empty())
        {
            return inside
                .name
                .rsplit('/')
                .next()
                .unwrap_or_default()
                .to_owned();
        }
        match self.entry() {
            Some(entry) => entry
                .rsplit(['/', '!'])
                .next()
                .unwrap_or_default()
                .to_owned(),
            None => self
                .path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
        }
    }

    /// Whether the name ends in `.extension`, in any case.
    pub fn has_extension(&self, extension: &str) -> bool {
        self.name()
            .rsplit_once('.')
            .is_some_and(|(_, end)| end.eq_ignore_ascii_case(extension))
    }

    pub fn is_file(&self) -> bool {
        match &self.inside {
            Some(inside) => inside.archive.index(&inside.name).is_some(),
            None => self.path.is_file(),
        }
    }

    pub fn is_folder(&self) -> bool {
        match &self.inside {
            Some(Inside { archive, name, .. }) => {
                name.is_empty() || archive.files_in(name).next().is_some()
            }
            None => self.path.as_os_str().is_empty() || self.path.is_dir(),
        }
    }

    pub fn exists(&self) -> bool {
        self.is_file() || self.is_folder()
    }

    /// The first few bytes of a file; none if it cannot be read.
    pub fn head(&self) -> Vec<u8> {
        let head = match &self.inside {
            Some(inside) => inside.archive.head(&inside.name),
            None => archive::open_file(&self.path).and_then(archive::head),
        };
        head.unwrap_or_default()
    }

    /// Whether this is a file that starts like a zip archive, whatever its name.
    pub fn is_archive(&self) -> bool {
        self.head().starts_with(b"PK")
    }

    /// The folder that holds this. An archive's root is its own parent.
    pub fn parent(&self) -> Self {
        match &self.inside {
            Some(inside) => self.at(
                inside,
                inside.name.rsplit_once('/').map_or("", |(up, _)| up),
            ),
            None => match self.path.components().next_back() {
                Some(Component::Normal(_)) => Self::new(self.path.parent().unwrap_or(&self.path)),
                _ => Self::new(self.path.join("..")),
            },
        }
    }

    fn at(&self, inside: &Inside, name: &str) -> Self {
        let inside = Inside {
            name: name.to_owned(),
            ..inside.clone()
        };
        Self {
            path: self.path.clone(),
            inside: Some(inside),
        }
    }

    /// A place in this folder. Where only the case of a file's name differs, it is that file.
    pub fn join(&self, relative: &str) -> Self {
        let Some(inside) = &self.inside else {
            return Self::new(respell_on_disk(self.path.join(relative)));
        };
        let name = match inside.name.as_str() {
            "" => relative.to_owned(),
            folder => format!("{folder}/{relative}"),
        };
        match inside.archive.index(&name) {
            Some(_) => self.at(inside, &name),
            None => self.at(inside, inside.archive.respell(&name).unwrap_or(&name)),
        }
    }

    /// Follows a URI reference, relative to this folder. A fragment is ignored.
    pub fn resolve(&self, reference: &str) -> Result<Self, Refusal> {
        let reference = reference.trim();
        let without_fragment = reference.split('#').next().unwrap_or_default();
        let proper = self.follow(&percent_decode_str(without_fragment).decode_utf8_lossy())?;
        // Some tools write a file's name as it is, with any `%` or `#` in it.
        if reference.contains(['%', '#'])
            && !proper.exists()
            && let Some(literal) = self.follow(reference).ok().filter(Self::exists)
        {
            return Ok(literal);
        }
        Ok(proper)
    }

    fn follow(&self, path: &str) -> Result<Self, Refusal> {
        let path = path.replace('\\', "/");
        let path = match path
            .split_once(':')
            .filter(|(scheme, _)| !scheme.contains('/'))
        {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
                if rest.starts_with('/') || rest.contains(':') {
                    return Err(Refusal::Absolute);
                }
                rest
            }
            Some((drive, _)) if drive.len() == 1 => return Err(Refusal::Absolute),
            Some(_) => return Err(Refusal::Remote),
            None if path.starts_with("//") => return Err(Refusal::Remote),
            None if path.starts_with('/') => return Err(Refusal::Absolute),
            None => &path,
        };
        path.split('/')
            .try_fold(self.clone(), |place, part| match (part, &place.inside) {
                ("" | ".", _) => Ok(place),
                ("..", Some(inside)) if inside.name.is_empty() => Err(Refusal::Climbs),
                ("..", _) => Ok(place.parent()),
                _ => Ok(place.join(part)),
            })
    }

    /// This folder, or the root of this archive.
    pub fn enter(&self) -> Result<Self, Error> {
        if self.is_folder() {
            return Ok(self.clone());
        }
        let (archive, chain) = match &self.inside {
            Some(Inside {
                archive,
                chain,
                name,
            }) => (archive.inner(name), format!("{chain}{name}!")),
            None => (Archive::open(&self.path), String::new()),
        };
        let archive = Arc::new(archive.map_err(|cause| self.error(cause))?);
        let inside = Inside {
            archive,
            chain,
            name: String::new(),
        };
        Ok(Self {
            path: self.path.clone(),
            inside: Some(inside),
        })
    }

    /// The one folder in this archive's root, if it was zipped together with its top folder.
    pub fn top_folder(&self) -> Option<Self> {
        self.inside.as_ref()?;
        let is_litter = |child: &Self| child.name() == "__MACOSX" || child.name().starts_with('.');
        let mut folders = self
            .children()
            .into_iter()
            .filter(|c| c.is_folder() && !is_litter(c));
        folders.next().filter(|_| folders.next().is_none())
    }

    /// The files and folders directly in this folder, sorted by name.
    pub fn children(&self) -> Vec<Self> {
        let Some(inside) = &self.inside else {
            let mut names = names_on_disk(&self.path);
            names.sort();
            return names
                .into_iter()
                .map(|name| Self::new(self.path.join(name)))
                .collect();
        };
        let skip = if inside.name.is_empty() {
            0
        } else {
            inside.name.len() + 1
        };
        let files = inside
            .archive
            .files_in(&inside.name)
            .filter(|file| !file.is_empty());
        let mut names: Vec<_> = files
            .map(|file| {
                file[skip..]
                    .find('/')
                    .map_or(file, |slash| &file[..skip + slash])
            })
            .collect();
        names.dedup();
        names
            .into_iter()
            .map(|name| self.at(inside, name))
            .collect()
    }

    /// The file's bytes, up to the limit for an XML document.
    pub fn read(&self) -> Result<Vec<u8>, Error> {
        let bytes = match &self.inside {
            Some(inside) => inside.archive.read(&inside.name),
            None => archive::open_file(&self.path)
                .and_then(|file| crate::sized::read_sized(&file, file.metadata()?.len())),
        };
        bytes
            .and_then(|bytes| archive::refuse_placeholder(&bytes).map(|()| bytes))
            .map_err(|cause| self.error(cause))
    }

    /// Copies at most `limit` bytes of the file, and returns how many.
    pub(crate) fn copy_to(&self, out: &mut impl Write, limit: u64) -> Result<u64, Cause> {
        let mut copy = |reader: &mut dyn Read| Ok(io::copy(&mut reader.take(limit), out)?);
        match &self.inside {
            Some(Inside { archive, name, .. }) => copy(
                &mut archive
                    .zip()
                    .by_index(archive.index(name).ok_or(Cause::Missing)?)?,
            ),
            None => copy(&mut archive::open_file(&self.path)?),
        }
    }

    pub fn read_xml(&self) -> Result<Document, Error> {
        Document::from_bytes(self.path.clone(), self.entry(), self.read()?)
    }

    pub fn error(&self, cause: Cause) -> Error {
        Error::File {
            path: self.path.clone(),
            entry: self.entry(),
            cause,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        self.entry().map_or(Ok(()), |entry| write!(f, "!{entry}"))
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn names_on_disk(folder: &Path) -> Vec<std::ffi::OsString> {
    let entries = Path::new(".")
        .join(folder)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    entries.map(|entry| entry.file_name()).collect()
}

fn respell_on_disk(path: PathBuf) -> PathBuf {
    let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), path.exists()) else {
        return path;
    };
    let other = names_on_disk(folder)
        .into_iter()
        .filter(|n| n.eq_ignore_ascii_case(name))
        .min();
    other.map_or_else(|| path.clone(), |other| folder.join(other))
}
