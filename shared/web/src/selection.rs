//! From the files that the user picked to the command line that they stand for.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use unitcheck_config::{FILE_NAME, Kind};
use unitcheck_driver::{Request, Subject};
use unitcheck_files::{Files, Place};

use crate::loose;

/// The folder that holds all that was picked.
const ROOT: &str = "/picked";

/// A file, by its way from the picked folder, that folder's name included.
pub struct Picked<R> {
    pub path: PathBuf,
    pub size: u64,
    pub reader: R,
}

pub struct Selection {
    pub(crate) files: Files,
    pub(crate) request: Request,
}

impl<R: Read + Seek + Send + Clone + 'static> Picked<R> {
    pub(crate) fn put(&self, files: &Files, path: &Path) {
        files.insert_reader(path, self.reader.clone(), self.size);
    }
}

impl Selection {
    /// The `libraries` are used but not checked, as with `--lib`.
    pub fn new<R: Read + Seek + Send + Clone + 'static>(
        inputs: &[Picked<R>],
        libraries: &[Picked<R>],
    ) -> Self {
        let root = Path::new(ROOT);
        let (single, nested): (Vec<_>, Vec<_>) =
            (inputs.iter()).partition(|file| file.path.iter().count() == 1);
        let folders = top_folders(nested.iter().copied());
        let holds = |folder: &Path, name| nested.iter().any(|file| file.path == folder.join(name));
        // A project is checked from inside, so that its configuration says what the inputs are.
        let project = match &folders[..] {
            [folder] if single.is_empty() => Some(folder),
            _ => None,
        }
        .filter(|folder| holds(folder, FILE_NAME) && !holds(folder, "Cargo.toml"));
        let files = Files::without_disk(project.map_or(root.into(), |folder| root.join(folder)));
        for file in libraries.iter().chain(nested.iter().copied()) {
            file.put(&files, &root.join(&file.path));
        }
        let mut paths = loose::arrange(&files, &single);
        if project.is_none() {
            paths.extend(folders);
        }
        if paths.iter().any(|path| !is_companion(&files.place(path))) {
            paths.retain(|path| !is_companion(&files.place(path)));
        }
        let libraries = top_folders(libraries).into_iter();
        let request = Request {
            subject: subject(&files, &paths),
            libraries: libraries.map(|at| files.shorten(&root.join(at))).collect(),
            paths,
            ..Request::default()
        };
        Self { files, request }
    }
}

fn top_folders<'a, R: 'a>(files: impl IntoIterator<Item = &'a Picked<R>>) -> Vec<PathBuf> {
    let tops = files.into_iter().filter_map(|file| file.path.iter().next());
    let mut tops: Vec<_> = tops.map(PathBuf::from).collect();
    tops.sort();
    tops.dedup();
    tops
}

/// Whether a file is read for the sake of another, and is no input itself.
fn is_companion(file: &Place) -> bool {
    let name = file.name();
    let is_configured = file.parent().child(FILE_NAME).is_file();
    [FILE_NAME, "package.order"].contains(&name.as_str())
        || name.ends_with("_OspModelDescription.xml")
        || file.has_extension("ssm")
        // A baseline.
        || file.has_extension("json") && is_configured
}

/// The validator that takes all these paths, if there is one.
fn subject(files: &Files, paths: &[PathBuf]) -> Subject {
    let kinds: Vec<_> = paths.iter().map(|path| kind(&files.place(path))).collect();
    match kinds.first() {
        Some(first) if kinds.iter().any(|other| other != first) => Subject::Everything,
        Some(Some(Kind::Fmu)) => Subject::Fmus,
        Some(Some(Kind::System)) => Subject::Systems,
        _ => Subject::Everything,
    }
}

/// A mail filter may have made the sender rename an archive, so its content counts too.
fn kind(file: &Place) -> Option<Kind> {
    if !file.is_file() {
        return None;
    }
    Kind::of_file(file).or_else(|| {
        let root = file.enter().ok()?;
        let is_system = root.join("SystemStructure.ssd").is_file();
        let is_fmu = root.join("modelDescription.xml").is_file();
        (is_system.then_some(Kind::System)).or(is_fmu.then_some(Kind::Fmu))
    })
}
