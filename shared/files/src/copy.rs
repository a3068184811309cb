//! Copies of a file, an archive or a folder, with new bytes for some of what they hold.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use zip::ZipWriter;

use crate::archive::{self, Archive};
use crate::{Cause, Error, Files, Place, PlaceId};

/// An inner archive that is rewritten stays in memory up to this size. A browser has no disk.
const SPOOL_BYTES: usize = if cfg!(target_family = "wasm") {
    usize::MAX
} else {
    64 << 20
};

/// The new bytes of each file that changes.
pub type Contents = BTreeMap<PlaceId, Vec<u8>>;

impl Files {
    /// Copies `input` to `output` on disk, where it appears whole or not at all.
    ///
    /// An existing file is replaced, unless it is the input; an existing folder is not. With
    /// `keeps_old` that file is kept beside it, under the name that is returned.
    pub fn copy(
        &self,
        (input, output): (&Path, &Path),
        contents: &Contents,
        keeps_old: bool,
    ) -> Result<Option<PathBuf>, Error> {
        let original = self.disk(input).and_then(fs::canonicalize);
        let original = original.map_err(|error| Error::file(input, error))?;
        let write = || -> Result<_, Cause> {
            let target = self.disk(output)?;
            let scratch = tempfile::Builder::new()
                .prefix(".unitcheck-")
                .tempdir_in(destination(&original, &target)?)?;
            let draft = scratch.path().join("copy");
            copy(&original, &draft, contents)?;
            let backup = (keeps_old && target.exists())
                .then(|| back_up(&target))
                .transpose()?;
            fs::rename(draft, target)?;
            Ok(backup.and_then(|path| Some(output.with_file_name(path.file_name()?))))
        };
        write().map_err(|cause| Error::file(output, cause))
    }
}

impl Place {
    /// Writes the copy of one file or archive, which may be on no disk.
    pub fn write_copy(&self, contents: &Contents, out: impl Write + Seek) -> Result<(), Error> {
        write_changed(self, &self.id().0, contents, out).map_err(|cause| self.error(cause))
    }
}

/// Copies a file to `FILE.bak`, or to `FILE.bak2` and so on if that is taken.
fn back_up(file: &Path) -> io::Result<PathBuf> {
    let mut backup = file.with_added_extension("bak");
    for number in 2.. {
        if backup.symlink_metadata().is_err() {
            break;
        }
        backup = file.with_added_extension(format!("bak{number}"));
    }
    fs::copy(file, &backup).map(|_| backup)
}

/// The folder that will hold `output`, once it is clear that nothing of the user's is at risk.
fn destination(input: &Path, output: &Path) -> Result<PathBuf, Cause> {
    let refuse = |cause: &str| Err(Cause::Other(cause.into()));
    if same_file::is_same_file(input, output).unwrap_or(false) {
        return refuse("it is the input, which is never overwritten; name another path");
    }
    let Ok(folder) = output.parent().unwrap_or(output).canonicalize() else {
        return refuse("the folder to hold it does not exist");
    };
    if folder.starts_with(input) {
        return refuse("it lies inside the input, which is never changed; name another path");
    }
    match output.metadata() {
        Ok(existing) if !existing.is_file() || input.is_dir() => {
            refuse("it exists already, and only a file is replaced by a file; name a new path")
        }
        _ => Ok(folder),
    }
}

fn copy(from: &Path, to: &Path, contents: &Contents) -> Result<(), Cause> {
    let metadata = from.symlink_metadata()?;
    if metadata.is_symlink() {
        return Ok(copy_link(from, to)?);
    }
    if metadata.is_dir() {
        fs::create_dir(to)?;
        return from.read_dir()?.try_for_each(|entry| {
            let entry = entry?;
            copy(&entry.path(), &to.join(entry.file_name()), contents)
        });
    }
    let file = File::create(to)?;
    let mut out = BufWriter::new(&file);
    let original = Files::on_disk(from).place(from);
    write_changed(&original, from, contents, &mut out)?;
    out.flush()?;
    file.set_permissions(metadata.permissions())?;
    Ok(file.sync_all()?)
}

/// Writes `original`, whose real path is `real`, with new bytes for itself or for its entries.
fn write_changed(
    original: &Place,
    real: &Path,
    contents: &Contents,
    mut out: impl Write + Seek,
) -> Result<(), Cause> {
    let own = contents.range(PlaceId(real.to_owned(), None)..);
    let own: Vec<_> = own.take_while(|(id, _)| id.0 == real).collect();
    match own[..] {
        [] => drop(original.copy_to(&mut out, u64::MAX)?),
        [(PlaceId(_, None), bytes), ..] => out.write_all(bytes)?,
        _ => {
            let entries = own
                .iter()
                .filter_map(|(id, bytes)| Some((id.1.as_deref()?, &bytes[..])));
            rewrite(&Archive::open(original)?, &Vec::from_iter(entries), out)?;
        }
    }
    Ok(())
}

#[cfg(unix)]
fn copy_link(from: &Path, to: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(from.read_link()?, to)
}

#[cfg(not(unix))]
fn copy_link(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to).map(drop)
}

/// Writes `archive` with new bytes for some entries, which may lie in inner archives.
fn rewrite<W: Write + Seek>(
    archive: &Archive,
    entries: &[(&str, &[u8])],
    out: W,
) -> Result<W, Cause> {
    let mut zip = archive.zip();
    if zip.has_duplicate_names() {
        return Err(Cause::Other(
            "the input has two entries of one name, and a copy would lose one".into(),
        ));
    }
    let names: BTreeMap<_, _> = archive
        .files_in("")
        .filter_map(|name| Some((archive.index(name)?, name)))
        .collect();
    let mut writer = ZipWriter::new(out).set_auto_large_file();
    writer.set_raw_comment(zip.comment().into())?;
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index)?;
        let name = names.get(&index).copied().unwrap_or_default();
        let own = entries.iter().find(|(path, _)| *path == name);
        let inner: Vec<_> = entries
            .iter()
            .filter_map(|&(path, bytes)| Some((path.strip_prefix(name)?.strip_prefix('!')?, bytes)))
            .collect();
        if own.is_none() && inner.is_empty() {
            writer.raw_copy_file(entry)?;
            continue;
        }
        writer.start_file(archive::stored_name(&entry.entry())?, entry.options())?;
        if let Some((_, bytes)) = own {
            writer.write_all(bytes)?;
        } else {
            let spool = tempfile::spooled_tempfile(SPOOL_BYTES);
            let mut spool = rewrite(&archive.inner(name)?, &inner, spool)?;
            spool.rewind()?;
            io::copy(&mut spool, &mut writer)?;
        }
    }
    Ok(writer.finish()?)
}
