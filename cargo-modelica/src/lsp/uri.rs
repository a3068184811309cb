//! Paths as URIs, and back.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use unitcheck_report::paths::with_slashes;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// `None` unless it is a `file` URI.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file:")?;
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let path = match rest.strip_prefix("//localhost").or(rest.strip_prefix("//")) {
        Some(local) if local.starts_with('/') => local,
        _ => &rest,
    };
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(path[usize::from(has_drive)..].into())
}

/// Of an absolute path.
pub fn from_path(path: &Path) -> Option<Uri> {
    let path = with_slashes(path);
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    let path = utf8_percent_encode(&path, ESCAPED);
    format!("file:{start}{path}").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_comes_back() {
        for path in ["/a b/ü#1?.mo", "/100%/'+'.mo", "//server/share/A.mo"] {
            let uri = from_path(Path::new(path)).unwrap();
            assert_eq!(to_path(&uri).unwrap(), Path::new(path), "{uri:?}");
        }
        for uri in ["file:/a%20b", "file:///a%20b", "file://localhost/a%20b"] {
            assert_eq!(to_path(&uri.parse().unwrap()).unwrap(), Path::new("/a b"));
        }
        assert_eq!(to_path(&"untitled:Untitled-1".parse().unwrap()), None);
    }
}
