//! Saves a file so that a crash or a full disk leaves the old one whole, and so that it stays the
//! same file to its user: with its links, its owner, its mode and its attributes.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::draft::Draft;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
const SPARE_ENDING: &str = ".rvst-unsaved";

/// Writes beside the file and renames, unless a new file could not pass for the old one.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match path.metadata() {
        Ok(found) if !found.is_file() => return fs::write(path, bytes),
        // Renaming would get round the file's own protection.
        Ok(_) => Some(File::options().write(true).open(path)?),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path)?;
    let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
    let Some(old) = old else { return Draft::write(folder, bytes, false)?.replace(&target) };
    if has_other_names(&old)? {
        return overwrite_with_spare(old, &target, bytes);
    }
    let replaced = Draft::write(folder, bytes, true).and_then(|draft| {
        copy_identity(&old, draft.file())?;
        draft.replace(&target)
    });
    match replaced.as_ref().map_err(io::Error::kind) {
        // The folder or the owner is somebody else's, or the file is a mount of its own.
        Err(
            ErrorKind::PermissionDenied
            | ErrorKind::ReadOnlyFilesystem
            | ErrorKind::ResourceBusy
            | ErrorKind::Unsupported
            | ErrorKind::InvalidInput,
        ) => overwrite_with_spare(old, &target, bytes),
        _ => replaced,
    }
}

/// Where a path leads, though nothing may be there yet.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let first = std::path::absolute(path)?;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let last = std::iter::successors(Some(first), next).take(MOST_LINKS + 1).last();
    Ok(last.expect("there is a first"))
}

/// A crash can tear a file that is written in place, so the new content lies beside it meanwhile.
fn overwrite_with_spare(file: File, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut spare = path.as_os_str().to_owned();
    spare.push(SPARE_ENDING);
    // The folder may not take one.
    let folder = path.parent().ok_or(ErrorKind::IsADirectory)?;
    let kept = Draft::write(folder, bytes, true).and_then(|draft| draft.replace(spare.as_ref()));
    let outcome = overwrite(file, path, bytes);
    if kept.is_ok() || outcome.is_ok() {
        let _ = fs::remove_file(spare);
    }
    outcome
}

/// Writes into the file itself. What needs new room goes first, so that a full disk changes nothing.
fn overwrite(mut file: File, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let shared = usize::try_from(old_length).unwrap_or(usize::MAX).min(bytes.len());
    // A disk that copies on write needs room for the rest too, so that may have to be put back.
    let mut old_start = Vec::new();
    let _ = File::open(path).and_then(|old| old.take(shared as u64).read_to_end(&mut old_start));
    let mut write_at = |at: usize, bytes: &[u8]| {
        file.seek(SeekFrom::Start(at as u64)).and_then(|_| file.write_all(bytes))
    };
    let outcome = write_at(shared, &bytes[shared..]).and_then(|()| {
        write_at(0, &bytes[..shared]).inspect_err(|_| drop(write_at(0, &old_start)))
    });
    let resized = file.set_len(if outcome.is_ok() { bytes.len() as u64 } else { old_length });
    outcome.and(resized).and_then(|()| file.sync_all())
}

#[cfg(unix)]
fn has_other_names(file: &File) -> io::Result<bool> {
    Ok(std::os::unix::fs::MetadataExt::nlink(&file.metadata()?) > 1)
}

#[cfg(windows)]
fn has_other_names(file: &File) -> io::Result<bool> {
    Ok(winapi_util::file::information(file)?.number_of_links() > 1)
}

#[cfg(unix)]
fn copy_identity(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let (wanted, given) = (old.metadata()?, new.metadata()?);
    if (wanted.uid(), wanted.gid()) != (given.uid(), given.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    // Access control lists are among these, and the new file may have inherited one.
    let names = |file: &File| file.list_xattr().into_iter().flatten();
    for name in names(old).chain(names(new)).collect::<Vec<_>>() {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(wanted.permissions())
}

#[cfg(windows)]
fn copy_identity(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}
