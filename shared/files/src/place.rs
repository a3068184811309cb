//! One way to name and read a file, on disk, in memory or inside any number of archives.

use std::ffi::OsStr;
use std::fmt;
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use unitcheck_report::{Source, Span, paths};

use crate::archive::{self, Archive};
use crate::{Cause, Child, Error, Files, decode};

/// A file or folder, which need not exist. Clones are cheap.
#[derive(Clone)]
pub struct Place {
    files: Files,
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
pub struct PlaceId(pub(crate) PathBuf, pub(crate) Option<String>);

impl Files {
    /// That of the file which a source was read from.
    pub fn id_of(&self, source: &Source) -> PlaceId {
        PlaceId(self.real(source.path()), source.entry().map(str::to_owned))
    }
}

impl Place {
    pub(crate) fn new(files: Files, path: PathBuf) -> Self {
        Self {
            files,
            path,
            inside: None,
        }
    }

    pub fn files(&self) -> &Files {
        &self.files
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
        PlaceId(self.files.real(&self.path), self.entry())
    }

    /// The absolute path, which goes on into an archive as into a folder. No link is followed.
    pub fn full_path(&self) -> PathBuf {
        let mut path = self.files.absolute(&self.path);
        path.extend(self.entry());
        path
    }

    /// The same place with a path that has all its folders, or with one that is short to show.
    pub fn respelt(&self, spell: fn(&Files, &Path) -> PathBuf) -> Self {
        match self.inside {
            Some(_) => self.clone(),
            None => self.files.place(spell(&self.files, &self.path)),
        }
    }

    /// The root of the innermost archive that holds this; outside an archive, this itself.
    pub fn archive_root(&self) -> Self {
        (self.inside.as_ref()).map_or_else(|| self.clone(), |inside| self.at(inside, ""))
    }

    pub fn is_archive_root(&self) -> bool {
        (self.inside.as_ref()).is_some_and(|inside| inside.name.is_empty())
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
            None => self.files.is_file(&self.path),
        }
    }

    pub fn is_folder(&self) -> bool {
        match &self.inside {
            Some(Inside { archive, name, .. }) => {
                name.is_empty() || archive.files_in(name).next().is_some()
            }
            None => self.files.is_folder(&self.path),
        }
    }

    pub fn exists(&self) -> bool {
        self.is_file() || self.is_folder()
    }

    /// The first `length` bytes of a file; none if it cannot be read.
    pub fn head(&self, length: usize) -> Vec<u8> {
        (self.with_reader(|reader| archive::head(reader, length))).unwrap_or_default()
    }

    /// A file's size, once it is inflated.
    pub fn size(&self) -> Option<u64> {
        match &self.inside {
            Some(inside) => inside.archive.size(&inside.name),
            None => Some(self.files.open(&self.path).ok()?.length()),
        }
    }

    /// Whether this is a file that starts like a zip archive, whatever its name.
    pub fn is_archive(&self) -> bool {
        self.head(2).starts_with(b"PK")
    }

    /// The folder that holds this. An archive's root is its own parent.
    pub fn parent(&self) -> Self {
        match &self.inside {
            Some(inside) => self.at(
                inside,
                inside.name.rsplit_once('/').map_or("", |(up, _)| up),
            ),
            None => match self.path.components().next_back() {
                Some(Component::Normal(_)) => {
                    self.files.place(self.path.parent().unwrap_or(&self.path))
                }
                _ => self.files.place(self.path.join("..")),
            },
        }
    }

    fn at(&self, inside: &Inside, name: &str) -> Self {
        let inside = Inside {
            name: name.to_owned(),
            ..inside.clone()
        };
        Self {
            files: self.files.clone(),
            path: self.path.clone(),
            inside: Some(inside),
        }
    }

    /// The place of exactly this name in this folder.
    pub fn child(&self, name: impl AsRef<OsStr>) -> Self {
        let name = name.as_ref();
        match &self.inside {
            None => self.files.place(self.path.join(name)),
            Some(inside) if inside.name.is_empty() => self.at(inside, &name.to_string_lossy()),
            Some(inside) => self.at(inside, &format!("{}/{}", inside.name, name.display())),
        }
    }

