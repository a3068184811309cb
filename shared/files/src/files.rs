//! The disk, what is laid over it, and the folder that relative paths start from.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::time::SystemTime;
use std::{fmt, fs};

use unitcheck_report::paths;

use crate::blob::Blob;
use crate::{Cause, Place};

type Memory = BTreeMap<PathBuf, Blob>;

/// All that can be read. A file in memory hides the one on disk. Clones share their memory.
#[derive(Clone)]
pub struct Files(Arc<Shared>);

struct Shared {
    current: PathBuf,
    has_disk: bool,
    memory: RwLock<Memory>,
}

/// A name in a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Child {
    pub name: OsString,
    /// Also for a symbolic link to a folder.
    pub is_folder: bool,
    pub is_link: bool,
}

impl Child {
    pub fn is_hidden(&self) -> bool {
        self.name.as_encoded_bytes().starts_with(b".")
    }
}

/// What differs once a file on disk was written.
pub type Stamp = (Option<SystemTime>, u64);

/// No disk: there is only what is [inserted](Files::insert).
impl Default for Files {
    fn default() -> Self {
        Self::without_disk("/")
    }
}

impl Files {
    /// The disk, as seen from the absolute folder `current`.
    pub fn on_disk(current: impl Into<PathBuf>) -> Self {
        Self::new(current.into(), true)
    }

    /// Only what is inserted, as seen from the absolute folder `current`.
    pub fn without_disk(current: impl Into<PathBuf>) -> Self {
        Self::new(current.into(), false)
    }

    fn new(current: PathBuf, has_disk: bool) -> Self {
        Self(Arc::new(Shared {
            current,
            has_disk,
            memory: RwLock::default(),
        }))
    }

    pub fn place(&self, path: impl Into<PathBuf>) -> Place {
        Place::new(self.clone(), path.into())
    }

    /// Lays a file over the disk, such as an unsaved buffer.
    pub fn insert(&self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        let bytes = bytes.into();
        let length = bytes.len() as u64;
        self.insert_reader(path, Cursor::new(bytes), length);
    }

    /// Like [`insert`](Self::insert), for a file of which only the needed parts are to be read.
    pub fn insert_reader(
        &self,
        path: impl AsRef<Path>,
        reader: impl Read + Seek + Send + 'static,
        length: u64,
    ) {
        let key = self.key(path.as_ref());
        self.memory_mut().insert(key, Blob::new(reader, length));
    }

    /// Lets the disk show again.
    pub fn remove(&self, path: impl AsRef<Path>) {
        let key = self.key(path.as_ref());
        self.memory_mut().remove(&key);
    }

    pub fn current(&self) -> &Path {
        &self.0.current
    }

