//! The folders that belong to the app and to its user.

use std::path::PathBuf;

use serde::Deserialize;

use crate::{Launch, ScriptEngine};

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
    pub(crate) fn is_apps_own(self) -> bool {
        matches!(self, Self::Data | Self::Config | Self::Cache)
    }
}

impl Launch {
    /// Where a folder is, whether or not it exists.
    pub(crate) fn folder(&self, folder: Folder) -> Option<PathBuf> {
        let own = |base: Option<PathBuf>| Some(base?.join(self.app.id()));
        match (folder, &self.config.data_dir) {
            (Folder::Data, Some(chosen)) => Some(chosen.clone()),
            (Folder::Config, Some(chosen)) => Some(chosen.join("config")),
            (Folder::Cache, Some(chosen)) => Some(chosen.join("cache")),
            (Folder::Data, None) => own(dirs::data_dir()),
            (Folder::Config, None) => own(dirs::config_dir()),
            (Folder::Cache, None) => own(dirs::cache_dir()),
            (Folder::Home, _) => dirs::home_dir(),
            (Folder::Desktop, _) => dirs::desktop_dir().or_else(dirs::home_dir),
            (Folder::Documents, _) => dirs::document_dir().or_else(dirs::home_dir),
            (Folder::Downloads, _) => dirs::download_dir().or_else(dirs::home_dir),
            (Folder::Pictures, _) => dirs::picture_dir().or_else(dirs::home_dir),
        }
    }

    /// Whether this run leaves anything on disk unasked.
    pub(crate) fn keeps_data(&self) -> bool {
        let config = &self.config;
        config.engine != ScriptEngine::Sandbox && (!config.headless || config.data_dir.is_some())
    }
}
