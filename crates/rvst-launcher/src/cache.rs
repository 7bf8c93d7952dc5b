//! Keeps an app that was packaged with Node unpacked in the user's cache.
//!
//! Each version has a folder, `ID-HASH`, on whose `lock` its running instances hold a shared lock.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use flate2::bufread::GzDecoder;
use rvst_runtime::bundle::archive::Archive;

use crate::with_node::STAMP;

pub(crate) const NODE: &str = if cfg!(windows) { "node/node.exe" } else { "node/node" };

/// Writes the files that are missing or cut short, and removes the versions that are not running.
/// The folder is safe from that for as long as the returned file is open.
pub(crate) fn prepare(archive: &Archive, apps: &Path, stamp: &str) -> io::Result<File> {
    let folder = apps.join(stamp);
    rvst_runtime::make_private_folder(apps)?;
    // Starts take turns, so that none sees half a file or has its folder removed.
    let turn = open_lock(&apps.with_extension("lock"))?;
    turn.lock()?;
    fs::create_dir_all(&folder)?;
    let in_use = open_lock(&folder.join("lock"))?;
    in_use.lock_shared()?;
    remove_other_versions(apps, stamp);
    for name in archive.names().filter(|name| *name != STAMP) {
        let (file, content) = (folder.join(name), archive.get(name).unwrap_or_default());
        // A gzip file ends with its content's length: https://www.rfc-editor.org/rfc/rfc1952#section-2.3
        let length = content.last_chunk().map(|bytes| u32::from_le_bytes(*bytes));
        if !file.metadata().is_ok_and(|found| Some(found.len() as u32) == length) {
            fs::create_dir_all(file.parent().unwrap_or(&folder))?;
            io::copy(&mut GzDecoder::new(content), &mut create(&file)?)?;
        }
    }
    Ok(in_use)
}

/// Any file may be a program: Node, the app's own, or one that a package starts.
fn create(file: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o755);
    options.write(true).create(true).truncate(true).open(file)
}

fn open_lock(file: &Path) -> io::Result<File> {
    File::options().create(true).append(true).read(true).open(file)
}

fn remove_other_versions(apps: &Path, stamp: &str) {
    let app_of = |stamp: &str| stamp.rsplit_once('-').map(|(id, _)| id.to_owned());
    for entry in apps.read_dir().into_iter().flatten().flatten() {
        let (name, folder) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        if name != stamp && app_of(&name) == app_of(stamp) && !is_running(&folder) {
            let _ = fs::remove_dir_all(folder);
        }
    }
}

fn is_running(folder: &Path) -> bool {
    // This tells of a version that took no lock.
    let node = File::options().append(true).open(folder.join(NODE));
    node.is_err_and(|error| error.kind() != io::ErrorKind::NotFound)
        || open_lock(&folder.join("lock")).is_ok_and(|lock| lock.try_lock().is_err())
}