    /// The absolute form, without `.` and `..`. No link is followed.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        paths::absolute(path, self.current())
    }

    /// The path from the current folder if it lies inside, otherwise the absolute one.
    pub fn shorten(&self, path: &Path) -> PathBuf {
        paths::shorten(path, self.current())
    }

    /// The absolute form with all links followed, as far as the path exists.
    pub fn real(&self, path: &Path) -> PathBuf {
        let real = self.disk(path).and_then(fs::canonicalize);
        real.unwrap_or_else(|_| self.key(path))
    }

    /// The deepest folder that holds all `paths`, or the current one if there are none.
    pub fn common_folder(&self, paths: &[PathBuf]) -> PathBuf {
        let mut paths = paths.iter().map(|path| self.absolute(path));
        let mut common = paths.next().unwrap_or_else(|| self.current().to_owned());
        for path in paths {
            while !path.starts_with(&common) && common.pop() {}
        }
        if !self.is_folder(&common) {
            common.pop();
        }
        common
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.disk(path).is_ok_and(|path| path.is_file()) || self.inserted(path).is_some()
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.disk(path).is_ok_and(|path| path.is_dir()) || !self.inserted_in(path).is_empty()
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.find(path).is_ok()
    }

    /// The reason, if nothing can be found at `path`.
    pub fn find(&self, path: &Path) -> io::Result<()> {
        match self.disk(path).and_then(fs::metadata) {
            Err(error) if !self.is_file(path) && !self.is_folder(path) => Err(error),
            _ => Ok(()),
        }
    }

    /// Of the file on disk, whatever lies over it.
    pub fn stamp(&self, path: &Path) -> Option<Stamp> {
        let metadata = self.disk(path).and_then(fs::metadata).ok()?;
        Some((metadata.modified().ok(), metadata.len()))
    }

    /// What a folder holds, sorted by name.
    pub fn list(&self, folder: &Path) -> Vec<Child> {
        let entries = self.disk(folder).and_then(fs::read_dir).into_iter();
        let stored = entries.flatten().flatten().filter_map(|entry| {
            let kind = entry.file_type().ok()?;
            Some(Child {
                name: entry.file_name(),
                is_folder: kind.is_dir() || kind.is_symlink() && entry.path().is_dir(),
                is_link: kind.is_symlink(),
            })
        });
        let inserted = self.inserted_in(folder).into_iter().filter_map(|inside| {
            let mut parts = inside.iter();
            Some(Child {
                name: parts.next()?.to_owned(),
                is_folder: parts.next().is_some(),
                is_link: false,
            })
        });
        let mut children: Vec<_> = stored.chain(inserted).collect();
        children.sort_by(|a, b| a.name.cmp(&b.name));
        children.dedup_by(|a, b| a.name == b.name);
        children
    }

    /// All bytes of a file that the user named, which may be a pipe.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let Some(mut blob) = self.inserted(path) else {
            return self.disk(path).and_then(fs::read);
        };
        let mut bytes = Vec::new();
        blob.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes a file on disk whole or not at all, through any link. It keeps its permissions.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Cause> {
        let path = self.disk(&self.real(path))?;
        let old = path.metadata().ok();
        match &old {
            Some(old) if !old.is_file() => return Err(Cause::NotAFile),
            Some(old) if old.permissions().readonly() => {
                return Err(Cause::Other("it is read-only".into()));
            }
            _ => {}
        }
        // Unlike a plain temporary file, this one gets the usual permissions.
        let mut draft = tempfile::Builder::new()
            .prefix(".unitcheck-")
            .make_in(path.parent().unwrap_or(&path), |draft| {
                fs::File::create_new(draft)
            })?;
        draft.write_all(bytes)?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file().sync_all()?;
        // On Windows, `persist` fails while any program reads the old file, and this does not.
        let mut draft = draft.into_temp_path();
        fs::rename(&draft, &path)?;
        draft.disable_cleanup(true);
        Ok(())
    }

    pub(crate) fn open(&self, path: &Path) -> Result<Blob, Cause> {
        if let Some(blob) = self.inserted(path) {
            return Ok(blob);
        }
        let path = self.disk(path)?;
        let metadata = path.metadata()?;
        // Opening a pipe or a device could block for ever.
        if !metadata.is_file() {
            return Err(Cause::NotAFile);
        }
        Ok(Blob::new(fs::File::open(path)?, metadata.len()))
    }

    /// The path to hand to the operating system.
    pub(crate) fn disk(&self, path: &Path) -> io::Result<PathBuf> {
        match self.0.has_disk {
            true => Ok(self.current().join(path)),
            false => Err(io::ErrorKind::NotFound.into()),
        }
    }

    /// An editor and a library path may reach one folder through different links.
    fn key(&self, path: &Path) -> PathBuf {
        let path = self.absolute(path);
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if self.0.has_disk => self.real(folder).join(name),
            _ => path,
        }
    }

    fn inserted(&self, path: &Path) -> Option<Blob> {
        let memory = self.memory();
        // Following links costs more than a look at the few unsaved buffers.
        if self.0.has_disk && !memory.keys().any(|key| key.file_name() == path.file_name()) {
            return None;
        }
        memory.get(&self.key(path)).cloned()
    }

    /// The files in memory at any depth in a folder, each as the way from there.
    pub(crate) fn inserted_in(&self, folder: &Path) -> Vec<PathBuf> {
        let memory = self.memory();
        if memory.is_empty() {
            return Vec::new();
        }
        let folder = self.real(folder);
        let later = memory.range(folder.clone()..);
        let inside = later.map_while(|(path, _)| path.strip_prefix(&folder).ok());
        let inside = inside.filter(|inside| !inside.as_os_str().is_empty());
        inside.map(Path::to_owned).collect()
    }

    fn memory(&self) -> RwLockReadGuard<'_, Memory> {
        (self.0.memory.read()).unwrap_or_else(PoisonError::into_inner)
    }

    fn memory_mut(&self) -> RwLockWriteGuard<'_, Memory> {
        (self.0.memory.write()).unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Files({})", self.current().display())
    }
}
