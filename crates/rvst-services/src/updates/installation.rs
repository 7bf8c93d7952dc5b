//! Replaces the installed app in one step, from a draft that lies beside it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rvst_protocol::Result;
use rvst_protocol::services::updater::UpdateErrorCode;
use same_file::Handle;

use super::{bundle, failure};
use crate::system_error::describe;

/// Follows the name of a program that was replaced while Windows ran it.
const SET_ASIDE: &str = ".old-update-";

/// An app where its user keeps it.
pub struct Installation {
    program: PathBuf,
    /// What an update replaces: the program, or on macOS its bundle.
    target: PathBuf,
}

impl Installation {
    /// That of a program, or of a link to one.
    pub fn of(program: &Path) -> Result<Self> {
        let program = dunce::canonicalize(program).map_err(|it| describe(&it, "find", program))?;
        let target =
            if cfg!(target_os = "macos") { bundle::around(&program) } else { Some(&*program) };
        let target = target.map(Path::to_owned).ok_or_else(|| {
            failure(UpdateErrorCode::NotPackaged, "the program does not lie in an .app bundle")
        })?;
        Ok(Self { program, target })
    }

    pub(super) fn program(&self) -> &Path {
        &self.program
    }

    /// Removes what earlier updates have left, unless one is under way.
    pub fn tidy(&self) {
        if self.beside("lock").exists() || !self.leftovers().is_empty() {
            drop(self.lock(|file| Ok(file.try_lock()?)));
        }
    }

    /// Waits for any other instance that is installing.
    pub(super) fn wait_for_turn(&self) -> Result<Turn<'_>> {
        let turn = self.lock(File::lock).map_err(|cause| match cause.kind() {
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                let text = format!("this user cannot replace {}", self.target.display());
                failure(UpdateErrorCode::Managed, text)
            }
            _ => describe(&cause, "write in", self.folder()),
        })?;
        turn.clear();
        Ok(turn)
    }

    fn lock(&self, take: fn(&File) -> io::Result<()>) -> io::Result<Turn<'_>> {
        let path = self.beside("lock");
        loop {
            let file = File::options().create(true).append(true).read(true).open(&path)?;
            take(&file)?;
            // Whoever held it before has removed it, and then it keeps nobody else out.
            let lock = Handle::from_file(file)?;
            match Handle::from_path(&path) {
                Ok(current) if current == lock => return Ok(Turn { of: self, _lock: lock }),
                Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(cause),
                _ => {}
            }
        }
    }

    fn folder(&self) -> &Path {
        self.target.parent().unwrap_or(&self.target)
    }

    fn name_between(&self, before: &str, after: &str) -> OsString {
        let name = self.target.file_name().unwrap_or_default();
        OsString::from_iter([before.as_ref(), name, after.as_ref()])
    }

    fn beside(&self, ending: &str) -> PathBuf {
        self.folder().join(self.name_between(".rvst-update-", &format!(".{ending}")))
    }

    fn leftovers(&self) -> Vec<PathBuf> {
        let mut found = vec![self.beside("part"), self.beside("new")];
        found.retain(|path| path.symlink_metadata().is_ok());
        if cfg!(windows) {
            let start = self.name_between("", SET_ASIDE);
            let entries = self.folder().read_dir().into_iter().flatten().flatten();
            let old = entries.filter(|it| {
                it.file_name().as_encoded_bytes().starts_with(start.as_encoded_bytes())
            });
            found.extend(old.map(|entry| entry.path()));
        }
        found
    }
}

/// The sole right to change an installation. It leaves nothing behind when it is dropped.
pub(super) struct Turn<'a> {
    of: &'a Installation,
    _lock: Handle,
}

impl Turn<'_> {
    /// Replaces the app with what `write` puts in a file, if that succeeds.
    pub(super) fn replace(self, write: impl FnOnce(&mut File, &Path) -> Result<()>) -> Result<()> {
        let (Installation { program, target }, draft) = (self.of, self.of.beside("part"));
        let unwritten = |cause| describe(&cause, "write", &draft);
        let mut file = File::create_new(&draft).map_err(unwritten)?;
        write(&mut file, &draft)?;
        let permissions = program.metadata().map_err(|it| describe(&it, "find", program))?;
        file.set_permissions(permissions.permissions()).map_err(unwritten)?;
        file.sync_all().map_err(unwritten)?;
        // Linux starts no program that is open for writing.
        drop(file);
        let replaced = if cfg!(target_os = "macos") {
            bundle::replace(target, program, &draft, &self.of.beside("new"))
        } else if cfg!(windows) {
            self.replace_running(&draft)
        } else {
            fs::rename(&draft, target)
        };
        replaced.map_err(|cause| describe(&cause, "replace", target))?;
        // Not every system can sync a folder, and either app is whole if the rename is lost.
        let _ = File::open(self.of.folder()).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// Windows lets a running program be renamed, but neither replaced nor removed.
    fn replace_running(&self, draft: &Path) -> io::Result<()> {
        let target = &self.of.target;
        if fs::rename(draft, target).is_ok() {
            return Ok(());
        }
        let name = |number| self.of.name_between("", &format!("{SET_ASIDE}{number}"));
        let mut names = (0..u16::MAX).map(|number| self.of.folder().join(name(number)));
        let aside = names.find(|path| !path.exists()).ok_or(ErrorKind::AlreadyExists)?;
        #[cfg(windows)]
        let _rescuer = super::rescuer::Rescuer::start(&aside, target);
        fs::rename(target, &aside)?;
        fs::rename(draft, target).inspect_err(|_| _ = fs::rename(&aside, target))
    }

    /// What cannot go yet, such as a program that still runs, goes another time.
    fn clear(&self) {
        // With the app gone, what was set aside is its only copy.
        if self.of.target.exists() {
            for path in self.of.leftovers() {
                let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
            }
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.clear();
        let _ = fs::remove_file(self.of.beside("lock"));
    }
}
