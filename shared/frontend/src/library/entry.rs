//! A class stored on disk, read when it is first needed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use unitcheck_report::{Diagnostic, Rule, Source, Span};
use unitcheck_syntax::ast::{self, Name, Range};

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

    pub fn read(path: &Path) -> Result<Self, Box<Diagnostic>> {
        let bytes = unitcheck_artifact::Place::new(path).read();
        let text = bytes.and_then(|bytes| {
            unitcheck_artifact::decode(bytes)
                .map_err(|cause| unitcheck_artifact::Error::file(path, cause))
        });
        let text = text
            .map_err(|error| Box::new(error.into_diagnostic().fatal()))?
            .text;
        Ok(Self::parse(Source::new(path, text)))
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

/// A `.mo` file, or a folder with a `package.mo`.
pub struct Entry {
    pub name: Name,
    /// The file that holds the class.
    pub path: PathBuf,
    pub folder: Option<PathBuf>,
    /// The real folders in which a symbolic link was followed on the way here.
    links: Vec<PathBuf>,
    file: OnceLock<Result<Arc<File>, Box<Diagnostic>>>,
    children: OnceLock<Vec<Entry>>,
}

impl Entry {
    /// `None` if the path holds no Modelica class. A version after the name is left out.
    pub fn at(path: &Path, is_folder: bool) -> Option<Self> {
        let (stem, file) = match is_folder {
            true => (path.file_name().unwrap_or_default(), package_file(path)?),
            false => (
                path.file_stem().filter(|_| is_modelica(path))?,
                path.to_owned(),
            ),
        };
        let stem = stem.to_string_lossy();
        let name = if stem.starts_with('\'') {
            &stem
        } else {
            stem.split([' ', '-']).next()?
        };
        Some(Self::new(
            name.into(),
            file,
            is_folder.then(|| path.to_owned()),
        ))
    }

    fn new(name: Name, path: PathBuf, folder: Option<PathBuf>) -> Self {
        Self {
            name,
            path,
            folder,
            links: Vec::new(),
            file: OnceLock::new(),
            children: OnceLock::new(),
        }
    }

    /// One class of a file that is parsed already.
    pub fn parsed(name: Name, file: Arc<File>) -> Self {
        let entry = Self::new(name, file.source.path().to_owned(), None);
        Self {
            file: OnceLock::from(Ok(file)),
            ..entry
        }
    }

    pub fn file(&self) -> Result<&Arc<File>, &Diagnostic> {
        self.file
            .get_or_init(|| File::read(&self.path).map(Arc::new))
            .as_ref()
            .map_err(|error| &**error)
    }

    /// The class of the entry's name, or else the file's first.
    pub fn class(&self) -> Option<(&File, &ast::Class)> {
        let file = self.file().ok()?;
        let classes = &file.ast.classes;
        Some((
            file,
            classes
                .iter()
                .find(|class| class.name.name == self.name)
                .or(classes.first())?,
        ))
    }

    /// The classes stored in the folder, by name.
    pub fn children(&self) -> &[Entry] {
        self.children.get_or_init(|| {
            let Some(folder) = &self.folder else {
                return Vec::new();
            };
            let mut children: Vec<_> = list(folder)
                .filter_map(|(child, is_link)| self.adopt(child, is_link))
                .collect();
            children.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));
            children
        })
    }

    pub fn child(&self, name: &str) -> Option<&Entry> {
        let children = self.children();
        children
            .get(children.partition_point(|child| child.name.as_str() < name))
            .filter(|child| child.name == name)
    }

    /// `None` for the folder's own file, and for a link back into a folder above.
    fn adopt(&self, mut child: Entry, is_link: bool) -> Option<Entry> {
        child.links.clone_from(&self.links);
        if let Some(folder) = child.folder.as_ref().filter(|_| is_link) {
            child.links.push(self.folder.as_ref()?.canonicalize().ok()?);
            let target = folder.canonicalize().ok()?;
            if child.links.iter().any(|from| from.starts_with(&target)) {
                return None;
            }
        }
        (child.path != self.path).then_some(child)
    }

    /// The files that were read so far, at any depth.
    pub fn loaded(&self) -> Vec<&Result<Arc<File>, Box<Diagnostic>>> {
        let below = self
            .children
            .get()
            .into_iter()
            .flatten()
            .flat_map(Entry::loaded);
        self.file.get().into_iter().chain(below).collect()
    }
}

/// The classes that a folder holds, and whether each is a symbolic link.
pub(super) fn list(folder: &Path) -> impl Iterator<Item = (Entry, bool)> {
    std::fs::read_dir(readable(folder))
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(move |item| {
            let (path, kind) = (folder.join(item.file_name()), item.file_type().ok()?);
            let is_hidden = item.file_name().as_encoded_bytes().starts_with(b".");
            let is_folder = kind.is_dir() || (kind.is_symlink() && path.is_dir());
            Some((
                Entry::at(&path, is_folder).filter(|_| !is_hidden)?,
                kind.is_symlink(),
            ))
        })
}

/// The empty path, which `parent` gives for a bare name, stands for the current folder.
fn readable(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    }
}

pub(super) fn package_file(folder: &Path) -> Option<PathBuf> {
    ["package.mo", "package.MO", "Package.mo", "PACKAGE.MO"]
        .iter()
        .map(|name| folder.join(name))
        .find(|file| file.is_file())
}

fn is_modelica(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("mo"))
}
