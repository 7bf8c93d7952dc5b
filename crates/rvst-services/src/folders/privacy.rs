//! Keeps an app's data from the machine's other users. Windows does so for the whole profile.

use std::fs::{DirBuilder, OpenOptions};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;

/// Makes a folder and those that lead to it, as the XDG Base Directory Specification asks.
pub fn make_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    builder.mode(0o700);
    builder.recursive(true).create(path)
}

/// Options that make the file if it is missing.
pub(crate) fn file_options() -> OpenOptions {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    options.mode(0o600);
    options.create(true).read(true);
    options
}

/// Takes away what others may do with something that exists, where the disk allows it.
#[cfg_attr(not(unix), allow(unused_variables, reason = "there are no modes"))]
pub(crate) fn restrict(path: &Path) {
    #[cfg(unix)]
    if let Ok(mode) = path.metadata().map(|found| found.permissions().mode())
        && mode & 0o077 != 0
    {
        let _ = std::fs::set_permissions(path, PermissionsExt::from_mode(mode & !0o077));
    }
}
