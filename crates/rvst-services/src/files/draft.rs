//! A file's new content, before it takes the file's place.
//!
//! On Linux a draft has no name until it is whole, so a kill leaves nothing. Where it needs one it is
//! locked, and a later save in its folder removes it if its writer has gone.

use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
#[cfg(unix)]
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use tempfile::{Builder, TempPath};

const PREFIX: &str = ".rvst-draft-";
/// An empty draft that is younger may not have been locked yet.
const LOCKED_WITHIN: Duration = Duration::from_secs(60);
const MOST_REMEMBERED_FOLDERS: usize = 1024;

pub(super) struct Draft {
    file: File,
    name: Option<TempPath>,
}

impl Draft {
    /// A draft that `is_private` can be read by nobody else until it gets a mode.
    pub fn write(folder: &Path, bytes: &[u8], is_private: bool) -> io::Result<Self> {
        remove_abandoned(folder);
        let mut options = File::options();
        options.write(true);
        if is_private {
            #[cfg(unix)]
            options.mode(0o600);
        }
        let mut draft = match unnamed::open(folder, options.clone()) {
            Some(file) => Self { file, name: None },
            None => {
                let (file, name) = named(folder, |name| options.create_new(true).open(name))?;
                Self { file, name: Some(name) }
            }
        };
        // On a disk with no locks, nothing counts as abandoned either.
        let _ = draft.file.try_lock();
        draft.file.write_all(bytes)?;
        Ok(draft)
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn replace(self, target: &Path) -> io::Result<()> {
        self.file.sync_all()?;
        let name = match self.name {
            Some(name) => name,
            None => {
                named(target.parent().unwrap_or(target), |name| unnamed::link(&self.file, name))?.1
            }
        };
        // Not `persist`, which on Windows cannot replace a file that is open.
        fs::rename(&name, target)?;
        let _ = name.keep();
        Ok(())
    }
}

pub(crate) fn is_draft(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(PREFIX.as_bytes()))
}

fn named<T>(folder: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    Ok(Builder::new().prefix(PREFIX).make_in(folder, make)?.into_parts())
}

/// Looks once a run, since a folder may be large.
fn remove_abandoned(folder: &Path) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut swept = SWEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if swept.len() == MOST_REMEMBERED_FOLDERS {
        swept.clear();
    }
    if !swept.insert(folder.to_owned()) {
        return;
    }
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_abandoned = || {
            let found = entry.metadata().ok().filter(|found| found.is_file())?;
            let is_begun =
                found.len() > 0 || found.modified().ok()?.elapsed().ok()? > LOCKED_WITHIN;
            Some(is_begun && File::open(entry.path()).ok()?.try_lock().is_ok())
        };
        if entry.file_name().to_string_lossy().starts_with(PREFIX) && is_abandoned() == Some(true) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};

    use super::{File, OpenOptions, OpenOptionsExt, Path, io};

    const OPEN_FILES: &str = "/proc/self/fd";

    /// Not every file system can.
    pub fn open(folder: &Path, mut options: OpenOptions) -> Option<File> {
        let can_be_named = Path::new(OPEN_FILES).exists();
        can_be_named.then(|| options.custom_flags(libc::O_TMPFILE).open(folder).ok())?
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let own = format!("{OPEN_FILES}/{}", file.as_raw_fd());
        Ok(linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, OpenOptions, Path, io};

    pub fn open(_: &Path, _: OpenOptions) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
