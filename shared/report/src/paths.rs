//! Paths as users see them. Nothing here follows symbolic links.

use std::path::{Component, Path, PathBuf};

/// The absolute form as seen from the absolute folder `current`, without `.` and `..`.
pub fn absolute(path: &Path, current: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in current.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}

/// The path from the current folder if it lies inside, otherwise the absolute one.
pub fn shorten(path: &Path, current: &Path) -> PathBuf {
    let path = absolute(path, current);
    match path.strip_prefix(current) {
        Ok(inside) if inside.as_os_str().is_empty() => PathBuf::from("."),
        Ok(inside) => inside.to_owned(),
        Err(_) => path,
    }
}

/// The way from the absolute `folder` to the absolute `path`, with `/` on every platform.
pub fn relative(path: &Path, folder: &Path) -> String {
    let mut above = folder.ancestors().enumerate();
    let way = above.find_map(|(ups, base)| Some((ups, path.strip_prefix(base).ok()?)));
    let (ups, inside) = way.unwrap_or((0, path));
    "../".repeat(ups) + &with_slashes(inside)
}

pub fn with_slashes(path: &Path) -> String {
    let text = path.to_string_lossy();
    text.replace(std::path::MAIN_SEPARATOR, "/")
}

/// Where a file of `input` stands in its copy.
pub fn in_copy(path: &Path, input: &Path, copy: &Path, current: &Path) -> PathBuf {
    let [path, input] = [path, input].map(|path| absolute(path, current));
    let inside = path.strip_prefix(input).into_iter().flatten();
    copy.iter().chain(inside).collect()
}
