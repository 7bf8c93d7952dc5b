//! Swaps a macOS `.app` for the one in a `.tar.gz`, since its signature seals all of its files.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use flate2::read::GzDecoder;
use walkdir::WalkDir;

const MAX_UNPACKED_BYTES: u64 = 16 << 30;

/// The bundle whose program this is.
pub(super) fn around(program: &Path) -> Option<&Path> {
    program.parent().filter(|folder| folder.ends_with("Contents/MacOS"))?.ancestors().nth(2)
}

/// Unpacks into the new folder `staging`, where the old bundle then lies.
pub(super) fn replace(
    bundle: &Path,
    program: &Path,
    archive: &Path,
    staging: &Path,
) -> io::Result<()> {
    fs::create_dir(staging)?;
    let content = GzDecoder::new(File::open(archive)?).take(MAX_UNPACKED_BYTES);
    tar::Archive::new(content).unpack(staging)?;
    let inner = program.strip_prefix(bundle).map_err(io::Error::other)?;
    let mut new = None;
    for entry in WalkDir::new(staging) {
        let entry = entry?;
        if !entry.path_is_symlink() {
            File::open(entry.path())?.sync_all()?;
        }
        if new.is_none() && entry.path().join(inner).is_file() {
            new = Some(entry.into_path());
        }
    }
    let lacks = || format!("the update has no bundle with {}", inner.display());
    exchange(&new.ok_or_else(|| io::Error::new(ErrorKind::InvalidInput, lacks()))?, bundle)
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use flate2::write::GzEncoder;

    use super::*;

    fn archive_of(file: &Path, name: &str) {
        let gzip = GzEncoder::new(File::create(file).unwrap(), flate2::Compression::fast());
        let (mut builder, mut header) = (tar::Builder::new(gzip), tar::Header::new_gnu());
        header.set_size(3);
        header.set_mode(0o755);
        builder.append_data(&mut header, name, &b"new"[..]).unwrap();
        builder.into_inner().unwrap().finish().unwrap();
    }

    #[test]
    fn a_bundle_is_swapped_whole_or_not_at_all() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        let program = at("Renamed.app/Contents/MacOS/notes");
        let bundle = around(&program).unwrap();
        assert_eq!((bundle, around(&at("a/b/notes"))), (&*at("Renamed.app"), None));
        fs::create_dir_all(program.parent().unwrap()).unwrap();
        fs::write(&program, "old").unwrap();
        fs::write(bundle.join("stale"), "").unwrap();

        archive_of(&at("other.tar.gz"), "Other.app/Contents/MacOS/other");
        assert!(replace(bundle, &program, &at("other.tar.gz"), &at("first")).is_err());
        assert_eq!(fs::read(&program).unwrap(), b"old");

        archive_of(&at("notes.tar.gz"), "Notes.app/Contents/MacOS/notes");
        replace(bundle, &program, &at("notes.tar.gz"), &at("second")).unwrap();
        assert_eq!(fs::read(&program).unwrap(), b"new");
        assert_eq!(program.metadata().unwrap().permissions().mode() & 0o777, 0o755);
        assert!(!bundle.join("stale").exists());
    }
}
