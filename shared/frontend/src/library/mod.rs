//! The top-level classes: those to check, and the libraries that they may use.

mod builtin;
mod entry;
mod targets;
mod version;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_report::{Diagnostic, Rule, Source, paths};
use unitcheck_syntax::ast::Name;

pub use entry::{Entry, File};
pub use targets::Target;

/// The predefined types. The first five are primitive.
const PRELUDE: &str = "type Real end Real; type Integer end Integer; type Boolean end Boolean; \
    type String end String; type Clock end Clock; class ExternalObject end ExternalObject; \
    type StateSelect = enumeration(never, avoid, default, prefer, always); \
    type AssertionLevel = enumeration(warning, error); class 'unknown' end 'unknown';";

/// Where a top-level class was found. The nearest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Input,
    /// The folder at this index of the library path.
    Path(usize),
    BesideInput,
    Installed(usize),
    BuiltIn,
}

pub struct Root {
    pub entry: Entry,
    /// The package that a lone file claims to be in.
    pub within: Vec<Name>,
    /// The absolute folder that holds it.
    home: PathBuf,
    place: Place,
}

impl Root {
    fn new(entry: Entry, place: Place) -> Self {
        let home = paths::absolute(entry.folder.as_ref().unwrap_or(&entry.path));
        Self {
            home: home.parent().unwrap_or(&home).to_owned(),
            entry,
            within: Vec::new(),
            place,
        }
    }

    /// Whether this is the table that stands in for the Modelica Standard Library.
    pub fn is_built_in(&self) -> bool {
        self.place == Place::BuiltIn
    }

    pub fn version(&self) -> Option<&str> {
        version::of(&self.entry)
    }

    pub fn wanted_version(&self, library: &str) -> Option<&str> {
        version::wanted(&self.entry, library)
    }
}

/// A file or package to check: the class at `names` inside a root.
struct Input {
    root: usize,
    names: Vec<Name>,
}

pub struct Library {
    roots: Vec<Root>,
    by_name: FxHashMap<Name, Vec<usize>>,
    inputs: Vec<Input>,
    /// The absolute paths of the inputs.
    checked: FxHashSet<PathBuf>,
    /// Input files that could not be read, or that hold no class.
    failures: Vec<Diagnostic>,
    pub prelude: File,
    built_in: OnceLock<Root>,
}

impl Library {
    pub fn new(inputs: &[PathBuf], sources: &[Arc<Source>], folders: &[PathBuf]) -> Self {
        let mut library = Self {
            roots: Vec::new(),
            by_name: FxHashMap::default(),
            inputs: Vec::new(),
            checked: FxHashSet::default(),
            failures: Vec::new(),
            prelude: File::parse(Source::new("<predefined>", PRELUDE)),
            built_in: OnceLock::new(),
        };
        library.add_inputs(inputs);
        for source in sources {
            library.checked.insert(paths::absolute(source.path()));
            library.add_file(File::parse(source.clone()));
        }
        library.add_search_path(folders);
        for (index, root) in library
            .roots
            .iter()
            .enumerate()
            .filter(|(_, root)| root.within.is_empty())
        {
            library
                .by_name
                .entry(root.entry.name.clone())
                .or_default()
                .push(index);
        }
        library
    }

    fn add_inputs(&mut self, inputs: &[PathBuf]) {
        let mut inputs: Vec<PathBuf> = inputs
            .iter()
            .map(|path| package_folder(&paths::absolute(path)))
            .collect();
        inputs.sort();
        inputs.retain(|path| {
            !path.ancestors().any(|above| self.checked.contains(above))
                && self.checked.insert(path.clone())
        });
        let read = |path: &PathBuf| {
            File::read(&paths::shorten(
                &entry::package_file(path).unwrap_or(path.clone()),
            ))
        };
        let files: Vec<_> = inputs.par_iter().map(read).collect();
        let mut packages = FxHashMap::default();
        for (path, file) in inputs.iter().zip(files) {
            match file {
                Ok(file) => match enclosing_library(path, &file) {
                    Some((top, names)) => {
                        let root = *packages.entry(top).or_insert_with(|| self.add_package(top));
                        self.inputs.extend(root.map(|root| Input { root, names }));
                    }
                    None => self.add_file(file),
                },
                Err(failure) => self.failures.push(*failure),
            }
        }
    }

