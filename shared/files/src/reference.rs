//! References from one file to another.

use percent_encoding::percent_decode_str;

use crate::Place;

/// Why a reference to another file is not followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("is an absolute path")]
    Absolute,
    #[error("is remote")]
    Remote,
    #[error("climbs out of its archive")]
    Climbs,
}

impl Place {
    /// Follows a URI reference, relative to this folder. A fragment is ignored.
    pub fn resolve(&self, reference: &str) -> Result<Self, Refusal> {
        let reference = reference.trim();
        let without_fragment = reference.split('#').next().unwrap_or_default();
        let proper = self.follow(&percent_decode_str(without_fragment).decode_utf8_lossy())?;
        // Some tools write a file's name as it is, with any `%` or `#` in it.
        if reference.contains(['%', '#'])
            && !proper.exists()
            && let Some(literal) = self.follow(reference).ok().filter(Self::exists)
        {
            return Ok(literal);
        }
        Ok(proper)
    }

    fn follow(&self, path: &str) -> Result<Self, Refusal> {
        let path = path.replace('\\', "/");
        let path = match path
            .split_once(':')
            .filter(|(scheme, _)| !scheme.contains('/'))
        {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
                if rest.starts_with('/') || rest.contains(':') {
                    return Err(Refusal::Absolute);
                }
                rest
            }
            Some((drive, _)) if drive.len() == 1 => return Err(Refusal::Absolute),
            Some(_) => return Err(Refusal::Remote),
            None if path.starts_with("//") => return Err(Refusal::Remote),
            None if path.starts_with('/') => return Err(Refusal::Absolute),
            None => &path,
        };
        path.split('/')
            .try_fold(self.clone(), |place, part| match part {
                "" | "." => Ok(place),
                ".." if place.is_archive_root() => Err(Refusal::Climbs),
                ".." => Ok(place.parent()),
                _ => Ok(place.join(part)),
            })
    }
}
