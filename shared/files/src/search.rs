//! Searching a folder at any depth.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::WalkBuilder;

use crate::Files;

/// A file or folder that a search met. Its path starts as the searched one does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Found {
    pub path: PathBuf,
    pub is_folder: bool,
}

/// Why a search could not go on at a path.
#[derive(Debug)]
pub enum Obstacle {
    /// A symbolic link to this folder above it.
    Loop(PathBuf),
    /// A symbolic link that leads nowhere, or in a circle.
    Dangling,
    Unreadable(String),
}

impl Files {
    /// `root` and all below it, each folder before what it holds, and what was in the way.
    ///
    /// It passes over hidden files, caches, what `keep` refuses, and if asked, what Git ignores.
    pub fn search(
        &self,
        root: &Path,
        gitignore: bool,
        keep: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
    ) -> (Vec<Found>, Vec<(PathBuf, Obstacle)>) {
        let keep = Arc::new(keep);
        let (mut found, mut obstacles) = (Vec::new(), Vec::new());
        for inside in self.inserted_in(root) {
            let mut path = root.to_owned();
            let mut parts = inside.iter().peekable();
            found.push(Found {
                path: path.clone(),
                is_folder: true,
            });
            while let Some(part) = parts.next() {
                let is_folder = parts.peek().is_some();
                path.push(part);
                if part.as_encoded_bytes().starts_with(b".") || !keep(&path, is_folder) {
                    break;
                }
                let path = path.clone();
                found.push(Found { path, is_folder });
            }
        }
        if let Some(start) = self.disk(root).ok().filter(|start| start.exists()) {
            let start: PathBuf = start.components().collect();
            let as_given = |path: &Path| {
                let inside = path.strip_prefix(&start).into_iter().flatten();
                root.iter().chain(inside).collect::<PathBuf>()
            };
            for entry in self.walk(&start, gitignore, keep) {
                match entry {
                    Ok(entry) => found.push(Found {
                        path: as_given(entry.path()),
                        is_folder: is_folder(&entry),
                    }),
                    Err(error) => obstacles.push(obstacle(&start, error, &as_given)),
                }
            }
        }
        found.sort();
        found.dedup();
        (found, obstacles)
    }

    fn walk(
        &self,
        start: &Path,
        gitignore: bool,
        keep: Arc<impl Fn(&Path, bool) -> bool + Send + Sync + 'static>,
    ) -> ignore::Walk {
        let absolute = self.absolute(start);
        let in_repository = (absolute.ancestors()).any(|folder| folder.join(".git").exists());
        WalkBuilder::new(start)
            .standard_filters(false)
            .hidden(true)
            .git_ignore(gitignore)
            .git_exclude(gitignore)
            .parents(gitignore && in_repository)
            .require_git(in_repository)
            .follow_links(true)
            .filter_entry(move |entry| {
                let (path, is_folder) = (entry.path(), is_folder(entry));
                // Cargo's target folder and other caches carry this tag.
                keep(path, is_folder) && !(is_folder && path.join("CACHEDIR.TAG").exists())
            })
            .build()
    }

    /// Everything down to `depth` levels below a folder, hidden or not. No link is followed.
    pub fn all_below(&self, folder: &Path, depth: usize) -> Vec<PathBuf> {
        let mut all = Vec::new();
        for child in self.list(folder) {
            let path = folder.join(child.name);
            all.push(path.clone());
            if child.is_folder && !child.is_link && depth > 1 {
                all.extend(self.all_below(&path, depth - 1));
            }
        }
        all
    }
}

fn is_folder(entry: &ignore::DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn obstacle(
    path: &Path,
    error: ignore::Error,
    as_given: &dyn Fn(&Path) -> PathBuf,
) -> (PathBuf, Obstacle) {
    match error {
        ignore::Error::WithDepth { err, .. } => obstacle(path, *err, as_given),
        ignore::Error::WithPath { path, err } => obstacle(&path, *err, as_given),
        ignore::Error::Loop { ancestor, child } => {
            (as_given(&child), Obstacle::Loop(as_given(&ancestor)))
        }
        _ if path.is_symlink() && !path.exists() => (as_given(path), Obstacle::Dangling),
        _ => (as_given(path), Obstacle::Unreadable(error.to_string())),
    }
}
