//! `rvst.json`, which the Vite plugin writes from its options.

use rvst_window::WindowOptions;
use serde::Deserialize;

/// What an app says about itself. Unknown fields are ignored, so newer manifests still open.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Manifest {
    /// Names its data folder and its desktop entry, as in `com.example.notes`.
    pub id: Option<String>,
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
    /// How its window starts out.
    pub window: WindowOptions,
}
