//! `__rvst.updater`.

use serde::Serialize;

use crate::service::service;

service! {
    /// Finds and installs newer versions of the app. A `settled` message answers each job.
    Updater {
        /// The answer is null, or JSON with a release's `version` and `notes`, and itself as `signed`.
        numbers check(job: u32);
        /// Verifies a signed release again, and installs it. `updateProgress` messages come meanwhile.
        json install(job: u32, signed: String);
    }
}

/// Why there is no update, where no file is the cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub enum UpdateErrorCode {
    /// The app's `updates` or `version` is missing or wrong.
    #[serde(rename = "ERR_UPDATE_CONFIG")]
    Config,
    /// The manifest or the download did not arrive.
    #[serde(rename = "ERR_UPDATE_NETWORK")]
    Network,
    /// What arrived is not what the app's key has signed for it.
    #[serde(rename = "ERR_UPDATE_INVALID")]
    Invalid,
    /// This copy is not the app's to replace.
    #[serde(rename = "ERR_UPDATE_MANAGED")]
    Managed,
    /// No program of the app's own is running.
    #[serde(rename = "ERR_UPDATE_NOT_PACKAGED")]
    NotPackaged,
}
