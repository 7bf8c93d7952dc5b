//! `__rvst.app`, and the `open` event.

use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// The app as a whole, and how it was started.
    Application {
        /// What the app says of itself, and its arguments.
        json describe() -> AppInfo;
        /// One of the process's environment variables.
        json env(name: String) -> Option<String>;
        /// Gives every page `pagehide`, and ends with this status.
        numbers quit(status: u32);
        /// Asks every window to close, as its user would, and ends if they all do.
        numbers request_quit();
        /// Quits, and starts again.
        numbers relaunch();
    }
}

/// What `__rvst.app` knows at once.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct AppInfo {
    pub id: String,
    pub name: String,
    pub version: Option<String>,
    pub args: Vec<String>,
}

/// What another launch of the app was given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Opened {
    /// The arguments that are neither flags nor addresses, made absolute.
    pub paths: Vec<String>,
    /// Those that are addresses.
    pub urls: Vec<String>,
    /// All of them, as they were given.
    pub args: Vec<String>,
    /// The folder that it was started in.
    pub cwd: String,
}
