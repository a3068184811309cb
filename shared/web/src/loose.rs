//! A browser gives single files without their folders. This puts each where a system looks for it.

use std::collections::BTreeSet;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use unitcheck_artifact::{Document, Element};
use unitcheck_config::Kind;
use unitcheck_files::{Files, Place};

use crate::Picked;

/// Inserts the files, and gives the place of each.
pub(crate) fn arrange<R: Read + Seek + Send + Clone + 'static>(
    files: &Files,
    loose: &[&Picked<R>],
) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for file in loose {
        // Files of one name, dragged from the results of a search, get folders with numbers.
        let others = (2..).map(|number: u32| Path::new(&number.to_string()).join(&file.path));
        let mut choices = std::iter::once(file.path.clone()).chain(others);
        let path = choices.find(|path| !files.exists(path)).unwrap_or_default();
        file.put(files, &path);
        paths.push(path);
    }
    // A description is moved first, since its own references start from where it then lies.
    let is_description = |path: &PathBuf| {
        let file = files.place(path);
        Kind::of_file(&file) == Some(Kind::System) && !file.is_archive()
    };
    let (descriptions, others): (Vec<_>, Vec<_>) =
        (0..paths.len()).partition(|&at| is_description(&paths[at]));
    let sources = |&at: &usize| (at, references(&files.place(&paths[at])));
    let sources: Vec<_> = descriptions.iter().map(sources).collect();
    for group in [descriptions, others] {
        let wanted = sources.iter().flat_map(|(at, references)| {
            let folder = files.place(&paths[*at]).parent();
            (references.iter()).filter_map(move |reference| folder.resolve(reference).ok())
        });
        let wanted: BTreeSet<_> = wanted.map(|file| files.shorten(file.path())).collect();
        for at in group {
            if let Some(home) = only_place(&wanted, &paths[at]).filter(|to| !files.exists(to)) {
                files.remove(&paths[at]);
                loose[at].put(files, home);
                paths[at] = home.clone();
            }
        }
    }
    paths
}

/// With two places of this name, nothing says which of them the file belongs in.
fn only_place<'a>(wanted: &'a BTreeSet<PathBuf>, file: &Path) -> Option<&'a PathBuf> {
    let name = file.file_name()?;
    let is_named =
        |path: &&PathBuf| (path.file_name()).is_some_and(|n| n.eq_ignore_ascii_case(name));
    let mut places = wanted.iter().filter(is_named);
    places.next().filter(|_| places.next().is_none())
}

/// Every `source` in a description. The check itself says why one cannot be read.
fn references(description: &Place) -> Vec<String> {
    fn collect(element: &Element, found: &mut Vec<String>) {
        found.extend(element.tag.get("source").map(str::to_owned));
        for child in &element.children {
            collect(child, found);
        }
    }
    let mut found = Vec::new();
    if let Ok(document) = Document::read(description)
        && let Ok(root) = document.tree(&mut Vec::new())
    {
        collect(&root, &mut found);
    }
    found
}
