//! The folders that belong to the app and to its user.

mod carry_over;
pub(crate) mod privacy;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::Deserialize;
use tempfile::TempDir;

use crate::bundle::Bundle;
use crate::{Config, Control, ScriptEngine, output};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Folder {
    Data,
    Config,
    Cache,
    Home,
    Desktop,
    Documents,
    Downloads,
    Pictures,
}

impl Folder {
    fn is_apps_own(self) -> bool {
        matches!(self, Self::Data | Self::Config | Self::Cache)
    }

    /// The user's folder, or the one in which all apps have theirs.
    fn usual(self) -> Option<PathBuf> {
        match self {
            Self::Data => dirs::data_dir(),
            Self::Config => dirs::config_dir(),
            Self::Cache => dirs::cache_dir(),
            Self::Home => dirs::home_dir(),
            Self::Desktop => dirs::desktop_dir().or_else(dirs::home_dir),
            Self::Documents => dirs::document_dir().or_else(dirs::home_dir),
            Self::Downloads => dirs::download_dir().or_else(dirs::home_dir),
            Self::Pictures => dirs::picture_dir().or_else(dirs::home_dir),
        }
    }

    fn within(self, data: &Path) -> PathBuf {
        match self {
            Self::Config => data.join("config"),
            Self::Cache => data.join("cache"),
            _ => data.to_owned(),
        }
    }
}

/// Where one run has the app's own folders.
pub(crate) enum Folders {
    /// In the user's home.
    Real {
        id: String,
        former_id: String,
        /// The app's folder in each that has been asked for. It must not change during a run.
        settled: Mutex<HashMap<PathBuf, PathBuf>>,
    },
    /// Where `--data-dir` says.
    Chosen(PathBuf),
    /// In a folder that is made on first use, and goes when the app ends.
    Temporary(Mutex<Option<TempDir>>),
}

impl Folders {
    /// An app gets its real data only when it is shown to its user, with no tool driving it.
    pub(crate) fn new(app: &Bundle, config: &Config) -> Self {
        let is_tested = config.headless || !matches!(config.control, Control::None);
        match &config.data_dir {
            _ if config.engine == ScriptEngine::Sandbox => Self::Temporary(Mutex::default()),
            Some(chosen) => Self::Chosen(chosen.clone()),
            None if is_tested => Self::Temporary(Mutex::default()),
            None => Self::Real {
                id: app.data_id(),
                former_id: app.former_id(),
                settled: Mutex::default(),
            },
        }
    }

    /// Whether what this run stores is there for the next.
    pub(crate) fn are_kept(&self) -> bool {
        !matches!(self, Self::Temporary(_))
    }

    /// Where a folder is, whether or not it exists.
    pub(crate) fn find(&self, folder: Folder) -> Option<PathBuf> {
        self.locate(folder).ok()
    }

    /// Where a folder is. One of the app's own is made.
    pub(crate) fn make(&self, folder: Folder) -> io::Result<PathBuf> {
        let path = self.locate(folder)?;
        if folder.is_apps_own() {
            privacy::make_folder(&path)?;
        }
        Ok(path)
    }

    /// Removes the temporary folder. The process ends without dropping anything.
    pub(crate) fn discard(&self) {
        if let Self::Temporary(made) = self {
            made.lock().unwrap_or_else(PoisonError::into_inner).take();
        }
    }

    fn locate(&self, folder: Folder) -> io::Result<PathBuf> {
        let homeless = || io::Error::new(io::ErrorKind::NotFound, "this user has no home folder");
        match self {
            _ if !folder.is_apps_own() => folder.usual().ok_or_else(homeless),
            Self::Chosen(data) => Ok(folder.within(data)),
            Self::Temporary(made) => {
                let mut made = made.lock().unwrap_or_else(PoisonError::into_inner);
                let data = made.take().map_or_else(|| TempDir::with_prefix("rvst-data-"), Ok)?;
                privacy::restrict(data.path());
                Ok(folder.within(made.insert(data).path()))
            }
            Self::Real { id, former_id, settled } => {
                let mut settled = settled.lock().unwrap_or_else(PoisonError::into_inner);
                let own = settled.entry(folder.usual().ok_or_else(homeless)?);
                Ok(own.or_insert_with_key(|base| settle(base, former_id, id)).clone())
            }
        }
    }
}

fn settle(base: &Path, former_id: &str, id: &str) -> PathBuf {
    let mut path = base.join(id);
    if let Err(cause) = carry_over::carry_over(base, former_id, id) {
        path = base.join(former_id);
        let shown = path.display();
        output::log(&format!("rvst: cannot copy {shown}, so it is used in place: {cause}"));
    }
    privacy::restrict(&path);
    path
}
