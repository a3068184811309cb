//! The libraries that the inputs may use.

use rustc_hash::FxHashSet;
use unitcheck_config::Config;
use unitcheck_files::{Files, Place};

use super::entry::{self, package_file, package_folder};
use super::{Entry, Library, Nearness, Root};

impl Library {
    pub(super) fn add_search_path(&mut self, config: &Config) {
        let place = |path| config.files.place(path);
        let given = (config.libraries.iter().map(place)).zip((0..).map(Nearness::Path));
        let mut homes: Vec<_> = (self.roots.iter().map(|root| home(root.entry.whole()))).collect();
        homes.dedup();
        let beside = homes
            .into_iter()
            .filter(|home| package_file(home).is_none());
        let beside = beside.map(|home| (home, Nearness::BesideInput));
        let installed = (config.installed.iter().map(place)).zip((0..).map(Nearness::Installed));
        let (mut entries, mut listed) = (Vec::new(), FxHashSet::default());
        for (folder, nearness) in given.chain(beside).chain(installed) {
            let folder = package_folder(folder);
            match Entry::at(&folder, folder.is_folder(), &self.parsed) {
                // A library named directly needs its neighbours: Modelica uses Complex.
                Some(entry) => {
                    entries.push((entry.named_by_class(), nearness));
                    let home = home(&folder);
                    if package_file(&home).is_none() && listed.insert(home.full_path()) {
                        entries.extend(self.list(&home, Nearness::BesideInput));
                    }
                }
                None if listed.insert(folder.full_path()) => {
                    entries.extend(self.list(&folder, nearness))
                }
                None => {}
            }
        }
        for (index, folder) in config.libraries.iter().map(place).enumerate() {
            for checkout in checkouts(&folder) {
                entries.extend(self.list(&checkout, Nearness::Checkout(index)));
            }
        }
        let roots = self.roots.iter();
        let mut seen: FxHashSet<_> = roots.map(|root| root.entry.place.full_path()).collect();
        entries.retain(|(entry, _)| seen.insert(entry.place.full_path()));
        let roots = entries.into_iter();
        (self.roots).extend(roots.map(|(entry, nearness)| Root::new(entry, nearness)));
    }

    fn list(&self, folder: &Place, nearness: Nearness) -> Vec<(Entry, Nearness)> {
        let entries = entry::list(folder, &self.parsed).into_iter();
        let named = entries.map(|(entry, _)| match &entry.folder {
            // A checkout is named after its repository.
            Some(folder) if folder.child(".git").exists() => entry.named_by_class(),
            _ => entry,
        });
        named.map(|entry| (entry, nearness)).collect()
    }
}

fn home(place: &Place) -> Place {
    (place.respelt(Files::absolute).parent()).respelt(Files::shorten)
}

/// The folders in `folder` that are no packages, but may hold some.
fn checkouts(folder: &Place) -> Vec<Place> {
    if package_file(folder).is_some() {
        return Vec::new();
    }
    let children = folder.list().into_iter();
    let children = children.filter(|child| child.is_folder && !child.is_hidden());
    let children = children.map(|child| folder.child(child.name));
    (children.filter(|child| package_file(child).is_none())).collect()
}
