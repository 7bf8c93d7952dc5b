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
    let turn = open_lock(apps)?;
    turn.lock()?;
    fs::create_dir_all(&folder)?;
    let in_use = open_lock(&folder)?;
    in_use.lock_shared()?;
    remove_other_versions(apps, stamp);
    for name in archive.names().filter(|name| *name != STAMP) {
        let (file, content) = (folder.join(name), archive.get(name).unwrap_or_default());
        // A gzip file ends with its content's length: https://www.rfc-editor.org/rfc/rfc1952#section-2.3
        let length = content.last_chunk().map(|bytes| u32::from_le_bytes(*bytes));
        if !file.metadata().is_ok_and(|found| Some(found.len() as u32) == length) {
            fs::create_dir_all(file.parent().unwrap_or(&folder))?;
            io::copy(&mut GzDecoder::new(content), &mut File::create(file)?)?;
        }
    }
    #[cfg(unix)]
    for program in [NODE, "node/runtime"].into_iter().filter(|it| archive.get(it).is_some()) {
        let mode = std::os::unix::fs::PermissionsExt::from_mode(0o755);
        fs::set_permissions(folder.join(program), mode)?;
    }
    Ok(in_use)
}

fn open_lock(folder: &Path) -> io::Result<File> {
    File::options().create(true).append(true).read(true).open(folder.join("lock"))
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
        || open_lock(folder).is_ok_and(|lock| lock.try_lock().is_err())
}
