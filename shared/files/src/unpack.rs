//! Unpacking, which only running an FMU needs.

use std::fs;
use std::path::Path;

use crate::{Cause, Error, Place, limits};

impl Place {
    /// Copies this file or folder to `target`. One that does not exist is passed over.
    pub fn unpack(&self, target: &Path) -> Result<(), Error> {
        self.unpack_within(target, limits::UNPACKED_DEPTH, &mut {
            limits::UNPACKED_BYTES
        })
    }

    fn unpack_within(&self, target: &Path, depth: usize, budget: &mut u64) -> Result<(), Error> {
        if self.is_file() {
            return self
                .unpack_file(target, budget)
                .map_err(|cause| self.error(cause));
        }
        if !self.is_folder() {
            return Ok(());
        }
        let depth = depth
            .checked_sub(1)
            .ok_or_else(|| self.error(Cause::FolderTooDeep))?;
        fs::create_dir_all(target).map_err(|error| Error::file(target, error))?;
        self.children().iter().try_for_each(|child| {
            let name = child.name();
            if Path::new(&name).file_name() != Some(name.as_ref()) {
                return Err(child.error(Cause::Other("its name climbs out of the archive".into())));
            }
            child.unpack_within(&target.join(name), depth, budget)
        })
    }

    fn unpack_file(&self, target: &Path, budget: &mut u64) -> Result<(), Cause> {
        let mut file = fs::File::create(target)?;
        let size = self.copy_to(&mut file, *budget + 1)?;
        *budget = budget.checked_sub(size).ok_or(Cause::TooMuchToUnpack)?;
        // An FMU may bring helper programs, and many archives record no permissions.
        #[cfg(unix)]
        file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
        Ok(())
    }
}
