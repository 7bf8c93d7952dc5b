//! Copies files and folders. A file that is replaced stays whole until its copy is.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use walkdir::WalkDir;

use super::draft::Draft;
use super::saving::follow_links;

pub(super) fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (from, to) = (from.canonicalize()?, follow_links(to)?);
    if !from.is_dir() {
        return copy_file(&from, &to);
    }
    let existing = to.ancestors().find_map(|folder| folder.canonicalize().ok());
    if existing.is_some_and(|folder| folder.starts_with(&from)) {
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            "a folder cannot be copied into itself",
        ));
    }
    for entry in WalkDir::new(&from) {
        let entry = entry?;
        let target = to.join(entry.path().strip_prefix(&from).map_err(io::Error::other)?);
        match entry.file_type() {
            kind if kind.is_dir() => copy_folder(entry.path(), &target)?,
            kind if kind.is_symlink() => copy_link(entry.path(), &target)?,
            _ => copy_file(entry.path(), &target)?,
        }
    }
    Ok(())
}

fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    let found = from.metadata()?;
    // Reading a pipe or a device might never end.
    if !found.is_file() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "it is not an ordinary file"));
    }
    let draft = Draft::write(to.parent().ok_or(ErrorKind::IsADirectory)?, &[], true)?;
    io::copy(&mut File::open(from)?, &mut draft.file())?;
    draft.file().set_permissions(found.permissions())?;
    draft.replace(to)
}

#[cfg_attr(not(unix), allow(unused_variables, unused_mut, reason = "there are no modes"))]
fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    // As private as the original, and open to its owner, who has yet to fill it.
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, MetadataExt};
        builder.mode(from.metadata()?.mode() | 0o700);
    }
    builder.recursive(true).create(to)
}

fn copy_link(from: &Path, to: &Path) -> io::Result<()> {
    let target = from.read_link()?;
    if to.is_symlink() {
        fs::remove_file(to)?;
    }
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, to);
    #[cfg(windows)]
    match from.is_dir() {
        true => std::os::windows::fs::symlink_dir(target, to),
        false => std::os::windows::fs::symlink_file(target, to),
    }
}
