//! The classes to check: every class definition in the inputs.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use unitcheck_config::Config;
use unitcheck_report::{Diagnostic, Item, Report, Rule, Span};
use unitcheck_syntax::ast::{self, Declared, Element, Name};

use super::{Entry, File, Library, Root};

#[derive(Clone)]
pub struct Target<'l> {
    pub root: &'l Root,
    /// The way from the root to the class.
    pub names: Vec<Name>,
    pub file: &'l File,
    pub definition: &'l ast::Class,
}

impl Target<'_> {
    pub fn name(&self) -> String {
        let names = self
            .root
            .within
            .iter()
            .chain([&self.root.entry.name])
            .chain(&self.names);
        names.map(Name::as_str).collect::<Vec<_>>().join(".")
    }

    pub fn span(&self) -> Span {
        self.file.span(self.definition.name.range)
    }
}

impl Library {
    /// Reads the inputs in parallel. Classes that are near each other stay so in the list.
    pub fn targets(&self, config: &Config, report: &mut Report) -> Vec<Target<'_>> {
        let mut stored = Vec::new();
        let is_included =
            |entry: &&Entry| !config.is_excluded(entry.whole().path(), entry.folder.is_some());
        for input in &self.inputs {
            let root = &self.roots[input.root];
            let entry = root.entry.below(&input.names);
            entry
                .into_iter()
                .for_each(|entry| read_all(entry, &is_included));
            let mut stack: Vec<_> = entry
                .map(|entry| (entry, input.names.clone()))
                .into_iter()
                .collect();
            while let Some((entry, names)) = stack.pop() {
                let included = entry.children().iter().rev().filter(is_included);
                stack.extend(included.map(|child| {
                    (
                        child,
                        [&names[..], std::slice::from_ref(&child.name)].concat(),
                    )
                }));
                stored.push((root, entry, names));
            }
        }
        let gaps = stored.par_iter().flat_map_iter(|(_, entry, names)| {
            let copies = entry.children().iter().flat_map(|child| {
                let copies = child.copies.iter().filter(is_included);
                copies.map(|copy| stray_copy(copy, child))
            });
            (missing_classes(entry).chain(surplus_classes(entry, names))).chain(copies)
        });
        report.extend(gaps.collect::<Vec<_>>());
        let mut paths: Vec<_> = stored
            .iter()
            .filter_map(|(_, entry, _)| Some(entry.file().ok()?.source.name()))
            .collect();
        paths.dedup();
        report.checked.add(Item::ModelicaFile, paths.len());
        let mut targets = Vec::new();
        for (root, entry, names) in stored {
            add_stored(root, entry, names, &mut targets);
        }
        targets
    }

    /// The classes in the file at an absolute path, outer ones first, be it an input or not.
    pub fn targets_in(&self, path: &Path, report: &mut Report) -> Vec<Target<'_>> {
        let mut targets: Vec<Target<'_>> = Vec::new();
        for root in self
            .roots
            .iter()
            .filter(|root| path.starts_with(&root.home))
        {
            // A lone file has a root for each of its classes.
            let is_further = |first: &Target<'_>| first.root.entry.place == root.entry.place;
            let stored =
                stored_at(&root.entry, path).filter(|_| targets.first().is_none_or(is_further));
            let Some((entry, names)) = stored else {
                continue;
            };
            report.extend(surplus_classes(entry, &names));
            add_stored(root, entry, names, &mut targets);
        }
        targets
    }

    /// What `gather` gave for this library, since the inputs were last searched for.
    pub fn unit_texts(&self, root: &Root, gather: impl FnOnce() -> Vec<Name>) -> Arc<[Name]> {
        let key = root.entry.place.full_path().join(&*root.entry.name);
        self.parsed.unit_texts(key, gather)
    }
}

/// The entry whose file this is, and the names that lead to it.
fn stored_at<'e>(mut entry: &'e Entry, path: &Path) -> Option<(&'e Entry, Vec<Name>)> {
    let mut names = Vec::new();
    for part in path.strip_prefix(entry.whole().full_path()).ok()? {
        let mut children = entry.children().iter();
        match children.find(|child| child.whole().path().file_name() == Some(part)) {
            Some(child) => entry = child,
            None => break,
        }
        names.push(entry.name.clone());
    }
    (entry.place.full_path() == path).then_some((entry, names))
}

