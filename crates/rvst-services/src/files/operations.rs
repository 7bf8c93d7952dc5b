//! What can be done to a file, on whichever thread.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::UNIX_EPOCH;

use rvst_protocol::services::files::{FileErrorCode, FileOperation, FileOutcome, FileStatus};
use rvst_protocol::{Bytes, Error, ErrorCode, Result};

use super::write_atomically;
use crate::text_file;

pub(super) fn run(operation: FileOperation, content: &[u8]) -> Result<FileOutcome> {
    use FileOperation::*;
    let done = |()| FileOutcome::Done;
    let (outcome, verb, path) = match &operation {
        ReadText { path } => return read_text(path).map(FileOutcome::Text),
        Exists { path } => return Ok(FileOutcome::Exists(path.exists())),
        ReadBytes { path } => (fs::read(path).map(Bytes).map(FileOutcome::Bytes), "read", path),
        Write { path } => (write_atomically(path, content).map(done), "write", path),
        Stat { path } => (stat(path).map(FileOutcome::Status), "find", path),
        ReadDir { path } => (list(path).map(FileOutcome::Names), "list", path),
        MakeDir { path } => (fs::create_dir_all(path).map(done), "make", path),
        Rename { path, to } => (fs::rename(path, to).map(done), "rename", path),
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

fn stat(path: &Path) -> io::Result<FileStatus> {
    let found = path.metadata()?;
    let modified = match found.modified()?.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_millis() as i64,
        Err(before) => -(before.duration().as_millis() as i64),
    };
    Ok(FileStatus {
        size: found.len(),
        modified,
        is_file: found.is_file(),
        is_directory: found.is_dir(),
    })
}

fn list(path: &Path) -> io::Result<Vec<String>> {
    let names = path.read_dir()?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

fn remove(path: &Path, recursive: bool) -> io::Result<()> {
    match (path.symlink_metadata()?.is_dir(), recursive) {
        (true, true) => fs::remove_dir_all(path),
        (true, false) => fs::remove_dir(path),
        (false, _) => fs::remove_file(path),
    }
}

pub(super) fn describe(error: &io::Error, verb: &str, path: &Path) -> Error {
    let code = match error.kind() {
        ErrorKind::NotFound => FileErrorCode::ENOENT,
        ErrorKind::PermissionDenied => FileErrorCode::EACCES,
        ErrorKind::AlreadyExists => FileErrorCode::EEXIST,
        ErrorKind::IsADirectory => FileErrorCode::EISDIR,
        ErrorKind::NotADirectory => FileErrorCode::ENOTDIR,
        ErrorKind::DirectoryNotEmpty => FileErrorCode::ENOTEMPTY,
        ErrorKind::StorageFull => FileErrorCode::ENOSPC,
        ErrorKind::ReadOnlyFilesystem => FileErrorCode::EROFS,
        ErrorKind::QuotaExceeded => FileErrorCode::EDQUOT,
        ErrorKind::CrossesDevices => FileErrorCode::EXDEV,
        ErrorKind::ResourceBusy => FileErrorCode::EBUSY,
        ErrorKind::FileTooLarge => FileErrorCode::EFBIG,
        ErrorKind::InvalidFilename => FileErrorCode::ENAMETOOLONG,
        ErrorKind::InvalidInput => FileErrorCode::EINVAL,
        _ => FileErrorCode::EIO,
    };
    failure(code, &format!("cannot {verb} {}: {error}", path.display()))
}

pub(super) fn failure(code: FileErrorCode, text: &str) -> Error {
    Error::new(ErrorCode::File(code), format!("{code:?}: {text}"))
}
