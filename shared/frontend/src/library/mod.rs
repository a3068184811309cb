//! The top-level classes: those to check, and the libraries that they may use.

mod builtin;
mod entry;
mod file;
mod inputs;
mod search_path;
mod targets;
mod uses;
mod version;

use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_config::Config;
use unitcheck_files::{Files, Place};
use unitcheck_report::{Diagnostic, Source};
use unitcheck_syntax::ast::Name;

pub use entry::Entry;
pub use file::{File, Parsed};
pub use targets::Target;
pub use uses::Used;

/// The predefined types. The first five are primitive.
const PRELUDE: &str = "type Real end Real; type Integer end Integer; type Boolean end Boolean; \
    type String end String; type Clock end Clock; class ExternalObject end ExternalObject; \
    type StateSelect = enumeration(never, avoid, default, prefer, always); \
    type AssertionLevel = enumeration(warning, error); class 'unknown' end 'unknown';";

/// Where a top-level class was found. The nearest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    Input,
    /// The folder at this index of the library path.
    Path(usize),
    BesideInput,
    /// One level down in the folder at this index of the library path.
    Checkout(usize),
    Installed(usize),
    BuiltIn,
}

pub struct Root {
    pub entry: Entry,
    /// The package that a lone file claims to be in.
    pub within: Vec<Name>,
    /// The absolute folder that holds it.
    home: PathBuf,
    nearness: Nearness,
}

impl Root {
    fn new(entry: Entry, nearness: Nearness) -> Self {
        let mut home = entry.whole().full_path();
        home.pop();
        Self {
            home,
            entry,
            within: Vec::new(),
            nearness,
        }
    }

    /// Whether this is the table that stands in for the Modelica Standard Library.
    pub fn is_built_in(&self) -> bool {
        self.nearness == Nearness::BuiltIn
    }

    pub fn version(&self) -> Option<String> {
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
    files: Files,
    parsed: Parsed,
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
    /// `inputs` are `.mo` files and package folders.
    pub fn new(inputs: &[Place], config: &Config, parsed: &Parsed) -> Self {
        let mut library = Self {
            files: config.files.clone(),
            parsed: parsed.clone(),
            roots: Vec::new(),
            by_name: FxHashMap::default(),
            inputs: Vec::new(),
            checked: FxHashSet::default(),
            failures: Vec::new(),
            prelude: File::parse(Source::new("<predefined>", PRELUDE)),
            built_in: OnceLock::new(),
        };
        library.add_inputs(inputs);
        library.add_search_path(config);
        let roots = library.roots.iter().enumerate();
        for (index, root) in roots.filter(|(_, root)| root.within.is_empty()) {
            let name = root.entry.name.clone();
            library.by_name.entry(name).or_default().push(index);
        }
        library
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
        let is_dependency = from.is_none_or(|from| from.nearness != Nearness::Input);
        let wanted = from
            .into_iter()
            .chain(inputs.filter(|_| is_dependency))
            .find_map(|user| user.wanted_version(name));
        candidates.min_by_key(|candidate| {
            let fit = wanted.map(|wanted| version::fit(&candidate.entry, wanted));
            // A library goes with its own neighbours, but the user's choice outranks an input's.
            let apart = from.map(|from| {
                let is_chosen = !is_dependency && matches!(candidate.nearness, Nearness::Path(_));
                (
                    from.entry.place != candidate.entry.place,
                    from.home != candidate.home && !is_chosen,
                )
            });
            (
                fit,
                apart,
                candidate.nearness,
                Reverse(candidate.version().as_deref().map(version::numbers)),
                candidate.entry.rank().0,
            )
        })
    }

    fn built_in(&self) -> &Root {
        self.built_in.get_or_init(|| {
            let place = self.files.place("<built-in Modelica>");
            let file = File::parse(Source::new(place.path(), builtin::source()));
            let entry = Entry::parsed("Modelica".into(), place, Arc::new(file));
            Root::new(entry, Nearness::BuiltIn)
        })
    }

    /// The inputs' top-level classes.
    pub fn input_roots(&self) -> impl Iterator<Item = &Root> {
        self.roots
            .iter()
            .filter(|root| root.nearness == Nearness::Input)
    }

    /// Whether a file is an input, rather than a dependency.
    pub fn is_checked(&self, source: &Source) -> bool {
        let mut path = self.files.absolute(source.path());
        path.extend(source.entry());
        path.ancestors().any(|path| self.checked.contains(path))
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
