//! The folders that belong to the app and to its user.

mod carry_over;
pub mod privacy;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

pub use rvst_protocol::services::files::Folder;
use tempfile::TempDir;

/// Where one run has the app's own folders.
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum Folders {
    /// In the user's home.
    Real {
        id: String,
        former_id: String,
        /// The app's folder in each that has been asked for. It must not change during a run.
        settled: Mutex<HashMap<PathBuf, PathBuf>>,
        /// Writes a line for the user.
        log: fn(&str),
    },
    /// Where `--data-dir` says.
    Chosen(PathBuf),
    /// In a folder that is made on first use, and goes when the app ends.
    Temporary(Mutex<Option<TempDir>>),
}

impl Folders {
    /// Whether what this run stores is there for the next.
    pub fn are_kept(&self) -> bool {
        !matches!(self, Self::Temporary(_))
    }

    /// Where a folder is, whether or not it exists.
    pub fn find(&self, folder: Folder) -> Option<PathBuf> {
        self.locate(folder).ok()
    }

    /// Where a folder is. One of the app's own is made.
    pub fn make(&self, folder: Folder) -> io::Result<PathBuf> {
        let path = self.locate(folder)?;
        if is_apps_own(folder) {
            privacy::make_folder(&path)?;
        }
        Ok(path)
    }

    /// Removes the temporary folder. The process ends without dropping anything.
    pub fn discard(&self) {
        if let Self::Temporary(made) = self {
            made.lock().unwrap_or_else(PoisonError::into_inner).take();
        }
    }

    fn locate(&self, folder: Folder) -> io::Result<PathBuf> {
        let homeless = || io::Error::new(io::ErrorKind::NotFound, "this user has no home folder");
        match self {
            _ if !is_apps_own(folder) => usual(folder).ok_or_else(homeless),
            Self::Chosen(data) => Ok(within(folder, data)),
            Self::Temporary(made) => {
                let mut made = made.lock().unwrap_or_else(PoisonError::into_inner);
                let data = made.take().map_or_else(|| TempDir::with_prefix("rvst-data-"), Ok)?;
                privacy::restrict(data.path());
                Ok(within(folder, made.insert(data).path()))
            }
            Self::Real { id, former_id, settled, log } => {
                let mut settled = settled.lock().unwrap_or_else(PoisonError::into_inner);
                let own = settled.entry(usual(folder).ok_or_else(homeless)?);
                Ok(own.or_insert_with_key(|base| settle(base, former_id, id, *log)).clone())
            }
        }
    }
}

fn settle(base: &Path, former_id: &str, id: &str, log: fn(&str)) -> PathBuf {
    let mut path = base.join(id);
    if let Err(cause) = carry_over::carry_over(base, former_id, id) {
        path = base.join(former_id);
        let shown = path.display();
        log(&format!("rvst: cannot copy {shown}, so it is used in place: {cause}"));
    }
    privacy::restrict(&path);
    path
}

fn is_apps_own(folder: Folder) -> bool {
    matches!(folder, Folder::Data | Folder::Config | Folder::Cache)
}

/// The user's folder, or the one in which all apps have theirs.
fn usual(folder: Folder) -> Option<PathBuf> {
    match folder {
        Folder::Data => dirs::data_dir(),
        Folder::Config => dirs::config_dir(),
        Folder::Cache => dirs::cache_dir(),
        Folder::Home => dirs::home_dir(),
        Folder::Desktop => dirs::desktop_dir().or_else(dirs::home_dir),
        Folder::Documents => dirs::document_dir().or_else(dirs::home_dir),
        Folder::Downloads => dirs::download_dir().or_else(dirs::home_dir),
        Folder::Pictures => dirs::picture_dir().or_else(dirs::home_dir),
    }
}

fn within(folder: Folder, data: &Path) -> PathBuf {
    match folder {
        Folder::Config => data.join("config"),
        Folder::Cache => data.join("cache"),
        _ => data.to_owned(),
    }
}
