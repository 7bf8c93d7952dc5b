//! What can be done to a file, on whichever thread.

use std::fs;
use std::io;
use std::path::Path;
use std::time::UNIX_EPOCH;

use rvst_protocol::services::files::{
    FileEntry, FileErrorCode, FileOperation, FileOutcome, FileStatus,
};
use rvst_protocol::{Bytes, Result};

use super::{copying, write_atomically};
use crate::system_error::{describe, failure, is_below_a_file};
use crate::text_file;

pub(super) fn run(operation: FileOperation, content: &[u8]) -> Result<FileOutcome> {
    use FileOperation::*;
    let done = |()| FileOutcome::Done;
    let (outcome, verb, path) = match &operation {
        ReadText { path } => return read_text(path).map(FileOutcome::Text),
        Exists { path } => return Ok(FileOutcome::Exists(path.exists())),
        ReadBytes { path } => (fs::read(path).map(Bytes).map(FileOutcome::Bytes), "read", path),
        Write { path } => (write_atomically(path, content).map(done), "write", path),
        Stat { path } => (path.metadata().and_then(|it| status(&it, None)), "find", path),
        RealPath { path } => {
            let text = |real: std::path::PathBuf| real.to_string_lossy().into_owned();
            (dunce::canonicalize(path).map(text).map(FileOutcome::Text), "find", path)
        }
        Lstat { path } => {
            let found = path.symlink_metadata();
            (found.and_then(|it| status(&it, Some(it.is_symlink()))), "find", path)
        }
        Entries { path } => (entries(path).map(FileOutcome::Entries), "list", path),
        Copy { path, to } => (copying::copy(path, to).map(done), "copy", path),
        ReadDir { path } => (list(path).map(FileOutcome::Names), "list", path),
        MakeDir { path } => (fs::create_dir_all(path).map(done), "make", path),
        Rename { path, to } => (rename(path, to).map(done), "rename", path),
        Remove { path, recursive } => (remove(path, *recursive).map(done), "remove", path),
    };
    outcome.map_err(|error| describe(&error, verb, path))
}

fn read_text(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| describe(&error, "read", path))?;
    text_file::decode(&bytes).map_err(|cause| {
        let text = format!("cannot read {}: {cause}", path.display());
        failure(FileErrorCode::ERR_ENCODING_INVALID_ENCODED_DATA, &text)
    })
}

fn status(found: &fs::Metadata, is_symbolic_link: Option<bool>) -> io::Result<FileOutcome> {
    let modified = match found.modified()?.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_millis() as i64,
        Err(before) => -(before.duration().as_millis() as i64),
    };
    Ok(FileOutcome::Status(FileStatus {
        size: found.len(),
        modified,
        is_file: found.is_file(),
        is_directory: found.is_dir(),
        is_symbolic_link,
    }))
}

fn list(path: &Path) -> io::Result<Vec<String>> {
    let names = path.read_dir()?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

fn entries(path: &Path) -> io::Result<Vec<FileEntry>> {
    let read = |entry: io::Result<fs::DirEntry>| {
        let entry = entry?;
        let kind = match entry.file_type()? {
            kind if kind.is_file() => "file",
            kind if kind.is_dir() => "directory",
            kind if kind.is_symlink() => "symlink",
            _ => "other",
        };
        Ok(FileEntry { name: entry.file_name().to_string_lossy().into_owned(), kind })
    };
    let mut entries = path.read_dir()?.map(read).collect::<io::Result<Vec<_>>>()?;
    entries.sort_by(|first, second| first.name.cmp(&second.name));
    Ok(entries)
}

fn rename(path: &Path, to: &Path) -> io::Result<()> {
    // Windows would let a folder take a file's place, and has other codes for the rest.
    if cfg!(windows) {
        match (path.symlink_metadata()?.is_dir(), to.symlink_metadata().map(|it| it.is_dir())) {
            (false, Ok(true)) => return Err(io::ErrorKind::IsADirectory.into()),
            (true, Ok(false)) => return Err(io::ErrorKind::NotADirectory.into()),
            (_, Err(_)) if is_below_a_file(to) => return Err(io::ErrorKind::NotADirectory.into()),
            _ => {}
        }
    }
    fs::rename(path, to)
}

fn remove(path: &Path, recursive: bool) -> io::Result<()> {
    match (path.symlink_metadata()?.is_dir(), recursive) {
        (true, true) => fs::remove_dir_all(path),
        (true, false) => fs::remove_dir(path),
        (false, _) => fs::remove_file(path),
    }
}
