//! What can be done to a file, on whichever thread.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;
use serde_json::{Value, json as object};

use super::write_atomically;
use crate::bundle::content_type;
use crate::text_file;

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "camelCase")]
pub(in crate::services) enum Operation {
    ReadText { path: PathBuf },
    ReadBytes { path: PathBuf },
    Write { path: PathBuf },
    Exists { path: PathBuf },
    Stat { path: PathBuf },
    MediaType { path: String },
    ReadDir { path: PathBuf },
    MakeDir { path: PathBuf },
    Rename { path: PathBuf, to: PathBuf },
    Remove { path: PathBuf, recursive: bool },
}

impl Operation {
    pub(super) fn run(self, bytes: &[u8]) -> Answer {
        let read = |path: &Path| fs::read(path).map_err(|error| describe(&error, "read", path));
        match self {
            Self::ReadBytes { path } => read(&path).map(Reply::Bytes),
            Self::ReadText { path } => json(text_file::decode(&read(&path)?).map_err(|cause| {
                format!(
                    "ERR_ENCODING_INVALID_ENCODED_DATA: cannot read {}: {cause}",
                    path.display()
                )
            })?),
            Self::Write { path } => answer(write_atomically(&path, bytes), "write", &path),
            Self::Exists { path } => json(path.exists()),
            Self::Stat { path } => answer(stat(&path), "find", &path),
            Self::MediaType { path } => json(content_type(&path)),
            Self::ReadDir { path } => answer(list(&path), "list", &path),
            Self::MakeDir { path } => answer(fs::create_dir_all(&path), "make", &path),
            Self::Rename { path, to } => answer(fs::rename(&path, to), "rename", &path),
            Self::Remove { path, recursive } => answer(remove(&path, recursive), "remove", &path),
        }
    }
}

fn answer(result: io::Result<impl serde::Serialize>, verb: &str, path: &Path) -> Answer {
    json(result.map_err(|error| describe(&error, verb, path))?)
}

fn stat(path: &Path) -> io::Result<Value> {
    let found = path.metadata()?;
    let modified = match found.modified()?.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_millis() as i64,
        Err(before) => -(before.duration().as_millis() as i64),
    };
    Ok(object!({
        "size": found.len(),
        "modified": modified,
        "isFile": found.is_file(),
        "isDirectory": found.is_dir(),
    }))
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

pub(super) fn describe(error: &io::Error, verb: &str, path: &Path) -> String {
    let code = match error.kind() {
        ErrorKind::NotFound => "ENOENT",
        ErrorKind::PermissionDenied => "EACCES",
        ErrorKind::AlreadyExists => "EEXIST",
        ErrorKind::IsADirectory => "EISDIR",
        ErrorKind::NotADirectory => "ENOTDIR",
        ErrorKind::DirectoryNotEmpty => "ENOTEMPTY",
        ErrorKind::StorageFull => "ENOSPC",
        ErrorKind::ReadOnlyFilesystem => "EROFS",
        ErrorKind::QuotaExceeded => "EDQUOT",
        ErrorKind::CrossesDevices => "EXDEV",
        ErrorKind::ResourceBusy => "EBUSY",
        ErrorKind::FileTooLarge => "EFBIG",
        ErrorKind::InvalidFilename => "ENAMETOOLONG",
        ErrorKind::InvalidInput => "EINVAL",
        _ => "EIO",
    };
    format!("{code}: cannot {verb} {}: {error}", path.display())
}