    fn add_package(&mut self, folder: &Path) -> Option<usize> {
        let mut entry = Entry::at(&paths::shorten(folder), true)?;
        let (file, class) = entry.class().unzip();
        let within = file.map(within).unwrap_or_default();
        entry.name = class.map_or(entry.name.clone(), |class| class.name.name.clone());
        self.roots.push(Root {
            within,
            ..Root::new(entry, Place::Input)
        });
        Some(self.roots.len() - 1)
    }

    fn add_file(&mut self, file: File) {
        let file = Arc::new(file);
        if file.ast.classes.is_empty() {
            self.failures.extend(file.syntax_errors());
            self.failures.extend(file.ast.errors.is_empty().then(|| {
                Diagnostic::new(
                    Rule::Unsupported,
                    file.source.span(0..0),
                    "this file holds no class",
                )
            }));
        }
        for class in &file.ast.classes {
            self.inputs.push(Input {
                root: self.roots.len(),
                names: Vec::new(),
            });
            let entry = Entry::parsed(class.name.name.clone(), file.clone());
            self.roots.push(Root {
                within: within(&file),
                ..Root::new(entry, Place::Input)
            });
        }
    }

    fn add_search_path(&mut self, folders: &[PathBuf]) {
        let mut homes: Vec<_> = self
            .roots
            .iter()
            .map(|root| paths::shorten(&root.home))
            .collect();
        homes.dedup();
        let given = folders.iter().cloned().zip((0..).map(Place::Path));
        let beside = homes
            .into_iter()
            .filter(|home| entry::package_file(home).is_none())
            .map(|home| (home, Place::BesideInput));
        let installed = installed_folders()
            .into_iter()
            .zip((0..).map(Place::Installed));
        let mut seen: FxHashSet<_> = self
            .roots
            .iter()
            .map(|root| paths::absolute(&root.entry.path))
            .collect();
        let mut listed = FxHashSet::default();
        for (folder, place) in given.chain(beside).chain(installed) {
            let folder = package_folder(&folder);
            let mut entries: Vec<_> = match Entry::at(&folder, folder.is_dir()) {
                // A library named directly needs its neighbours: Modelica uses Complex.
                Some(mut entry) => {
                    entry.name = entry
                        .class()
                        .map_or(entry.name.clone(), |(_, class)| class.name.name.clone());
                    let home = paths::shorten(paths::absolute(&folder).parent().unwrap_or(&folder));
                    let neighbours =
                        entry::list(&home).map(|(entry, _)| (entry, Place::BesideInput));
                    std::iter::once((entry, place))
                        .chain(neighbours.filter(|_| entry::package_file(&home).is_none()))
                        .collect()
                }
                None if listed.insert(folder.clone()) => entry::list(&folder)
                    .map(|(entry, _)| (entry, place))
                    .collect(),
                None => Vec::new(),
            };
            entries.sort_by(|(a, near), (b, far)| (near, &a.path).cmp(&(far, &b.path)));
            entries.retain(|(entry, _)| seen.insert(paths::absolute(&entry.path)));
            self.roots.extend(
                entries
                    .into_iter()
                    .map(|(entry, place)| Root::new(entry, place)),
            );
        }
    }

