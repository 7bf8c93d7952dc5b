//! Starts an app that was packaged together with Node.
//!
//! Node and its addon must be files to be run, so the first start unpacks the payload into the
//! user's cache, under a name that the payload's content decides.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use rvst_runtime::app::archive::Archive;

/// Holds the folder's name, and marks a payload as one of this kind.
pub(crate) const STAMP: &str = "node/stamp";
const NODE: &str = if cfg!(windows) { "node/node.exe" } else { "node/node" };

/// Runs the app and returns its exit status.
pub(crate) fn run(archive: &Archive) -> Result<i32, String> {
    let stamp = String::from_utf8_lossy(archive.get(STAMP).unwrap_or_default());
    let folder = dirs::cache_dir()
        .ok_or("this user has no cache folder to unpack the app into")?
        .join("rvst/apps")
        .join(&*stamp);
    if !folder.join(NODE).is_file() {
        unpack(archive, &folder)
            .map_err(|error| format!("cannot unpack the app into {}: {error}", folder.display()))?;
    }
    let mut command = Command::new(folder.join(NODE));
    command
        .args(["--experimental-vm-modules", "--disable-warning=ExperimentalWarning"])
        .arg("--v8-pool-size=0")
        .arg(folder.join("node/cli/dist/packaged.cjs"));
    #[cfg(unix)]
    let status: io::Result<std::process::ExitStatus> =
        Err(std::os::unix::process::CommandExt::exec(&mut command));
    #[cfg(windows)]
    let status = {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW)
            .status()
    };
    status
        .map(|status| status.code().unwrap_or(1))
        .map_err(|error| format!("cannot start Node: {error}"))
}

fn unpack(archive: &Archive, folder: &Path) -> io::Result<()> {
    let parent = folder.parent().unwrap_or(folder);
    fs::create_dir_all(parent)?;
    let draft = tempfile::tempdir_in(parent)?;
    for name in archive.names() {
        let file = draft.path().join(name);
        fs::create_dir_all(file.parent().unwrap_or(parent))?;
        fs::write(file, archive.get(name).unwrap_or_default())?;
    }
    #[cfg(unix)]
    fs::set_permissions(
        draft.path().join(NODE),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )?;
    // Another start of the same app may have been quicker.
    fs::rename(draft.path(), folder)
        .or_else(|error| if folder.join(NODE).is_file() { Ok(()) } else { Err(error) })
}
