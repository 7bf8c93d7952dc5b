//! `__rvst.fs`. An error's message starts with Node's code for it, as in `ENOENT: …`.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;

use crate::{Runtime, text_file};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    ReadText { path: PathBuf },
    ReadBytes { path: PathBuf },
    Write { path: PathBuf },
    Exists { path: PathBuf },
    ReadDir { path: PathBuf },
    MakeDir { path: PathBuf },
    Remove { path: PathBuf, recursive: bool },
    DataDir,
}

pub(super) fn serve(runtime: &Runtime, request: Request, bytes: &[u8]) -> Answer {
    let read = |path: &Path| fs::read(path).map_err(|error| describe(&error, "read", path));
    let done = |result: io::Result<()>, verb, path: &Path| {
        json(result.map_err(|error| describe(&error, verb, path))?)
    };
    match request {
        Request::ReadBytes { path } => read(&path).map(Reply::Bytes),
        Request::ReadText { path } => json(text_file::decode(&read(&path)?).map_err(|cause| {
            format!("ERR_ENCODING_INVALID_ENCODED_DATA: cannot read {}: {cause}", path.display())
        })?),
        Request::Write { path } => done(write_atomically(&path, bytes), "write", &path),
        Request::Exists { path } => json(path.exists()),
        Request::ReadDir { path } => {
            json(list(&path).map_err(|error| describe(&error, "list", &path))?)
        }
        Request::MakeDir { path } => done(fs::create_dir_all(&path), "make", &path),
        Request::Remove { path, recursive } => done(remove(&path, recursive), "remove", &path),
        Request::DataDir => {
            let folder = data_folder(runtime)
                .ok_or("ENOENT: this user has no data folder; pass --data-dir")?;
            fs::create_dir_all(&folder).map_err(|error| describe(&error, "make", &folder))?;
            json(folder)
        }
    }
}

pub(super) fn data_folder(runtime: &Runtime) -> Option<PathBuf> {
    let chosen = runtime.launch.config.data_dir.clone();
    chosen.or_else(|| Some(dirs::data_dir()?.join(runtime.launch.app.id())))
}

/// Writes beside the file and renames, so that a crash or a full disk leaves the old one whole.
fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(target, bytes);
    }
    if existing.is_some() {
        // Renaming would get round the file's own protection.
        fs::File::options().write(true).open(&target)?;
    }
    let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failed| failed.error)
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

fn describe(error: &io::Error, verb: &str, path: &Path) -> String {
    let code = match error.kind() {
        ErrorKind::NotFound => "ENOENT",
        ErrorKind::PermissionDenied => "EACCES",
        ErrorKind::AlreadyExists => "EEXIST",
        ErrorKind::IsADirectory => "EISDIR",
        ErrorKind::NotADirectory => "ENOTDIR",
        ErrorKind::DirectoryNotEmpty => "ENOTEMPTY",
        ErrorKind::StorageFull => "ENOSPC",
        ErrorKind::ReadOnlyFilesystem => "EROFS",
        ErrorKind::FileTooLarge => "EFBIG",
        ErrorKind::InvalidFilename => "ENAMETOOLONG",
        ErrorKind::InvalidInput => "EINVAL",
        _ => "EIO",
    };
    format!("{code}: cannot {verb} {}: {error}", path.display())
}
