//! The door through which the `rvst` command drives an app. A release build does not have it.

use rvst_shell::managed::Config;
use tauri_runtime::{Error, Result};

/// The settings of this run.
pub(crate) fn config() -> Result<Config> {
    if !cfg!(any(debug_assertions, feature = "harness")) {
        return Ok(Config::default());
    }
    // The command looks for these bytes in a program before it starts one.
    std::hint::black_box("rvst-managed-harness<1>");
    Config::from_environment().map_err(|cause| Error::CreateWindow(cause.into()))
}
