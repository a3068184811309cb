//! A class stored in a file or folder, read when it is first needed.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use unitcheck_files::Place;
use unitcheck_report::Diagnostic;
use unitcheck_syntax::ast::{self, Name};

use super::{File, Parsed};

/// A `.mo` file, or a folder with a `package.mo`.
pub struct Entry {
    pub name: Name,
    /// The file that holds the class.
    pub(super) place: Place,
    pub(super) folder: Option<Place>,
    /// Others in its folder whose names start like its own, such as `Part - Copy.mo`.
    pub(super) copies: Vec<Entry>,
    /// The real folders in which a symbolic link was followed on the way here.
    links: Vec<PathBuf>,
    parsed: Parsed,
    file: OnceLock<Result<Arc<File>, Box<Diagnostic>>>,
    children: OnceLock<Vec<Entry>>,
}

impl Entry {
    /// `None` if the place holds no Modelica class. A version after the name is left out.
    pub(super) fn at(place: &Place, is_folder: bool, parsed: &Parsed) -> Option<Self> {
        let file = match is_folder {
            true => package_file(place)?,
            false => place.has_extension("mo").then(|| place.clone())?,
        };
        let mut entry = Self::new(file, is_folder.then(|| place.clone()), parsed.clone());
        let stem = entry.stem();
        entry.name = match stem.starts_with('\'') {
            true => stem.into(),
            false => stem.split([' ', '-']).next()?.into(),
        };
        Some(entry)
    }

    fn new(place: Place, folder: Option<Place>, parsed: Parsed) -> Self {
        Self {
            name: Name::default(),
            place,
            folder,
            copies: Vec::new(),
            links: Vec::new(),
            parsed,
            file: OnceLock::new(),
            children: OnceLock::new(),
        }
    }

    /// One class of a file that is parsed already.
    pub(super) fn parsed(name: Name, place: Place, file: Arc<File>) -> Self {
        Self {
            name,
            file: OnceLock::from(Ok(file)),
            ..Self::new(place, None, Parsed::default())
        }
    }

    /// Takes the name of its class, whatever the file or folder is called.
    pub(super) fn named_by_class(self) -> Self {
        let name = self
            .class()
            .map_or(&self.name, |(_, class)| &class.name.name);
        let name = name.clone();
        Self { name, ..self }
    }

    pub fn is_folder(&self) -> bool {
        self.folder.is_some()
    }

    /// The folder, or else the file.
    pub(super) fn whole(&self) -> &Place {
        self.folder.as_ref().unwrap_or(&self.place)
    }

    /// The name of the folder, or that of the file without `.mo`.
    pub(super) fn stem(&self) -> String {
        let mut name = self.whole().name();
        if let (None, Some(dot)) = (&self.folder, name.rfind('.')) {
            name.truncate(dot);
        }
        name
    }

    /// Among entries of one name, the one that is most likely meant sorts first.
    pub(super) fn rank(&self) -> (bool, bool) {
        (self.name != self.stem(), self.folder.is_none())
    }

    pub fn file(&self) -> Result<&Arc<File>, &Diagnostic> {
        self.file
            .get_or_init(|| self.parsed.read(&self.place))
            .as_ref()
            .map_err(|error| &**error)
    }

    /// The class of the entry's name, or else the file's first.
    pub fn class(&self) -> Option<(&File, &ast::Class)> {
        let file = self.file().ok()?;
        let classes = &file.ast.classes;
        let named = classes.iter().find(|class| class.name.name == self.name);
        Some((file, named.or(classes.first())?))
    }

    /// The classes stored in the folder, one for each name, in order.
    pub fn children(&self) -> &[Entry] {
        self.children.get_or_init(|| {
            let all = self
                .folder
                .iter()
                .flat_map(|folder| list(folder, &self.parsed));
            let mut all: Vec<_> = all
                .filter_map(|(child, is_link)| self.adopt(child, is_link))
                .collect();
            all.sort_by(|a, b| a.name.cmp(&b.name).then_with(|| a.rank().cmp(&b.rank())));
            let mut children: Vec<Self> = Vec::with_capacity(all.len());
            for child in all {
                match children.last_mut().filter(|last| last.name == child.name) {
                    Some(original) => original.copies.push(child),
                    None => children.push(child),
                }
            }
            children
        })
    }

    pub fn child(&self, name: &str) -> Option<&Entry> {
        let children = self.children();
        let at = children.binary_search_by(|child| child.name.as_str().cmp(name));
        at.ok().map(|at| &children[at])
    }

    pub(super) fn below(&self, names: &[Name]) -> Option<&Entry> {
        (names.iter()).try_fold(self, |entry, name| entry.child(name))
    }

    /// `None` for the folder's own file, and for a link back into a folder above.
    fn adopt(&self, mut child: Entry, is_link: bool) -> Option<Entry> {
        child.links.clone_from(&self.links);
        if let Some(folder) = child.folder.as_ref().filter(|_| is_link) {
            let real = |place: &Place| place.files().real(place.path());
            child.links.push(real(self.whole()));
            let target = real(folder);
            if child.links.iter().any(|from| from.starts_with(&target)) {
                return None;
            }
        }
        (child.place != self.place).then_some(child)
    }

    /// The files that were read so far, at any depth.
    pub(super) fn loaded(&self) -> Vec<&Result<Arc<File>, Box<Diagnostic>>> {
        let children = self.children.get().into_iter().flatten();
        let below = children.flat_map(Entry::loaded);
        self.file.get().into_iter().chain(below).collect()
    }
}

/// The classes that a folder holds, and whether each is a symbolic link.
pub(super) fn list(folder: &Place, parsed: &Parsed) -> Vec<(Entry, bool)> {
    let children = folder.list().into_iter().filter(|child| !child.is_hidden());
    let entries = children.filter_map(|child| {
        let entry = Entry::at(&folder.child(child.name), child.is_folder, parsed)?;
        Some((entry, child.is_link))
    });
    entries.collect()
}

pub(super) fn package_file(folder: &Place) -> Option<Place> {
    ["package.mo", "package.MO", "Package.mo", "PACKAGE.MO"]
        .iter()
        .map(|name| folder.child(name))
        .find(Place::is_file)
}

/// A `package.mo` stands for its folder.
pub(super) fn package_folder(place: Place) -> Place {
    match place.name().eq_ignore_ascii_case("package.mo") {
        true => place.parent(),
        false => place,
    }
}
