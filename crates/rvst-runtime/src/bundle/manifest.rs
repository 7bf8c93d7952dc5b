//! `rvst.json`, which the Vite plugin writes from its options.

use rvst_services::text_file;
use rvst_traits::WindowOptions;
use serde::Deserialize;
use serde_json::Value;

use super::{Error, FileError, Files};

/// What an app says about itself. Unknown fields are ignored, so newer manifests still open.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Manifest {
    /// Names its data folder and its desktop entry, as in `com.example.notes`.
    pub id: Option<String>,
    /// Where its data was before it had that id, if not under the same name.
    #[serde(skip)]
    pub(super) former_id: Option<String>,
    /// The name that people see.
    pub name: Option<String>,
    /// Its version.
    pub version: Option<String>,
    /// A PNG among its files.
    pub icon: Option<String>,
    /// The locales whose `Intl` data a package carries.
    pub locales: Vec<String>,
    /// Whether it opens in the terminal, as `rvst package --terminal` has it do.
    pub terminal: bool,
    /// Whether a second launch hands its arguments to the first, and ends.
    #[serde(rename = "singleInstance")]
    pub single_instance: bool,
    /// How its window starts out.
    pub window: WindowOptions,
    /// Where its updates come from.
    pub updates: Option<Updates>,
    /// What owns the installed copy, such as `deb`. The app must not replace such a copy itself.
    #[serde(rename = "packageManager")]
    pub package_manager: Option<String>,
    /// What it is for, in a line. Only `rvst package` uses and checks this and the next three.
    pub description: Value,
    /// Who makes it.
    pub publisher: Value,
    /// The kinds of file that it opens.
    #[serde(rename = "fileTypes")]
    pub file_types: Value,
    /// The schemes of the addresses that it opens.
    #[serde(rename = "urlSchemes")]
    pub url_schemes: Value,
}

/// Where an app looks for updates, and whose it accepts.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Updates {
    /// The address of the update manifest.
    pub url: String,
    /// The public half of the key that signs releases.
    pub public_key: String,
}

impl Manifest {
    /// Its name among the app's files.
    pub const FILE: &str = "rvst.json";

    /// One that is there and cannot be read is an error, since the defaults name other data.
    pub(super) fn read(files: &Files) -> Result<Self, Error> {
        if !files.has(Self::FILE) {
            return Ok(Self::default());
        }
        Self::parse(&files.read(Self::FILE)?).map_err(|cause| files.error(Self::FILE, cause))
    }

    fn parse(bytes: &[u8]) -> Result<Self, FileError> {
        let text = text_file::decode(bytes)?;
        // Serde would take a list for the fields in their order.
        if text.trim_start().starts_with('[') {
            return Err(FileError::NotAnObject);
        }
        Ok(serde_json::from_str(&text)?)
    }
}
