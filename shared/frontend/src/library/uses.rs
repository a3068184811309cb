//! The libraries that `uses` annotations ask for.

use std::path::PathBuf;

use super::version::{self, Fit};
use super::{Library, Nearness, Root};

/// A library that the inputs need, directly or through another.
pub struct Used {
    pub name: String,
    pub wanted: Option<String>,
    /// The first class that asks for it.
    pub user: String,
    pub found: Option<Found>,
}

pub struct Found {
    /// The absolute path of its folder or file.
    pub path: PathBuf,
    pub version: Option<String>,
    /// It has the major version that is wanted, or says that it serves.
    pub fits: bool,
    pub is_input: bool,
    /// It was found only through the environment.
    pub is_installed: bool,
}

impl Library {
    /// Each once, the inputs' own first.
    pub fn uses(&self) -> Vec<Used> {
        let (mut users, mut all) = (Vec::from_iter(self.input_roots()), Vec::<Used>::new());
        let mut next = 0;
        while let Some(&user) = users.get(next) {
            next += 1;
            for name in version::used(&user.entry) {
                if all.iter().any(|known| known.name == name) {
                    continue;
                }
                let root = self
                    .find(name, Some(user))
                    .filter(|root| !root.is_built_in());
                let wanted = user.wanted_version(name);
                users.extend(root);
                all.push(Used {
                    name: name.to_owned(),
                    wanted: wanted.map(str::to_owned),
                    user: user.entry.name.to_string(),
                    found: root.map(|root| found(root, wanted)),
                });
            }
        }
        all
    }
}

fn found(root: &Root, wanted: Option<&str>) -> Found {
    let version = root.version();
    let fits = |wanted| version.is_none() || version::fit(&root.entry, wanted) != Fit::Other;
    Found {
        path: root.entry.whole().full_path(),
        fits: wanted.is_none_or(fits),
        version,
        is_input: root.nearness == Nearness::Input,
        is_installed: matches!(root.nearness, Nearness::Installed(_)),
    }
}
