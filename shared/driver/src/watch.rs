//! Noticing changes on disk. It polls, which also works on network drives and with editors that
//! replace files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use unitcheck_config::{Error, Project};
use unitcheck_files::{Files, Stamp};
use unitcheck_modelica::Parsed;

use crate::Session;

const EXTENSIONS: [&str; 10] = [
    "mo", "order", "fmu", "ssp", "ssd", "ssv", "ssm", "ssb", "xml", "toml",
];

/// The files that can change a report, as they were at the last look.
pub struct Watch {
    files: Files,
    /// These may lie outside all roots, as installed libraries do.
    parsed: Parsed,
    roots: BTreeSet<PathBuf>,
    seen: BTreeMap<PathBuf, Stamp>,
}

impl Session {
    /// To be called before the check, so that a save during it is not missed.
    pub fn watch(&self, project: &Result<Project, Error>) -> Watch {
        let mut roots = self.request.paths.clone();
        match project {
            Ok(project) => {
                roots.extend(project.read());
                roots.extend(project.inputs.searched.iter().cloned());
                // A system refers to files beside it.
                let systems = project.inputs.systems.iter();
                roots.extend(systems.filter_map(|system| system.parent().map(Path::to_owned)));
            }
            Err(fault) => {
                // What the fault asks for may yet appear beside the file that has it.
                let file = fault.span.source().path();
                roots.push(file.parent().unwrap_or(file).to_owned());
            }
        }
        let files = self.files().clone();
        let mut watch = Watch {
            roots: roots.iter().map(|root| files.absolute(root)).collect(),
            files,
            parsed: self.parsed.clone(),
            seen: BTreeMap::new(),
        };
        watch.has_changed();
        watch
    }
}

impl Watch {
    /// Whether a file differs from the last look.
    pub fn has_changed(&mut self) -> bool {
        let (mut now, mut searched) = (BTreeMap::new(), BTreeSet::new());
        for root in &self.roots {
            if searched.contains(root) {
                continue;
            }
            let is_kept = |path: &Path, is_folder| is_folder || is_read(path);
            for found in self.files.search(root, false, is_kept).0 {
                if found.is_folder {
                    searched.insert(found.path);
                } else if let Some(stamp) = self.files.stamp(&found.path) {
                    now.insert(found.path, stamp);
                }
            }
        }
        (std::mem::replace(&mut self.seen, now) != self.seen) | self.parsed.has_changed(&self.files)
    }
}

fn is_read(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS.iter().any(|e| extension.eq_ignore_ascii_case(e))
}
