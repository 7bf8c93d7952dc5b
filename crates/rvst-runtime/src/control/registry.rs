//! Lists running harnesses.
//!
//! Each holds a lock on a file named for its process. The system drops the lock when the process
//! ends, however it ends, so a held lock proves that the id has not been reused.

use std::fs::{self, File, TryLockError};
use std::path::PathBuf;

const PREFIX: &str = "rvst-test-";

fn folder() -> Option<PathBuf> {
    let folder = dirs::runtime_dir().or_else(dirs::cache_dir)?.join("rvst").join("harnesses");
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder).ok().map(|()| folder)
}

/// Lists this process for as long as the file stays open. A read-only disk only leaves it unlisted.
pub(super) fn register() -> Option<File> {
    running();
    let (folder, id) = (folder()?, std::process::id());
    // Locked before it gets its name, so that nobody takes it for a leftover.
    let unnamed = folder.join(format!("starting-{id}"));
    let file = File::create(&unnamed).ok().filter(|file| file.try_lock().is_ok())?;
    fs::rename(unnamed, folder.join(format!("{PREFIX}{id}"))).ok().map(|()| file)
}

/// The process ids of the running harnesses. Files left by ended ones are removed.
pub fn running() -> Vec<u32> {
    let entries =
        folder().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let alive = entries.filter_map(|entry| {
        let id = entry.file_name().to_str()?.strip_prefix(PREFIX)?.parse().ok()?;
        match File::open(entry.path()).ok()?.try_lock_shared() {
            Err(TryLockError::WouldBlock) => Some(id),
            _ => fs::remove_file(entry.path()).ok().and(None),
        }
    });
    let mut ids: Vec<u32> = alive.collect();
    ids.sort_unstable();
    ids
}
