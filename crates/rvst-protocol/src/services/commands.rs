//! The app's own Rust commands.

use serde::{Deserialize, Serialize};

use crate::AnyJson;
use crate::service::service;

service! {
    /// Serves `__rvst.invoke`.
    Commands {
        /// Runs a command on another thread. An `invoked` message with this id follows.
        json invoke(id: u32, name: String, args: AnyJson);
    }
}

/// Why a command gave no result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Rejection {
    pub code: RejectionCode,
    pub message: String,
}

/// The `code` of the error that script sees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub enum RejectionCode {
    /// The app has no command of that name.
    #[serde(rename = "ENOSYS")]
    Unknown,
    /// The arguments do not fit it.
    #[serde(rename = "EINVAL")]
    WrongArguments,
    /// It returned an error.
    #[serde(rename = "ECOMMAND")]
    Failed,
    /// It panicked.
    #[serde(rename = "EPANIC")]
    Panicked,
    /// The program that serves it has ended, or could not be started.
    #[serde(rename = "EPIPE")]
    Ended,
}
