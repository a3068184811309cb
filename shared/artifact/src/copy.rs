//! Writes the repaired copy of a file, an archive or a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use unitcheck_files::archive::{self, Archive};
use unitcheck_files::{Files, Place};
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Diagnostic, Repair, Repaired, Report, Rule, Span};
use zip::ZipWriter;

use crate::edit::Address;
use crate::{Cause, Error, Repairs};

/// An inner archive that is rewritten stays in memory up to this size. A browser has no disk.
const SPOOL_BYTES: usize = if cfg!(target_family = "wasm") {
    usize::MAX
} else {
    64 << 20
};

type Contents = BTreeMap<Address, Vec<u8>>;

/// What `--fix` copies, and where to.
#[derive(Clone, Copy, Debug)]
pub struct Copying<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    /// The user may not have meant `output` as such, so a file that is there is kept beside it.
    pub is_doubtful: bool,
}

/// All of `--fix`: writes the copy, and gives what `check` finds in it, with the list of changes.
///
/// If `original`, the report on the input, shows that it could not be read, nothing is written.
pub fn fix(
    Copying {
        input,
        output,
        is_doubtful,
    }: Copying,
    mut original: Report,
    mut repairs: Repairs,
    check: impl FnOnce(&Path) -> Report,
) -> Report {
    let outside = repairs.take_outside(input);
    let is_broken = |fault: &Diagnostic| fault.rule == Rule::SyntaxError;
    let was_read = original.exit_status() < 2
        && !(original.checked.is_empty() && original.diagnostics.iter().any(is_broken));
    let mut backup = None;
    let keep_old = || {
        backup = (is_doubtful && output.exists())
            .then(|| back_up(output))
            .transpose()?;
        Ok(())
    };
    let written = match was_read {
        true => write(input, output, &repairs, keep_old),
        false => Err(Error::file(
            output,
            Cause::Other("the input could not be read".into()),
        )),
    };
    if let Err(error) = written {
        let message = format!("no repaired copy was written: {error}");
        original.push(Diagnostic::new(
            Rule::UnreadableInput,
            Span::file(output, None),
            message,
        ));
        return original;
    }
    let mut report = check(output);
    let left: BTreeSet<_> = outside
        .iter()
        .map(|change| change.span.source().path())
        .collect();
    report.extend(left.into_iter().map(|path| {
        let message = format!(
            "`{}` needs repairs too, but is no part of the copy",
            with_slashes(path)
        );
        Diagnostic::new(Rule::Unsupported, Span::file(path, None), message)
            .help("repair it on its own, or repair the folder that holds both")
    }));
    let mut changes: Vec<_> = repairs
        .changes()
        .map(|change| Repair {
            span: change.span.clone(),
            subject: change.subject.clone(),
            message: change.description.clone(),
        })
        .collect();
    changes.sort();
    report.repaired = Some(Repaired {
        output: output.to_owned(),
        backup,
        changes,
    });
    report
}

/// Copies `input` to `output` with the repairs made, and all else unchanged.
///
/// `output` appears whole or not at all. An existing file is replaced, unless it is the input;
/// an existing folder is not.
pub fn write_copy(input: &Path, output: &Path, repairs: &Repairs) -> Result<(), Error> {
    write(input, output, repairs, || Ok(()))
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

fn write(
    input: &Path,
    output: &Path,
    repairs: &Repairs,
    before_replacing: impl FnOnce() -> io::Result<()>,
) -> Result<(), Error> {
    let original = input
        .canonicalize()
        .map_err(|error| Error::file(input, error))?;
    let contents = repairs.render()?;
    let write = || -> Result<(), Cause> {
        let folder = destination(&original, output)?;
        let scratch = tempfile::Builder::new()
            .prefix(".unitcheck-")
            .tempdir_in(folder)?;
        let draft = scratch.path().join("copy");
        copy(&original, &draft, &contents)?;
        before_replacing()?;
        Ok(fs::rename(draft, output)?)
    };
    write().map_err(|cause| Error::file(output, cause))
}

/// The folder that will hold `output`, once it is clear that nothing of the user's is at risk.
fn destination(input: &Path, output: &Path) -> Result<PathBuf, Cause> {
    let refuse = |cause: &str| Err(Cause::Other(cause.into()));
    if same_file::is_same_file(input, output).unwrap_or(false) {
        return refuse("it is the input, which is never overwritten; name another path");
    }
    let Ok(folder) = Path::new(".")
        .join(output)
        .parent()
        .unwrap_or(output)
        .canonicalize()
    else {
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
    let own = contents
        .range((from.to_owned(), None)..)
        .take_while(|((path, _), _)| path == from);
    let entries: Vec<_> = own
        .map(|((_, entry), bytes)| (entry.as_deref(), &bytes[..]))
        .collect();
    let original = Files::on_disk(from).place(from);
    let file = File::create(to)?;
    let mut out = BufWriter::new(&file);
    write_changed(&original, &entries, &mut out)?;
    out.flush()?;
    file.set_permissions(metadata.permissions())?;
    Ok(file.sync_all()?)
}

/// Writes the repaired copy of one file or archive, which may be on no disk.
pub fn write_file(file: &Place, repairs: &Repairs, out: impl Write + Seek) -> Result<(), Error> {
    let contents = repairs.render()?;
    let own = (contents.iter()).filter(|((path, _), _)| file.files().place(path).id() == file.id());
    let entries: Vec<_> = own
        .map(|((_, entry), bytes)| (entry.as_deref(), &bytes[..]))
        .collect();
    write_changed(file, &entries, out).map_err(|cause| file.error(cause))
}

/// Writes `original` with new bytes for itself, or for these entries of it.
fn write_changed(
    original: &Place,
    entries: &[(Option<&str>, &[u8])],
    mut out: impl Write + Seek,
) -> Result<(), Cause> {
    match entries {
        [] => drop(original.copy_to(&mut out, u64::MAX)?),
        [(None, bytes), ..] => out.write_all(bytes)?,
        _ => {
            let entries: Vec<_> = entries
                .iter()
                .filter_map(|&(name, bytes)| Some((name?, bytes)))
                .collect();
            rewrite(&Archive::open(original)?, &entries, out)?;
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
