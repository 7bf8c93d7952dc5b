//! Gives an app the data that it stored before its id was made unique.
//!
//! The data is copied, since other apps may have gone by the same name and have theirs in it too.

use std::path::Path;
use std::{fs, io};

use super::privacy;

/// Fills the folder `id` in `base` from the folder `former`, once.
pub(super) fn carry_over(base: &Path, former: &str, id: &str) -> io::Result<()> {
    let (from, to, records) = (base.join(former), base.join(id), base.join("rvst/ids"));
    // A record says that a folder began under this scheme. It is then no other app's former
    // folder, and is not filled again after its app has deleted it.
    let is_recorded = |id: &str| records.join(id).exists();
    if to.exists() || is_recorded(id) {
        return Ok(());
    }
    if !from.is_dir() || former == "rvst" || is_recorded(former) {
        let _ = privacy::make_folder(&records).and_then(|()| fs::write(records.join(id), ""));
        return Ok(());
    }
    privacy::make_folder(&records)?;
    let turn = privacy::file_options().append(true).open(records.join(".lock"))?;
    turn.lock()?;
    if !to.exists() {
        let draft = records.join(".draft");
        let _ = fs::remove_dir_all(&draft);
        copy(&from, &draft).and_then(|()| fs::rename(&draft, &to)).inspect_err(|_| {
            let _ = fs::remove_dir_all(&draft);
        })?;
        let _ = fs::write(records.join(id), "");
    }
    Ok(())
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    privacy::make_folder(to)?;
    for entry in from.read_dir()? {
        let entry = entry?;
        let (kind, from, to) = (entry.file_type()?, entry.path(), to.join(entry.file_name()));
        #[cfg(unix)]
        if kind.is_symlink() {
            std::os::unix::fs::symlink(from.read_link()?, &to)?;
            continue;
        }
        if kind.is_dir() {
            copy(&from, &to)?;
        } else if from.is_file() {
            fs::copy(&from, &to)?;
            let modified = from.metadata()?.modified()?;
            // A read-only file does without.
            if let Ok(file) = fs::File::options().write(true).open(&to) {
                file.set_modified(modified)?;
                file.sync_all()?;
            }
        }
    }
    Ok(())
}