    /// The top-level class that `name` means to the code of `from`.
    pub fn find<'l>(&'l self, name: &str, from: Option<&'l Root>) -> Option<&'l Root> {
        if let Some(own) = from.filter(|own| own.entry.name == name && own.within.is_empty()) {
            return Some(own);
        }
        let candidates = match self.by_name.get(name).map(Vec::as_slice) {
            None => return (name == "Modelica").then(|| self.built_in()),
            Some(&[only]) => return Some(&self.roots[only]),
            Some(candidates) => candidates.iter().map(|&index| &self.roots[index]),
        };
        let inputs = self.inputs.iter().map(|input| &self.roots[input.root]);
        let is_dependency = from.is_none_or(|from| from.place != Place::Input);
        let wanted = from
            .into_iter()
            .chain(inputs.filter(|_| is_dependency))
            .find_map(|user| user.wanted_version(name));
        candidates.min_by_key(|candidate| {
            let fit = wanted.map(|wanted| version::fit(&candidate.entry, wanted));
            // A library goes with its own neighbours, but the user's choice outranks an input's.
            let apart = from.map(|from| {
                let is_chosen = !is_dependency && matches!(candidate.place, Place::Path(_));
                (
                    from.entry.path != candidate.entry.path,
                    from.home != candidate.home && !is_chosen,
                )
            });
            (
                fit,
                apart,
                candidate.place,
                Reverse(candidate.version().map(version::numbers)),
            )
        })
    }

    fn built_in(&self) -> &Root {
        self.built_in.get_or_init(|| {
            let file = File::parse(Source::new("<built-in Modelica>", builtin::source()));
            Root::new(
                Entry::parsed("Modelica".into(), Arc::new(file)),
                Place::BuiltIn,
            )
        })
    }

    /// The inputs' top-level classes.
    pub fn input_roots(&self) -> impl Iterator<Item = &Root> {
        self.roots.iter().filter(|root| root.place == Place::Input)
    }

    /// Whether a file is an input, rather than a dependency.
    pub fn is_checked(&self, source: &Source) -> bool {
        paths::absolute(source.path())
            .ancestors()
            .any(|path| self.checked.contains(path))
    }

    /// What went wrong in reading the files that were needed so far.
    pub fn read_errors(&self) -> Vec<Diagnostic> {
        let mut errors = self.failures.clone();
        for file in self.roots.iter().flat_map(|root| root.entry.loaded()) {
            match file {
                Ok(file) => errors.extend(file.syntax_errors()),
                Err(failure) => errors.push((**failure).clone()),
            }
        }
        errors
    }
}

fn within(file: &File) -> Vec<Name> {
    file.ast
        .within
        .iter()
        .map(|ident| ident.name.clone())
        .collect()
}

/// A `package.mo` stands for its folder.
fn package_folder(path: &Path) -> PathBuf {
    let is_package = path
        .file_name()
        .is_some_and(|name| name.eq_ignore_ascii_case("package.mo"));
    path.parent()
        .filter(|_| is_package)
        .unwrap_or(path)
        .to_owned()
}

/// The folder of the library that holds `path`, and the names that lead there from it.
fn enclosing_library<'p>(path: &'p Path, file: &File) -> Option<(&'p Path, Vec<Name>)> {
    let (mut top, mut names) = (path, Vec::new());
    for _ in &file.ast.within {
        let Some(parent) = top
            .parent()
            .filter(|parent| entry::package_file(parent).is_some())
        else {
            break;
        };
        names.insert(0, Entry::at(top, top.is_dir())?.name);
        top = parent;
    }
    top.is_dir().then_some((top, names))
}

/// `MODELICAPATH`, then where OpenModelica keeps its libraries.
fn installed_folders() -> Vec<PathBuf> {
    let variable = std::env::var_os;
    let lists = ["MODELICAPATH", "OPENMODELICALIBRARY"]
        .into_iter()
        .filter_map(variable);
    let mut folders: Vec<_> = lists
        .flat_map(|list| std::env::split_paths(&list).collect::<Vec<_>>())
        .collect();
    folders.retain(|folder| !folder.as_os_str().is_empty());
    let homes = ["HOME", "APPDATA"].into_iter().filter_map(variable);
    folders.extend(homes.map(|home| Path::new(&home).join(".openmodelica/libraries")));
    folders.extend(variable("OPENMODELICAHOME").map(|home| Path::new(&home).join("lib/omlibrary")));
    folders
}