fn read_all(entry: &Entry, is_included: &(impl Fn(&&Entry) -> bool + Sync)) {
    // Files differ too much in size to be dealt out in runs.
    let children = entry.children().par_iter().with_max_len(1);
    children
        .filter(is_included)
        .for_each(|child| read_all(child, is_included));
    entry.class();
}

fn add_stored<'l>(
    root: &'l Root,
    entry: &'l Entry,
    names: Vec<Name>,
    targets: &mut Vec<Target<'l>>,
) {
    if let Some((file, definition)) = entry.class() {
        add_nested(
            Target {
                root,
                names,
                file,
                definition,
            },
            targets,
        );
    }
}

fn add_nested<'l>(target: Target<'l>, targets: &mut Vec<Target<'l>>) {
    let (
        Target {
            root,
            file,
            definition,
            ..
        },
        outer,
    ) = (&target, target.names.clone());
    let (root, file, elements) = (*root, *file, &definition.elements);
    targets.push(target);
    for element in elements {
        if let Element::Declaration(ast::Declaration {
            declared: Declared::Class(definition),
            ..
        }) = element
        {
            let names = [&outer[..], std::slice::from_ref(&definition.name.name)].concat();
            add_nested(
                Target {
                    root,
                    names,
                    file,
                    definition,
                },
                targets,
            );
        }
    }
}

/// Names in `package.order` without a class: a file is missing, and so is not checked.
fn missing_classes(entry: &Entry) -> impl Iterator<Item = Diagnostic> {
    let order = entry
        .class()
        .filter(|(_, class)| !class.damaged)
        .zip(entry.folder.as_ref())
        .and_then(|((_, class), folder)| {
            Some((class, folder.child("package.order").read_text().ok()?))
        });
    let mut missing = Vec::new();
    if let Some((class, source)) = order {
        let declares = |name: &str| {
            class.elements.iter().any(|element| matches!(element, Element::Declaration(declaration) if declaration.name().name == name))
        };
        let mut start = 0;
        for line in source.text().split(['\n', '\r']) {
            let name = line.trim();
            if !name.is_empty() && entry.child(name).is_none() && !declares(name) {
                let message = format!(
                    "`{name}` is listed here, but `{}` has no such class or constant",
                    class.name.name
                );
                missing.push(
                    Diagnostic::new(
                        Rule::UnresolvedName,
                        source.span(start..start + line.len()),
                        message,
                    )
                    .subject(name),
                );
            }
            start += line.len() + 1;
        }
    }
    missing.into_iter()
}

fn stray_copy(copy: &Entry, original: &Entry) -> Diagnostic {
    let message = format!(
        "`{}` is not checked: the class `{}` is stored in `{}`",
        copy.whole().name(),
        original.name,
        original.whole().name()
    );
    Diagnostic::new(Rule::Unsupported, copy.place.span(), message)
        .subject(original.name.as_str())
        .help("move it out of the package, or name it after a class of its own")
}

/// A file of a package holds one class; no name leads to a second.
fn surplus_classes<'e>(
    entry: &'e Entry,
    names: &[Name],
) -> impl Iterator<Item = Diagnostic> + use<'e> {
    let is_stored = entry.folder.is_some() || !names.is_empty();
    entry
        .class()
        .filter(|_| is_stored)
        .into_iter()
        .flat_map(|(file, own)| {
            let others = file
                .ast
                .classes
                .iter()
                .filter(move |class| !std::ptr::eq(*class, own) && file.ast.errors.is_empty());
            others.map(move |class| {
                let message = format!(
                    "`{}` is not checked: a file of a package holds one class, here `{}`",
                    class.name.name, own.name.name
                );
                Diagnostic::new(Rule::Unsupported, file.span(class.name.range), message)
                    .subject(class.name.name.as_str())
            })
        })
}
