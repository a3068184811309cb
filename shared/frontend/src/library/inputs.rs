//! The files and packages to check, each in the library that holds it.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use unitcheck_files::{Files, Place};
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_syntax::ast::Name;

use super::entry::{package_file, package_folder};
use super::{Entry, File, Input, Library, Nearness, Root};

impl Library {
    pub(super) fn add_inputs(&mut self, inputs: &[Place]) {
        let mut inputs: Vec<_> = (inputs.iter())
            .map(|place| package_folder(place.respelt(Files::absolute)))
            .collect();
        inputs.sort_by_cached_key(Place::full_path);
        inputs.retain(|place| {
            let path = place.full_path();
            !path.ancestors().any(|above| self.checked.contains(above)) && self.checked.insert(path)
        });
        let read = |place: &Place| {
            let file = package_file(place).unwrap_or(place.clone());
            self.parsed.read(&file.respelt(Files::shorten))
        };
        let files: Vec<_> = inputs.par_iter().map(read).collect();
        let mut packages = FxHashMap::default();
        for (place, file) in inputs.iter().zip(files) {
            let file = match file {
                Ok(file) => file,
                Err(failure) => {
                    self.failures.push(*failure);
                    continue;
                }
            };
            let in_library = self
                .enclosing_library(place, &file)
                .and_then(|(top, names)| {
                    let root = packages.entry(top.full_path());
                    let root = (*root.or_insert_with(|| self.add_package(&top)))?;
                    // The names of a stray copy lead to its original.
                    let entry = self.roots[root].entry.below(&names);
                    let is_other =
                        entry.is_none_or(|own| own.whole().full_path() != place.full_path());
                    (!is_other).then_some(Input { root, names })
                });
            match in_library {
                Some(input) => self.inputs.push(input),
                None if place.is_folder() => {
                    let (root, names) = (self.add_package(place), Vec::new());
                    self.inputs.extend(root.map(|root| Input { root, names }));
                }
                None => self.add_file(place.respelt(Files::shorten), file),
            }
        }
    }

    fn add_package(&mut self, folder: &Place) -> Option<usize> {
        let entry = Entry::at(&folder.respelt(Files::shorten), true, &self.parsed)?;
        self.roots.push(Root {
            within: entry.class().map_or(Vec::new(), |(file, _)| within(file)),
            ..Root::new(entry.named_by_class(), Nearness::Input)
        });
        Some(self.roots.len() - 1)
    }

    fn add_file(&mut self, place: Place, file: Arc<File>) {
        if file.ast.classes.is_empty() {
            self.failures.extend(file.syntax_errors());
            self.failures.extend(file.ast.errors.is_empty().then(|| {
                let start = file.source.span(0..0);
                Diagnostic::new(Rule::Unsupported, start, "this file holds no class")
            }));
        }
        for class in &file.ast.classes {
            self.inputs.push(Input {
                root: self.roots.len(),
                names: Vec::new(),
            });
            let entry = Entry::parsed(class.name.name.clone(), place.clone(), file.clone());
            self.roots.push(Root {
                within: within(&file),
                ..Root::new(entry, Nearness::Input)
            });
        }
    }

    /// The folder of the library that holds `place`, and the names that lead there from it.
    fn enclosing_library(&self, place: &Place, file: &File) -> Option<(Place, Vec<Name>)> {
        let (mut top, mut names) = (place.clone(), Vec::new());
        for _ in &file.ast.within {
            let parent = top.parent();
            if top.is_archive_root() || package_file(&parent).is_none() {
                break;
            }
            names.insert(0, Entry::at(&top, top.is_folder(), &self.parsed)?.name);
            top = parent;
        }
        top.is_folder().then_some((top, names))
    }
}

fn within(file: &File) -> Vec<Name> {
    let names = file.ast.within.iter();
    names.map(|ident| ident.name.clone()).collect()
}
