//! Starts an app that was packaged together with Node.
//!
//! Node and its addon must be files to be run, so the first start unpacks the payload into the
//! user's cache, under a name that the payload's content decides. A macOS bundle has those two
//! among its own files, so that the process keeps the bundle's name, icon and signature.

use std::io;
use std::path::PathBuf;
use std::process::Command;

use rvst_runtime::bundle::archive::Archive;

use crate::cache::{self, NODE};

/// Holds the folder's name, and marks a payload as one of this kind.
pub(crate) const STAMP: &str = "node/stamp";

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("this user has no cache folder to unpack the app into")]
    NoCache,
    #[error("cannot unpack the app into {}: {}", .0.display(), .1)]
    Unpack(PathBuf, io::Error),
    #[error("cannot start Node: {0}")]
    Start(io::Error),
}

/// Runs the app and returns its exit status.
pub(crate) fn run(archive: &Archive) -> Result<i32, Error> {
    let stamp = String::from_utf8_lossy(archive.get(STAMP).unwrap_or_default());
    let apps = dirs::cache_dir().ok_or(Error::NoCache)?.join("rvst/apps");
    let folder = apps.join(&*stamp);
    let failed = |error| Error::Unpack(folder.clone(), error);
    let _in_use = cache::prepare(archive, &apps, &stamp).map_err(failed)?;
    // Node takes this process's place, and the lock with it.
    #[cfg(unix)]
    rustix::io::fcntl_setfd(&_in_use, rustix::io::FdFlags::empty())
        .map_err(|it| failed(it.into()))?;
    let launcher = std::env::current_exe().map_err(Error::Start)?;
    let mut command = Command::new(match archive.get(NODE) {
        Some(_) => folder.join(NODE),
        None => launcher.canonicalize().map_err(Error::Start)?.with_file_name("Node Helper"),
    });
    command
        .args(["--experimental-vm-modules", "--disable-warning=ExperimentalWarning"])
        .arg("--v8-pool-size=0")
        .arg(folder.join("node/cli/dist/packaged.cjs"))
        .args(std::env::args_os().skip(1))
        .env("RVST_LAUNCHER", launcher);
    #[cfg(unix)]
    let status: io::Result<std::process::ExitStatus> =
        Err(std::os::unix::process::CommandExt::exec(&mut command));
    #[cfg(windows)]
    let status = crate::child_windows::run(&mut command);
    status.map(|status| status.code().unwrap_or(1)).map_err(Error::Start)
}
