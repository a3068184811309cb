//! Finding the libraries of a project that has no configuration yet.

use std::path::{Path, PathBuf};

use unitcheck_config::Project;
use unitcheck_modelica::{Modelica, Used};

use crate::Session;

/// A library that `uses` asks for, and how it is to be had.
pub struct Needed {
    pub used: Used,
    pub supply: Supply,
}

#[derive(PartialEq, Eq)]
pub enum Supply {
    /// It is checked itself, or lies where a check finds it anyway.
    AtHand,
    /// It is on this machine's library path, which others need not share.
    Installed,
    /// The configuration must list this absolute path.
    Listed(PathBuf),
    Missing,
}

impl Session {
    /// Looks where a check does, and then beside the current folder, as for git checkouts.
    pub fn needed_libraries(&self, project: &Project) -> Vec<Needed> {
        let files = self.files();
        let plain = self.modelica(project).uses();
        let mut wider = project.config.clone();
        wider
            .libraries
            .extend(files.current().parent().map(Path::to_owned));
        let all = Modelica::of_paths(&project.inputs.modelica, &wider, &self.parsed).uses();
        let needed = all.into_iter().map(|used| {
            let at_hand = plain.iter().find(|own| own.name == used.name);
            let at_hand = at_hand.and_then(|own| own.found.as_ref());
            let supply = match &used.found {
                // A submodule is no part of the project, and nor is the rest of what it holds.
                Some(found) if found.is_input => match self.checkout_of(&found.path) {
                    Some(checkout) => Supply::Listed(checkout.to_owned()),
                    None => Supply::AtHand,
                },
                Some(found) if found.is_installed => Supply::Installed,
                Some(found) if at_hand.is_some_and(|own| own.path == found.path) => Supply::AtHand,
                Some(found) if found.fits => Supply::Listed(found.path.clone()),
                _ => Supply::Missing,
            };
            Needed { used, supply }
        });
        needed.collect()
    }

    /// The repository of its own, inside the current folder, that holds a path.
    fn checkout_of<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        let files = self.files();
        let mut inside = path
            .ancestors()
            .take_while(|above| *above != files.current());
        inside.find(|above| above.starts_with(files.current()) && files.exists(&above.join(".git")))
    }
}
