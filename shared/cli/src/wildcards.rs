//! `*` and `?` in a path, which the shells of Windows leave to the program.

use std::path::{Component, Path, PathBuf};

use globset::GlobBuilder;
use unitcheck_driver::Files;

/// Each path that exists or matches nothing as it is, and for any other what it matches.
pub fn expand_wildcards(files: &Files, paths: &[PathBuf]) -> Vec<PathBuf> {
    let expand = |path: &PathBuf| {
        let found = (!files.exists(path)).then(|| matches(files, path));
        (found.filter(|found| !found.is_empty())).unwrap_or_else(|| vec![path.clone()])
    };
    paths.iter().flat_map(expand).collect()
}

fn matches(files: &Files, pattern: &Path) -> Vec<PathBuf> {
    let mut found = vec![PathBuf::new()];
    for part in pattern.components() {
        // The `?` of `\\?\C:` is no wildcard.
        let name = matches!(part, Component::Normal(_)).then(|| part.as_os_str().to_str());
        found = match name.flatten().filter(|name| name.contains(['*', '?'])) {
            Some(name) => (found.iter().flat_map(|at| children(files, at, name))).collect(),
            None => found.iter().map(|folder| folder.join(part)).collect(),
        };
    }
    found.retain(|path| files.exists(path));
    found
}

/// As on Windows, case does not count. As in a Unix shell, only a dot matches a leading dot.
fn children(files: &Files, folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let mut glob = String::new();
    for letter in pattern.to_lowercase().chars() {
        match letter {
            '*' if glob.ends_with('*') => {}
            '*' | '?' => glob.push(letter),
            _ => glob += &globset::escape(&letter.to_string()),
        }
    }
    let Ok(glob) = GlobBuilder::new(&glob).backslash_escape(false).build() else {
        return Vec::new();
    };
    let glob = glob.compile_matcher();
    (files.list(folder).into_iter())
        .filter(|child| !child.is_hidden() || pattern.starts_with('.'))
        .filter(|child| glob.is_match(child.name.to_string_lossy().to_lowercase()))
        .map(|child| folder.join(child.name))
        .collect()
}

#[cfg(test)]
mod tests {
    use unitcheck_report::paths::with_slashes;

    use super::*;

    #[test]
    fn only_stars_and_question_marks_are_wild() {
        let files = Files::default();
        for path in [
            "a.fmu",
            "B.FMU",
            "._a.fmu",
            "v[1]{x}/Ö.fmu",
            "v2/d.fmu",
            "v2/e/f.fmu",
        ] {
            files.insert(path, "");
        }
        for (pattern, expected) in [
            ("*.fmu", "B.FMU a.fmu"),
            ("**.fmu", "B.FMU a.fmu"),
            (".*", "._a.fmu"),
            ("v?/d.fmu", "v2/d.fmu"),
            ("*/*.fmu", "v2/d.fmu v[1]{x}/Ö.fmu"),
            ("v[1]{x*/ö*", "v[1]{x}/Ö.fmu"),
            ("*.ssp", "*.ssp"),
            ("absent.fmu", "absent.fmu"),
        ] {
            let found = expand_wildcards(&files, &[pattern.into()]);
            let found: Vec<_> = found.iter().map(|path| with_slashes(path)).collect();
            assert_eq!(found.join(" "), expected);
        }
    }
}
