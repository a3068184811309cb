//! All that a session takes from outside its request.

use std::env;
use std::path::{Path, PathBuf};

use unitcheck_files::Files;

/// The default has no disk, no installed library and no Cargo.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub files: Files,
    /// Folders of installed Modelica libraries.
    pub libraries: Vec<PathBuf>,
    /// The program to ask about workspaces.
    pub cargo: Option<PathBuf>,
}

impl Environment {
    /// The disk, the current folder and the variables of this process. Only a way in calls this.
    pub fn of_process() -> Self {
        Self {
            // In a folder that was deleted, absolute paths still work.
            files: Files::on_disk(env::current_dir().unwrap_or_default()),
            libraries: installed_libraries(),
            cargo: Some(env::var_os("CARGO").unwrap_or("cargo".into()).into()),
        }
    }
}

/// `MODELICAPATH`, then where OpenModelica keeps its libraries.
fn installed_libraries() -> Vec<PathBuf> {
    let variable = env::var_os;
    let lists = ["MODELICAPATH", "OPENMODELICALIBRARY"].into_iter();
    let mut folders: Vec<_> = (lists.filter_map(variable))
        .flat_map(|list| env::split_paths(&list).collect::<Vec<_>>())
        .filter(|folder| !folder.as_os_str().is_empty())
        .collect();
    let homes = ["HOME", "APPDATA"].into_iter().filter_map(variable);
    folders.extend(homes.map(|home| Path::new(&home).join(".openmodelica/libraries")));
    folders.extend(variable("OPENMODELICAHOME").map(|home| Path::new(&home).join("lib/omlibrary")));
    folders
}