    /// A place in this folder. Where only the case of a file's name differs, it is that file.
    pub fn join(&self, relative: &str) -> Self {
        let exact = self.child(relative);
        let other = match &exact.inside {
            Some(_) if exact.is_file() => None,
            Some(inside) => (inside.archive.respell(&inside.name)).map(|to| self.at(inside, to)),
            // Where the disk ignores case, the name is still shown as it is stored.
            None if cfg!(any(windows, target_os = "macos")) && self.files.exists(&exact.path) => {
                let stored = self.files.real(&exact.path);
                let stored = stored
                    .file_name()
                    .filter(|n| n.eq_ignore_ascii_case(exact.name()));
                stored.map(|name| exact.parent().child(name))
            }
            None if self.files.exists(&exact.path) => None,
            None => {
                let (folder, name) = (exact.parent(), exact.name());
                let mut others = folder.list().into_iter().map(|child| child.name);
                let other = others.find(|other| other.eq_ignore_ascii_case(&name));
                other.map(|other| folder.child(other))
            }
        };
        other.unwrap_or(exact)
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
            None => (Archive::open(self), String::new()),
        };
        let archive = Arc::new(archive.map_err(|cause| self.error(cause))?);
        let inside = Inside {
            archive,
            chain,
            name: String::new(),
        };
        Ok(Self {
            files: self.files.clone(),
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
        let children = self.list().into_iter();
        children.map(|child| self.child(child.name)).collect()
    }

    /// The files at any depth in this folder of an archive.
    pub fn packed_files(&self) -> Vec<Self> {
        let files = self.inside.iter().flat_map(|inside| {
            let names = inside.archive.files_in(&inside.name);
            names.map(|name| self.at(inside, name))
        });
        files.collect()
    }

    /// The names and kinds of the [children](Self::children).
    pub fn list(&self) -> Vec<Child> {
        let Some(Inside { archive, name, .. }) = &self.inside else {
            return self.files.list(&self.path);
        };
        let skip = if name.is_empty() { 0 } else { name.len() + 1 };
        let files = archive.files_in(name).filter(|file| !file.is_empty());
        let mut names: Vec<_> = files
            .map(|file| match file[skip..].split_once('/') {
                Some((folder, _)) => (folder, true),
                None => (&file[skip..], false),
            })
            .collect();
        names.dedup_by_key(|(name, _)| *name);
        let child = |(name, is_folder): (&str, bool)| Child {
            name: name.into(),
            is_folder,
            is_link: false,
        };
        names.into_iter().map(child).collect()
    }

    /// The file's bytes, up to the limit for an XML document.
    pub fn read(&self) -> Result<Vec<u8>, Error> {
        let bytes = match &self.inside {
            Some(inside) => inside.archive.read(&inside.name),
            None => (self.files.open(&self.path))
                .and_then(|blob| archive::read_sized(blob.clone(), blob.length())),
        };
        bytes
            .and_then(|bytes| archive::refuse_placeholder(&bytes).map(|()| bytes))
            .map_err(|cause| self.error(cause))
    }

    /// The text of a file that declares no encoding.
    pub fn read_text(&self) -> Result<Arc<Source>, Error> {
        let decoded = decode(self.read()?).map_err(|cause| self.error(cause))?;
        Ok(Source::with_entry(&self.path, self.entry(), decoded.text))
    }

    /// Copies at most `limit` bytes of the file, and returns how many.
    pub(crate) fn copy_to(&self, out: &mut impl Write, limit: u64) -> Result<u64, Cause> {
        self.with_reader(|reader| Ok(io::copy(&mut reader.take(limit), out)?))
    }

    fn with_reader<T>(
        &self,
        work: impl FnOnce(&mut dyn Read) -> Result<T, Cause>,
    ) -> Result<T, Cause> {
        match &self.inside {
            Some(Inside { archive, name, .. }) => {
                let index = archive.index(name).ok_or(Cause::Missing)?;
                work(&mut archive.zip().by_index(index)?)
            }
            None => work(&mut self.files.open(&self.path)?),
        }
    }

    /// The file as a whole.
    pub fn span(&self) -> Span {
        Span::file(&self.path, self.entry())
    }

    pub fn error(&self, cause: Cause) -> Error {
        Error::File {
            path: self.path.clone(),
            entry: self.entry(),
            cause,
        }
    }
}

/// Equal if they are spelt alike; [`Place::id`] sees through links.
impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.entry() == other.entry()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&paths::with_slashes(&self.path))?;
        self.entry().map_or(Ok(()), |entry| write!(f, "!{entry}"))
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
